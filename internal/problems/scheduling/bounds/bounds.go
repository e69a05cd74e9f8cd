// Package bounds computes lower bounds on the makespan.
package bounds

import (
	"schedlab/internal/problems"
	"schedlab/internal/problems/scheduling"
)

// Of returns the bound of the given kind, in near-linear time. Fractional and
// Thresholds can be stronger, but cost more, so they are left to the solvers.
func Of(instance problems.Instance, kind problems.BoundKind) float64 {
	in := instance.(*scheduling.Instance)
	if kind == problems.PaperBound {
		return float64(paper(in))
	}
	bound := max(load(in), released(in), forcedIdle(in), paper(in), packing(in))
	return float64(max(bound, incompatible(in, bound)))
}

// load shares the total work evenly among the machines.
func load(in *scheduling.Instance) int64 {
	var total int64
	for j := range in.Jobs {
		total += in.Jobs[j].Length()
	}
	return (total + int64(in.Machines) - 1) / int64(in.Machines)
}
