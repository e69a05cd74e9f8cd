package colouring

import "slices"

// backtracker searches exhaustively for a colouring with k colours, in the order
// of Brélaz's DSATUR: next comes the vertex with the fewest colours left, and among
// those the one with most uncoloured neighbours. Of the empty colours that no
// release time tells apart, it tries only one.
type backtracker struct {
	*search
	k       int
	colours []int32
	sizes   []int   // of each colour
	around  []int32 // by vertex and colour: the neighbours that have it
	closed  []int   // of each vertex: colours that it cannot take
	free    []int   // of each vertex: uncoloured neighbours
	waiting []int32 // the uncoloured vertices come first
	stopped bool    // the turn ended, so a failure proves nothing
}

// backtrack improves the best colouring until it proves it optimal or its turn ends.
func backtrack(s *search) {
	for n := len(s.best); s.meter.Running(); {
		k := s.upper - 1
		b := backtracker{
			search: s, k: k, colours: make([]int32, n), sizes: make([]int, k),
			around: make([]int32, n*k), closed: slices.Clone(s.earliest), free: make([]int, n), waiting: make([]int32, n),
		}
		for v := range n {
			b.waiting[v], b.free[v] = int32(v), len(s.neighbours[v])
		}
		s.meter.Charge(n * (k + 10))
		if b.extend(n) {
			s.accept(b.colours)
		} else if !b.stopped {
			s.lower = s.upper
		}
	}
}

// extend colours the first left vertices of waiting.
func (b *backtracker) extend(left int) bool {
	if left == 0 {
		return true
	}
	at := 0
	for i, v := range b.waiting[:left] {
		if u := b.waiting[at]; b.closed[v] > b.closed[u] || b.closed[v] == b.closed[u] && b.free[v] > b.free[u] {
			at = i
		}
	}
	v := b.waiting[at]
	b.waiting[at], b.waiting[left-1] = b.waiting[left-1], v
	b.meter.Charge(20 + 3*left + b.k)
	b.stopped = !b.meter.Running()
	for colour := b.earliest[v]; colour < b.k && !b.stopped; colour++ {
		if b.around[int(v)*b.k+colour] > 0 || b.sizes[colour] == b.room {
			continue
		}
		b.colours[v] = int32(colour)
		b.count(v, colour, 1)
		if b.extend(left - 1) {
			return true
		}
		b.count(v, colour, -1)
		if b.sizes[colour] == 0 && colour >= b.alike {
			break
		}
	}
	return false
}

// count records that v takes a colour, with a change of 1, or gives it up, with -1.
func (b *backtracker) count(v int32, colour, change int) {
	b.sizes[colour] += change
	for _, u := range b.neighbours[v] {
		around := &b.around[int(u)*b.k+colour]
		before := *around
		*around += int32(change)
		if (before == 0 || *around == 0) && colour >= b.earliest[u] {
			b.closed[u] += change
		}
		b.free[u] -= change
	}
	b.meter.Charge(4 * len(b.neighbours[v]))
}
