package tuning

import (
	"context"
	"maps"
	"math"
	"slices"

	"schedlab/internal/bench"
	"schedlab/internal/experiments"
	"schedlab/internal/results"
	"schedlab/internal/stats"
)

// Test is how settings fared on the test instances, with shared seeds.
type Test struct {
	Default, Tuned Score
	// Reverted has, if the plan asks for ablation, the winner with one parameter
	// back at its default, for each in which the two differ.
	Reverted map[string]Score
}

// Score is one setting's results on the test instances.
type Score struct {
	Deviations []float64 // by instance, the mean over its repeats; +Inf if one failed
	Failed     int       // instances
	Failure    *Failure  // the first, or nil
	Effort     float64   // mean evaluations of the runs that missed the bound; 0 if unknown
}

// Comparison is a paired comparison of two scores.
type Comparison struct {
	// Before, After and Gain cover the instances that neither failed on.
	Before, After    stats.Sample // deviations
	Gain             stats.Sample // before less after
	stats.SignedRank              // of the gains, in which a failure is the greatest loss
}

// Compare tests whether two settings differ, given their deviations on the same instances.
func Compare(before, after []float64) Comparison {
	var befores, afters, gains, ranked []float64
	for i, b := range before {
		a := after[i]
		if !math.IsInf(a, 1) && !math.IsInf(b, 1) {
			befores, afters, gains = append(befores, b), append(afters, a), append(gains, b-a)
		}
		if a == b { // as when both failed
			ranked = append(ranked, 0)
		} else {
			ranked = append(ranked, b-a)
		}
	}
	return Comparison{stats.Summarise(befores), stats.Summarise(afters), stats.Summarise(gains), stats.Wilcoxon(ranked)}
}

// Better reports a significant gain that the mean does not contradict.
func (c Comparison) Better() bool {
	return c.P < significance && c.Plus > c.Minus && !(c.Gain.Mean < 0)
}

// Worse reports a significant loss.
func (c Comparison) Worse() bool { return c.P < significance && c.Plus < c.Minus }

// Cut is the share of the mean deviation that was removed, in percent.
func (c Comparison) Cut() float64 {
	if c.Gain.Mean == 0 {
		return 0
	}
	return 100 * c.Gain.Mean / c.Before.Mean
}

// TestRuns is the most runs that the test makes.
func (p *Plan) TestRuns() int {
	settings := 2
	if p.Ablation {
		settings += len(p.Space)
	}
	return settings * len(p.Test.Instances) * p.Test.Repeats
}

func (s *search) test(ctx context.Context) error {
	tuned := *s.Winner.Solver
	tuned.Label = "tuned"
	e := *s.Plan.Test
	e.Solvers = []*experiments.Solver{s.Plan.Default, &tuned}
	reverted := s.revertEach()
	names := slices.Sorted(maps.Keys(reverted))
	for _, name := range names {
		e.Solvers = append(e.Solvers, reverted[name])
	}
	b, err := s.complete(ctx, &e, bench.Selection{}.Runs(&e))
	if err != nil {
		return err
	}
	scores := make([]Score, len(e.Solvers))
	bounds := b.tightestBounds()
	for solver := range scores {
		if scores[solver], err = b.score(solver, bounds); err != nil {
			return err
		}
	}
	s.Test = Test{Default: scores[0], Tuned: scores[1], Reverted: map[string]Score{}}
	for i, name := range names {
		s.Test.Reverted[name] = scores[2+i]
	}
	return nil
}

// revertEach returns the solvers of the ablation, less those that the algorithm refuses.
func (s *search) revertEach() map[string]*experiments.Solver {
	reverted := map[string]*experiments.Solver{}
	for _, p := range s.Plan.Space {
		if value, active := s.Winner.Setting[p.Name]; !s.Plan.Ablation || !active || value == p.Default {
			continue
		}
		setting := maps.Clone(s.Winner.Setting)
		delete(setting, p.Name)
		if solver, err := s.Plan.configure("tuned but for "+p.Name, s.Plan.Space.complete(setting)); err == nil {
			reverted[p.Name] = solver
		}
	}
	return reverted
}

// tightestBounds gives all settings the same bound to be measured from, by instance.
func (b batch) tightestBounds() []float64 {
	bounds := make([]float64, len(b.Experiment.Instances))
	for run, outcome := range b.All() {
		if run.Solver == 0 && run.Repeat == 0 {
			bounds[run.Instance] = outcome.Bound
		}
		bounds[run.Instance] = b.Experiment.Problem.Tighter(bounds[run.Instance], outcome.Bound)
	}
	return bounds
}

func (b batch) score(solver int, bounds []float64) (Score, error) {
	e := b.Experiment
	score := Score{Deviations: make([]float64, len(bounds))}
	var efforts []float64
	for instance, bound := range bounds {
		repeats := b.Repeats(instance, solver)
		if failed := slices.IndexFunc(repeats, func(o results.Outcome) bool { return o.Status.Failed() }); failed >= 0 {
			score.Deviations[instance] = math.Inf(1)
			if score.Failed++; score.Failed == 1 {
				var err error
				if score.Failure, err = b.failure(experiments.Run{Instance: instance, Solver: solver, Repeat: failed}); err != nil {
					return score, err
				}
			}
			continue
		}
		sum := 0.0 // of objectives, so that equal totals tie exactly
		for _, outcome := range repeats {
			if sum += outcome.Objective; outcome.Objective != outcome.Bound {
				efforts = append(efforts, float64(outcome.Evaluations))
			}
		}
		score.Deviations[instance] = e.Problem.Shortfall(sum/float64(len(repeats)), bound, bound)
	}
	if len(efforts) > 0 {
		score.Effort = stats.Summarise(efforts).Mean
	}
	return score, nil
}
