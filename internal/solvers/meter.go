package solvers

import "iter"

// stepsPerEvaluation makes an evaluation cost about a microsecond.
const stepsPerEvaluation = 1000

// Meter shares a Budget among methods that take turns and have no whole solutions
// to count. They count steps instead, each about a nanosecond of an inner loop.
type Meter struct {
	budget  *Budget
	solved  func() bool
	steps   int64
	turnEnd int64
}

// NewMeter returns a meter for a search that is over once solved reports true.
func NewMeter(budget *Budget, solved func() bool) *Meter {
	return &Meter{budget: budget, solved: solved}
}

// Slices yields numbers of steps that double from first, until the search is over.
func (m *Meter) Slices(first int64) iter.Seq[int64] {
	const longest = 1 << 40
	return func(yield func(int64) bool) {
		for steps := first; !m.over() && yield(steps); {
			steps = min(2*steps, longest)
		}
	}
}

// Turn runs a method for some steps, unless the search is over. The method
// returns once Running reports false.
func (m *Meter) Turn(steps int64, method func()) {
	if !m.over() {
		m.turnEnd = m.steps + steps
		method()
	}
}

// Charge counts steps already made.
func (m *Meter) Charge(steps int) {
	before := m.steps / stepsPerEvaluation
	m.steps += int64(steps)
	m.budget.Spend(int(m.steps/stepsPerEvaluation - before))
}

// Running reports whether the method whose turn it is may go on.
func (m *Meter) Running() bool { return m.steps < m.turnEnd && !m.over() }

func (m *Meter) over() bool { return m.solved() || m.budget.Exhausted() }
