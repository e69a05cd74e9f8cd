package colouring

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/solvers"
)

const uncoloured = -1

// mostCells limits the tables of vertices × colours that two of the methods keep.
const mostCells = 4_000_000

// search is the state that the methods share. A vertex is a job.
type search struct {
	neighbours [][]int32
	earliest   []int // the least colour of each vertex
	alike      int   // colours from this one on are open to every vertex
	room       int   // vertices in one colour

	best         []int32 // the colour of each vertex
	lower, upper int     // bounds on the number of colours; best has upper

	periods periods
	random  *rand.Rand
	budget  *solvers.Budget
	meter   *solvers.Meter
}

func newSearch(in *scheduling.Instance, p periods, neighbours [][]int32, task solvers.Task) *search {
	s := &search{
		neighbours: neighbours, earliest: make([]int, len(in.Jobs)), room: in.Machines,
		periods: p, random: task.Rand, budget: task.Budget,
	}
	s.meter = solvers.NewMeter(task.Budget, func() bool { return s.upper <= s.lower })
	for j := range in.Jobs {
		s.earliest[j] = p.from(in.Jobs[j].Release)
	}
	s.alike = slices.Max(s.earliest)
	s.lower = max(p.from(int64(task.Bound)-p.exec), s.alike+1, (len(in.Jobs)-1)/s.room+1)
	return s
}

func (s *search) run() {
	s.accept(s.firstFit())
	ejection := &ejector{search: s}
	stepwise := &memetic{search: s, target: func() int { return s.upper - 1 }}
	direct := &memetic{search: s, target: func() int { return s.lower }}
	const firstSlice = 200_000
	for slice := range s.meter.Slices(firstSlice) {
		s.meter.Turn(slice, ejection.run)
		if len(s.best)*s.upper > mostCells {
			continue
		}
		s.meter.Turn(slice/4, func() { backtrack(s) })
		s.meter.Turn(slice, stepwise.run)
		// Where a tight colouring exists, it can be easier to find than a loose one.
		if s.lower+1 < s.upper && 2*s.upper <= 3*s.lower {
			s.meter.Turn(slice/2, direct.run)
		}
	}
}

// accept keeps a copy of a feasible colouring with fewer colours than the best.
func (s *search) accept(colours []int32) {
	s.best, s.upper = append(s.best[:0], colours...), int(slices.Max(colours))+1
	s.budget.Improved(float64(s.periods.makespan(s.upper)))
}

// firstFit gives each vertex the least colour it can take, those with most neighbours first.
func (s *search) firstFit() []int32 {
	n := len(s.neighbours)
	order, colours := make([]int32, n), make([]int32, n)
	for v := range order {
		order[v], colours[v] = int32(v), uncoloured
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(len(s.neighbours[b])-len(s.neighbours[a]), int(a-b)) })
	most := s.alike + n
	sizes, closedTo := make([]int, most), slices.Repeat([]int32{uncoloured}, most)
	for _, v := range order {
		for _, u := range s.neighbours[v] {
			if colours[u] != uncoloured {
				closedTo[colours[u]] = v
			}
		}
		colour := s.earliest[v]
		for closedTo[colour] == v || sizes[colour] == s.room {
			colour++
		}
		colours[v] = int32(colour)
		sizes[colour]++
		s.meter.Charge(20 + 2*len(s.neighbours[v]) + colour - s.earliest[v])
	}
	return colours
}

// oneFewer returns the best colouring without one colour, whose vertices are left
// uncoloured. That is the smallest of those which no release time tells from the last.
func (s *search) oneFewer() []int32 {
	sizes := make([]int, s.upper)
	for _, colour := range s.best {
		sizes[colour]++
	}
	dropped, last := int32(s.alike+slices.Index(sizes[s.alike:], slices.Min(sizes[s.alike:]))), int32(s.upper-1)
	colours := slices.Clone(s.best)
	for v, colour := range colours {
		switch colour {
		case dropped:
			colours[v] = uncoloured
		case last:
			colours[v] = dropped
		}
	}
	s.meter.Charge(5 * len(colours))
	return colours
}
