package bounds

import (
	"math"
	"math/bits"
	"slices"

	"schedlab/internal/problems/scheduling"
)

// Weighting proves a lower bound. It weighs every job, once while it is being
// prepared and once while it is executed, so that the jobs under way at any
// moment weigh at most Capacity together. No schedule is then shorter than the
// total of weight × time, divided by Capacity.
type Weighting struct {
	Prep     []int64 // a job; at least Exec
	Exec     int64
	Capacity int64 // at least 1
}

// Bound is the makespan that the weighting proves. If executions weigh nothing,
// it adds the shortest of those that can follow the last weighted preparation.
func (w *Weighting) Bound(in *scheduling.Instance) int64 {
	var high, low uint64
	tail := int64(math.MaxInt64)
	add := func(weight, time int64) {
		h, l := bits.Mul64(uint64(weight), uint64(time))
		var carry uint64
		low, carry = bits.Add64(low, l, 0)
		high += h + carry
	}
	for j := range in.Jobs {
		add(w.Prep[j], in.Jobs[j].Prep)
		add(w.Exec, in.Jobs[j].Exec)
		if w.Prep[j] > 0 && in.Jobs[j].Prep > 0 {
			tail = min(tail, in.Jobs[j].Exec)
		}
	}
	if w.Exec > 0 || tail == math.MaxInt64 {
		tail = 0
	}
	add(1, w.Capacity-1)
	bound, _ := bits.Div64(high, low, uint64(w.Capacity))
	return int64(bound) + tail
}

const (
	lpClasses = 256 // the lighter ones are treated as free of conflicts
	// lpScale turns duals into whole weights. Small denominators divide it, so most duals stay exact.
	lpScale     = 720_720
	pricingWork = 200_000
)

// Fractional solves the linear programme in which jobs may be interrupted: run
// sets of at most m compatible preparations, with executions on the other
// machines, for the least total time that completes all the work. It has a row
// a class of jobs and one for executions, and generates its columns.
//
// Each step's duals are rounded and their capacity found in whole numbers, so
// rounding errors can weaken the result but never make it wrong. spend is told
// the steps of arithmetic done, and ends the search by returning false.
func Fractional(in *scheduling.Instance, spend func(steps int) bool) Weighting {
	classes, graph := classGraph(in, lpClasses)
	machines := min(in.Machines, len(in.Jobs))
	demand := make([]float64, len(classes)+1)
	filler := len(classes) // the row of work that needs only a machine
	for j := range in.Jobs {
		demand[filler] += float64(in.Jobs[j].Length())
	}
	best, bestValue := Weighting{Exec: 1, Capacity: int64(machines)}, demand[filler]/float64(machines)
	for c, class := range classes {
		demand[c] = float64(class.prep)
		demand[filler] -= demand[c]
	}
	master := newCovering(demand, float64(machines))
	pricing := cliqueSearch{graph: graph.Complement(), weights: make([]int64, len(classes)), most: machines}

	var bestExtra []int64
	for range 50 * len(demand) { // far more pivots than it takes, unless the method cycles
		exec := int64(math.Round(max(0, master.duals[filler]) * lpScale))
		value := float64(exec) * demand[filler]
		for c := range classes {
			pricing.weights[c] = max(0, int64(math.Round(master.duals[c]*lpScale))-exec)
			value += float64(pricing.weights[c]+exec) * demand[c]
		}
		pricing.work = pricingWork
		complete := pricing.run(0)
		capacity := max(1, pricing.bestWeight+exec*int64(machines))
		if value /= float64(capacity); complete && value > bestValue {
			best.Exec, best.Capacity = exec, capacity
			bestValue, bestExtra = value, append(bestExtra[:0], pricing.weights...)
		}
		column := []entry{{filler, float64(machines - len(pricing.best))}}
		for _, c := range pricing.best {
			column = append(column, entry{c, 1})
		}
		if !master.improve(column) || !spend(pricingWork-pricing.work+master.takeSteps()) {
			break
		}
	}
	best.Prep = slices.Repeat([]int64{best.Exec}, len(in.Jobs))
	for c, extra := range bestExtra {
		for _, j := range classes[c].jobs {
			best.Prep[j] += extra
		}
	}
	return best
}
