package trees

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"schedlab/internal/problems"
)

// Check verifies that each tree spans the graph at the cost it claims, that none
// is listed twice and that none dominates another, and returns the hypervolume.
// It cannot tell whether the front is complete. It shares no code with any solver.
func (in *Instance) Check(solution problems.Solution) (problems.Score, error) {
	front, ok := solution.(Front)
	if !ok {
		return problems.Score{}, fmt.Errorf("the answer is a %T, not a front", solution)
	}
	if len(front.Trees) == 0 {
		return problems.Score{}, errors.New("the front is empty")
	}
	parts, costOf := newComponents(in.Vertices), make(map[Link][]int64, len(in.Edges))
	for _, edge := range in.Edges {
		costOf[edge.Link] = edge.Cost
	}
	for t, tree := range front.Trees {
		if err := in.checkTree(tree, costOf, parts); err != nil {
			return problems.Score{}, fmt.Errorf("tree %d: %w", t, err)
		}
	}
	distinct, err := front.firstOfEachCost()
	if err != nil {
		return problems.Score{}, err
	}
	if err := front.checkUndominated(slices.Clone(distinct), distinct, 0); err != nil {
		return problems.Score{}, err
	}
	costs := make([][]int64, len(distinct))
	for i, t := range distinct {
		costs[i] = front.Trees[t].Cost
	}
	metrics := map[string]float64{"front_size": float64(len(distinct)), "trees": float64(len(front.Trees)), "proved_complete": 0}
	if front.Complete {
		metrics["proved_complete"] = 1
	}
	return problems.Score{Objective: in.Hypervolume(costs), Metrics: metrics}, nil
}

func (in *Instance) checkTree(tree Tree, costOf map[Link][]int64, parts components) error {
	if len(tree.Links) != in.Vertices-1 {
		return fmt.Errorf("it has %d edges, but a spanning tree of %d vertices has %d", len(tree.Links), in.Vertices, in.Vertices-1)
	}
	parts.separate()
	cost := make([]int64, in.Objectives)
	for _, link := range tree.Links {
		edgeCost, found := costOf[link.ordered()]
		if !found {
			return fmt.Errorf("the graph has no edge %v", link)
		}
		if !parts.merge(link) {
			return fmt.Errorf("edge %v closes a cycle, so the tree does not span the graph", link)
		}
		for k, c := range edgeCost {
			cost[k] += c
		}
	}
	if !slices.Equal(cost, tree.Cost) {
		return fmt.Errorf("its edges cost %s, not %s", FormatCost(cost), FormatCost(tree.Cost))
	}
	return nil
}

// firstOfEachCost returns the index of one tree for each cost, and refuses a
// tree that is listed twice.
func (f Front) firstOfEachCost() ([]int, error) {
	order := make([]int, len(f.Trees))
	for t := range order {
		order[t] = t
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(slices.Compare(f.Trees[a].Cost, f.Trees[b].Cost), a-b) })
	var firsts []int
	for len(order) > 0 {
		ties := 1
		for ties < len(order) && slices.Equal(f.Trees[order[0]].Cost, f.Trees[order[ties]].Cost) {
			ties++
		}
		if ties > 1 {
			if err := f.checkDifferent(order[:ties]); err != nil {
				return nil, err
			}
		}
		firsts, order = append(firsts, order[0]), order[ties:]
	}
	return firsts, nil
}

func (f Front) checkDifferent(indices []int) error {
	seen := make(map[string]int, len(indices))
	for _, t := range indices {
		links := slices.Clone(f.Trees[t].Links)
		for i, link := range links {
			links[i] = link.ordered()
		}
		slices.SortFunc(links, compareLinks)
		key := string(Front{Trees: []Tree{{Links: links}}}.Pack())
		if first, repeated := seen[key]; repeated {
			return fmt.Errorf("tree %d repeats tree %d", t, first)
		}
		seen[key] = t
	}
	return nil
}

// checkUndominated looks for a rival that dominates a target; no two of them
// cost the same. It halves the targets along each objective in turn, and keeps
// for each half only the rivals below its worst corner. It reorders both lists.
func (f Front) checkUndominated(targets, rivals []int, depth int) error {
	worst := slices.Clone(f.Trees[targets[0]].Cost)
	for _, t := range targets {
		for k, c := range f.Trees[t].Cost {
			worst[k] = max(worst[k], c)
		}
	}
	kept := 0
	for i, r := range rivals {
		if atMost(f.Trees[r].Cost, worst) {
			rivals[i], rivals[kept] = rivals[kept], r
			kept++
		}
	}
	rivals = rivals[:kept]
	if len(targets) == 1 {
		for _, r := range rivals {
			if t := targets[0]; r != t {
				return fmt.Errorf("tree %d, of cost %s, is dominated by tree %d, of cost %s", t, FormatCost(worst), r, FormatCost(f.Trees[r].Cost))
			}
		}
		return nil
	}
	k, half := depth%len(worst), len(targets)/2
	slices.SortFunc(targets, func(a, b int) int { return cmp.Compare(f.Trees[a].Cost[k], f.Trees[b].Cost[k]) })
	if err := f.checkUndominated(targets[:half], rivals, depth+1); err != nil {
		return err
	}
	return f.checkUndominated(targets[half:], rivals, depth+1)
}

func atMost(a, b []int64) bool {
	for k := range a {
		if a[k] > b[k] {
			return false
		}
	}
	return true
}
