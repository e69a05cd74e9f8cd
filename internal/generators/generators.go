// Package generators makes seeded random instances, a generator a file.
package generators

import (
	"fmt"
	"math/rand/v2"

	"schedlab/internal/params"
	"schedlab/internal/problems"
)

// Generator draws instances for the cells of a grid.
type Generator struct {
	Name    string
	Summary string
	Problem string
	// Axes are the keys of an experiment's [grid]. One without a default is
	// required, unless Normalise supplies or replaces it.
	Axes params.Specs
	// Normalise refuses a cell whose values, each in range, do not fit together,
	// and returns the one spelling shared by all cells that mean the same. That
	// spelling seeds the cell and is passed to Generate. It must not modify its argument.
	Normalise func(cell params.Values) (params.Values, error)
	Generate  func(cell params.Values, random *rand.Rand) problems.Instance
}

func require(cell params.Values, axes ...string) error {
	for _, axis := range axes {
		if cell[axis] == "" {
			return fmt.Errorf("%s is missing", axis)
		}
	}
	return nil
}

// uniform draws from the interval that an axis has in the cell.
func uniform(cell params.Values, axis string) func(*rand.Rand) int64 {
	low, high := cell.Interval(axis)
	return func(random *rand.Rand) int64 { return low + random.Int64N(high-low+1) }
}
