package auto

import (
	"maps"
	"slices"
	"testing"

	"schedlab/internal/generators"
	"schedlab/internal/params"
	"schedlab/internal/problems"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/bounds"
	"schedlab/internal/problems/scheduling/schedtest"
	"schedlab/internal/seeds"
	"schedlab/internal/solvers"
	"schedlab/internal/solvers/exact"
)

// generated draws an instance; what the cell leaves out is as in the paper.
func generated(seed int64, cell params.Values) *scheduling.Instance {
	whole := params.Values{"m": "5", "k": "7", "times": "10-50", "density": "0.5", "release": "0-0"}
	maps.Copy(whole, cell)
	return generators.Preparation.Generate(whole, seeds.Stream(seed)).(*scheduling.Instance)
}

func solveWithin(tb testing.TB, in *scheduling.Instance, limits solvers.Limits) schedtest.Outcome {
	tb.Helper()
	return schedtest.Solve(tb, Algorithm, in, schedtest.Call{Seed: 1, Bound: int64(bounds.Of(in, problems.BestBound)), Limits: limits})
}

func TestProvesTheOptimumOfEnumeration(t *testing.T) {
	random := seeds.Stream(1)
	for range 600 {
		in := schedtest.Random(random, 7)
		got := solveWithin(t, in, solvers.Limits{})
		if want := schedtest.Optimum(in); got.Makespan != want || got.Bound != want {
			t.Fatalf("makespan %d and bound %d, want %d for %+v", got.Makespan, got.Bound, want, in)
		}
	}
}

func TestProvesTwelveJobsAsExactDoes(t *testing.T) {
	random := seeds.Stream(5)
	for range 40 {
		in := twelveJobs(random)
		got, want := solveWithin(t, in, solvers.Limits{}), schedtest.Solve(t, exact.Algorithm, in, schedtest.Call{})
		if got.Makespan != want.Makespan || got.Bound != want.Makespan {
			t.Fatalf("makespan %d and bound %d, but exact gives %d for %+v", got.Makespan, got.Bound, want.Makespan, in)
		}
	}
}

func TestProvesAHardCellOfThePaper(t *testing.T) {
	got := solveWithin(t, generated(1, params.Values{"n": "500"}), solvers.Limits{Evaluations: 3_000_000})
	if got.Makespan != got.Bound {
		t.Errorf("makespan %d, but the bound is %d", got.Makespan, got.Bound)
	}
}

func TestAnyBudgetGivesAScheduleAndItsTrace(t *testing.T) {
	random := seeds.Stream(2)
	for range 300 {
		in := schedtest.Random(random, 80)
		got := solveWithin(t, in, solvers.Limits{Evaluations: 1 << random.IntN(14)})
		trace := got.Budget.Trace()
		if got.Bound > got.Makespan || len(trace) == 0 || trace[len(trace)-1].Objective != float64(got.Makespan) {
			t.Fatalf("makespan %d, bound %d, trace %v for %+v", got.Makespan, got.Bound, trace, in)
		}
	}
}

func TestImprovesRepeatablyOnEveryShape(t *testing.T) {
	for name, c := range map[string]struct {
		cell        params.Values
		evaluations int64
	}{
		"resources bind":    {params.Values{"n": "200"}, 20_000},
		"machines bind":     {params.Values{"n": "200", "m": "3"}, 20_000},
		"release times":     {params.Values{"n": "200", "release": "0-2000"}, 20_000},
		"many resources":    {params.Values{"n": "200", "k": "100", "density": "0.1"}, 20_000},
		"several parts":     {params.Values{"n": "6500"}, 100_000},
		"parts by release":  {params.Values{"n": "6500", "release": "0-50000"}, 100_000},
		"idle machines":     {params.Values{"n": "200", "m": "1000"}, 20_000},
		"too many machines": {params.Values{"n": "2600", "m": "1100", "k": "40", "density": "0.0002"}, 150},
	} {
		t.Run(name, func(t *testing.T) {
			if testing.Short() && c.cell.Int("n") > 1000 {
				t.Skip("slow")
			}
			in, limits := generated(1, c.cell), solvers.Limits{Evaluations: c.evaluations}
			got, again := solveWithin(t, in, limits), solveWithin(t, in, limits)
			if !slices.Equal(got.Schedule, again.Schedule) {
				t.Error("two runs with one seed differ")
			}
			if first := solveWithin(t, in, solvers.Limits{Evaluations: 1}); got.Makespan >= first.Makespan {
				t.Errorf("makespan %d is no better than the first schedule's %d", got.Makespan, first.Makespan)
			}
		})
	}
}
