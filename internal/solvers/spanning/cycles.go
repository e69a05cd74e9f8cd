package spanning

import (
	"slices"
	"time"

	"schedlab/internal/params"
	"schedlab/internal/problems/trees"
	"schedlab/internal/solvers"
)

// Cycles is the branch and bound of Boumesbah and Chergui, "An exact method to
// solve the multi-objective minimum spanning tree problem" (Annales RECITS,
// 2015). It finds every non-dominated cost with one tree each, or every
// efficient tree.
//
// A node fixes edges by Propositions 1 and 2, is pruned if its ideal point is
// dominated, and branches on an edge common to two cycles. A node takes O(m²)
// time, and their number grows exponentially. The departures from the paper:
//   - Proposition 2 is used in its cut form: an edge is in every efficient tree
//     if it dominates one other edge, rather than all, of each of its cycles.
//   - A leaf needs no integer programme. Its cycles share no edge, so its front
//     is the filtered sum of the ways to drop one edge from each.
//   - The paper leaves the choice of edge open. It is the one on most cycles of the basis.
var Cycles = solvers.Algorithm{
	Name:    "cycles",
	Summary: "exact: branches on edges common to two cycles (Boumesbah and Chergui)",
	Problem: trees.Name,
	Params: params.Specs{
		{Name: "all", Summary: "list every efficient tree, not one for each cost", Kind: params.Choice, Choices: []string{"false", "true"}, Default: "false"},
	},
	DefaultTime: time.Minute,
	Solve: func(task solvers.Task) (solvers.Result, error) {
		c := &cycles{search: newSearch(task), all: task.Params["all"] == "true"}
		complete := c.explore(node{free: c.allEdges()})
		return c.result(complete), nil
	},
}

type cycles struct {
	*search
	all bool
}

// node is the trees that hold every taken edge, and otherwise only free ones.
type node struct{ taken, free []int32 }

// explore adds a node's efficient trees to the front, and reports whether it finished.
func (c *cycles) explore(n node) bool {
	if !c.reduce(&n) {
		return false
	}
	if c.isSurplus(c.front, c.idealPoint(n)) {
		return true
	}
	basis := c.cycleBasis(n)
	shared, found := mostShared(basis)
	if !found {
		return c.solveLeaf(n.taken, basis)
	}
	rest := without(n.free, shared)
	return c.explore(node{append(slices.Clip(n.taken), shared), rest}) && c.explore(node{n.taken, rest})
}

// isSurplus reports whether a front leaves no place for a cost.
func (c *cycles) isSurplus(front *archive, cost vector) bool {
	if c.all {
		return front.dominates(cost)
	}
	return front.cover(cost) != nil
}

// reduce applies the two propositions, and reports whether it finished. It also
// drops each edge that closes a cycle of taken ones, and takes each isthmus.
func (c *cycles) reduce(n *node) bool {
	for _, e := range n.free {
		if !c.budget.Spend(1) {
			return false
		}
		// Proposition 1: the other edges of some cycle all dominate e.
		if c.bypassed(*n, e, func(other vector) bool { return dominates(other, c.edges[e].Cost) }) {
			n.free = without(n.free, e)
		}
	}
	for _, e := range n.free {
		if !c.budget.Spend(1) {
			return false
		}
		// Proposition 2: every cycle through e has an edge that e dominates.
		if !c.bypassed(*n, e, func(other vector) bool { return !dominates(c.edges[e].Cost, other) }) {
			n.taken, n.free = append(slices.Clip(n.taken), e), without(n.free, e)
		}
	}
	return true
}

// bypassed reports whether an edge's ends are joined by taken edges and by other
// free edges whose costs pass a test.
func (c *cycles) bypassed(n node, e int32, passes func(vector) bool) bool {
	c.contract(n.taken)
	for _, other := range n.free {
		if other != e && passes(c.edges[other].Cost) {
			c.parts.join(c.edges[other].Link)
		}
	}
	return c.parts.joined(c.edges[e].Link)
}

func without(edges []int32, e int32) []int32 {
	at := slices.Index(edges, e)
	return slices.Concat(edges[:at], edges[at+1:])
}

// idealPoint returns the least cost of a node's trees in each objective.
func (c *cycles) idealPoint(n node) vector {
	ideal := make(vector, c.objectives)
	for k := range ideal {
		ideal[k] = c.cost(c.lightestTree(n.taken, n.free, c.unitWeights(k)))[k]
	}
	return ideal
}

// cycleBasis lists the free edges of each fundamental cycle of a node's tree.
func (c *cycles) cycleBasis(n node) [][]int32 {
	tree := c.lightestTree(n.taken, n.free, c.evenWeights())
	paths := c.root(tree)
	var basis [][]int32
	for _, e := range n.free {
		if slices.Contains(tree[len(n.taken):], e) {
			continue
		}
		cycle := []int32{e}
		for position := range paths.path(c.edges[e].Link) {
			if int(position) >= len(n.taken) {
				cycle = append(cycle, tree[position])
			}
		}
		basis = append(basis, cycle)
	}
	return basis
}

// mostShared returns the edge on most cycles, unless no two cycles share one.
func mostShared(basis [][]int32) (shared int32, found bool) {
	counts := map[int32]int{}
	most := 1
	for _, cycle := range basis {
		for _, e := range cycle {
			if counts[e]++; counts[e] > most {
				shared, most = e, counts[e]
			}
		}
	}
	return shared, most > 1
}

// solveLeaf adds the efficient trees made of the taken edges and all but one
// edge of each cycle, and reports whether it finished.
func (c *cycles) solveLeaf(taken []int32, disjoint [][]int32) bool {
	partial := []point{{c.cost(taken), slices.Clone(taken)}}
	for _, cycle := range disjoint {
		var extended *archive
		for _, dropped := range cycle {
			kept := without(cycle, dropped)
			keptCost := c.cost(kept)
			for _, p := range partial {
				cost := slices.Clone(p.cost)
				add(cost, keptCost)
				if extended == nil {
					extended = newArchive(point{cost, slices.Concat(p.edges, kept)})
				} else if !c.isSurplus(extended, cost) {
					extended.add(point{cost, slices.Concat(p.edges, kept)})
				}
				if !c.budget.Spend(1) || extended.size > c.capacity {
					return false
				}
			}
		}
		partial = extended.points()
	}
	for _, tree := range partial {
		if !c.isSurplus(c.front, tree.cost) {
			c.keep(tree)
		}
		if c.stopped() {
			return false
		}
	}
	return true
}
