// Package agreements holds the four polynomial algorithms of M. Bendraouche and
// M. Boudhar, "Scheduling with agreements: new results", Annales RECITS, 2015.
//
// In that paper only jobs joined in an agreement graph may overlap. Here its
// processing time is a job's preparation, no job has an execution, and two jobs
// agree when they do not conflict. Each algorithm recognises its own class of
// instances, and returns the condition that fails on any other.
package agreements

import (
	"fmt"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/solvers"
)

// method returns a schedule and a lower bound, or the condition that the instance fails.
type method func(*scheduling.Instance, *solvers.Budget) (scheduling.Schedule, int64, error)

// declare makes an algorithm of a method, which then sees only instances of the paper's model.
func declare(name, summary string, solve method) solvers.Algorithm {
	return solvers.Algorithm{
		Name: name, Summary: summary, Problem: scheduling.Name,
		Solve: func(task solvers.Task) (solvers.Result, error) {
			in := task.Instance.(*scheduling.Instance)
			if err := requireModel(in); err != nil {
				return solvers.Result{}, err
			}
			schedule, bound, err := solve(in, task.Budget)
			if err != nil {
				return solvers.Result{}, err
			}
			task.Budget.Spend(1)
			task.Budget.Improved(float64(makespan(in, schedule)))
			return solvers.Result{Solution: schedule, Bound: float64(bound)}, nil
		},
	}
}

func requireModel(in *scheduling.Instance) error {
	for j, job := range in.Jobs {
		if job.Exec != 0 || job.Prep == 0 {
			return fmt.Errorf("every job must have a positive prep (its processing time) and exec 0, but job %d has prep %d and exec %d", j, job.Prep, job.Exec)
		}
	}
	return in.RequireGraph()
}

func makespan(in *scheduling.Instance, schedule scheduling.Schedule) (end int64) {
	for j, slot := range schedule {
		end = max(end, slot.Start+in.Jobs[j].Prep)
	}
	return end
}
