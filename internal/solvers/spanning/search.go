package spanning

import (
	"cmp"
	"slices"

	"schedlab/internal/problems/trees"
	"schedlab/internal/solvers"
)

// search is what both solvers keep: the graph, the budget and the front so far.
type search struct {
	*graph
	instance *trees.Instance
	budget   *solvers.Budget
	front    *archive
	capacity int  // the most trees that the front may hold
	full     bool // a tree was turned away for want of room
	// The hypervolume is too dear to measure at each tree, so progress is
	// recorded when the front reaches this size.
	nextRecord int
	recorded   float64
}

// largestRecord is the largest incomplete front that is measured. More would delay a stop.
const largestRecord = 1 << 15

// newSearch opens the front with one efficient tree, so that there is always an answer.
func newSearch(task solvers.Task) *search {
	in := task.Instance.(*trees.Instance)
	s := &search{graph: newGraph(in), instance: in, budget: task.Budget, capacity: in.MaxTrees()}
	first := s.lightestTree(nil, s.allEdges(), s.evenWeights())
	s.front = newArchive(point{s.cost(first), first})
	return s
}

func (s *search) stopped() bool { return s.full || s.budget.Exhausted() }

// keep adds a tree that the front does not dominate.
func (s *search) keep(tree point) {
	if s.front.size >= s.capacity {
		s.full = true
		return
	}
	s.front.add(tree)
	if s.front.size >= s.nextRecord && s.front.size <= largestRecord {
		s.nextRecord = 2 * s.front.size
		s.record(s.front.points())
	}
}

// record notes the hypervolume of the front's points, and returns it.
func (s *search) record(points []point) float64 {
	costs := make([]vector, len(points))
	for i, p := range points {
		costs[i] = s.trueCost(p)
	}
	volume := s.instance.Hypervolume(costs)
	if volume > s.recorded {
		s.recorded = volume
		s.budget.Improved(volume)
	}
	return volume
}

func (s *search) trueCost(tree point) vector {
	cost := slices.Clone(tree.cost)
	for k := range cost {
		cost[k] = cost[k]*s.unit[k] + s.shift[k]*int64(len(tree.edges))
	}
	return cost
}

// result lists the front in order of cost. A complete front's hypervolume is a bound.
func (s *search) result(complete bool) solvers.Result {
	points := s.front.points()
	for _, p := range points {
		slices.Sort(p.edges)
	}
	slices.SortFunc(points, func(a, b point) int {
		return cmp.Or(slices.Compare(a.cost, b.cost), slices.Compare(a.edges, b.edges))
	})
	// A search for every efficient tree meets the first tree again.
	points = slices.CompactFunc(points, func(a, b point) bool { return slices.Equal(a.edges, b.edges) })
	front := trees.Front{Trees: make([]trees.Tree, len(points)), Complete: complete}
	for i, p := range points {
		links := make([]trees.Link, len(p.edges))
		for j, e := range p.edges {
			links[j] = s.edges[e].Link
		}
		front.Trees[i] = trees.Tree{Cost: s.trueCost(p), Links: links}
	}
	result := solvers.Result{Solution: front}
	if complete {
		result.Bound = s.record(slices.CompactFunc(points, func(a, b point) bool { return slices.Equal(a.cost, b.cost) }))
	} else if len(points) <= largestRecord {
		s.record(points)
	}
	return result
}
