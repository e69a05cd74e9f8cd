package bounds

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// covering minimises Σx subject to Ax ≥ demand and x ≥ 0, by the revised simplex
// method, taking the columns of A one at a time. gonum's simplex gives no duals
// and cannot resume, and column generation needs both.
type covering struct {
	inverse [][]float64 // of the basis, by rows
	values  []float64   // of the basic variables
	duals   []float64
	steps   int

	direction []float64
}

// entry is a non-zero of a column.
type entry struct {
	row   int
	value float64
}

const tolerance = 1e-7

// newCovering starts from the columns that each cover one row: at rate 1, or at lastRate for the last.
func newCovering(demand []float64, lastRate float64) *covering {
	rows := len(demand)
	lp := &covering{values: make([]float64, rows), duals: make([]float64, rows), direction: make([]float64, rows)}
	for i := range rows {
		lp.duals[i] = 1
		if i == rows-1 {
			lp.duals[i] /= lastRate
		}
		lp.inverse = append(lp.inverse, make([]float64, rows))
		lp.inverse[i][i] = lp.duals[i]
		// Unequal nudges break the ties on which the method would stall.
		lp.values[i] = lp.duals[i]*demand[i] + 1e-5*float64(1+i*i%97)/97
	}
	return lp
}

// improve brings a column of cost 1 into the basis, unless that gains nothing,
// and then every surplus variable that gains. It leaves no dual negative.
func (lp *covering) improve(column []entry) bool {
	if !lp.pivot(column, 1) {
		return false
	}
	for range lp.duals {
		row := slices.Index(lp.duals, slices.Min(lp.duals))
		if !lp.pivot([]entry{{row, -1}}, 0) {
			break
		}
	}
	return true
}

func (lp *covering) pivot(column []entry, cost float64) bool {
	for _, e := range column {
		cost -= e.value * lp.duals[e.row]
	}
	if cost > -tolerance {
		return false
	}
	leaving := -1
	for i, row := range lp.inverse {
		rate := 0.0
		for _, e := range column {
			rate += e.value * row[e.row]
		}
		lp.direction[i] = rate
		if rate > tolerance && (leaving < 0 || lp.values[i]*lp.direction[leaving] < lp.values[leaving]*rate) {
			leaving = i
		}
	}
	if leaving < 0 {
		return false
	}
	pivotRow := lp.inverse[leaving]
	floats.Scale(1/lp.direction[leaving], pivotRow)
	lp.values[leaving] /= lp.direction[leaving]
	for i, rate := range lp.direction {
		if i != leaving && (rate > 1e-11 || rate < -1e-11) {
			floats.AddScaled(lp.inverse[i], -rate, pivotRow)
			lp.values[i] = max(0, lp.values[i]-rate*lp.values[leaving])
			lp.steps += len(pivotRow) / 16
		}
	}
	floats.AddScaled(lp.duals, cost, pivotRow)
	lp.steps += len(pivotRow)
	return true
}

// takeSteps returns the arithmetic done since it was last called.
func (lp *covering) takeSteps() int {
	steps := lp.steps
	lp.steps = 0
	return steps
}
