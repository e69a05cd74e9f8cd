// Package trees is the multi-objective minimum spanning tree problem: each edge
// of a connected graph has several costs, and the answer is a front of spanning
// trees none of which dominates another. A front is scored by its hypervolume.
package trees

import (
	"cmp"
	"fmt"
	"slices"
)

// Name is what experiments and commands call the problem.
const Name = "trees"

// The limits of an instance. They keep a tree's cost exact in float64.
const (
	MaxVertices   = 5000
	MaxEdges      = 500_000
	MinObjectives = 2
	MaxObjectives = 32
	MaxCost       = 1_000_000_000 // in absolute value
)

// Link names an edge by its two vertices, which are numbered from 0.
type Link [2]int32

func (l Link) String() string { return fmt.Sprintf("[%d, %d]", l[0], l[1]) }

func (l Link) ordered() Link { return Link{min(l[0], l[1]), max(l[0], l[1])} }

func compareLinks(a, b Link) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) }

// Edge is a link with a cost for each objective.
type Edge struct {
	Link Link
	Cost []int64
}

// Instance is a connected simple graph. Make one with New.
type Instance struct {
	Vertices   int
	Objectives int
	Edges      []Edge // sorted by link, the smaller vertex first

	// Every tree costs at least ideal and less than reference, in each objective.
	ideal, reference []int64
}

// Tree is a spanning tree with the cost that it claims.
type Tree struct {
	Cost  []int64
	Links []Link
}

// Front is a solution. It may hold several trees of one cost.
type Front struct {
	Trees []Tree
	// Complete says that a built-in solver proved that no non-dominated cost is
	// missing. It is never taken from a solution file.
	Complete bool
}

// New makes an instance of edges whose vertices and costs are within the limits
// and which all have the same number of costs. It takes over the slice, and
// drops loops and exact repeats, which change no tree.
func New(vertices int, edges []Edge) (*Instance, error) {
	in := &Instance{Vertices: vertices, Objectives: MinObjectives}
	for i, edge := range edges {
		in.Objectives, edges[i].Link = len(edge.Cost), edge.Link.ordered()
	}
	slices.SortFunc(edges, func(a, b Edge) int { return compareLinks(a.Link, b.Link) })
	in.Edges = edges[:0]
	for _, edge := range edges {
		switch last := len(in.Edges) - 1; {
		case edge.Link[0] == edge.Link[1]:
		case last < 0 || in.Edges[last].Link != edge.Link:
			in.Edges = append(in.Edges, edge)
		case !slices.Equal(in.Edges[last].Cost, edge.Cost):
			return nil, fmt.Errorf("edge %v is given twice, with costs %s and %s; parallel edges are not supported",
				edge.Link, FormatCost(in.Edges[last].Cost), FormatCost(edge.Cost))
		}
	}
	if err := in.checkConnected(); err != nil {
		return nil, err
	}
	for k := range in.Objectives {
		in.ideal = append(in.ideal, in.lightest(func(cost []int64) int64 { return cost[k] }))
		in.reference = append(in.reference, 1-in.lightest(func(cost []int64) int64 { return -cost[k] }))
	}
	return in, nil
}

func (in *Instance) checkConnected() error {
	parts := newComponents(in.Vertices)
	for _, edge := range in.Edges {
		parts.merge(edge.Link)
	}
	for v := range int32(in.Vertices) {
		if parts.merge(Link{0, v}) {
			return fmt.Errorf("the graph is disconnected, so it has no spanning tree: no path joins vertices 0 and %d", v)
		}
	}
	return nil
}

// lightest returns the least total weight of a spanning tree.
func (in *Instance) lightest(weigh func(cost []int64) int64) int64 {
	type weighed struct {
		weight int64
		link   Link
	}
	edges := make([]weighed, len(in.Edges))
	for i, edge := range in.Edges {
		edges[i] = weighed{weigh(edge.Cost), edge.Link}
	}
	slices.SortFunc(edges, func(a, b weighed) int { return cmp.Compare(a.weight, b.weight) })
	parts := newComponents(in.Vertices)
	var total int64
	for _, edge := range edges {
		if parts.merge(edge.link) {
			total += edge.weight
		}
	}
	return total
}

// components labels each vertex with its component, and lists each component's
// vertices in a ring. Solvers keep their own structure, so that a fault in one
// cannot hide from the checker.
type components struct{ label, next, size []int32 }

func newComponents(vertices int) components {
	c := components{make([]int32, vertices), make([]int32, vertices), make([]int32, vertices)}
	c.separate()
	return c
}

func (c components) separate() {
	for v := range int32(len(c.label)) {
		c.label[v], c.next[v], c.size[v] = v, v, 1
	}
}

// merge joins the components of a link's ends, and reports whether they differed.
func (c components) merge(link Link) bool {
	large, small := c.label[link[0]], c.label[link[1]]
	if large == small {
		return false
	}
	if c.size[large] < c.size[small] {
		large, small = small, large
	}
	for v := small; c.label[v] == small; v = c.next[v] {
		c.label[v] = large
	}
	c.next[large], c.next[small] = c.next[small], c.next[large]
	c.size[large] += c.size[small]
	return true
}
