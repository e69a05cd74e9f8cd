package solvers

import (
	"context"
	"sync/atomic"
	"time"
)

// Limits caps the effort of one run. Zero means no cap.
type Limits struct {
	Time        time.Duration
	Evaluations int64
}

// Point is one improvement of a search's best objective.
type Point struct {
	Elapsed     time.Duration
	Evaluations int64
	Objective   float64
}

// Budget tells a search when to stop, and records its progress. A search that
// consults only Spend and Exhausted is deterministic under an evaluation limit.
// One goroutine uses a Budget; none of its checks reads the clock.
type Budget struct {
	limits      Limits
	started     time.Time
	stopped     atomic.Bool
	evaluations int64
	trace       []Point
}

// NewBudget starts the clock. Call release when the search has returned.
func NewBudget(ctx context.Context, limits Limits) (budget *Budget, release func()) {
	budget = &Budget{limits: limits, started: time.Now()}
	stop := func() { budget.stopped.Store(true) }
	unwatch := context.AfterFunc(ctx, stop)
	if limits.Time == 0 {
		return budget, func() { unwatch() }
	}
	timer := time.AfterFunc(limits.Time, stop)
	return budget, func() { unwatch(); timer.Stop() }
}

// Spend counts evaluations already made, and reports whether the search may go on.
func (b *Budget) Spend(evaluations int) bool {
	b.evaluations += int64(evaluations)
	return !b.Exhausted()
}

// Exhausted reports whether the search must return its best solution now.
func (b *Budget) Exhausted() bool {
	return b.stopped.Load() || b.limits.Evaluations > 0 && b.evaluations >= b.limits.Evaluations
}

// Improved records a new best objective.
func (b *Budget) Improved(objective float64) {
	// Thinning by halves bounds the trace and keeps its shape.
	const longest = 256
	if len(b.trace) == longest {
		for i := range longest / 2 {
			b.trace[i] = b.trace[2*i]
		}
		b.trace = b.trace[:longest/2]
	}
	b.trace = append(b.trace, Point{b.Elapsed(), b.evaluations, objective})
}

// Limits returns the caps that the budget enforces.
func (b *Budget) Limits() Limits { return b.limits }

// Elapsed returns the time since the budget started.
func (b *Budget) Elapsed() time.Duration { return time.Since(b.started) }

// Evaluations returns the number spent.
func (b *Budget) Evaluations() int64 { return b.evaluations }

// Trace returns the improvements recorded, oldest first.
func (b *Budget) Trace() []Point { return b.trace }
