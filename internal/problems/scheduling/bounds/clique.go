package bounds

import (
	"cmp"
	"math/bits"
	"slices"

	"schedlab/internal/problems/scheduling"
)

// cliqueSearch finds a clique of maximum weight by branch and bound. It bounds
// a node by covering the candidates' weights with independent sets, a vertex's
// weight being split among several. The time is exponential at worst, so the
// search gives up when its work runs out.
type cliqueSearch struct {
	graph   *scheduling.Graph
	weights []int64 // vertices of weight 0 or less are ignored
	most    int     // vertices in a clique
	work    int     // steps left; negative once the search has given up

	best       []int // nil until a clique beats the initial bestWeight
	bestWeight int64

	clique   []int
	residual []int64
	words    []uint64 // a stack of vertex sets
	branches []branch // a stack too
	set      []int
}

// branch is a vertex, and a bound on the cliques among it and the vertices before it.
type branch struct {
	vertex int
	bound  int64
}

// run looks for a clique heavier than floor, and reports whether it searched everywhere.
func (s *cliqueSearch) run(floor int64) (complete bool) {
	s.best, s.bestWeight = nil, floor
	s.residual = slices.Grow(s.residual[:0], len(s.weights))[:len(s.weights)]
	candidates := make([]uint64, (len(s.weights)+63)/64)
	for v, weight := range s.weights {
		if weight > 0 {
			candidates[v/64] |= 1 << (v % 64)
		}
	}
	s.expand(candidates, 0)
	return s.work >= 0
}

func (s *cliqueSearch) expand(candidates []uint64, weight int64) {
	if weight > s.bestWeight {
		s.best, s.bestWeight = append(s.best[:0], s.clique...), weight
	}
	if len(s.clique) == s.most {
		return
	}
	firstBranch, firstWord := len(s.branches), len(s.words)
	s.cover(candidates, s.bestWeight-weight)
	s.words = append(s.words, candidates...)
	next := s.words[firstWord:]
	for i := len(s.branches) - 1; i >= firstBranch && s.work >= 0; i-- {
		v := s.branches[i].vertex
		if weight+s.branches[i].bound <= s.bestWeight {
			break
		}
		candidates[v/64] &^= 1 << (v % 64)
		for w, word := range s.graph.Row(v) {
			next[w] = candidates[w] & word
		}
		s.clique = append(s.clique, v)
		s.expand(next, weight+s.weights[v])
		s.clique = s.clique[:len(s.clique)-1]
	}
	s.branches, s.words = s.branches[:firstBranch], s.words[:firstWord]
}

// cover pushes a branch for each candidate, in the order in which their weights are
// covered, but for those whose bound is at most futile.
func (s *cliqueSearch) cover(candidates []uint64, futile int64) {
	first, size := len(s.words), len(candidates)
	s.words = append(append(s.words, candidates...), candidates...)
	uncovered, open := s.words[first:first+size], s.words[first+size:]
	s.words = s.words[:first]
	left := 0
	for w, word := range candidates {
		for ; word != 0; word &= word - 1 {
			v := w*64 + bits.TrailingZeros64(word)
			s.residual[v] = s.weights[v]
			left++
		}
	}
	for bound := int64(0); left > 0; {
		copy(open, uncovered)
		lightest := s.independentSet(open)
		bound += lightest
		for _, v := range s.set {
			if s.residual[v] -= lightest; s.residual[v] == 0 {
				uncovered[v/64] &^= 1 << (v % 64)
				left--
				if bound > futile {
					s.branches = append(s.branches, branch{v, bound})
				}
			}
		}
		s.work -= len(s.set) * (1 + size/4)
	}
}

// independentSet empties open into s.set greedily, and returns the set's least residual weight.
func (s *cliqueSearch) independentSet(open []uint64) (lightest int64) {
	s.set, lightest = s.set[:0], 1<<62
	for w := range open {
		for open[w] != 0 {
			v := w*64 + bits.TrailingZeros64(open[w])
			open[w] &= open[w] - 1
			for i, word := range s.graph.Row(v)[w:] {
				open[w+i] &^= word
			}
			s.set, lightest = append(s.set, v), min(lightest, s.residual[v])
		}
	}
	return lightest
}

// greedyClique drops the vertex that is lightest for the weight it excludes,
// until a clique is left, and then puts back what fits. It takes quadratic time.
func greedyClique(graph *scheduling.Graph, weights []int64) (clique []int, weight int64) {
	apart := graph.Complement()
	excluded := make([]int64, len(weights))
	kept := make([]int, len(weights))
	for v := range weights {
		kept[v] = v
		for u := range apart.Neighbours(v) {
			excluded[v] += weights[u]
		}
	}
	byHarm := func(a, b int) int {
		return cmp.Compare(float64(excluded[a])*float64(weights[b]), float64(excluded[b])*float64(weights[a]))
	}
	var dropped []int
	for len(kept) > 0 {
		worst := slices.MaxFunc(kept, byHarm)
		if excluded[worst] == 0 {
			break
		}
		kept = slices.DeleteFunc(kept, func(v int) bool { return v == worst })
		dropped = append(dropped, worst)
		for u := range apart.Neighbours(worst) {
			excluded[u] -= weights[worst]
		}
	}
	for _, v := range slices.Backward(dropped) {
		if !slices.ContainsFunc(kept, func(u int) bool { return apart.Has(u, v) }) {
			kept = append(kept, v)
		}
	}
	for _, v := range kept {
		weight += weights[v]
	}
	return kept, weight
}
