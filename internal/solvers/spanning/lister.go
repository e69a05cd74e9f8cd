package spanning

import (
	"math"
	"math/bits"
	"slices"
)

// lister visits every spanning tree up to a given weight, each once.
//
// It starts from the lightest tree. The other trees are partitioned by the last
// of its edges that they lack, and the lightest tree of each part is one swap
// away: that edge for the lightest one across its cut. Each part is then
// partitioned likewise. The cuts are bit sets, which a swap updates by exclusive
// or, and an edge whose swap is too dear is fixed for good, as swaps only get
// dearer further down. A tree thus takes O(f·w) time, for f edges still free and
// sets of w words, and both are small near the lightest tree.
type lister struct {
	*graph
	weights vector
	least   int64   // the weight of the lightest tree
	paths   rooted  // of the lightest tree
	others  []spare // the edges outside it

	tree []int32 // the tree being visited, and the lightest one between listings
	sum  vector  // its cost
	next int64   // after a listing, no other tree weighs less than this

	limit  int64
	visit  func(weight int64) bool
	spares []weighed // the other edges within reach of the limit, lightest first
	words  int       // in a set of spares
	cuts   []uint64  // for each position in the tree, the spares across its cut
	unused []uint64  // the spares that have not entered the tree
	swaps  []swap    // a stack: the free positions of each call under way
}

// spare is an edge outside the lightest tree.
type spare struct {
	weighed
	extra int64 // the least that taking it adds to the tree's weight
}

// swap is the best replacement for the edge at a position in the tree.
type swap struct {
	position, spare int32
	held            int64 // the weight of the edge now there
}

func newLister(g *graph, edges []int32, weights vector) *lister {
	l := &lister{graph: g, weights: weights, tree: g.lightestTree(nil, edges, weights), others: make([]spare, 0, len(edges))}
	l.paths, l.sum = g.root(l.tree), g.cost(l.tree)
	l.least = dot(weights, l.sum)
	for _, other := range g.weigh(edges, weights) {
		var last int32
		for position := range l.paths.path(g.edges[other.edge].Link) {
			last = max(last, position)
		}
		// The tree is in order of weight, and the path of one of its own edges is that edge.
		if heaviest := l.tree[last]; heaviest != other.edge {
			l.others = append(l.others, spare{other, other.weight - dot(weights, g.edges[heaviest].Cost)})
		}
	}
	return l
}

// list calls visit for each tree that weighs at most limit, while l.tree and
// l.sum describe it. It reports whether visit let it finish. If so, l.next is
// the weight of the next tree, or math.MaxInt64 if there is none.
func (l *lister) list(limit int64, visit func(weight int64) bool) bool {
	l.limit, l.visit, l.next, l.spares = limit, visit, math.MaxInt64, l.spares[:0]
	for _, other := range l.others {
		if weight := l.least + other.extra; weight <= limit {
			l.spares = append(l.spares, other.weighed)
		} else {
			l.next = min(l.next, weight)
		}
	}
	slices.SortFunc(l.spares, byWeight)
	l.words = len(l.spares)/64 + 1
	l.cuts = make([]uint64, len(l.tree)*l.words)
	l.unused = slices.Repeat([]uint64{math.MaxUint64}, l.words)
	for i, s := range l.spares {
		for position := range l.paths.path(l.edges[s.edge].Link) {
			l.cut(position)[i/64] |= 1 << (i % 64)
		}
	}
	free := make([]swap, len(l.tree))
	for position, e := range l.tree {
		free[position] = swap{position: int32(position), held: dot(l.weights, l.edges[e].Cost)}
	}
	return l.descend(l.least, free)
}

func (l *lister) cut(position int32) []uint64 {
	return l.cuts[int(position)*l.words:][:l.words]
}

// descend visits the current tree, and those that differ from it only at the free positions.
func (l *lister) descend(weight int64, free []swap) bool {
	going := l.visit(weight)
	base := len(l.swaps)
	for _, s := range free {
		if s.spare = l.lightestAcross(s.position); s.spare < 0 {
			continue
		}
		if after := weight - s.held + l.spares[s.spare].weight; after <= l.limit {
			l.swaps = append(l.swaps, s)
		} else {
			l.next = min(l.next, after)
		}
	}
	free = l.swaps[base:]
	for i := 0; going && i < len(free); i++ {
		s := free[i]
		leaving, entering := l.tree[s.position], l.spares[s.spare]
		l.toggle(s, free[:i])
		l.put(s.position, entering.edge)
		free[i].held = entering.weight
		going = l.descend(weight-s.held+entering.weight, free[:i+1])
		free[i].held = s.held
		l.put(s.position, leaving)
		l.toggle(s, free[:i])
	}
	l.swaps = l.swaps[:base]
	return going
}

// lightestAcross returns the first unused spare across a position's cut, or -1.
func (l *lister) lightestAcross(position int32) int32 {
	for w, word := range l.cut(position) {
		if word &= l.unused[w]; word != 0 {
			return int32(w*64 + bits.TrailingZeros64(word))
		}
	}
	return -1
}

// toggle updates the cuts of the other free positions for a swap, or undoes
// that. The spare's own bit stays as it is, to tell which cuts were changed.
func (l *lister) toggle(s swap, others []swap) {
	word, bit := s.spare/64, uint64(1)<<(s.spare%64)
	l.unused[word] ^= bit
	own := l.cut(s.position)
	for _, other := range others {
		if cut := l.cut(other.position); cut[word]&bit != 0 {
			for w := range cut {
				cut[w] ^= own[w]
			}
			cut[word] |= bit
		}
	}
}

func (l *lister) put(position, edge int32) {
	l.exchange(l.sum, l.tree[position], edge)
	l.tree[position] = edge
}
