package tuning

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"

	"schedlab/internal/results"
	"schedlab/internal/solvers"
)

// The defaults cost 7, and the best setting with a wrong mode 2.
func TestRacingFindsTheOptimum(t *testing.T) {
	for _, problem := range []string{"low", "high"} {
		for seed := range 3 {
			r := tune(t, noisy(bowl, 0.2), bowlFile+fmt.Sprintf("problem = %q\ntuning_seed = %d", problem, seed))
			if cost := r.trueCost(); cost > 0.5 || !r.overall().Better() {
				t.Errorf("%s, seed %d: the winner %s costs %.2f, and the test gives %+v", problem, seed, r.Winner.Setting, cost, r.overall())
			}
		}
	}
}

func TestRacingBeatsRandomSearch(t *testing.T) {
	costs := map[string]float64{}
	for _, method := range []string{"race", "random"} {
		for seed := range 8 {
			costs[method] += tune(t, noisy(bowl, 0.2), bowlFile+fmt.Sprintf("budget = 600\nmethod = %q\ntuning_seed = %d", method, seed)).trueCost()
		}
	}
	if costs["race"] > costs["random"]/2 {
		t.Errorf("total costs %v", costs)
	}
}

func TestNoMethodPassesItsBudget(t *testing.T) {
	for _, search := range []string{"", "each_test = 4", "first_test = 2", "first_test = 9\neach_test = 2", "method = 'random'", "method = 'grid'"} {
		plan := planOf(t, bowl, bowlFile+search)
		least, _ := plan.Method.minimum(plan)
		if _, err := parseText(bowl, fmt.Sprintf("%s%s\nbudget = %.0f", bowlFile, search, least-1)); err == nil {
			t.Errorf("%q: a budget below the minimum is accepted", search)
		}
		for _, budget := range []int{int(least), int(least) + 7, 3 * int(least), 777} {
			var calls atomic.Int64
			counted := func(task solvers.Task) float64 { calls.Add(1); return noisy(bowl, 3)(task) }
			r := tune(t, counted, fmt.Sprintf("%s%s\nbudget = %d", bowlFile, search, budget))
			tested := len(r.Plan.Test.Instances)
			if r.Winner != r.Candidates[0] {
				tested *= 2
			}
			if made := int(calls.Load()) - tested; made != r.Spent || made > budget || made < budget*2/3 {
				t.Errorf("%q: %d runs made and %d counted, of a budget of %d", search, made, r.Spent, budget)
			}
		}
	}
}

func TestElitesHaveRunEveryTrialSoFar(t *testing.T) {
	r := tune(t, noisy(bowl, 3), bowlFile+"budget = 2000")
	if r.Candidates[0].Setting.String() != "mode=a,size=500,x=0.1" || r.Candidates[0].Runs() < 5 {
		t.Errorf("the first candidate is %s, with %d runs", r.Candidates[0].Setting, r.Candidates[0].Runs())
	}
	before := Round{}
	for _, round := range r.Rounds {
		if round.Trials <= before.Trials {
			t.Errorf("round %d has no new trial", round.Number)
		}
		for _, elite := range round.Elites {
			if missing := unpaid([]*Candidate{elite}, trials(0, round.Trials)); missing > 0 {
				t.Errorf("round %d: %s lacks %d trials", round.Number, elite.Solver.Label, missing)
			}
		}
		before = round
	}
	for _, c := range r.Candidates {
		if c.Round > 1 && !slices.Contains(r.Rounds[c.Round-2].Elites, c.Parent) {
			t.Errorf("%s is not the child of an elite", c.Solver.Label)
		}
		if _, active := c.Setting["depth"]; active != (c.Setting["mode"] == "b") || c.Setting["mode"] == "c" && c.Setting.Real("x") > 0.9 {
			t.Errorf("%s was admitted", c.Setting)
		}
	}
}

func TestEliminationFollowsTheTests(t *testing.T) {
	steady := func(level float64) []float64 { return slices.Repeat([]float64{level}, 6) }
	for _, c := range []struct {
		name       string
		objectives [][]float64 // the last candidate is an elite
		sparing    bool
		kept       []int
	}{
		{"ties", [][]float64{steady(2), steady(2), steady(2)}, false, []int{0, 1, 2}},
		{"a clear order", [][]float64{steady(3), steady(2), steady(4)}, false, []int{1}},
		{"a safe elite", [][]float64{steady(3), steady(2), steady(4)}, true, []int{1, 2}},
		{"two close leaders", [][]float64{{2, 3, 2, 3, 2, 3}, {3, 2, 3, 2, 3, 2}, steady(9)}, false, []int{0, 1}},
		{"a leader with one disaster", [][]float64{{2, 2, 2, 2, 2, 90}, steady(3), steady(4), steady(50)}, false, []int{0, 1, 2}},
		{"a pair", [][]float64{steady(3), steady(2)}, false, []int{1}},
		{"a pair with one upset", [][]float64{{3, 3, 3, 3, 3, 1}, steady(2)}, false, []int{0, 1}},
	} {
		r := race{search: &search{Result: &Result{Plan: planOf(t, bowl, bowlFile), order: []int{0}, bounds: map[int]float64{0: 1}}}}
		var alive []*Candidate
		for _, objectives := range c.objectives {
			alive = append(alive, &Candidate{objectives: maps.Collect(slices.All(objectives))})
		}
		r.elites = alive[len(alive)-1:]
		var kept []int
		for _, candidate := range r.eliminate(alive, trials(0, 6), c.sparing) {
			kept = append(kept, slices.Index(alive, candidate))
		}
		if !slices.Equal(kept, c.kept) {
			t.Errorf("%s: kept %v, want %v", c.name, kept, c.kept)
		}
	}
}

func TestTheDefaultWinsTies(t *testing.T) {
	for _, method := range MethodNames() {
		r := tune(t, func(solvers.Task) float64 { return 1 }, bowlFile+fmt.Sprintf("budget = 300\nmethod = %q", method))
		if r.Winner != r.Candidates[0] || r.overall().Better() {
			t.Errorf("%s: %s won", method, r.Winner.Solver.Label)
		}
	}
}

// The winner of a search over pure noise is the luckiest in training. The test must not be fooled.
func TestLuckIsRarelyCalledAGain(t *testing.T) {
	luck := func(task solvers.Task) float64 { return math.Mod(task.Rand.Float64()*1e3*(1+hashed(task.Params)), 1) }
	gains := 0
	for seed := range 40 {
		if tune(t, luck, bowlFile+fmt.Sprintf("budget = 100\nseed = %d", seed)).overall().Better() {
			gains++
		}
	}
	if gains > 4 {
		t.Errorf("%d of 40 searches claim a gain; 1 is expected", gains)
	}
}

func TestASmallSpaceIsUsedUp(t *testing.T) {
	for _, method := range MethodNames() {
		r := tune(t, bowl, bowlFile+fmt.Sprintf("method = %q\n[space]\nmode = {}\ndepth = [2, 8, 9]", method))
		if len(r.Candidates) != 5 || r.Winner.Setting.String() != "depth=8,mode=b" {
			t.Errorf("%s: %s won among %d", method, r.Winner.Setting, len(r.Candidates))
		}
	}
}

func TestACrashingCandidateIsEliminated(t *testing.T) {
	fragile := func(task solvers.Task) float64 {
		if x := task.Params.Real("x"); x < 0.2 || x > 0.5 && task.Bound > 50 {
			panic("boom")
		}
		return bowl(task)
	}
	for _, method := range MethodNames() {
		r := tune(t, fragile, bowlFile+fmt.Sprintf("method = %q", method))
		if x := r.Winner.Setting.Real("x"); x < 0.2 || x > 0.5 || !r.overall().Better() || r.Test.Default.Failed != 20 {
			t.Errorf("%s: %s won, with %+v", method, r.Winner.Setting, r.overall())
		}
		if f := r.Candidates[0].Failure; f == nil || f.Cause != "panic: boom" {
			t.Errorf("%s: the default's failure is %+v", method, f)
		}
	}
}

func TestASearchEndsWhenAllFail(t *testing.T) {
	for _, method := range MethodNames() {
		var seen counter
		plan := planOf(t, func(solvers.Task) float64 { panic("boom") }, bowlFile+fmt.Sprintf("method = %q", method))
		if _, err := (Tuner{Observer: &seen}).Tune(t.Context(), plan); !errors.Is(err, ErrAllFailed) || seen.made != seen.failed {
			t.Errorf("%s: %v, after %d runs of %d candidates", method, err, seen.made, seen.failed)
		}
	}
}

func TestAblationMeasuresEachChange(t *testing.T) {
	r := tune(t, bowl, bowlFile+"test = { ablation = true, repeats = 2 }\n[space]\nx = { values = [0.1, 0.7] }\nsize = { values = [300, 30], default = 300 }")
	for name, want := range map[string]float64{"x": 3.6, "size": 1} {
		if got := Compare(r.Test.Reverted[name].Deviations, r.Test.Tuned.Deviations).Gain.Mean; math.Abs(got-want) > 1e-9 {
			t.Errorf("the effect of %s is %v, want %v", name, got, want)
		}
	}
}

func TestAResumedTuningRetracesItself(t *testing.T) {
	store, err := results.OpenToWrite(t.Context(), filepath.Join(t.TempDir(), "t.db"), results.WriteOptions{})
	if err != nil {
		t.Fatal(err)
	}
	defer store.Close()
	f, text := noisy(bowl, 3), bowlFile+"budget = 300"
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	first := counter{onMade: func(made int) {
		if made == 130 {
			cancel()
		}
	}}
	if _, err := (Tuner{Store: store, Jobs: 2, Observer: &first}).Tune(ctx, planOf(t, f, text)); !errors.Is(err, context.Canceled) {
		t.Fatalf("the interrupted tuning gives %v", err)
	}
	var second counter
	resumed, err := Tuner{Store: store, Jobs: 5, Observer: &second}.Tune(t.Context(), planOf(t, f, text))
	if err != nil || second.kept != first.made {
		t.Fatalf("%v; %d runs kept of %d", err, second.kept, first.made)
	}
	same := func(a, b *Candidate) bool {
		return a.Solver.Key == b.Solver.Key && maps.Equal(a.objectives, b.objectives)
	}
	if whole := tune(t, f, text); !slices.EqualFunc(resumed.Candidates, whole.Candidates, same) || !same(resumed.Winner, whole.Winner) {
		t.Errorf("resumed, %s wins; uninterrupted, %s", resumed.Winner.Setting, whole.Winner.Setting)
	}
}
