// Package enumerate solves a small spanning tree instance by trying every tree.
// It is the oracle for the solvers, and shares no code with them.
package enumerate

import (
	"slices"

	"schedlab/internal/problems/trees"
)

// Trees lists every spanning tree, each with its edges in the instance's order.
func Trees(in *trees.Instance) []trees.Tree {
	var all []trees.Tree
	// labels names the component of each vertex in the forest so far.
	var grow func(forest trees.Tree, labels []int, rest []trees.Edge)
	grow = func(forest trees.Tree, labels []int, rest []trees.Edge) {
		if len(forest.Links) == in.Vertices-1 {
			all = append(all, forest)
			return
		}
		for i, edge := range rest {
			from, to := labels[edge.Link[0]], labels[edge.Link[1]]
			if from == to {
				continue
			}
			merged := slices.Clone(labels)
			for v, label := range merged {
				if label == from {
					merged[v] = to
				}
			}
			cost := slices.Clone(forest.Cost)
			for k, c := range edge.Cost {
				cost[k] += c
			}
			grow(trees.Tree{Cost: cost, Links: append(slices.Clip(forest.Links), edge.Link)}, merged, rest[i+1:])
		}
	}
	labels := make([]int, in.Vertices)
	for v := range labels {
		labels[v] = v
	}
	grow(trees.Tree{Cost: make([]int64, in.Objectives)}, labels, in.Edges)
	return all
}

// Efficient lists the trees that none of the others dominates, in order of cost.
func Efficient(all []trees.Tree) []trees.Tree {
	var efficient []trees.Tree
	// In this order a tree can only be dominated by an earlier one.
	for _, tree := range slices.SortedStableFunc(slices.Values(all), func(a, b trees.Tree) int { return slices.Compare(a.Cost, b.Cost) }) {
		if !slices.ContainsFunc(efficient, func(earlier trees.Tree) bool { return Dominates(earlier.Cost, tree.Cost) }) {
			efficient = append(efficient, tree)
		}
	}
	return efficient
}

// Dominates reports whether cost a is nowhere above b, and somewhere below it.
func Dominates(a, b []int64) bool {
	below := false
	for k := range a {
		if a[k] > b[k] {
			return false
		}
		below = below || a[k] < b[k]
	}
	return below
}
