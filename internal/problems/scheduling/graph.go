package scheduling

import (
	"iter"
	"math/bits"
)

// Graph is an undirected graph on the jobs, without loops, as a bit matrix.
type Graph struct {
	jobs, words int
	rows        []uint64
}

// NewGraph returns a graph with no edges on at most MaxGraphJobs jobs.
func NewGraph(jobs int) *Graph {
	words := (jobs + 63) / 64
	return &Graph{jobs: jobs, words: words, rows: make([]uint64, jobs*words)}
}

// Join adds the edge between a and b. It ignores a loop.
func (g *Graph) Join(a, b int) {
	if a != b {
		g.Row(a)[b/64] |= 1 << (b % 64)
		g.Row(b)[a/64] |= 1 << (a % 64)
	}
}

// Has reports whether a and b are joined.
func (g *Graph) Has(a, b int) bool { return g.rows[a*g.words+b/64]>>(b%64)&1 == 1 }

// Row returns a's neighbours as a bit set that shares the graph's memory.
func (g *Graph) Row(a int) []uint64 { return g.rows[a*g.words : (a+1)*g.words] }

// Neighbours yields the jobs joined to a, in ascending order.
func (g *Graph) Neighbours(a int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for w, word := range g.Row(a) {
			for ; word != 0; word &= word - 1 {
				if !yield(w*64 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// Degree counts the jobs joined to a.
func (g *Graph) Degree(a int) int {
	degree := 0
	for _, word := range g.Row(a) {
		degree += bits.OnesCount64(word)
	}
	return degree
}

// Edges counts the edges.
func (g *Graph) Edges() int {
	ends := 0
	for _, word := range g.rows {
		ends += bits.OnesCount64(word)
	}
	return ends / 2
}

// Complement returns the graph of the pairs that g does not join.
func (g *Graph) Complement() *Graph {
	c := NewGraph(g.jobs)
	for a := range g.jobs {
		row := c.Row(a)
		for w, word := range g.Row(a) {
			row[w] = ^word
		}
		row[a/64] &^= 1 << (a % 64)
		row[g.words-1] &= ^uint64(0) >> (g.words*64 - g.jobs)
	}
	return c
}

// sparser returns whichever of g and its complement has fewer edges, to be written out.
func (g *Graph) sparser() (graph *Graph, complemented bool) {
	if 4*g.Edges() > g.jobs*(g.jobs-1) {
		return g.Complement(), true
	}
	return g, false
}

// pairs yields each edge once, the smaller end first.
func (g *Graph) pairs() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for a := range g.jobs {
			for b := range g.Neighbours(a) {
				if a < b && !yield(a, b) {
					return
				}
			}
		}
	}
}
