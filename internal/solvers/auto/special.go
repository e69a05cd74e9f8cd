package auto

import (
	"schedlab/internal/solvers"
	"schedlab/internal/solvers/agreements"
	"schedlab/internal/solvers/colouring"
	"schedlab/internal/solvers/packing"
)

// specialists each beat the general search on their own class of instances. They
// refuse any other before they spend from the budget, an ordinary one within a few jobs.
var specialists = []solvers.Algorithm{
	packing.Algorithm,
	agreements.Parity, agreements.TwoReleases, agreements.Split,
	colouring.Algorithm,
}

// solveSpecial gives the task to the first specialist that accepts it.
func solveSpecial(task solvers.Task) (result solvers.Result, done bool) {
	for _, specialist := range specialists {
		if result, err := specialist.Solve(task); err == nil {
			return result, true
		}
	}
	return solvers.Result{}, false
}
