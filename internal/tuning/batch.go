package tuning

import (
	"context"

	"schedlab/internal/bench"
	"schedlab/internal/experiments"
	"schedlab/internal/results"
)

// batch is some runs of an experiment, each made now or taken from the store.
type batch struct {
	*results.Outcomes
	store    *results.Store
	failures map[string]results.Result // of those made now, by run id
}

// complete makes those of the runs that the store cannot supply.
func (s *search) complete(ctx context.Context, e *experiments.Experiment, runs []experiments.Run) (batch, error) {
	b := batch{results.NewOutcomes(e), s.Store, map[string]results.Result{}}
	if s.Store != nil {
		var err error
		if b.Outcomes, err = s.Store.Load(e); err != nil {
			return b, err
		}
	}
	var pending []experiments.Run
	for _, run := range runs {
		if outcome := b.At(run); s.Redo.Wants(outcome) {
			pending = append(pending, run)
		} else {
			s.Observer.Kept(outcome)
		}
	}
	if len(pending) == 0 {
		return b, ctx.Err()
	}
	runner := bench.Runner{Store: s.Store, Jobs: s.Jobs, Finished: func(run experiments.Run, result results.Result) {
		if result.Status.Failed() {
			b.failures[e.RunID(run)] = result
		}
		s.Observer.Made()
	}}
	return b, runner.Make(ctx, b.Outcomes, pending)
}

// failure describes a run of the batch that failed.
func (b batch) failure(run experiments.Run) (*Failure, error) {
	e := b.Experiment
	result, madeNow := b.failures[e.RunID(run)]
	var err error
	if !madeNow {
		result, err = b.store.Result(e, run)
	}
	return &Failure{Instance: e.Instances[run.Instance].Name(), RunID: e.RunID(run), Result: result}, err
}
