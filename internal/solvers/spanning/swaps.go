package spanning

import "slices"

// searchSwaps is Pareto local search: it offers the front each tree that is one
// swap from a tree not yet searched, for about a quota of evaluations. It proves
// nothing, but it finds trees that lie among too many of equal weight to be listed.
func (r *ranking) searchSwaps(quota int64) {
	cost := make(vector, r.objectives)
	for until := r.budget.Evaluations() + quota; len(r.unsearched) > 0 && r.budget.Evaluations() < until; {
		tree := slices.Clone(r.unsearched[0])
		r.unsearched[0], r.unsearched = nil, r.unsearched[1:]
		start := r.cost(tree)
		if r.front.dominates(start) {
			continue
		}
		paths := r.root(tree)
		for _, entering := range r.useful {
			for position := range paths.path(r.edges[entering].Link) {
				leaving := tree[position]
				copy(cost, start)
				r.exchange(cost, leaving, entering)
				tree[position] = entering
				r.offer(cost, tree)
				tree[position] = leaving
				if r.budget.Spend(1); r.stopped() {
					return
				}
			}
		}
	}
}
