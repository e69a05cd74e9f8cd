package colouring

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/schedtest"
	"schedlab/internal/seeds"
	"schedlab/internal/solvers"
)

// unitJobs has a machine for each job, and the conflicts that joined picks.
func unitJobs(n int, joined func(a, b int) bool) *scheduling.Instance {
	in := &scheduling.Instance{Machines: n, Jobs: make([]scheduling.Job, n), Conflicts: scheduling.NewGraph(n)}
	for a := range n {
		in.Jobs[a].Prep = 1
		for b := range a {
			if joined(a, b) {
				in.Conflicts.Join(a, b)
			}
		}
	}
	return in
}

const k = 6

// planted joins only jobs that differ modulo k, and the first k into a clique, so k colours are optimal.
func planted(random *rand.Rand, n int, density float64) *scheduling.Instance {
	return unitJobs(n, func(a, b int) bool { return a%k != b%k && (a < k || random.Float64() < density) })
}

// queens joins the squares of a chessboard that a queen attacks.
func queens(side int) *scheduling.Instance {
	return unitJobs(side*side, func(a, b int) bool {
		rows, columns := a/side-b/side, a%side-b%side
		return rows == 0 || columns == 0 || rows == columns || rows == -columns
	})
}

func limited(evaluations int64) schedtest.Call {
	return schedtest.Call{Limits: solvers.Limits{Evaluations: evaluations}}
}

// equalJobs varies everything that the search accepts.
func equalJobs(random *rand.Rand, maxJobs int) *scheduling.Instance {
	in := schedtest.Random(random, maxJobs)
	prep, exec, offset := 1+random.Int64N(3), int64(0), random.Int64N(3)
	if random.IntN(3) == 0 {
		in.Machines, exec = len(in.Jobs)+random.IntN(2), random.Int64N(3)
	}
	periods := []int64{1, 3, 40}[random.IntN(3)]
	for j := range in.Jobs {
		in.Jobs[j].Prep, in.Jobs[j].Exec, in.Jobs[j].Release = prep, exec, offset+prep*random.Int64N(periods)
	}
	return in
}

func TestProvesTheOptimumOfEnumeration(t *testing.T) {
	random := seeds.Stream(1)
	for range 1000 {
		in := equalJobs(random, 7)
		got := schedtest.Solve(t, Algorithm, in, limited(100_000))
		if want := schedtest.Optimum(in); got.Makespan != want || got.Bound != want {
			t.Fatalf("makespan %d and bound %d, want %d\n%+v\n%v", got.Makespan, got.Bound, want, in, in.Conflicts)
		}
	}
}

func TestProvesChromaticNumbersOfQueenGraphs(t *testing.T) {
	for side, want := range map[int]int64{4: 5, 5: 5, 6: 7, 7: 7} {
		if got := schedtest.Solve(t, Algorithm, queens(side), limited(1_000_000)); got.Makespan != want || got.Bound != want {
			t.Errorf("side %d: makespan %d and bound %d, want %d", side, got.Makespan, got.Bound, want)
		}
	}
}

func TestEachMethodAloneFindsAPlantedColouring(t *testing.T) {
	capped, released := planted(seeds.Stream(2), 60, 0.3), planted(seeds.Stream(3), 60, 0.4)
	capped.Machines = 10
	for j := range released.Jobs {
		released.Jobs[j].Release = int64(j % k / 2)
	}
	ejection := func(s *search) { (&ejector{search: s}).run() }
	evolution := func(s *search) { (&memetic{search: s, target: func() int { return s.upper - 1 }}).run() }
	for name, c := range map[string]struct {
		in     *scheduling.Instance
		method func(*search)
	}{
		"ejection":               {planted(seeds.Stream(4), 90, 0.4), ejection},
		"ejection, capped":       {capped, ejection},
		"ejection, released":     {released, ejection},
		"backtracking, capped":   {capped, backtrack},
		"backtracking, released": {released, backtrack},
		"memetic":                {planted(seeds.Stream(5), 150, 0.2), evolution},
	} {
		budget, release := solvers.NewBudget(context.Background(), solvers.Limits{})
		p := periods{length: 1}
		neighbours, err := adjacency(c.in)
		if err != nil {
			t.Fatal(err)
		}
		s := newSearch(c.in, p, neighbours, solvers.Task{Rand: seeds.Stream(1), Budget: budget, Bound: k})
		if s.accept(s.firstFit()); s.upper == k {
			t.Errorf("%s: first fit leaves nothing to do", name)
		}
		s.meter.Turn(500_000_000, func() { c.method(s) })
		release()
		if score, err := c.in.Check(p.schedule(s.best)); err != nil || score.Objective != k {
			t.Errorf("%s: makespan %v, error %v", name, score.Objective, err)
		}
	}
}

func TestIsFeasibleAndRepeatableAtAnyBudget(t *testing.T) {
	random := seeds.Stream(6)
	for round := range 40 {
		in, call := equalJobs(random, 80), limited(1<<random.IntN(12))
		if round%8 == 0 {
			in, call = queens(8), limited(15_000) // long enough for generations to pass
			in.Machines = 7 + round/8
		}
		got, again := schedtest.Solve(t, Algorithm, in, call), schedtest.Solve(t, Algorithm, in, call)
		trace := got.Budget.Trace()
		if !slices.Equal(got.Schedule, again.Schedule) || got.Bound > got.Makespan || trace[len(trace)-1].Objective != float64(got.Makespan) {
			t.Fatalf("makespans %d and %d, bound %d, trace %v\n%+v", got.Makespan, again.Makespan, got.Bound, trace, in)
		}
	}
}

func TestRefusalsNameTheCondition(t *testing.T) {
	crowd := slices.Repeat([]scheduling.Job{{Prep: 1, Resources: []int32{0}}}, scheduling.MaxGraphJobs+1)
	for want, jobs := range map[string][]scheduling.Job{
		"job 0 has none":      {{Exec: 1}},
		"jobs 0 and 1 differ": {{Prep: 1}, {Prep: 2}},
		"multiples of prep":   {{Prep: 2}, {Prep: 2, Release: 3}},
		"a machine each":      {{Prep: 1, Exec: 1}, {Prep: 1, Exec: 1}},
		"at most 20000 jobs":  crowd,
		"limit for colouring": crowd[:4500],
	} {
		_, err := solve(solvers.Task{Instance: &scheduling.Instance{Machines: 1, Jobs: jobs, Resources: []string{"r"}}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
