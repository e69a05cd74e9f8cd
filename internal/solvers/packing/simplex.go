package packing

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// column is a way to fill a bin: the row of each place in it. An exchange uses no
// bin, and hands one place down from its row to the next, or leaves it empty.
type column struct {
	rows     []int32
	exchange bool
}

// dot multiplies a column by a vector over the rows.
func (c column) dot(vector []float64) (product float64) {
	if c.exchange {
		if next := int(c.rows[0]) + 1; next < len(vector) {
			product = vector[next]
		}
		return product - vector[c.rows[0]]
	}
	for _, r := range c.rows {
		product += vector[r]
	}
	return product
}

// simplex finds the least number of bins, in fractions, in which its columns have
// a place for each row's demand. It keeps the basis's inverse as a dense matrix,
// and goes on from that basis when columns are added or demands change, which
// gonum's solver cannot. A pivot takes O(rows²).
type simplex struct {
	columns []column // the first 2 × rows, which meet any demand, are never dropped
	basis   []column
	inverse [][]float64
	values  []float64 // of the basic columns
	duals   []float64
}

const (
	tolerance  = 1e-9
	leastPivot = 1e-6
)

// newSimplex starts from a bin for each item.
func newSimplex(demands []int) *simplex {
	rows := len(demands)
	x := &simplex{values: make([]float64, rows), duals: make([]float64, rows)}
	for r, demand := range demands {
		single := column{rows: []int32{int32(r)}}
		x.columns = append(x.columns, single, column{rows: single.rows, exchange: true})
		x.basis = append(x.basis, single)
		x.inverse = append(x.inverse, make([]float64, rows))
		// Slightly uneven demands keep degenerate pivots from cycling.
		x.inverse[r][r], x.duals[r], x.values[r] = 1, 1, float64(demand)+1e-9*float64(50+r*r%97)
	}
	return x
}

// addDemand changes the demand of a row. Values may turn negative until improve restores them.
func (x *simplex) addDemand(row int32, change float64) {
	for r := range x.values {
		x.values[r] += change * x.inverse[r][row]
	}
}

// saving is the number of bins that one unit of a column would save.
func (x *simplex) saving(c column) float64 {
	if c.exchange {
		return c.dot(x.duals)
	}
	return c.dot(x.duals) - 1
}

func (x *simplex) bins() (total float64) {
	for r, c := range x.basis {
		if !c.exchange {
			total += x.values[r]
		}
	}
	return total
}

// improve makes one pivot, unless the basis is feasible and no column saves bins.
func (x *simplex) improve() bool { return x.dualPivot() || x.primalPivot() }

// primalPivot brings in the column that saves most.
func (x *simplex) primalPivot() bool {
	var entering column
	most := 100 * tolerance
	for _, c := range x.columns {
		if saving := x.saving(c); saving > most {
			entering, most = c, saving
		}
	}
	if entering.rows == nil {
		return false
	}
	leaving, least := -1, 0.0
	for r, row := range x.inverse {
		if d := entering.dot(row); d > leastPivot {
			if ratio := (max(x.values[r], 0) + tolerance) / d; leaving < 0 || ratio < least {
				leaving, least = r, ratio
			}
		}
	}
	if leaving >= 0 {
		x.pivot(leaving, entering)
	}
	return leaving >= 0
}

// dualPivot takes out the column with the most negative value.
func (x *simplex) dualPivot() bool {
	leaving := floats.MinIdx(x.values)
	if x.values[leaving] > -leastPivot {
		return false
	}
	var entering column
	var least float64
	for _, c := range x.columns {
		if d := -c.dot(x.inverse[leaving]); d > leastPivot {
			if ratio := (max(-x.saving(c), 0) + 100*tolerance) / d; entering.rows == nil || ratio < least {
				entering, least = c, ratio
			}
		}
	}
	if entering.rows != nil {
		x.pivot(leaving, entering)
	}
	return entering.rows != nil
}

func (x *simplex) pivot(leaving int, entering column) {
	pivotRow, saving := x.inverse[leaving], x.saving(entering)
	scale := 1 / entering.dot(pivotRow)
	floats.Scale(scale, pivotRow)
	x.values[leaving] *= scale
	for r, row := range x.inverse {
		if d := entering.dot(row); r != leaving && max(d, -d) > tolerance/1000 {
			floats.AddScaled(row, -d, pivotRow)
			x.values[r] -= d * x.values[leaving]
		}
	}
	floats.AddScaled(x.duals, -saving, pivotRow)
	x.basis[leaving] = entering
}

// prune drops the columns that are far from entering, once there are many.
func (x *simplex) prune() {
	kept := 2 * len(x.basis)
	for loss := 0.1; len(x.columns) > 3*kept && loss > 1e-5; loss /= 2 {
		rest := slices.DeleteFunc(x.columns[kept:], func(c column) bool { return x.saving(c) < -loss })
		x.columns = x.columns[:kept+len(rest)]
	}
}
