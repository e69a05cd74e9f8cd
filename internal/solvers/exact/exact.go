// Package exact proves schedules optimal, by branch and bound.
package exact

import (
	"math"
	"time"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/bounds"
	"schedlab/internal/solvers"
	"schedlab/internal/solvers/shop"
)

// Algorithm is the branch and bound, started from a list schedule.
var Algorithm = solvers.Algorithm{
	Name:        "exact",
	Summary:     "branch and bound; proves small instances optimal, and gives its best schedule and bound when stopped",
	Problem:     scheduling.Name,
	DefaultTime: 10 * time.Second,
	Solve:       solve,
}

// mostCells limits jobs × (jobs + machines), the memory of the search's path.
const mostCells = 4_000_000

func solve(task solvers.Task) (solvers.Result, error) {
	in := task.Instance.(*scheduling.Instance)
	best := shop.NewIncumbent(in, task)
	if best.Done() {
		return best.Result(), nil
	}
	weighting := best.Relax()
	if s := shop.New(in); len(s.Timed)*(len(s.Timed)+s.Machines) <= mostCells {
		New(s, best, bounds.Critical(in), weighting).Run(math.MaxInt)
	}
	return best.Result(), nil
}
