package spanning

import (
	"math"
	"slices"
)

// aim returns the weights under which a corner lies least above the lightest
// tree, so that the fewest trees weigh no more than it. It passes each tree that
// it meets to visit, and returns early if that says so.
//
// The weights solve a matrix game in which one player picks an objective and
// the other a tree. The simplex method solves it, with Kruskal's algorithm
// finding each entering column. Rounding can only make the weights a little
// worse, which costs time but never exactness.
func (g *graph) aim(edges []int32, corner vector, visit func(point) bool) vector {
	const tolerance = 1e-10
	d := g.objectives
	game := newSimplex(d)
	weights, column := g.evenWeights(), make([]float64, d)
	for range 30 * d {
		if k := slices.IndexFunc(game.prices(), func(price float64) bool { return price < -tolerance }); k >= 0 {
			clear(column)
			column[k] = 1
			game.enter(column, 0)
			continue
		}
		if shares := game.shares(); shares != nil {
			weights = g.weights(shares)
		}
		tree := g.lightestTree(nil, edges, weights)
		cost := g.cost(tree)
		if !visit(point{cost, tree}) {
			break
		}
		gain := 1.0
		for k, price := range game.prices() {
			// The 2 makes every payoff positive, as this form of a game needs.
			column[k] = 2 + float64(cost[k]-corner[k])/float64(int64(g.vertices)*g.spread[k])
			gain -= price * column[k]
		}
		if gain < tolerance {
			break
		}
		game.enter(column, 1)
	}
	return weights
}

// simplex maximises the profit of columns whose sum is at most 1 in each of d
// rows. Its first d rows hold the inverse of the basis and then the basic
// values; its last row holds the prices.
type simplex [][]float64

func newSimplex(d int) simplex {
	s := simplex(slices.Collect(slices.Chunk(make([]float64, (d+1)*(d+1)), d+1)))
	for k := range d {
		s[k][k], s[k][d] = 1, 1
	}
	return s
}

func (s simplex) prices() []float64 { return s[len(s)-1][:len(s)-1] }

// shares scales the prices to sum to 1. It returns nil while there are none.
func (s simplex) shares() []float64 {
	shares, total := slices.Clone(s.prices()), 0.0
	for k := range shares {
		shares[k] = max(0, shares[k])
		total += shares[k]
	}
	if !(total > 0) || math.IsInf(total, 0) {
		return nil
	}
	for k := range shares {
		shares[k] /= total
	}
	return shares
}

// enter brings a column into the basis.
func (s simplex) enter(column []float64, profit float64) {
	const leastPivot = 1e-12
	d := len(column)
	entering := make([]float64, d+1)
	entering[d] = -profit
	leaving := -1
	for i, row := range s {
		for k, value := range column {
			entering[i] += row[k] * value
		}
		if i < d && entering[i] > leastPivot && (leaving < 0 || row[d]*entering[leaving] < s[leaving][d]*entering[i]) {
			leaving = i
		}
	}
	if leaving < 0 {
		return
	}
	for k := range s[leaving] {
		s[leaving][k] /= entering[leaving]
	}
	for i, row := range s {
		if i != leaving {
			for k := range row {
				row[k] -= entering[i] * s[leaving][k]
			}
		}
	}
}
