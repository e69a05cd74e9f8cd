// Package packing solves P‖Cmax, the scheduling problem with no conflicts and no
// release times, as the packing of job lengths into one bin a machine.
//
// Three methods take turns, in slices of work that double: balancing pairs of
// bins, which suits many jobs a machine; a linear programme that raises the lower
// bound and guides a dive, which suits few; and an exhaustive search for small instances.
package packing

import (
	"fmt"
	"time"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/solvers"
)

// Algorithm is an anytime search that stops once it has proved its schedule optimal.
var Algorithm = solvers.Algorithm{
	Name:        "packing",
	Summary:     "bin-packing search for jobs with no conflicts and no release times (P‖Cmax)",
	Problem:     scheduling.Name,
	DefaultTime: time.Second,
	Solve:       solve,
}

func solve(task solvers.Task) (solvers.Result, error) {
	in := task.Instance.(*scheduling.Instance)
	if err := requireIndependent(in); err != nil {
		return solvers.Result{}, err
	}
	s := newSearch(in, task)
	s.run()
	return solvers.Result{Solution: s.schedule(in), Bound: float64(s.lower * s.unit)}, nil
}

// requireIndependent refuses an instance in which anything but a machine can delay a job.
func requireIndependent(in *scheduling.Instance) error {
	needed := make([]bool, len(in.Resources))
	for j := range in.Jobs {
		job := &in.Jobs[j]
		if job.Release != 0 {
			return fmt.Errorf("there must be no release times, but job %d has %d", j, job.Release)
		}
		if job.Prep == 0 {
			continue
		}
		for _, r := range job.Resources {
			if needed[r] {
				return fmt.Errorf("there must be no conflicts, but job %d shares a resource with an earlier job", j)
			}
			needed[r] = true
		}
		if in.Conflicts == nil {
			continue
		}
		for other := range in.Conflicts.Neighbours(j) {
			if in.Jobs[other].Prep > 0 {
				return fmt.Errorf("there must be no conflicts, but the graph joins jobs %d and %d", j, other)
			}
		}
	}
	return nil
}
