package tuning

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"schedlab/internal/experiments"
	"schedlab/internal/params"
	"schedlab/internal/results"
	"schedlab/internal/stats"
)

// search is what all methods share: the candidates, and the running of them.
//
// Candidates meet on trials, numbered from 0. A trial is a training instance
// with a solver seed. When the instances run out, they return with new seeds.
type search struct {
	Tuner
	*Result
	random *rand.Rand
	drawn  map[string]bool // the candidates' solver keys
}

// trial returns a trial's training instance, and its repeat on it.
func (r *Result) trial(number int) (instance, repeat int) {
	return r.order[number%len(r.order)], number / len(r.order)
}

// trials lists the trials from first up to, but without, end.
func trials(first, end int) []int {
	var numbers []int
	for number := first; number < end; number++ {
		numbers = append(numbers, number)
	}
	return numbers
}

// admit makes a setting a candidate. It returns nil if the setting was drawn
// before, or the algorithm refuses the combination.
func (s *search) admit(setting params.Values, parent *Candidate, m model) *Candidate {
	label := s.Plan.Default.Label
	if len(s.Candidates) > 0 {
		label = fmt.Sprintf("c%d", len(s.Candidates))
	}
	solver, err := s.Plan.configure(label, setting)
	if err != nil || s.drawn[solver.Key] {
		return nil
	}
	s.drawn[solver.Key] = true
	c := &Candidate{Setting: setting, Solver: solver, Round: len(s.Rounds) + 1, Parent: parent, model: m, objectives: map[int]float64{}}
	s.Candidates = append(s.Candidates, c)
	return c
}

// unpaid counts the runs that evaluate would add.
func unpaid(candidates []*Candidate, trials []int) int {
	runs := 0
	for _, c := range candidates {
		for _, trial := range trials {
			if _, done := c.objectives[trial]; !done {
				runs++
			}
		}
	}
	return runs
}

// evaluate runs candidates on those of the trials that they have not run, and
// returns the ones that did not fail.
func (s *search) evaluate(ctx context.Context, candidates []*Candidate, trials []int) ([]*Candidate, error) {
	if unpaid(candidates, trials) == 0 {
		return slices.Clone(candidates), nil
	}
	e, places := s.experimentOf(candidates, trials)
	var runs []experiments.Run
	var trialOf []int
	for i, c := range candidates {
		for _, trial := range trials {
			if _, done := c.objectives[trial]; !done {
				instance, repeat := s.trial(trial)
				runs, trialOf = append(runs, experiments.Run{Instance: places[instance], Solver: i, Repeat: repeat}), append(trialOf, trial)
			}
		}
	}
	b, err := s.complete(ctx, e, runs)
	if err != nil {
		return nil, err
	}
	s.Spent += len(runs)
	for i, run := range runs {
		if c, outcome := candidates[run.Solver], b.At(run); outcome.Status == results.OK {
			s.record(c, trialOf[i], outcome)
		} else if c.Failure == nil {
			if c.Failure, err = b.failure(run); err != nil {
				return nil, err
			}
			s.Observer.Failed(c)
		}
	}
	return slices.DeleteFunc(slices.Clone(candidates), func(c *Candidate) bool { return c.Failure != nil }), nil
}

// experimentOf returns the smallest experiment that holds the candidates' runs
// on the trials, and where in it each of the training instances went.
func (s *search) experimentOf(candidates []*Candidate, trials []int) (*experiments.Experiment, map[int]int) {
	places, repeats := map[int]int{}, 0
	for _, trial := range trials {
		instance, repeat := s.trial(trial)
		places[instance], repeats = 0, max(repeats, repeat+1)
	}
	var instances []experiments.Instance
	for place, instance := range slices.Sorted(maps.Keys(places)) {
		places[instance], instances = place, append(instances, s.Plan.Training.Instances[instance])
	}
	e := withInstances(s.Plan.Training, instances)
	e.Repeats = repeats
	for _, c := range candidates {
		e.Solvers = append(e.Solvers, c.Solver)
	}
	return e, places
}

func (s *search) record(c *Candidate, trial int, outcome *results.Outcome) {
	c.objectives[trial] = outcome.Objective
	instance, _ := s.trial(trial)
	if bound, seen := s.bounds[instance]; seen {
		s.bounds[instance] = s.Plan.Training.Problem.Tighter(bound, outcome.Bound)
	} else {
		s.bounds[instance] = outcome.Bound
	}
}

// registerAll has the database count the whole search as the experiment's current runs.
func (s *search) registerAll() error {
	if s.Store == nil {
		return nil
	}
	e, _ := s.experimentOf(s.Candidates, trials(0, max(1, s.Rounds[len(s.Rounds)-1].Trials)))
	return s.Store.Register(e)
}

// endRound records a round whose elites have run the trials that it counts.
func (s *search) endRound(round Round) {
	round.Number = len(s.Rounds) + 1
	if len(round.Elites) > 0 {
		round.Deviation = s.meanDeviation(round.Elites[0], trials(0, round.Trials))
	}
	s.Rounds = append(s.Rounds, round)
	s.Observer.RoundEnded(round)
}

// deviation is a candidate's distance from the bound in a trial that it has run, in percent.
func (r *Result) deviation(c *Candidate, trial int) float64 {
	instance, _ := r.trial(trial)
	return r.Plan.Training.Problem.Shortfall(c.objectives[trial], r.bounds[instance], r.bounds[instance])
}

func (r *Result) meanDeviation(c *Candidate, trials []int) float64 {
	sum := 0.0
	for _, trial := range trials {
		sum += r.deviation(c, trial)
	}
	return sum / float64(len(trials))
}

// byMeanDeviation returns the candidates, best first. Equals keep their order, so
// the default yields only to something better.
func (s *search) byMeanDeviation(candidates []*Candidate, trials []int) []*Candidate {
	means := map[*Candidate]float64{}
	for _, c := range candidates {
		means[c] = s.meanDeviation(c, trials)
	}
	return slices.SortedStableFunc(slices.Values(candidates), func(a, b *Candidate) int { return cmp.Compare(means[a], means[b]) })
}

// Excess is how far a candidate's mean deviation lies above the winner's, over
// the training runs that both made. It is NaN if there are none.
func (r *Result) Excess(c *Candidate) float64 {
	var differences []float64
	for _, trial := range slices.Sorted(maps.Keys(c.objectives)) {
		if _, shared := r.Winner.objectives[trial]; shared {
			differences = append(differences, r.deviation(c, trial)-r.deviation(r.Winner, trial))
		}
	}
	return stats.Summarise(differences).Mean
}
