package spanning

import (
	"iter"

	"schedlab/internal/problems/trees"
)

// rooted is a spanning tree hung from a vertex, which makes its paths easy to walk.
type rooted struct {
	parent, depth []int32
	above         []int32 // the position in the tree of the edge from a vertex to its parent
}

func (g *graph) root(tree []int32) rooted {
	n := g.vertices
	r := rooted{make([]int32, n), make([]int32, n), make([]int32, n)}
	// Leaves are peeled off one by one. A leaf's one remaining edge is the
	// exclusive or of all the edges that it has had and lost.
	degree := make([]int32, n)
	for position, e := range tree {
		for _, v := range g.edges[e].Link {
			degree[v]++
			r.above[v] ^= int32(position)
		}
	}
	peeled := make([]int32, 0, n)
	for first := range int32(n) {
		for v := first; degree[v] == 1; v = r.parent[v] {
			link := g.edges[tree[r.above[v]]].Link
			parent := link[0] ^ link[1] ^ v
			r.parent[v], degree[v] = parent, 0
			r.above[parent] ^= r.above[v]
			degree[parent]--
			peeled = append(peeled, v)
		}
	}
	for i := len(peeled) - 1; i >= 0; i-- {
		r.depth[peeled[i]] = r.depth[r.parent[peeled[i]]] + 1
	}
	return r
}

// path yields the positions of the tree's edges between a link's ends.
func (r rooted) path(link trees.Link) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for u, v := link[0], link[1]; u != v; u = r.parent[u] {
			if r.depth[u] < r.depth[v] {
				u, v = v, u
			}
			if !yield(r.above[u]) {
				return
			}
		}
	}
}
