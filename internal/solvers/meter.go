package solvers

// stepsPerEvaluation makes an evaluation cost about as much as decoding a schedule.
const stepsPerEvaluation = 1000

// Meter charges a Budget for a search that has no whole solutions to count. The
// search counts steps instead, each about a nanosecond's worth of an inner loop.
type Meter struct {
	budget   *Budget
	steps    int64
	sliceEnd int64
}

// NewMeter returns a meter with no steps allowed yet.
func NewMeter(budget *Budget) *Meter { return &Meter{budget: budget} }

// Allow begins a slice of work, so that several searches can take turns.
func (m *Meter) Allow(steps int64) { m.sliceEnd = m.steps + steps }

// Charge counts steps already made.
func (m *Meter) Charge(steps int) {
	before := m.steps / stepsPerEvaluation
	m.steps += int64(steps)
	m.budget.Spend(int(m.steps/stepsPerEvaluation - before))
}

// Running reports whether both the slice and the budget allow more steps.
func (m *Meter) Running() bool { return m.steps < m.sliceEnd && !m.budget.Exhausted() }
