package exact_test

import (
	"testing"

	"schedlab/internal/problems/scheduling/schedtest"
	"schedlab/internal/seeds"
	"schedlab/internal/solvers"
	"schedlab/internal/solvers/exact"
)

func TestProvesTheOptimumOfEnumeration(t *testing.T) {
	random := seeds.Stream(1)
	for i := range 2500 {
		in := schedtest.Random(random, 7)
		if i%3 == 0 { // identical jobs and equal starts, where the rules on ties apply
			for j := range in.Jobs {
				in.Jobs[j].Prep, in.Jobs[j].Exec = in.Jobs[j].Prep%3, in.Jobs[j].Exec%2
			}
		}
		got := schedtest.Solve(t, exact.Algorithm, in, schedtest.Call{})
		if want := schedtest.Optimum(in); got.Makespan != want || got.Bound != want {
			t.Fatalf("makespan %d and bound %d, want %d for %+v", got.Makespan, got.Bound, want, in)
		}
	}
}

func TestStoppedSearchBracketsTheOptimum(t *testing.T) {
	random, unproved := seeds.Stream(2), 0
	for range 600 {
		in := schedtest.Random(random, 7)
		limit := 1 + random.Int64N(40)
		got := schedtest.Solve(t, exact.Algorithm, in, schedtest.Call{Limits: solvers.Limits{Evaluations: limit}})
		if want := schedtest.Optimum(in); got.Bound > want || got.Budget.Evaluations() > limit {
			t.Fatalf("bound %d after %d of %d evaluations, but the optimum is %d for %+v", got.Bound, got.Budget.Evaluations(), limit, want, in)
		}
		if got.Bound < got.Makespan {
			unproved++
		}
	}
	if unproved == 0 {
		t.Error("no search was stopped")
	}
}
