package agreements

import (
	"fmt"

	"schedlab/internal/problems/scheduling"
)

// side says in which of two cliques of the agreement graph a job lies.
type side int8

const (
	unplaced side = iota
	first
	second
)

// cobipartite is an instance with equal times, a machine for each job, and an
// agreement graph that two cliques cover: the complement of a bipartite graph.
type cobipartite struct {
	jobs      []scheduling.Job
	time      int64
	conflicts *scheduling.Graph
	sides     []side // a job without conflicts is in the first clique
}

// recogniseCobipartite 2-colours the conflict graph, in O(n²).
func recogniseCobipartite(in *scheduling.Instance) (*cobipartite, error) {
	if in.Machines < len(in.Jobs) {
		return nil, fmt.Errorf("there must be a machine for each job, but m = %d and n = %d", in.Machines, len(in.Jobs))
	}
	time := in.Jobs[0].Prep
	for j, job := range in.Jobs {
		if job.Prep != time {
			return nil, fmt.Errorf("all times must be equal, but job 0 takes %d and job %d takes %d", time, j, job.Prep)
		}
	}
	c := &cobipartite{jobs: in.Jobs, time: time, conflicts: in.ConflictGraph()}
	var err error
	c.sides, err = c.twoCliques(func(int) bool { return true }, nil)
	return c, err
}

// twoCliques divides the included jobs into two cliques of the agreement graph,
// with the fixed ones in the first. Other jobs stay unplaced.
func (c *cobipartite) twoCliques(included func(j int) bool, fixed []int) ([]side, error) {
	sides := make([]side, len(c.jobs))
	spread := func(queue ...int) error {
		for _, j := range queue {
			sides[j] = first
		}
		for i := 0; i < len(queue); i++ {
			j := queue[i]
			for other := range c.conflicts.Neighbours(j) {
				if sides[other] == sides[j] {
					return fmt.Errorf("the agreement graph must be the complement of a bipartite graph, but the conflict of jobs %d and %d closes an odd cycle", j, other)
				}
				if sides[other] == unplaced && included(other) {
					sides[other] = first + second - sides[j]
					queue = append(queue, other)
				}
			}
		}
		return nil
	}
	err := spread(fixed...)
	for j := 0; j < len(sides) && err == nil; j++ {
		if sides[j] == unplaced && included(j) {
			err = spread(j)
		}
	}
	return sides, err
}

// conflictsWith reports whether job j conflicts with some job that matches.
func (c *cobipartite) conflictsWith(j int, matches func(other int) bool) bool {
	for other := range c.conflicts.Neighbours(j) {
		if matches(other) {
			return true
		}
	}
	return false
}

// schedule gives each job its own machine.
func (c *cobipartite) schedule(start func(j int) int64) scheduling.Schedule {
	schedule := make(scheduling.Schedule, len(c.jobs))
	for j := range schedule {
		schedule[j] = scheduling.Slot{Machine: j, Start: start(j)}
	}
	return schedule
}

// bySide starts the first clique, the second, and the unplaced jobs at the given times.
func (c *cobipartite) bySide(sides []side, firstAt, secondAt, othersAt int64) scheduling.Schedule {
	starts := [...]int64{first: firstAt, second: secondAt, unplaced: othersAt}
	return c.schedule(func(j int) int64 { return starts[sides[j]] })
}

func (c *cobipartite) lastRelease() (last int64) {
	for _, job := range c.jobs {
		last = max(last, job.Release)
	}
	return last
}
