package problems

import (
	"math/rand/v2"

	"schedlab/internal/params"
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
	Generate  func(cell params.Values, random *rand.Rand) Instance
}
