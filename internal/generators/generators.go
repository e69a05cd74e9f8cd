// Package generators makes seeded random instances, a generator a file.
package generators

import (
	"fmt"
	"math/rand/v2"

	"schedlab/internal/params"
)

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
