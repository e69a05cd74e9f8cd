package generators

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"schedlab/internal/params"
	"schedlab/internal/problems"
	"schedlab/internal/problems/trees"
)

// maxTreeVertices keeps a complete graph within trees.MaxEdges.
const maxTreeVertices = 1000

// Trees draws connected graphs with several costs on each edge.
var Trees = problems.Generator{
	Name:    "graph",
	Summary: "connected graphs with uniform, possibly correlated, edge costs",
	Problem: trees.Name,
	Axes: params.Specs{
		{Name: "n", Summary: "vertices", Kind: params.Integer, Min: 2, Max: maxTreeVertices},
		{Name: "density", Summary: "share of the pairs of vertices that are edges; a spanning tree at the least", Kind: params.Real, Max: 1, Default: "1"},
		{Name: "objectives", Summary: "costs on each edge", Kind: params.Integer, Min: trees.MinObjectives, Max: trees.MaxObjectives, Default: "2"},
		{Name: "correlation", Summary: "between any two objectives; at least -1/(objectives-1)", Kind: params.Real, Min: -1, Max: 1, Default: "0"},
		{Name: "costs", Summary: "range of each cost", Kind: params.Interval, Max: trees.MaxCost, Default: "1-100"},
	},
	Normalise: normaliseTrees,
	Generate:  generateTrees,
}

func normaliseTrees(cell params.Values) (params.Values, error) {
	if err := require(cell, "n"); err != nil {
		return nil, err
	}
	if others := cell.Int("objectives") - 1; cell.Real("correlation")*float64(others) < -1 {
		return nil, fmt.Errorf("%s objectives cannot all have a correlation of %s with each other; the least is -1/%d",
			cell["objectives"], cell["correlation"], others)
	}
	return cell, nil
}

func generateTrees(cell params.Values, random *rand.Rand) problems.Instance {
	n, draw := cell.Int("n"), correlatedCosts(cell)
	var edges []trees.Edge
	var others []trees.Link
	// Each vertex is joined to an earlier one in a random order, which connects the graph.
	order := random.Perm(n)
	for i := 1; i < n; i++ {
		parent := random.IntN(i)
		for j := range i {
			if link := (trees.Link{int32(order[i]), int32(order[j])}); j == parent {
				edges = append(edges, trees.Edge{Link: link, Cost: draw(random)})
			} else {
				others = append(others, link)
			}
		}
	}
	random.Shuffle(len(others), func(i, j int) { others[i], others[j] = others[j], others[i] })
	wanted := int(math.Round(cell.Real("density") * float64(n*(n-1)/2)))
	for _, link := range others[:max(0, wanted-len(edges))] {
		edges = append(edges, trees.Edge{Link: link, Cost: draw(random)})
	}
	in, err := trees.New(n, edges)
	if err != nil {
		panic(err) // the graph is simple and connected by construction
	}
	return in
}

// correlatedCosts draws uniform costs through a Gaussian copula. Scaling the mean
// of independent normals, and their deviations from it, correlates all pairs alike.
func correlatedCosts(cell params.Values) func(*rand.Rand) []int64 {
	normals := make([]float64, cell.Int("objectives"))
	low, high := cell.Interval("costs")
	d := float64(len(normals))
	// Normals correlated by r give uniforms correlated by (6/π)·asin(r/2).
	r := 2 * math.Sin(math.Pi/6*cell.Real("correlation"))
	together, apart := math.Sqrt(max(0, 1+(d-1)*r)), math.Sqrt(max(0, 1-r))
	return func(random *rand.Rand) []int64 {
		mean := 0.0
		for k := range normals {
			normals[k] = random.NormFloat64()
			mean += normals[k] / d
		}
		cost := make([]int64, len(normals))
		for k, normal := range normals {
			share := distuv.UnitNormal.CDF(together*mean + apart*(normal-mean))
			cost[k] = min(high, low+int64(share*float64(high-low+1)))
		}
		return cost
	}
}
