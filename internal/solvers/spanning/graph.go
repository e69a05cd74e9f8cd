// Package spanning solves the multi-objective minimum spanning tree problem
// exactly. Cycles is the method of Boumesbah and Chergui, and Ranking is a much
// faster one. Each returns what it has, marked incomplete, when it is stopped.
package spanning

import (
	"cmp"
	"slices"

	"schedlab/internal/problems/trees"
)

// vector holds a number for each objective.
type vector = []int64

// atMost reports whether a is no worse than b in any objective.
func atMost(a, b vector) bool {
	b = b[:len(a)]
	for k := range a {
		if a[k] > b[k] {
			return false
		}
	}
	return true
}

func dominates(a, b vector) bool { return atMost(a, b) && !slices.Equal(a, b) }

func dot(a, b vector) (sum int64) {
	b = b[:len(a)]
	for k := range a {
		sum += a[k] * b[k]
	}
	return sum
}

func add(sum, term vector) {
	for k := range sum {
		sum[k] += term[k]
	}
}

// graph is an instance whose costs are shifted to start at 0 and divided by
// their common factor, in each objective. All trees have as many edges, so this
// changes no comparison between them.
type graph struct {
	vertices, objectives int
	edges                []trees.Edge
	shift                vector // taken off each edge
	unit                 vector // the common factor
	spread               vector // the greatest cost that results, or 1 if that is 0

	parts   forest    // scratch
	weighed []weighed // scratch
}

// weighed is an edge's index with its weighted cost.
type weighed struct {
	weight int64
	edge   int32
}

func byWeight(a, b weighed) int {
	if a.weight != b.weight {
		return cmp.Compare(a.weight, b.weight)
	}
	return int(a.edge - b.edge)
}

func newGraph(in *trees.Instance) *graph {
	d := in.Objectives
	g := &graph{
		vertices: in.Vertices, objectives: d, edges: slices.Clone(in.Edges),
		shift: slices.Repeat(vector{trees.MaxCost}, d), unit: make(vector, d), spread: slices.Repeat(vector{1}, d),
		parts: make(forest, in.Vertices),
	}
	for _, edge := range in.Edges {
		for k, c := range edge.Cost {
			g.shift[k] = min(g.shift[k], c)
			g.unit[k] = gcd(g.unit[k], c-in.Edges[0].Cost[k])
		}
	}
	costs := make(vector, len(in.Edges)*d)
	for e, edge := range in.Edges {
		shifted := costs[e*d : (e+1)*d]
		for k, c := range edge.Cost {
			shifted[k] = (c - g.shift[k]) / max(1, g.unit[k])
			g.spread[k] = max(g.spread[k], shifted[k])
		}
		g.edges[e].Cost = shifted
	}
	return g
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// allEdges lists the indices of the edges.
func (g *graph) allEdges() []int32 {
	all := make([]int32, len(g.edges))
	for e := range all {
		all[e] = int32(e)
	}
	return all
}

// weights turns shares of importance, which sum to 1, into whole weights that
// offset each objective's spread. No tree then weighs more than 2^60.
func (g *graph) weights(shares []float64) vector {
	weights := make(vector, g.objectives)
	for k, share := range shares {
		weights[k] = int64(share * (1 << 60) / float64(int64(g.vertices)*g.spread[k]))
	}
	return weights
}

// evenWeights gives all objectives the same importance.
func (g *graph) evenWeights() vector {
	return g.weights(slices.Repeat([]float64{1 / float64(g.objectives)}, g.objectives))
}

// unitWeights counts one objective alone.
func (g *graph) unitWeights(k int) vector {
	weights := make(vector, g.objectives)
	weights[k] = 1
	return weights
}

// weigh pairs edges with their weighted costs. The result lasts until the next call.
func (g *graph) weigh(edges []int32, weights vector) []weighed {
	g.weighed = g.weighed[:0]
	for _, e := range edges {
		g.weighed = append(g.weighed, weighed{dot(weights, g.edges[e].Cost), e})
	}
	return g.weighed
}

// contract resets g.parts to the components of some edges.
func (g *graph) contract(edges []int32) {
	g.parts.reset()
	for _, e := range edges {
		g.parts.join(g.edges[e].Link)
	}
}

// lightestTree is Kruskal's algorithm: it extends the taken edges to a spanning
// tree with the lightest of some others, in order of weight.
func (g *graph) lightestTree(taken, edges []int32, weights vector) []int32 {
	tree := append(make([]int32, 0, g.vertices-1), taken...)
	g.contract(taken)
	return g.extend(tree, g.weigh(edges, weights))
}

// extend sorts edges as quicksort does, but drops the heavier ones that close a
// cycle before it comes to sort them, which is most of a dense graph.
func (g *graph) extend(tree []int32, edges []weighed) []int32 {
	const few = 24
	for len(edges) > few {
		pivot := edges[len(edges)/2]
		light := partition(edges, func(e weighed) bool { return byWeight(e, pivot) < 0 })
		if light < len(edges)/64+1 || light > len(edges)-len(edges)/64 {
			light = len(edges) / 2 // a poor pivot must not make the work quadratic
			slices.SortFunc(edges, byWeight)
		}
		if tree = g.extend(tree, edges[:light]); len(tree) == g.vertices-1 {
			return tree
		}
		edges = slices.DeleteFunc(edges[light:], func(e weighed) bool { return g.parts.joined(g.edges[e.edge].Link) })
	}
	slices.SortFunc(edges, byWeight)
	for _, e := range edges {
		if g.parts.join(g.edges[e.edge].Link) {
			tree = append(tree, e.edge)
		}
	}
	return tree
}

func (g *graph) cost(edges []int32) vector {
	sum := make(vector, g.objectives)
	for _, e := range edges {
		add(sum, g.edges[e].Cost)
	}
	return sum
}

// exchange updates a tree's cost for a swap of edges.
func (g *graph) exchange(cost vector, leaving, entering int32) {
	in, out := g.edges[entering].Cost, g.edges[leaving].Cost
	for k := range cost {
		cost[k] += in[k] - out[k]
	}
}

// forest is a union-find structure over the vertices.
type forest []int32

func (f forest) reset() {
	for v := range f {
		f[v] = int32(v)
	}
}

func (f forest) root(v int32) int32 {
	for f[v] != v {
		f[v] = f[f[v]]
		v = f[v]
	}
	return v
}

func (f forest) joined(link trees.Link) bool { return f.root(link[0]) == f.root(link[1]) }

// join reports whether the link's ends were apart.
func (f forest) join(link trees.Link) bool {
	a, b := f.root(link[0]), f.root(link[1])
	f[a] = b
	return a != b
}
