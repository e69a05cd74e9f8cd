// Package bench makes an experiment's runs: it hands them to workers, checks
// each answer, and stores the results as they come. It knows no particular
// problem or algorithm.
package bench

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"schedlab/internal/experiments"
	"schedlab/internal/results"
)

// A kill loses the runs of one batch at most.
const (
	batchInterval = 250 * time.Millisecond
	batchRuns     = 4096
)

// Runner says where and how runs are made.
type Runner struct {
	Store *results.Store // nil stores nothing
	Jobs  int            // workers; 0 means one a core
	// Finished, if not nil, is told of each run, from one goroutine.
	Finished func(experiments.Run, results.Result)
}

// Make makes the runs, which it reorders, and records them in outcomes. If ctx
// is cancelled it stores those that finished and drops those cut short.
func (r Runner) Make(ctx context.Context, outcomes *results.Outcomes, runs []experiments.Run) error {
	e := outcomes.Experiment
	if r.Store != nil {
		if err := r.Store.Register(e); err != nil {
			return err
		}
	}
	sortAcrossCells(e, runs)
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	finished := make(chan results.Finished, batchRuns)
	var workErr error
	go func() {
		defer close(finished)
		workErr = r.work(ctx, &queue{e: e, runs: runs}, finished)
	}()
	if err := r.collect(outcomes, finished); err != nil {
		stop()
		for range finished {
			// The workers must end their processes first.
		}
		return err
	}
	return workErr
}

func (r Runner) work(ctx context.Context, q *queue, finished chan<- results.Finished) error {
	jobs := r.Jobs
	if jobs == 0 {
		jobs = runtime.GOMAXPROCS(0)
	}
	workers, ctx := errgroup.WithContext(ctx)
	for range min(jobs, len(q.runs)) {
		workers.Go(func() error {
			for run, prepare := q.next(); prepare != nil; run, prepare = q.next() {
				ready, err := prepare()
				if err != nil {
					return err
				}
				trial := ready.trial
				trial.Solver, trial.Seed = q.e.Solvers[run.Solver], q.e.Seed(run)
				result := trial.Run(ctx)
				if ctx.Err() != nil {
					return ctx.Err()
				}
				if result.Status == results.Missing {
					return errors.New(result.Cause)
				}
				finished <- results.Finished{Run: run, Instance: ready.packed, Result: result}
			}
			return nil
		})
	}
	return workers.Wait()
}

func (r Runner) collect(outcomes *results.Outcomes, finished <-chan results.Finished) error {
	labels := twins(outcomes.Experiment)
	var batch []results.Finished
	for tick, open := time.Tick(batchInterval), true; open; {
		var f results.Finished
		select {
		case <-tick:
		case f, open = <-finished:
			if !open {
				break
			}
			for _, solver := range labels[f.Run.Solver] {
				outcomes.Repeats(f.Run.Instance, solver)[f.Run.Repeat] = f.Outcome
			}
			if r.Finished != nil {
				r.Finished(f.Run, f.Result)
			}
			if batch = append(batch, f); len(batch) < batchRuns {
				continue
			}
		}
		if r.Store != nil {
			if err := r.Store.Save(outcomes.Experiment, batch); err != nil {
				return err
			}
		}
		clear(batch)
		batch = batch[:0]
	}
	return nil
}

// queue hands out runs. Consecutive runs on an instance share one copy of it,
// which the first worker to need it makes.
type queue struct {
	e       *experiments.Experiment
	runs    []experiments.Run
	mutex   sync.Mutex
	taken   int
	prepare func() (prepared, error)
}

type prepared struct {
	trial  Trial // without solver and seed
	packed []byte
}

// next returns a nil function when no run is left.
func (q *queue) next() (experiments.Run, func() (prepared, error)) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if q.taken == len(q.runs) {
		return experiments.Run{}, nil
	}
	run := q.runs[q.taken]
	if q.taken == 0 || run.Instance != q.runs[q.taken-1].Instance {
		q.prepare = sync.OnceValues(func() (prepared, error) {
			instance, err := q.e.Instances[run.Instance].Load()
			if err != nil {
				return prepared{}, err
			}
			return prepared{NewTrial(q.e.Problem, instance, q.e.Bound), instance.Pack()}, nil
		})
	}
	q.taken++
	return run, q.prepare
}
