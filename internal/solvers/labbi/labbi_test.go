package labbi

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"schedlab/internal/generators"
	"schedlab/internal/params"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/schedtest"
	"schedlab/internal/seeds"
	"schedlab/internal/solvers"
)

var all = []solvers.Algorithm{CJ, CJI, ICJ, ICJI, ER, Rule, SA, GA, HGA}

func generate(tb testing.TB, m, n, k int) *scheduling.Instance {
	tb.Helper()
	cell, err := generators.Preparation.Axes.Resolve(params.Values{
		"m": fmt.Sprint(m), "n": fmt.Sprint(n), "k": fmt.Sprint(k), "times": "10-50",
	})
	if err != nil {
		tb.Fatal(err)
	}
	return generators.Preparation.Generate(cell, seeds.Stream(1)).(*scheduling.Instance)
}

// anySetting draws each choice freely, and each number from its tuning range.
func anySetting(random *rand.Rand, specs params.Specs) params.Values {
	values := params.Values{}
	for _, spec := range specs {
		switch {
		case spec.Kind == params.Choice:
			values[spec.Name] = spec.Choices[random.IntN(len(spec.Choices))]
		case spec.Tune != nil && spec.Kind == params.Integer:
			values[spec.Name] = fmt.Sprint(int(spec.Tune.Min) + random.IntN(min(12, int(spec.Tune.Max-spec.Tune.Min))))
		case spec.Tune != nil:
			values[spec.Name] = params.FormatReal(spec.Tune.Min + random.Float64()*(spec.Tune.Max-spec.Tune.Min))
		}
	}
	return values
}

func TestEverySettingGivesAFeasibleScheduleWithinItsBudget(t *testing.T) {
	random := seeds.Stream(1)
	for seed := range int64(300) {
		in := schedtest.Random(random, []int{3, 8, 40}[seed%3])
		for _, algorithm := range all {
			limit := 1 + random.Int64N([]int64{3, 400}[seed%2])
			call := schedtest.Call{Params: anySetting(random, algorithm.Params), Seed: seed, Limits: solvers.Limits{Evaluations: limit}}
			if spent := schedtest.Solve(t, algorithm, in, call).Budget.Evaluations(); spent < 1 || spent > limit {
				t.Fatalf("%s %v spent %d evaluations of %d", algorithm.Name, call.Params, spent, limit)
			}
		}
	}
}

func TestGAFindsTheOptimumOfTinyInstances(t *testing.T) {
	random := seeds.Stream(2)
	for seed := range int64(150) {
		in := schedtest.Random(random, 5)
		optimum := schedtest.Optimum(in)
		if got := schedtest.Solve(t, GA, in, schedtest.Call{Seed: seed, Bound: optimum}).Makespan; got != optimum {
			t.Errorf("makespan %d, want %d: %+v", got, optimum, in)
		}
	}
}

func TestSearchesStopAtTheBound(t *testing.T) {
	in := generate(t, 5, 40, 5)
	for _, algorithm := range []solvers.Algorithm{Rule, SA, GA, HGA} {
		free := schedtest.Solve(t, algorithm, in, schedtest.Call{})
		trace := free.Budget.Trace()
		last := trace[len(trace)-1]
		if int64(last.Objective) != free.Makespan {
			t.Errorf("%s: the trace ends at %v, but the makespan is %d", algorithm.Name, last.Objective, free.Makespan)
		}
		bounded := schedtest.Solve(t, algorithm, in, schedtest.Call{Bound: free.Makespan})
		if got := bounded.Budget.Evaluations(); got != last.Evaluations {
			t.Errorf("%s stopped after %d evaluations, but reached the bound after %d", algorithm.Name, got, last.Evaluations)
		}
	}
}

func TestEvaluationsSpent(t *testing.T) {
	in := generate(t, 5, 40, 5)
	for _, c := range []struct {
		algorithm   solvers.Algorithm
		params      params.Values
		limit, want int64
	}{
		{CJI, nil, 0, 1},
		{Rule, nil, 0, 8},
		{SA, params.Values{"start": "longest"}, 0, 1 + 39},
		{SA, params.Values{"steps": "3"}, 1000, 8 + 3*39},
		{SA, params.Values{"fill_budget": "true"}, 1000, 1000},
		{SA, params.Values{"fill_budget": "true"}, 0, 8 + 39},
		{GA, params.Values{"generations": "0"}, 0, 50},
		{GA, params.Values{"generations": "4", "children": "mutated"}, 0, 50 + 4*25},
		{GA, params.Values{"generations": "1", "fill_budget": "true"}, 1000, 1000},
		{GA, params.Values{"crossover": "0", "mutation": "0", "mutate": "each", "fill_budget": "true"}, 100, 100},
		{HGA, params.Values{"generations": "0"}, 0, 50 + 39 + 1},
	} {
		call := schedtest.Call{Params: c.params, Limits: solvers.Limits{Evaluations: c.limit}}
		if got := schedtest.Solve(t, c.algorithm, in, call).Budget.Evaluations(); got != c.want {
			t.Errorf("%s %v, limit %d: %d evaluations, want %d", c.algorithm.Name, c.params, c.limit, got, c.want)
		}
	}
}

func TestATimeLimitEndsAnEndlessSearch(t *testing.T) {
	in := generate(t, 5, 3000, 30)
	for _, algorithm := range []solvers.Algorithm{SA, GA} {
		call := schedtest.Call{Params: params.Values{"fill_budget": "true"}, Limits: solvers.Limits{Time: time.Millisecond}}
		if !schedtest.Solve(t, algorithm, in, call).Budget.Exhausted() {
			t.Errorf("%s returned with time left", algorithm.Name)
		}
	}
}

func TestAnnealingMustCool(t *testing.T) {
	if SA.Validate(params.Values{"temperature": "1", "final_temperature": "1"}) == nil {
		t.Error("equal temperatures were accepted")
	}
	if err := SA.Validate(params.Values{"temperature": "1", "final_temperature": "0.5"}); err != nil {
		t.Error(err)
	}
}
