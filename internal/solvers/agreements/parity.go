package agreements

import (
	"fmt"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/solvers"
)

// Parity is the paper's Algorithm 2 (Theorem 5 and Corollary 6). It is optimal,
// in O(n²), for the complement of a bipartite graph with m ≥ n, unit times, and
// release times that are all odd or all even. Jobs start at their release, except
// that one of the second clique waits a unit for a conflicting job released with it.
var Parity = declare("agree-parity",
	"optimal for two cliques of agreeing unit jobs, m ≥ n, release times of one parity", solveParity)

func solveParity(in *scheduling.Instance, _ *solvers.Budget) (scheduling.Schedule, int64, error) {
	for j, job := range in.Jobs {
		if job.Prep != 1 {
			return nil, 0, fmt.Errorf("all times must be 1, but job %d takes %d", j, job.Prep)
		}
		if release := in.Jobs[0].Release; job.Release%2 != release%2 {
			return nil, 0, fmt.Errorf("release times must be all odd or all even, but job 0 has %d and job %d has %d", release, j, job.Release)
		}
	}
	c, err := recogniseCobipartite(in)
	if err != nil {
		return nil, 0, err
	}
	schedule := c.schedule(func(j int) int64 {
		release := in.Jobs[j].Release
		if c.sides[j] == second && c.conflictsWith(j, func(other int) bool { return in.Jobs[other].Release == release }) {
			return release + 1
		}
		return release
	})
	return schedule, makespan(in, schedule), nil
}
