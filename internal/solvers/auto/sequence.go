package auto

import (
	"cmp"
	"slices"

	"schedlab/internal/solvers/shop"
)

// sequence is an order of jobs that evaluates changes to itself incrementally.
//
// A changed order is given as pieces of the current one. Soon after each joint
// the machines usually fall back into the state that they had at the same job
// before, but for a shift in time, and the rest of the piece is skipped. A
// change that wastes more of the bottleneck than it could regain is dropped
// sooner still. Most changes therefore cost a few jobs, whatever the length.
type sequence struct {
	shop       *shop.Shop
	bottleneck *bottleneck
	initial    shop.State
	order      []int32
	// The state after a job is kept by job, and relative to the time at which
	// its first machine frees, so that it survives changes elsewhere.
	saved []shop.Machine
	clock []int64 // that time, by position
	jobs  []placement
	state shop.State // working space, and the final state after each method
	steps int        // jobs placed, as a measure of effort

	newOrder []int32
	newClock []int64
}

// placement is what a sequence knows of one job.
type placement struct {
	position int32
	saved    int32 // index of its state
	waste    int64 // of the bottleneck, as the job was placed
}

// piece is the positions from one up to another, which is excluded.
type piece struct{ from, to int }

func newSequence(s *shop.Shop, b *bottleneck) *sequence {
	return &sequence{shop: s, bottleneck: b, jobs: make([]placement, len(s.Jobs)), state: s.Empty()}
}

// load starts afresh with some jobs that follow the initial state. Call sortByStart next.
func (q *sequence) load(initial shop.State, order []int32) {
	q.initial, q.order = initial, append(q.order[:0], order...)
	q.clock = slices.Grow(q.clock[:0], len(order))[:len(order)]
	q.saved = slices.Grow(q.saved[:0], len(order)*len(initial))[:len(order)*len(initial)]
	for p, j := range order {
		q.jobs[j].position, q.jobs[j].saved = int32(p), int32(p*len(initial))
	}
}

// sortByStart lists the jobs in the order in which they start. That delays
// none, and keeps jobs that run together next to each other.
func (q *sequence) sortByStart() {
	starts := q.clock
	copy(q.state, q.initial)
	for p, j := range q.order {
		starts[p] = q.shop.Earliest(q.state, j)
		q.shop.Place(q.state, j, starts[p])
	}
	slices.SortStableFunc(q.order, func(a, b int32) int { return cmp.Compare(starts[q.jobs[a].position], starts[q.jobs[b].position]) })
	busy := q.resume(0)
	for p, j := range q.order {
		q.jobs[j].waste, busy = q.place(j, busy)
		q.jobs[j].position, q.clock[p] = int32(p), q.save(j)
	}
	q.steps += 2 * len(q.order)
}

// place adds job j to q.state, given the time until which the bottleneck is
// busy. It returns the bottleneck's new waste and its new time.
func (q *sequence) place(j int32, busy int64) (waste, stillBusy int64) {
	q.steps++
	start := q.shop.Earliest(q.state, j)
	idle := start - q.state[0].End
	q.shop.Place(q.state, j, start)
	if q.bottleneck.machines {
		return idle, 0
	}
	work := q.bottleneck.work[j]
	if work == 0 {
		start = 0
	}
	stillBusy = max(busy, start+work, q.state[0].End)
	return stillBusy - busy - work, stillBusy
}

// resume sets q.state to the state before position p, and returns the time until which the bottleneck is busy.
func (q *sequence) resume(p int) (busy int64) {
	if p == 0 {
		copy(q.state, q.initial)
		return q.bottleneck.busyUntil(q.state)
	}
	return q.restore(p-1, 0)
}

// restore is like resume, for the state after position p, delayed.
func (q *sequence) restore(p int, delay int64) (busy int64) {
	shift(q.state, q.savedAfter(q.order[p]), q.clock[p]+delay)
	return q.bottleneck.busyUntil(q.state)
}

func (q *sequence) save(j int32) (clock int64) {
	clock = q.state[0].End
	shift(q.savedAfter(j), q.state, -clock)
	return clock
}

func (q *sequence) savedAfter(j int32) shop.State { return q.saved[q.jobs[j].saved:][:len(q.state)] }

func shift(to, from shop.State, by int64) {
	for i := range to {
		t, f := &to[i], &from[i]
		t.End, t.PrepEnd, t.Mask, t.Job = f.End+by, f.PrepEnd+by, f.Mask, f.Job
	}
}

// rejoined reports whether q.state is the state saved for position p, up to a
// shift. While jobs are still being released, the shift must be zero.
func (q *sequence) rejoined(p int) bool {
	clock, saved := q.state[0].End, q.savedAfter(q.order[p])
	for i := len(saved) - 1; i > 0; i-- {
		if now := &q.state[i]; now.End-clock != saved[i].End || now.Job != saved[i].Job {
			return false
		}
	}
	return clock == q.clock[p] || min(clock, q.clock[p]) >= q.shop.LastRelease
}

// reach is how many jobs after a joint a change is expected to affect.
const reach = 3

// try computes the final state of the order made of the pieces, of which the
// first, though it may be empty, starts at position 0. It gives up when the
// waste grows by more than is allowed, assuming that a change can only remove
// the waste of the first few jobs of each piece.
func (q *sequence) try(pieces []piece, allowed int64) bool {
	for _, part := range pieces[1:] {
		for _, j := range q.order[part.from:min(part.from+reach, part.to)] {
			allowed += q.jobs[j].waste
		}
	}
	busy := q.resume(pieces[0].to)
	for _, part := range pieces[1:] {
		for p := part.from; p < part.to; p++ {
			var waste int64
			j := q.order[p]
			waste, busy = q.place(j, busy)
			if p >= part.from+reach {
				waste -= q.jobs[j].waste
			}
			if allowed -= waste; allowed < 0 {
				return false
			}
			if q.rejoined(p) {
				busy = q.restore(part.to-1, q.state[0].End-q.clock[p])
				break
			}
		}
	}
	return true
}

// apply makes the order made of the pieces the current one.
func (q *sequence) apply(pieces []piece) {
	first := pieces[0].to
	busy := q.resume(first)
	order, clock := q.newOrder[:0], q.newClock[:0]
	for _, part := range pieces[1:] {
		order = append(order, q.order[part.from:part.to]...)
		for p := part.from; p < part.to; p++ {
			j := q.order[p]
			q.jobs[j].waste, busy = q.place(j, busy)
			if q.rejoined(p) {
				delay := q.state[0].End - q.clock[p]
				for _, old := range q.clock[p:part.to] {
					clock = append(clock, old+delay)
				}
				busy = q.restore(part.to-1, delay)
				break
			}
			clock = append(clock, q.save(j))
		}
	}
	copy(q.order[first:], order)
	copy(q.clock[first:], clock)
	for p, j := range order {
		q.jobs[j].position = int32(first + p)
	}
	q.newOrder, q.newClock = order, clock
	q.steps += len(order) / 16
}
