// Package auto is the default solver of the scheduling problem: an anytime
// search that stops as soon as it has proved its schedule optimal.
//
// It works in rounds of growing effort, each of beam search, annealing and, on
// small instances, branch and bound. Nothing depends on the clock or on the size
// of the budget, so a longer run continues a shorter one with the same seed.
package auto

import (
	"time"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/solvers"
	"schedlab/internal/solvers/shop"
)

// Algorithm is the default solver.
var Algorithm = solvers.Algorithm{
	Name:        "auto",
	Summary:     "beam search, annealing and branch and bound in turn, until the schedule is proved optimal",
	Problem:     scheduling.Name,
	DefaultTime: time.Second,
	Solve:       solve,
}

func solve(task solvers.Task) (solvers.Result, error) {
	if result, done := solveSpecial(task); done {
		return result, nil
	}
	in := task.Instance.(*scheduling.Instance)
	best := shop.NewIncumbent(in, task)
	if best.Done() {
		return best.Result(), nil
	}
	s := shop.New(in)
	s.Machines = machinesWorthUsing(s, best.Makespan)
	if s.Machines > mostMachines || s.Machines*len(s.Timed) > mostCells {
		best.Relax()
		reorderLists(in, best, task.Rand)
	} else {
		newSearch(in, s, best, task.Rand).run()
	}
	return best.Result(), nil
}

// Placing a job takes time in proportion to the machines, so the search has limits.
const (
	mostMachines = 1024
	mostCells    = 30_000_000 // machines × jobs
)

// machinesWorthUsing leaves out machines when there are so many that most would stand idle.
func machinesWorthUsing(s *shop.Shop, makespan int64) int {
	const few, margin = 64, 4
	var work int64
	for _, job := range s.Jobs {
		work += job.Length
	}
	return int(min(int64(s.Machines), max(few, margin*work/max(1, makespan-s.LastRelease))))
}
