package trees

import (
	"math"

	"schedlab/internal/problems"
	"schedlab/internal/seeds"
)

// Bound returns a hypervolume that no front exceeds. No tree is lighter than the
// lightest one under any weights, so the front lies above a plane for each. The
// box is cut into columns along the last objective, and each column is counted
// down to the lowest level that all planes allow anywhere in it. The paper has
// no bound, so both kinds are the same.
func Bound(instance problems.Instance, _ problems.BoundKind) float64 {
	in := instance.(*Instance)
	if in.Objectives > maxExactObjectives {
		return 1 // an estimate may exceed a bound on the true volume
	}
	const mostColumns = 1 << 13
	last, planes := in.Objectives-1, in.supportingPlanes()
	steps := int(math.Pow(mostColumns, 1/float64(last)))
	columns := int(math.Pow(float64(steps), float64(last)))
	corner, total := make([]float64, last), 0.0
	for column := range columns {
		for k := range corner {
			corner[k], column = float64(column%steps+1)/float64(steps), column/steps
		}
		floor := 0.0
		for _, p := range planes {
			level := p.level
			for k, x := range corner {
				level -= p.slopes[k] * x
			}
			floor = max(floor, level/p.slopes[last])
		}
		total += max(0, 1-floor)
	}
	return total / float64(columns)
}

// plane says that every tree has slopes·x ≥ level, with the box scaled to the unit cube.
type plane struct {
	slopes []float64
	level  float64
}

// supportingPlanes takes fixed random weights, and fewer of them on a large graph.
func (in *Instance) supportingPlanes() []plane {
	const (
		resolution = 1 << 17 // whole weights keep sums exact, and these cannot overflow
		rounding   = 1e-9
	)
	shortest := math.Inf(1)
	for k := range in.Objectives {
		shortest = min(shortest, in.side(k))
	}
	random := seeds.Stream(0)
	planes := make([]plane, min(32, 1+MaxEdges/(1+len(in.Edges))))
	for i := range planes {
		weights, slopes := make([]int64, in.Objectives), make([]float64, in.Objectives)
		for k := range weights {
			weights[k] = 1 + int64(random.Float64()*resolution*shortest/in.side(k))
			slopes[k] = float64(weights[k]) * in.side(k)
		}
		weigh := func(cost []int64) (sum int64) {
			for k, c := range cost {
				sum += weights[k] * c
			}
			return sum
		}
		planes[i] = plane{slopes, float64(in.lightest(weigh)-weigh(in.ideal)) * (1 - rounding)}
	}
	return planes
}
