package tuning

import (
	"context"
	"errors"

	"schedlab/internal/bench"
	"schedlab/internal/experiments"
	"schedlab/internal/params"
	"schedlab/internal/results"
	"schedlab/internal/seeds"
)

// Tuner says how a plan's runs are made, and who is told of its progress.
type Tuner struct {
	Store    *results.Store  // nil stores nothing
	Jobs     int             // 0 means one a core
	Redo     bench.Selection // which stored runs to make again
	Observer Observer
}

// Observer is told of a tuning's progress, from one goroutine.
type Observer interface {
	// Made is told of each new run, and Kept of each that is taken from the store.
	Made()
	Kept(*results.Outcome)
	// Failed is told of a candidate's first failure.
	Failed(*Candidate)
	RoundEnded(Round)
}

// Candidate is a setting that was tried.
type Candidate struct {
	Setting params.Values
	Solver  *experiments.Solver // its label names the candidate
	Round   int                 // in which it was drawn, from 1
	Parent  *Candidate          // the elite that it was drawn around, or nil
	Failure *Failure            // in training, which eliminated it; or nil

	model      model
	objectives map[int]float64 // by trial
}

// Runs counts the candidate's successful runs in training.
func (c *Candidate) Runs() int { return len(c.objectives) }

// Failure is a run that gave no checked solution.
type Failure struct {
	Instance, RunID string
	results.Result
}

// Round is one race, or the whole of a grid or random search.
type Round struct {
	Number    int // from 1
	Newcomers int
	Steps     []Step
	Elites    []*Candidate // best first
	Trials    int          // that each elite has run by now
	Deviation float64      // the best elite's mean over them
}

// Step is the state of a round after some more runs.
type Step struct {
	Spent int // runs since the tuning began
	Alive int
}

// Result is what a tuning found.
type Result struct {
	Plan       *Plan
	Candidates []*Candidate // in the order they were drawn; the first is the default
	Rounds     []Round
	Spent      int // training runs
	Winner     *Candidate
	Test       Test

	order  []int           // of the training instances
	bounds map[int]float64 // the tightest seen, by training instance
}

// ErrAllFailed says that a search was left without a candidate.
var ErrAllFailed = errors.New("every candidate that was left has failed")

// Tune searches the plan's space within its budget, and tests the winner.
func (t Tuner) Tune(ctx context.Context, plan *Plan) (*Result, error) {
	random := seeds.Stream(seeds.Hash("tuning", plan.Seed))
	s := &search{
		Tuner: t, Result: &Result{Plan: plan, order: shuffleAcrossCells(plan.Training, random), bounds: map[int]float64{}},
		random: random, drawn: map[string]bool{},
	}
	s.admit(plan.Space.Defaults(), nil, uniformModel(plan.Space))
	var err error
	if s.Winner, err = plan.Method.search(ctx, s); err != nil {
		return nil, err
	}
	if err := s.registerAll(); err != nil {
		return nil, err
	}
	if s.Winner == nil {
		return nil, ErrAllFailed
	}
	return s.Result, s.test(ctx)
}
