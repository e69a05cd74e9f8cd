package auto

import (
	"math"
	"math/rand/v2"

	"schedlab/internal/solvers/shop"
)

// annealer improves the order of a part by simulated annealing. A move shifts
// or swaps short runs of jobs. Many moves start where the bottleneck is wasted,
// and most put a job beside one that it can be prepared with.
type annealer struct {
	*sequence
	best    *shop.Incumbent
	company *company
	random  *rand.Rand
	whole   bool    // whether a part is the whole schedule
	trouble []int32 // jobs that waste the bottleneck or end the order
}

const (
	meanEndWeight           = 0.2
	meanEndWeightOnMachines = 1.0
	hottest                 = 0.05
	coldest                 = 0.005
	heatOnMachines          = 1.0
	troubleShare            = 0.5
	swapShare               = 0.3
	nearShare               = 0.15
	friendShare             = 0.6
	longestRun              = 6
	runShare                = 0.5
	nearSpan                = 6
	movesBetweenSorts       = 2
	extraWaste              = 0.0
	runSwapShare            = 0.0
)

// energy is the makespan, plus a share of the mean end that gives a slope to its plateaus.
func (b *bottleneck) energy(final shop.State) float64 {
	var total float64
	for i := range final {
		total += float64(final[i].End)
	}
	w := meanEndWeight
	if b.machines {
		w = meanEndWeightOnMachines
	}
	return (float64(final.Makespan()) + w*total/float64(len(final))) / (1 + w)
}

// score ranks the orders of a part. Only in the last part does the makespan come first.
type score struct {
	makespan int64
	energy   float64
}

func (b *bottleneck) score(p *part, final shop.State) score {
	if p.last {
		return score{final.Makespan(), b.energy(final)}
	}
	return score{0, b.energy(final)}
}

func (s score) atMost(other score) bool {
	return s.makespan < other.makespan || s.makespan == other.makespan && s.energy <= other.energy
}

// anneal cools once, over about the given number of steps, and leaves the best order met in the part.
func (a *annealer) anneal(p *part, initial shop.State, steps int) {
	a.steps = 0
	a.load(initial, p.order)
	b := a.bottleneck
	record := b.score(p, a.state)
	hot, cold, wasteUnit := hottest*b.meanPrep, coldest*b.meanPrep, 1.0
	if b.machines {
		wasteUnit = float64(len(initial))
		hot, cold = hot*heatOnMachines/wasteUnit, cold*heatOnMachines/wasteUnit
	}
	for a.steps < steps {
		temperature := hot * math.Pow(cold/hot, float64(a.steps)/float64(steps))
		a.sortByStart()
		a.findTrouble()
		energy, tail := b.energy(a.state), b.tail(a.state)
		for range movesBetweenSorts * max(len(a.order), 50) {
			if !a.best.Spend(1) {
				return
			}
			a.steps += 2
			move, ok := a.propose()
			if !ok {
				continue
			}
			threshold := temperature * a.random.ExpFloat64()
			allowed := int64(threshold*wasteUnit + extraWaste*b.meanPrep)
			if b.machines || move[4].from+2*len(initial) > len(a.order) {
				allowed += tail
			}
			if !a.try(move[:], allowed) {
				continue
			}
			if b.energy(a.state) > energy+threshold {
				continue
			}
			a.apply(move[:])
			now := b.score(p, a.state)
			energy, tail = now.energy, b.tail(a.state)
			if now.atMost(record) {
				record = now
				copy(p.order, a.order)
				if a.whole {
					a.best.Offer(a.shop, a.order, a.state)
				}
			}
		}
	}
}

func (a *annealer) findTrouble() {
	a.trouble = a.trouble[:0]
	for p, j := range a.order {
		if a.jobs[j].waste > 0 || p == len(a.order)-1 {
			a.trouble = append(a.trouble, j)
		}
	}
}

// propose draws a move that exchanges two runs of jobs, of which one may be empty.
func (a *annealer) propose() (move [5]piece, ok bool) {
	n := len(a.order)
	from := a.random.IntN(n)
	if a.random.Float64() < troubleShare {
		from = max(0, int(a.jobs[a.pick(a.trouble)].position)-a.random.IntN(4))
	}
	j, length, otherLength := a.order[from], 1, 0
	var to int
	switch kind := a.random.Float64(); {
	case kind < nearShare:
		to, otherLength = from+a.random.IntN(2*nearSpan+1)-nearSpan, a.random.IntN(2)
	case kind < nearShare+swapShare:
		to, otherLength = int(a.jobs[a.friend(a.friend(j))].position), 1
		if a.random.Float64() < runSwapShare {
			length, otherLength = 1+a.random.IntN(3), 1+a.random.IntN(3)
		}
	default:
		beside := a.friend(j)
		if a.random.Float64() > friendShare {
			beside = a.friend(beside)
		}
		after := a.random.IntN(2)
		to = int(a.jobs[beside].position) + after
		if a.random.Float64() < runShare {
			length = 2 + a.random.IntN(longestRun-1)
			from -= (1 - after) * (length - 1)
		} else if a.random.Float64() < pullShare {
			from, to = to-after, from+after
		}
	}
	x, y := piece{from, from + length}, piece{to, to + otherLength}
	if x.from > y.from {
		x, y = y, x
	}
	ok = x.from >= 0 && x.to <= y.from && y.to <= n && (x.to < y.from || otherLength > 0)
	return [5]piece{{0, x.from}, y, {x.to, y.from}, x, {y.to, n}}, ok
}

const (
	pullShare     = 0.5
	skew          = 1.0
	strangerShare = 0.05
)

// friend draws a job compatible with j, preferring hard ones, or now and then any job.
func (a *annealer) friend(j int32) int32 {
	friends := a.company.friends[j]
	if len(friends) == 0 || a.random.Float64() < strangerShare {
		return a.pick(a.order)
	}
	for range int(skew) {
		friends = friends[:1+a.random.IntN(len(friends))]
	}
	return a.pick(friends)
}

func (a *annealer) pick(jobs []int32) int32 { return jobs[a.random.IntN(len(jobs))] }
