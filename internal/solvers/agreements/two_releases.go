package agreements

import (
	"fmt"
	"slices"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/solvers"
)

// TwoReleases is the paper's greedy algorithm "GA" (Theorem 9). It is optimal, in
// O(n²), for the complement of a bipartite graph with m ≥ n, equal times p, and
// release times 0 and r.
//
// It departs from the paper in two ways. Lemma 7's linear programme is solved as
// a 2-colouring with some vertices fixed. And it accepts what the paper sets
// aside: a complete agreement graph, and a single release time.
var TwoReleases = declare("agree-two-releases",
	"optimal for two cliques of agreeing jobs, m ≥ n, equal times, release times 0 and r", solveTwoReleases)

func solveTwoReleases(in *scheduling.Instance, _ *solvers.Budget) (scheduling.Schedule, int64, error) {
	var r int64
	for j, job := range in.Jobs {
		if r != 0 && job.Release != 0 && job.Release != r {
			return nil, 0, fmt.Errorf("release times must be 0 and one other value, but there is %d and job %d has %d", r, j, job.Release)
		}
		r = max(r, job.Release)
	}
	c, err := recogniseCobipartite(in)
	if err != nil {
		return nil, 0, err
	}
	schedule := c.greedyCases(r)
	return schedule, makespan(in, schedule), nil
}

// greedyCases follows the paper's numbering. Its V₀ and Vᵣ are the early and the late jobs.
func (c *cobipartite) greedyCases(r int64) scheduling.Schedule {
	p := c.time
	late := func(j int) bool { return c.jobs[j].Release == r }
	early := func(j int) bool { return !late(j) }
	if !slices.Contains(c.sides, second) { // all jobs agree
		return c.bySide(c.sides, r, r, r)
	}

	var blockers []int // jobs that conflict with a late job
	earlySides := slices.Clone(c.sides)
	for j := range c.jobs {
		if c.conflictsWith(j, late) {
			blockers = append(blockers, j)
		}
		if late(j) {
			earlySides[j] = unplaced
		}
	}
	if slices.ContainsFunc(blockers, late) { // case 1
		return c.bySide(c.sides, r, r+p, 0)
	}
	// The first clique is the paper's A and the second its B, which is empty in case 2.
	if sides, err := c.twoCliques(early, blockers); err == nil { // cases 2 and 3.b.1
		return c.bySide(sides, 0, max(p, r), max(p, r))
	}
	if r < p { // case 3.b.2
		return c.bySide(c.sides, r, r+p, 0)
	}
	return c.bySide(earlySides, 0, p, max(2*p, r)) // cases 3.a and 3.b.2
}
