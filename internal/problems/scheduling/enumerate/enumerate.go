// Package enumerate solves tiny scheduling instances by brute force. It shares no
// code with any solver, so that tests and studies can check solvers against it.
package enumerate

import (
	"math"
	"slices"

	"schedlab/internal/problems/scheduling"
)

// Optimum enumerates job orders, which suits up to about 8 jobs. Starting each
// job as early as the jobs before it allow, on the machine that frees first,
// loses nothing for the order in which an optimal schedule starts its jobs.
func Optimum(in *scheduling.Instance) int64 {
	best := int64(math.MaxInt64)
	free := make([]int64, min(in.Machines, len(in.Jobs)))
	starts := make([]int64, len(in.Jobs))
	var placed []int
	var extend func(makespan int64)
	extend = func(makespan int64) {
		if makespan >= best {
			return
		}
		if len(placed) == len(in.Jobs) {
			best = makespan
			return
		}
		machine := slices.Index(free, slices.Min(free))
		wasFree := free[machine]
		for j, job := range in.Jobs {
			if slices.Contains(placed, j) {
				continue
			}
			starts[j] = job.Release
			for _, other := range placed {
				if job.Prep > 0 && in.Jobs[other].Prep > 0 && in.Conflict(j, other) {
					starts[j] = max(starts[j], starts[other]+in.Jobs[other].Prep)
				}
			}
			if job.Length() > 0 {
				starts[j] = max(starts[j], wasFree)
				free[machine] = starts[j] + job.Length()
			}
			placed = append(placed, j)
			extend(max(makespan, starts[j]+job.Length()))
			placed, free[machine] = placed[:len(placed)-1], wasFree
		}
	}
	extend(0)
	return best
}
