// Package gate decides whether solvers have become worse than a recorded
// baseline. It says which runs it needs, and its caller makes them. It knows no
// particular problem or algorithm. docs/ci.md explains the method.
package gate

import (
	"cmp"
	"math"

	"schedlab/internal/experiments"
	"schedlab/internal/results"
)

// MakeRuns makes runs afresh and tells finished of each, from one goroutine.
// Their repeats may go beyond the experiment's own.
type MakeRuns func(runs []experiments.Run, finished func(experiments.Run, results.Result)) error

// objectives holds one solver's results on one instance, by repeat. A failed run is NaN.
type objectives []float64

func objectiveOf(result results.Result) float64 {
	if result.Status != results.OK {
		return math.NaN()
	}
	return result.Objective
}

func failed(objective float64) bool { return math.IsNaN(objective) }

// sample gathers one solver's runs.
type sample struct {
	experiment *experiments.Experiment
	solver     int
	objectives []objectives // by instance
	runs       int
	seconds    float64 // of all the runs

	contradiction error // of the first run that beat a proved optimum, or nil
}

func newSample(e *experiments.Experiment, solver int) *sample {
	return &sample{experiment: e, solver: solver, objectives: make([]objectives, len(e.Instances))}
}

// extend makes room for so many repeats on each instance from first up to end,
// and returns the runs that will fill it.
func (s *sample) extend(first, end, repeats int) []experiments.Run {
	var runs []experiments.Run
	for i := first; i < end; i++ {
		for repeat := len(s.objectives[i]); repeat < repeats; repeat++ {
			s.objectives[i] = append(s.objectives[i], math.NaN())
			runs = append(runs, experiments.Run{Instance: i, Solver: s.solver, Repeat: repeat})
		}
	}
	return runs
}

func (s *sample) add(run experiments.Run, result results.Result) {
	s.objectives[run.Instance][run.Repeat] = objectiveOf(result)
	s.runs++
	s.seconds += result.Seconds
	s.contradiction = cmp.Or(s.contradiction, result.Contradiction(s.experiment, run))
}

func (s *sample) meanSeconds() float64 { return s.seconds / float64(s.runs) }
