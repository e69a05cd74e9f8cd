package colouring

import "slices"

// memetic is Moalic and Gondran's HEAD. Two colourings with clashes are crossed
// both ways, and tabu search improves each child. Every ten generations, the
// fittest of the cycle before returns as a parent. Unlike the source, it sets the
// length of a tabu search itself, and doubles it whenever the parents become alike.
//
// It knows neither release times nor a limit on a colour's size. So it runs only
// without release times, and gives up once a colouring of its own has too large a class.
type memetic struct {
	*search
	target            func() int // the number of colours to aim at
	tabu              *tabu
	length            int32 // moves in one tabu search
	parents           [2]individual
	children          []individual
	elite, olderElite individual
	generation        int
	givenUp           bool
}

const (
	cycle          = 10 // generations
	movesPerVertex = 24 // at first
)

func (m *memetic) run() {
	for !m.givenUp && m.alike == 0 && m.meter.Running() {
		if k := m.target(); m.tabu == nil || m.tabu.k != k {
			m.tabu, m.length = newTabu(m.search, k), int32(movesPerVertex*len(m.best))
			if k == m.upper-1 {
				m.restart(m.oneFewer())
			} else {
				m.restart(m.blank())
			}
		}
		for m.tabu.clashes > 0 && m.tabu.moves < m.length && m.meter.Running() {
			m.tabu.move()
		}
		switch {
		case m.tabu.clashes == 0:
			if m.givenUp = slices.Max(m.classSizes(m.tabu.colours)) > m.room; !m.givenUp {
				m.accept(m.tabu.colours)
			}
		case m.tabu.moves == m.length:
			m.breed()
		}
	}
}

func (m *memetic) blank() []int32 { return slices.Repeat([]int32{uncoloured}, len(m.best)) }

// restart forgets the population, and starts on a first child.
func (m *memetic) restart(first []int32) {
	m.generation, m.children, m.elite, m.olderElite = 0, nil, individual{}, individual{}
	m.tabu.load(first)
}

// breed takes the child that tabu search has finished, and starts on the next.
func (m *memetic) breed() {
	child := m.tabu.fittest
	if m.elite.colours == nil || child.clashes < m.elite.clashes {
		m.elite = child
	}
	if m.children = append(m.children, child); len(m.children) == len(m.parents) {
		m.parents, m.children = [2]individual(m.children), nil
		if m.generation++; m.generation%cycle == 0 {
			if m.olderElite.colours != nil {
				m.parents[0] = m.olderElite
			}
			m.elite, m.olderElite = individual{}, m.elite
		}
		if m.similar(m.parents[0].colours, m.parents[1].colours) {
			const longest = 1 << 28
			m.length = min(2*m.length, longest)
			m.restart(m.blank())
			return
		}
	}
	if m.generation == 0 {
		m.tabu.load(m.blank())
	} else {
		m.tabu.load(m.cross(m.parents[len(m.children)].colours, m.parents[1-len(m.children)].colours))
	}
}

func (m *memetic) classSizes(colours []int32) []int {
	sizes := make([]int, m.tabu.k)
	for _, colour := range colours {
		sizes[colour]++
	}
	return sizes
}

// cross is Galinier and Hao's greedy partition crossover: the parents in turn give
// the child their largest class of vertices that it has not coloured yet.
func (m *memetic) cross(first, second []int32) []int32 {
	parents, sizes := [2][]int32{first, second}, [2][]int{m.classSizes(first), m.classSizes(second)}
	child, k := m.blank(), m.tabu.k
	for colour := range k {
		giver, offset := colour%2, m.random.IntN(k)
		largest := offset
		for i := range k {
			if c := (offset + i) % k; sizes[giver][c] > sizes[giver][largest] {
				largest = c
			}
		}
		for v, own := range parents[giver] {
			if int(own) == largest && child[v] == uncoloured {
				child[v] = int32(colour)
				sizes[0][first[v]]--
				sizes[1][second[v]]--
			}
		}
		m.meter.Charge(len(child) + 3*k)
	}
	return child
}

// similar reports whether two colourings have nearly the same classes, whatever their names.
func (m *memetic) similar(a, b []int32) bool {
	k := m.tabu.k
	shared := make([]int32, k*k)
	for v := range a {
		shared[int(a[v])*k+int(b[v])]++
	}
	matched := 0
	for row := range slices.Chunk(shared, k) {
		matched += int(slices.Max(row))
	}
	return 100*matched >= 99*len(a)
}
