// Package bounds computes lower bounds on the makespan.
package bounds

import (
	"schedlab/internal/problems"
	"schedlab/internal/problems/scheduling"
)

// Of returns the bound of the given kind.
func Of(instance problems.Instance, _ problems.BoundKind) float64 {
	return float64(load(instance.(*scheduling.Instance)))
}

// load shares the total work evenly among the machines.
func load(in *scheduling.Instance) int64 {
	var total int64
	for j := range in.Jobs {
		total += in.Jobs[j].Length()
	}
	return (total + int64(in.Machines) - 1) / int64(in.Machines)
}
