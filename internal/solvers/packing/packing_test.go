package packing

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

func randomJobs(random *rand.Rand, jobs, machines int, shortest, longest int64) *scheduling.Instance {
	in := &scheduling.Instance{Machines: machines, Jobs: make([]scheduling.Job, jobs)}
	for j := range in.Jobs {
		length := shortest + random.Int64N(longest-shortest+1)
		in.Jobs[j] = scheduling.Job{Prep: length / 3, Exec: length - length/3}
	}
	return in
}

// optimum tries every assignment of jobs to machines, up to their renaming.
func optimum(in *scheduling.Instance) int64 {
	best, loads := int64(1)<<60, make([]int64, in.Machines)
	var assign func(j, used int)
	assign = func(j, used int) {
		if makespan := slices.Max(loads); makespan >= best || j == len(in.Jobs) {
			best = min(best, makespan)
			return
		}
		for machine := range min(used+1, in.Machines) {
			loads[machine] += in.Jobs[j].Length()
			assign(j+1, max(used, machine+1))
			loads[machine] -= in.Jobs[j].Length()
		}
	}
	assign(0, 0)
	return best
}

func limited(evaluations int64) schedtest.Call {
	return schedtest.Call{Limits: solvers.Limits{Evaluations: evaluations}}
}

func TestProvesSmallInstances(t *testing.T) {
	random := seeds.Stream(1)
	for round := range 600 {
		longest := []int64{0, 3, 20, 100, 5000, scheduling.MaxTime}[round%6]
		in := randomJobs(random, 1+random.IntN(12), 1+random.IntN(5), longest/3*random.Int64N(3), longest)
		got := schedtest.Solve(t, Algorithm, in, limited(100_000))
		if want := optimum(in); got.Makespan != want || got.Bound != want {
			t.Fatalf("makespan %d and bound %d, want %d\n%+v", got.Makespan, got.Bound, want, in)
		}
	}
}

// Each method starts from Graham's rule and the weakest bound, so that no other covers for it.
func TestEachMethodAlone(t *testing.T) {
	const rounds = 200
	for _, method := range []struct {
		name            string
		run             func(*search, []bin)
		reached, proved int // at least
	}{
		{"balance", func(s *search, bins []bin) { newBalancer(s, bins).run() }, rounds * 98 / 100, 0},
		{"programme", func(s *search, _ []bin) { newProgramme(s).run() }, rounds * 98 / 100, rounds * 95 / 100},
		{"complete", func(s *search, _ []bin) { complete(s) }, rounds, rounds},
	} {
		random := seeds.Stream(2)
		reached, proved := 0, 0
		for range rounds {
			in := randomJobs(random, 6+random.IntN(7), 2+random.IntN(4), 1+random.Int64N(30), 60)
			budget, release := solvers.NewBudget(context.Background(), solvers.Limits{})
			s := newSearch(in, solvers.Task{Rand: random, Budget: budget})
			bins := s.longestFirst()
			s.offer(bins)
			s.lower = s.sizes[0]
			s.meter.Turn(500_000, func() { method.run(s, bins) })
			release()
			score, err := in.Check(s.schedule(in))
			want := optimum(in)
			if err != nil || int64(score.Objective) != s.upper*s.unit || s.lower*s.unit > want {
				t.Fatalf("%s: bounds %d and %d for an optimum of %d; the checker says %v, %v\n%+v", method.name, s.lower, s.upper, want, score, err, in)
			}
			if s.upper*s.unit == want {
				reached++
			}
			if s.lower == s.upper {
				proved++
			}
		}
		if reached < method.reached || proved < method.proved {
			t.Errorf("%s reached %d and proved %d optima, want %d and %d", method.name, reached, proved, method.reached, method.proved)
		}
	}
}

func TestFindsPlantedTriples(t *testing.T) {
	random := seeds.Stream(3)
	const machines, capacity = 30, 1000
	in := &scheduling.Instance{Machines: machines}
	for range machines {
		a, b := 250+random.Int64N(120), 250+random.Int64N(120)
		in.Jobs = append(in.Jobs, scheduling.Job{Exec: a}, scheduling.Job{Exec: b}, scheduling.Job{Exec: capacity - a - b})
	}
	if got := schedtest.Solve(t, Algorithm, in, limited(2_000_000)); got.Makespan != capacity {
		t.Errorf("makespan %d, want %d", got.Makespan, capacity)
	}
}

func TestIsDeterministicAndKeepsToItsBudget(t *testing.T) {
	in := randomJobs(seeds.Stream(4), 150, 55, 300, 1200)
	for _, evaluations := range []int64{1, 5000} {
		first, again := schedtest.Solve(t, Algorithm, in, limited(evaluations)), schedtest.Solve(t, Algorithm, in, limited(evaluations))
		if !slices.Equal(first.Schedule, again.Schedule) {
			t.Errorf("two runs of %d evaluations differ", evaluations)
		}
		if spent := first.Budget.Evaluations(); spent > evaluations+500 {
			t.Errorf("spent %d evaluations of %d", spent, evaluations)
		}
		if trace := first.Budget.Trace(); trace[len(trace)-1].Objective != float64(first.Makespan) {
			t.Errorf("the trace %v does not end at the makespan %d", trace, first.Makespan)
		}
	}
}

func TestAppliesOnlyWhereNothingElseDelaysAJob(t *testing.T) {
	edge := scheduling.NewGraph(2)
	edge.Join(0, 1)
	shared := []int32{0}
	for _, c := range []struct {
		jobs  []scheduling.Job
		graph *scheduling.Graph
		want  string
	}{
		{[]scheduling.Job{{Exec: 1}, {Exec: 1, Release: 2}}, nil, "no release times"},
		{[]scheduling.Job{{Prep: 1, Resources: shared}, {Prep: 1, Resources: shared}}, nil, "shares a resource"},
		{[]scheduling.Job{{Prep: 1}, {Prep: 1}}, edge, "joins jobs 0 and 1"},
		{[]scheduling.Job{{Prep: 1, Resources: shared}, {Exec: 1, Resources: shared}}, edge, ""},
	} {
		err := requireIndependent(&scheduling.Instance{Machines: 2, Jobs: c.jobs, Resources: []string{"r"}, Conflicts: c.graph})
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v, want %q", c.jobs, err, c.want)
		}
	}
}
