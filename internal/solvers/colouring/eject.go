package colouring

import (
	"math"
	"slices"
)

// ejector keeps a feasible colouring of some vertices, and queues the others. The
// first in the queue takes the colour in which it ejects the least weight, and a
// vertex gains weight each time it is ejected, so that the hard ones settle first.
// A step takes O(degree + colours), with no table of vertices × colours.
type ejector struct {
	*search
	colours []int32
	classes [][]int32 // the vertices of each colour
	queue   []int32
	weights []int64
	blocked []int64 // by colour: the weight of a vertex's neighbours; uncoloured comes first
	noise   float64 // the most by which a cost is overrated, as a share
	turns   int
}

// run begins by forgetting most of the weights, and by changing the level of noise,
// since each graph favours its own.
func (e *ejector) run() {
	for v := range e.weights {
		e.weights[v] = 1 + e.weights[v]/4
	}
	e.noise = []float64{0.2, 0.6, 1.2}[e.turns%3]
	e.turns++
	for e.meter.Running() {
		if len(e.classes) != e.upper-1 {
			e.start()
		}
		if len(e.queue) == 0 {
			e.accept(e.colours)
			continue
		}
		v := e.queue[0]
		e.queue = e.queue[1:]
		e.place(v, e.cheapest(v))
	}
}

func (e *ejector) start() {
	e.colours, e.classes, e.queue = e.oneFewer(), make([][]int32, e.upper-1), nil
	e.weights, e.blocked = slices.Repeat([]int64{1}, len(e.colours)), make([]int64, e.upper)
	for v, colour := range e.colours {
		if colour == uncoloured {
			e.queue = append(e.queue, int32(v))
		} else {
			e.classes[colour] = append(e.classes[colour], int32(v))
		}
	}
}

// cheapest returns the colour in which v ejects the least weight, give or take some noise.
func (e *ejector) cheapest(v int32) int32 {
	clear(e.blocked)
	for _, u := range e.neighbours[v] {
		e.blocked[e.colours[u]+1] += e.weights[u]
	}
	chosen, least, steps := 0, math.Inf(1), 60+3*len(e.neighbours[v])+3*len(e.classes)
	for colour := e.earliest[v]; colour < len(e.classes); colour++ {
		cost := float64(e.blocked[colour+1])
		if cost == 0 && len(e.classes[colour]) == e.room {
			cost = float64(e.weights[e.lightest(colour)])
			steps += e.room
		}
		if cost < least {
			if cost = (cost + 0.1) * (1 + e.noise*e.random.Float64()); cost < least {
				chosen, least = colour, cost
			}
		}
	}
	e.meter.Charge(steps)
	return int32(chosen)
}

func (e *ejector) lightest(colour int) int32 {
	return slices.MinFunc(e.classes[colour], func(a, b int32) int { return int(e.weights[a] - e.weights[b]) })
}

// place colours v, and ejects its neighbours of that colour or, from a full one, the lightest vertex.
func (e *ejector) place(v, colour int32) {
	if e.blocked[colour+1] > 0 {
		for _, u := range e.neighbours[v] {
			if e.colours[u] == colour {
				e.eject(u)
			}
		}
	} else if len(e.classes[colour]) == e.room {
		e.eject(e.lightest(int(colour)))
	}
	e.colours[v], e.classes[colour] = colour, append(e.classes[colour], v)
}

func (e *ejector) eject(v int32) {
	class := e.classes[e.colours[v]]
	class[slices.Index(class, v)] = class[len(class)-1]
	e.classes[e.colours[v]] = class[:len(class)-1]
	e.colours[v], e.queue = uncoloured, append(e.queue, v)
	e.weights[v]++
	e.meter.Charge(20 + len(class)/2)
}
