package auto

import (
	"cmp"
	"math"
	"slices"

	"schedlab/internal/solvers/shop"
)

// beam orders jobs by beam search, adding them in order of start time. A
// partial schedule costs the time at which its preparations end, plus a charge
// for idle machines, less the value of its jobs. Of width 1, it is a greedy
// rule. It takes O(width × n² × m) time; an evaluation is one node.
type beam struct {
	shop     *shop.Shop
	best     *shop.Incumbent
	value    []float64 // the time that placing each job is worth
	idleCost float64

	layer, next layer
	children    []child
	links       []link // of every layer, to trace the best order back
	seen        map[uint64]bool
}

// layer holds the partial schedules of one length. Each has an equal share of machines and waiting.
type layer struct {
	nodes    []node
	machines []shop.Machine
	waiting  []int32
}

type node struct {
	start  int64   // of the last job
	credit float64 // value, less idle charges
	set    uint64  // a hash of the jobs placed
	link   int32
}

type child struct {
	cost         float64
	start        int64
	parent, pick int32
}

type link struct{ previous, job int32 }

func (l *layer) state(i int32) shop.State {
	m := len(l.machines) / len(l.nodes)
	return l.machines[int(i)*m:][:m]
}

func (l *layer) jobsLeft(i int32) []int32 {
	left := len(l.waiting) / len(l.nodes)
	return l.waiting[int(i)*left:][:left]
}

// overrunCost is charged for each unit of time by which a job keeps the schedule from being a new best.
const overrunCost = 3

// run returns the best order found, or nil if the search must stop.
func (b *beam) run(initial shop.State, jobs []int32, width int) []int32 {
	b.layer = layer{append(b.layer.nodes[:0], node{}), append(b.layer.machines[:0], initial...), append(b.layer.waiting[:0], jobs...)}
	b.links = b.links[:0]
	for range jobs {
		if !b.branch(width + width/2) { // some will be duplicates
			return nil
		}
		b.advance(width)
	}
	var winner int32
	for i := range int32(len(b.layer.nodes)) {
		if b.layer.state(i).Makespan() < b.layer.state(winner).Makespan() {
			winner = i
		}
	}
	order, at := make([]int32, len(jobs)), b.layer.nodes[winner].link
	for p := range slices.Backward(order) {
		order[p], at = b.links[at].job, b.links[at].previous
	}
	return order
}

// branch leaves the cheapest keep children of the layer in b.children, cheapest
// first, and reports whether the search may go on.
func (b *beam) branch(keep int) bool {
	children, cutoff := b.children[:0], math.Inf(1)
	for i, parent := range b.layer.nodes {
		if !b.best.Step() {
			return false
		}
		state := b.layer.state(int32(i))
		now, prepared := max(parent.start, state[0].End), int64(0)
		for _, last := range state {
			prepared = max(prepared, last.PrepEnd)
		}
		floor := b.idleCost*float64(now-state[0].End) - parent.credit
		for pick, j := range b.layer.jobsLeft(int32(i)) {
			prep := b.shop.Jobs[j].Prep
			if float64(max(prepared, now+prep))+floor-b.value[j] >= cutoff {
				continue
			}
			start := max(now, b.shop.Earliest(state, j))
			cost := float64(max(prepared, start+prep)) + floor - b.value[j] + b.idleCost*float64(start-now)
			if cost >= cutoff {
				continue
			}
			cost += overrunCost * float64(max(0, start+b.shop.Jobs[j].Length-b.best.Makespan+1))
			if children = append(children, child{cost, start, int32(i), int32(pick)}); len(children) == 2*keep {
				selectCheapest(children, keep)
				children, cutoff = children[:keep], children[keep-1].cost
			}
		}
	}
	if len(children) > keep {
		selectCheapest(children, keep)
		children = children[:keep]
	}
	slices.SortFunc(children, func(x, y child) int { return cmp.Compare(x.cost, y.cost) })
	b.children = children
	return true
}

// selectCheapest moves the count cheapest children to the front, the dearest of them last (quickselect).
func selectCheapest(children []child, count int) {
	for low, high := 0, len(children)-1; low < high; {
		pivot, i, j := children[count-1].cost, low, high
		for i <= j {
			for children[i].cost < pivot {
				i++
			}
			for children[j].cost > pivot {
				j--
			}
			if i <= j {
				children[i], children[j] = children[j], children[i]
				i, j = i+1, j-1
			}
		}
		if j < count-1 {
			low = i
		}
		if count-1 < i {
			high = j
		}
	}
}

// advance makes the first distinct children the current layer.
func (b *beam) advance(width int) {
	next := layer{b.next.nodes[:0], b.next.machines[:0], b.next.waiting[:0]}
	clear(b.seen)
	for _, c := range b.children {
		parent, state, left := b.layer.nodes[c.parent], b.layer.state(c.parent), b.layer.jobsLeft(c.parent)
		j := left[c.pick]
		set := parent.set ^ scramble(uint64(j))
		if b.seen[set+uint64(c.start)] {
			continue
		}
		b.seen[set+uint64(c.start)] = true
		credit := parent.credit + b.value[j] - b.idleCost*float64(c.start-state[0].End)
		next.nodes = append(next.nodes, node{c.start, credit, set, int32(len(b.links))})
		b.links = append(b.links, link{parent.link, j})
		next.machines = append(next.machines, state...)
		b.shop.Place(next.machines[len(next.machines)-len(state):], j, c.start)
		next.waiting = append(append(next.waiting, left[:c.pick]...), left[c.pick+1:]...)
		if len(next.nodes) == width {
			break
		}
	}
	b.layer, b.next = next, b.layer
}

// scramble spreads small numbers over 64 bits.
func scramble(x uint64) uint64 {
	const golden = 0x9e3779b97f4a7c15
	x = (x + 1) * golden
	return (x ^ x>>32) * golden
}
