package shop

import (
	"cmp"
	"slices"

	"schedlab/internal/problems"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/bounds"
	"schedlab/internal/problems/scheduling/conflicts"
	"schedlab/internal/solvers"
	"schedlab/internal/solvers/decode"
)

// Incumbent is the best schedule and the best lower bound of a search so far.
type Incumbent struct {
	Makespan, Bound int64

	in       *scheduling.Instance
	budget   *solvers.Budget
	decoder  *decode.Decoder
	schedule scheduling.Schedule
	// If shop is set, order is newer than schedule. It is decoded only when asked for.
	shop  *Shop
	order []int32
}

// NewIncumbent starts from a list schedule, in near-linear time, so that there
// is an answer however soon the search stops. Jobs with many conflicts go
// first, and among equals the longest.
func NewIncumbent(in *scheduling.Instance, task solvers.Task) *Incumbent {
	classes := conflicts.Classify(in)
	degrees := conflicts.Degrees(in, classes)
	list := make([]int32, len(in.Jobs))
	for j := range list {
		list[j] = int32(j)
	}
	slices.SortFunc(list, func(a, b int32) int {
		if order := cmp.Compare(degrees[classes.Of[b]], degrees[classes.Of[a]]); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(in.Jobs[b].Length(), in.Jobs[a].Length()), cmp.Compare(a, b))
	})
	best := &Incumbent{
		Makespan: decode.Unlimited, Bound: int64(task.Bound),
		in: in, budget: task.Budget, decoder: decode.New(in, classes, task.Budget.Exhausted),
	}
	best.OfferList(list)
	return best
}

// OfferList decodes a list of all jobs by the parallel scheme, for one
// evaluation, and keeps its schedule unless that is longer.
func (b *Incumbent) OfferList(list []int32) {
	makespan := b.decoder.Makespan(decode.Parallel, list, b.Makespan)
	b.budget.Spend(1)
	if makespan == decode.Unlimited {
		return
	}
	b.schedule, b.shop = append(b.schedule[:0], b.decoder.Schedule()...), nil
	b.record(makespan)
}

// Offer keeps a copy of an order of the shop's timed jobs, which ends in the
// given state, if it is better.
func (b *Incumbent) Offer(s *Shop, order []int32, final State) {
	if makespan := max(final.Makespan(), s.LastRelease); makespan < b.Makespan {
		b.shop, b.order = s, append(b.order[:0], order...)
		b.record(makespan)
	}
}

func (b *Incumbent) record(makespan int64) {
	if makespan < b.Makespan {
		b.Makespan = makespan
		b.budget.Improved(float64(makespan))
	}
}

// Raise records a proved lower bound.
func (b *Incumbent) Raise(bound int64) { b.Bound = max(b.Bound, bound) }

// Relax tries the bounds that are too costly to compute for every instance, and
// returns the weighting of the linear relaxation. A pivot or a threshold is one evaluation.
func (b *Incumbent) Relax() bounds.Weighting {
	// The task's bound may be the paper's. On a small instance it costs little to make sure.
	if len(b.in.Jobs) <= 5000 {
		b.Raise(int64(bounds.Of(b.in, problems.BestBound)))
	}
	work := 4_000_000 // some 50 ms
	weighting := bounds.Fractional(b.in, func(steps int) bool {
		work -= steps
		return work > 0 && b.Step()
	})
	b.Raise(weighting.Bound(b.in))
	b.Raise(bounds.Thresholds(b.in, b.Bound, b.Step))
	return weighting
}

// Done reports whether the schedule is optimal or the budget exhausted.
func (b *Incumbent) Done() bool { return b.Makespan <= b.Bound || b.budget.Exhausted() }

// Step counts one evaluation that is about to be made, unless the search is done.
func (b *Incumbent) Step() (allowed bool) {
	if b.Done() {
		return false
	}
	b.budget.Spend(1)
	return true
}

// Schedule returns the best schedule, which is valid until the next offer.
func (b *Incumbent) Schedule() scheduling.Schedule {
	if b.shop != nil {
		b.schedule, b.shop = b.shop.schedule(b.order), nil
	}
	return b.schedule
}

// Result is the search's answer.
func (b *Incumbent) Result() solvers.Result {
	return solvers.Result{Solution: b.Schedule(), Bound: float64(b.Bound)}
}
