// Package solvers is all that the harness knows of algorithms. Each family of
// algorithms lives in a folder below it.
package solvers

import (
	"math/rand/v2"
	"time"

	"schedlab/internal/params"
	"schedlab/internal/problems"
)

// Algorithm describes one way of solving a problem.
type Algorithm struct {
	Name    string
	Summary string
	Problem string
	Params  params.Specs
	// Validate refuses combinations of parameters that are each in range. It may be nil.
	Validate func(params.Values) error
	// DefaultTime limits an open-ended search that is given no limit. It is 0
	// for an algorithm that ends by itself.
	DefaultTime time.Duration
	// Solve must be safe to call from several goroutines. An error means that
	// the algorithm does not apply to the instance, and says why.
	Solve func(Task) (Result, error)
}

// FillBudget names a switch that an algorithm with its own stopping rule may
// declare, to search on until its limits. Tuning turns it on, for equal effort.
const FillBudget = "fill_budget"

// Task is one call of an algorithm.
type Task struct {
	Instance problems.Instance
	Params   params.Values // checked, with defaults filled in
	Rand     *rand.Rand
	Bound    float64 // no solution is better, so a search stops here
	Budget   *Budget
}

// Result is an algorithm's answer. An algorithm always gives a solution, however
// small its budget.
type Result struct {
	Solution problems.Solution
	Bound    float64 // proved by the algorithm; 0 when it proved none
}
