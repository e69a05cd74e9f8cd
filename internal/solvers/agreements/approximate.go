package agreements

import (
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/solvers"
)

// Approximate is the algorithm of the paper's Theorem 11. It is within p of the
// optimum, in O(n²), for the complement of a bipartite graph with m ≥ n, equal
// times p and any release times. One clique starts at the last release time, and
// the other when the first has ended.
var Approximate = declare("agree-approx",
	"within p of optimal for two cliques of agreeing jobs, m ≥ n, equal times p", solveApproximate)

func solveApproximate(in *scheduling.Instance, _ *solvers.Budget) (scheduling.Schedule, int64, error) {
	c, err := recogniseCobipartite(in)
	if err != nil {
		return nil, 0, err
	}
	last := c.lastRelease()
	return c.bySide(c.sides, last, last+c.time, 0), last + c.time, nil
}
