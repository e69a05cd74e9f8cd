package report

import (
	"maps"
	"math"
	"slices"

	"schedlab/internal/experiments"
	"schedlab/internal/results"
)

// state says how far a solver got with an instance, over all its repeats.
type state uint8

const (
	finished state = iota // every repeat has a checked solution
	missing               // a repeat has not run, and none failed
	failed
)

// score is one solver's result on one instance. Its figures are means over the
// repeats, and hold only when it finished.
type score struct {
	state                           state
	objective, seconds, evaluations float64
}

// scores holds a score for each instance and solver of an experiment.
type scores struct {
	e        *experiments.Experiment
	outcomes *results.Outcomes
	all      []score
	// bounds has the tightest bound that any run proved for each instance, so
	// that all solvers are measured from the same one.
	bounds  []float64
	metrics []string // the names that any run has, sorted
}

func newScores(outcomes *results.Outcomes) *scores {
	e := outcomes.Experiment
	s := &scores{e: e, outcomes: outcomes, all: make([]score, 0, len(e.Instances)*len(e.Solvers)), bounds: make([]float64, len(e.Instances))}
	for instance := range e.Instances {
		s.bounds[instance] = math.NaN()
		for solver := range e.Solvers {
			s.all = append(s.all, average(outcomes.Repeats(instance, solver)))
		}
	}
	metrics := map[string]bool{}
	for run, outcome := range outcomes.All() {
		if outcome.Status != results.OK {
			continue
		}
		if bound := &s.bounds[run.Instance]; math.IsNaN(*bound) {
			*bound = outcome.Bound
		} else {
			*bound = e.Problem.Tighter(*bound, outcome.Bound)
		}
		for name := range outcome.Metrics {
			metrics[name] = true
		}
	}
	s.metrics = slices.Sorted(maps.Keys(metrics))
	return s
}

func average(repeats []results.Outcome) score {
	var sum score
	alike := true
	for _, run := range repeats {
		if run.Status.Failed() {
			return score{state: failed}
		}
		if run.Status == results.Missing {
			sum.state = missing
		}
		sum.objective += run.Objective
		sum.seconds += run.Seconds
		sum.evaluations += float64(run.Evaluations)
		alike = alike && run.Objective == repeats[0].Objective
	}
	n := float64(len(repeats))
	mean := score{sum.state, sum.objective / n, sum.seconds / n, sum.evaluations / n}
	if alike { // rounding must not move it off the bound
		mean.objective = repeats[0].Objective
	}
	return mean
}

func (s *scores) at(instance, solver int) score { return s.all[instance*len(s.e.Solvers)+solver] }

// metric averages a further figure over the repeats. It is NaN if one lacks it.
func (s *scores) metric(instance, solver int, name string) float64 {
	var sum float64
	for _, run := range s.outcomes.Repeats(instance, solver) {
		value, ok := run.Metrics[name]
		if !ok {
			return math.NaN()
		}
		sum += value
	}
	return sum / float64(s.e.Repeats)
}

// gap is how much worse an objective is than a reference, in percent of that reference.
func (s *scores) gap(objective, reference float64) float64 {
	return s.e.Problem.Shortfall(objective, reference, reference)
}

// deviation is a finished solver's gap to the instance's bound.
func (s *scores) deviation(instance, solver int) float64 {
	return s.gap(s.at(instance, solver).objective, s.bounds[instance])
}
