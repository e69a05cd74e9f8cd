package colouring

import (
	"math"
	"slices"
)

// tabu is Hertz and de Werra's TabuCol, with Galinier and Hao's tenure. Every vertex
// has one of k colours, and a move recolours one that clashes with a neighbour, to
// leave the fewest clashes. It takes O(clashing vertices × k + degree).
type tabu struct {
	*search
	k        int
	colours  []int32
	around   []int32 // by vertex and colour: the neighbours that have it
	barredTo []int32 // by vertex and colour: the move until which it may not return
	clashing []int32 // vertices with a neighbour of their colour
	position []int32 // of each vertex in clashing, or -1
	clashes  int
	moves    int32
	fittest  individual // since load
}

// individual is a colouring with some edges whose ends clash.
type individual struct {
	colours []int32
	clashes int
}

func newTabu(s *search, k int) *tabu {
	n := len(s.neighbours)
	return &tabu{search: s, k: k, around: make([]int32, n*k), barredTo: make([]int32, n*k), position: make([]int32, n)}
}

// load takes over a colouring, and gives its uncoloured vertices random colours.
func (t *tabu) load(colours []int32) {
	t.colours, t.clashing, t.clashes, t.moves = colours, t.clashing[:0], 0, 0
	clear(t.around)
	clear(t.barredTo)
	for v := range colours {
		if colours[v] == uncoloured {
			colours[v] = int32(t.random.IntN(t.k))
		}
		for _, u := range t.neighbours[v] {
			t.around[int(u)*t.k+int(colours[v])]++
		}
		t.meter.Charge(t.k + len(t.neighbours[v]))
	}
	for v, colour := range colours {
		t.position[v] = -1
		t.refile(int32(v))
		t.clashes += int(t.around[v*t.k+int(colour)])
	}
	t.clashes /= 2
	t.fittest = individual{slices.Clone(colours), t.clashes}
}

// refile puts a vertex in or out of clashing.
func (t *tabu) refile(v int32) {
	at, clashes := t.position[v], t.around[int(v)*t.k+int(t.colours[v])] > 0
	switch {
	case clashes && at < 0:
		t.position[v], t.clashing = int32(len(t.clashing)), append(t.clashing, v)
	case !clashes && at >= 0:
		last := t.clashing[len(t.clashing)-1]
		t.clashing[at], t.position[last] = last, at
		t.clashing, t.position[v] = t.clashing[:len(t.clashing)-1], -1
	}
}

// move makes the best move that is not barred, or that beats the fittest colouring.
func (t *tabu) move() {
	t.moves++
	var vertex, colour int32
	least, ties, record := int32(math.MaxInt32/2), 0, int32(t.fittest.clashes-t.clashes)
	for _, v := range t.clashing {
		around := t.around[int(v)*t.k:][:t.k]
		own := around[t.colours[v]]
		for c, count := range around {
			change := count - own
			if change > least || int32(c) == t.colours[v] || t.barredTo[int(v)*t.k+c] >= t.moves && change >= record {
				continue
			}
			if change < least {
				least, ties = change, 0
			}
			if ties++; ties == 1 || t.random.IntN(ties) == 0 {
				vertex, colour = v, int32(c)
			}
		}
	}
	t.meter.Charge(100 + len(t.clashing)*(15+t.k) + 3*len(t.neighbours[vertex]))
	if ties == 0 {
		return
	}
	t.recolour(vertex, colour)
	if t.clashes += int(least); t.clashes <= t.fittest.clashes {
		t.fittest.clashes = t.clashes
		copy(t.fittest.colours, t.colours)
	}
}

func (t *tabu) recolour(v, colour int32) {
	former := t.colours[v]
	t.colours[v] = colour
	for _, u := range t.neighbours[v] {
		row := int(u) * t.k
		t.around[row+int(former)]--
		t.around[row+int(colour)]++
		if own := t.colours[u]; own == former || own == colour {
			t.refile(u)
		}
	}
	t.refile(v)
	t.barredTo[int(v)*t.k+int(former)] = t.moves + int32(t.random.IntN(10)+6*len(t.clashing)/10)
}
