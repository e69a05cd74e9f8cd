package bench

import (
	"context"
	"fmt"
	"runtime/debug"
	"time"

	"schedlab/internal/experiments"
	"schedlab/internal/params"
	"schedlab/internal/problems"
	"schedlab/internal/results"
	"schedlab/internal/seeds"
	"schedlab/internal/solvers"
)

// Trial is one solver on one instance.
type Trial struct {
	Problem  *problems.Problem
	Instance problems.Instance
	Bound    float64
	Solver   *experiments.Solver
	Seed     int64
}

// NewTrial computes an instance's bound. The caller adds a solver and a seed.
func NewTrial(problem *problems.Problem, instance problems.Instance, kind problems.BoundKind) Trial {
	return Trial{Problem: problem, Instance: instance, Bound: problem.Bound(instance, kind)}
}

// Run solves the instance and checks the answer. Whatever the solver does ends
// as a status; a fault of ours, such as a full disk, leaves the run Missing, with
// a cause. If ctx is cancelled, a built-in solver gives its best so far.
func (t Trial) Run(ctx context.Context) results.Result {
	solve := t.runOutside
	if t.Solver.BuiltIn != nil {
		solve = t.runBuiltIn
	}
	a := solve(ctx)
	if a.Status == results.OK {
		t.check(&a)
	}
	if a.Status != results.OK {
		a.Bound = t.Bound
	}
	return a.Result
}

// answer is what a solver returned, before it is checked.
type answer struct {
	results.Result
	solution problems.Solution
}

func (a *answer) fail(status results.Status, cause error) { a.Status, a.Cause = status, cause.Error() }

func (t Trial) check(a *answer) {
	score, err := t.Instance.Check(a.solution)
	bound := t.Bound
	// Tables that use the paper's bound keep to it.
	if a.Bound != 0 && t.Solver.Bound == problems.BestBound {
		bound = t.Problem.Tighter(bound, a.Bound)
	}
	switch {
	case err != nil:
		a.fail(results.Infeasible, err)
	case t.Problem.Better(score.Objective, bound):
		a.fail(results.WrongBound, fmt.Errorf("the %s %s beats the bound %s, so the bound is wrong",
			t.Problem.Objective, params.FormatReal(score.Objective), params.FormatReal(bound)))
	default:
		a.Objective, a.Metrics, a.Bound = score.Objective, score.Metrics, bound
		a.Solution, a.Stderr = a.solution.Pack(), ""
		// A solver may stop measuring its progress before it stops improving.
		if n := len(a.Trace); n > 0 && t.Problem.Better(a.Objective, a.Trace[n-1].Objective) {
			a.Trace = append(a.Trace, solvers.Point{Elapsed: time.Duration(a.Seconds * 1e9), Evaluations: a.Evaluations, Objective: a.Objective})
		}
	}
}

// overrun is how long a built-in solver may take to return once it should have stopped.
var overrun = 5 * time.Second

// runBuiltIn gives the solver a goroutine, so that one that ignores its budget
// can be abandoned. Go cannot end it.
func (t Trial) runBuiltIn(ctx context.Context) answer {
	answered := make(chan answer, 1)
	go t.call(ctx, answered)
	var late <-chan time.Time
	if limit := t.Solver.Limits.Time; limit > 0 {
		late = time.After(limit + max(overrun, limit/10))
	}
	for cancelled, started := ctx.Done(), time.Now(); ; {
		select {
		case a := <-answered:
			return a
		case <-cancelled:
			cancelled, late = nil, time.After(time.Second)
		case <-late:
			var a answer
			a.Seconds = time.Since(started).Seconds()
			a.fail(results.Timeout, fmt.Errorf("did not stop when told to, and was abandoned after %.1fs", a.Seconds))
			return a
		}
	}
}

func (t Trial) call(ctx context.Context, answered chan<- answer) {
	var a answer
	budget, release := solvers.NewBudget(ctx, t.Solver.Limits)
	defer func() {
		release()
		if a.Status == results.Missing {
			a.fail(results.Panic, fmt.Errorf("panic: %v", recover()))
			a.Stderr = string(debug.Stack())
		}
		a.Seconds, a.Evaluations, a.Trace = budget.Elapsed().Seconds(), budget.Evaluations(), budget.Trace()
		answered <- a
	}()
	result, err := t.Solver.BuiltIn.Solve(solvers.Task{
		Instance: t.Instance, Params: t.Solver.Params, Rand: seeds.Stream(t.Seed), Bound: t.Bound, Budget: budget,
	})
	a.Status, a.solution, a.Bound = results.OK, result.Solution, result.Bound
	if err != nil {
		a.fail(results.Refused, err)
	}
}
