package agreements_test

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/schedtest"
	"schedlab/internal/seeds"
	"schedlab/internal/solvers"
	"schedlab/internal/solvers/agreements"
)

// instance builds jobs from their times and release times, with the given conflicts.
func instance(machines int, times, releases []int64, conflicts ...[2]int) *scheduling.Instance {
	in := &scheduling.Instance{Machines: machines, Jobs: make([]scheduling.Job, len(times)), Conflicts: scheduling.NewGraph(len(times))}
	for j, time := range times {
		in.Jobs[j].Prep = time
	}
	for j, release := range releases {
		in.Jobs[j].Release = release
	}
	for _, pair := range conflicts {
		in.Conflicts.Join(pair[0], pair[1])
	}
	return in
}

// twoSided draws conflicts between two random sides, and all those within side 1 if it is split.
func twoSided(random *rand.Rand, jobs int, split bool) (in *scheduling.Instance, sides []int) {
	in, sides = instance(jobs, make([]int64, jobs), nil), make([]int, jobs)
	density := random.Float64()
	for a := range sides {
		sides[a], in.Jobs[a].Prep = random.IntN(2), 1
		for b := range a {
			if sides[a] != sides[b] && random.Float64() < density || split && sides[a]+sides[b] == 2 {
				in.Conflicts.Join(a, b)
			}
		}
	}
	return in, sides
}

func refusal(algorithm solvers.Algorithm, in *scheduling.Instance) error {
	budget, release := solvers.NewBudget(context.Background(), solvers.Limits{})
	defer release()
	_, err := algorithm.Solve(solvers.Task{Instance: in, Budget: budget})
	return err
}

func requireOptimal(t *testing.T, algorithm solvers.Algorithm, in *scheduling.Instance) {
	t.Helper()
	got := schedtest.Solve(t, algorithm, in, schedtest.Call{})
	if want := schedtest.Optimum(in); got.Makespan != want || got.Bound != want {
		t.Fatalf("makespan %d and bound %d, want %d\n%+v\n%v", got.Makespan, got.Bound, want, in, in.Conflicts)
	}
}

func TestSplitIsOptimal(t *testing.T) {
	random := seeds.Stream(1)
	for range 600 {
		in, sides := twoSided(random, 1+random.IntN(7), true)
		in.Machines = 1 + random.IntN(4)
		for j, side := range sides {
			in.Jobs[j].Prep += int64(side * random.IntN(3))
		}
		requireOptimal(t, agreements.Split, in)
	}
}

// Hall's theorem gives the size of a maximum flow on graphs too large to enumerate schedules.
func TestSplitFindsMaximumFlow(t *testing.T) {
	random := seeds.Stream(2)
	const hosts, guests = 10, 20
	for range 100 {
		in := instance(2, make([]int64, hosts+guests), nil)
		agrees := make([]uint, guests)
		for j := range in.Jobs {
			in.Jobs[j].Prep = 2
			if j >= hosts {
				in.Jobs[j].Prep, agrees[j-hosts] = 1, 1<<random.IntN(hosts)
				agrees[j-hosts] |= 1 << random.IntN(hosts)
			}
			for host := range min(j, hosts) {
				if j < hosts || agrees[j-hosts]>>host&1 == 0 {
					in.Conflicts.Join(j, host)
				}
			}
		}
		unseated := 0
		for set := range uint(1) << hosts {
			excess := -2 * bits.OnesCount(set)
			for _, own := range agrees {
				if own&^set == 0 {
					excess++
				}
			}
			unseated = max(unseated, excess)
		}
		got := schedtest.Solve(t, agreements.Split, in, schedtest.Call{})
		if want := int64(2*hosts + (unseated+1)/2); got.Makespan != want {
			t.Fatalf("makespan %d, want %d", got.Makespan, want)
		}
	}
}

func TestSplitRecognisesExactlyItsClass(t *testing.T) {
	random := seeds.Stream(3)
	for range 2000 {
		in := instance(2, make([]int64, 1+random.IntN(6)), nil)
		for a := range in.Jobs {
			in.Jobs[a].Prep = 1 + int64(random.IntN(3)/2)
			for b := range a {
				if random.IntN(2) == 0 {
					in.Conflicts.Join(a, b)
				}
			}
		}
		want := false
		for hosts := range 1 << len(in.Jobs) {
			fits := true
			for a, job := range in.Jobs {
				isHost := hosts>>a&1 == 1
				fits = fits && (isHost || job.Prep == 1)
				for b := range a {
					fits = fits && (hosts>>b&1 != hosts>>a&1 || in.Conflict(a, b) == isHost)
				}
			}
			want = want || fits
		}
		if err := refusal(agreements.Split, in); (err == nil) != want {
			t.Fatalf("in the class: %t, but the error is %v\n%+v\n%v", want, err, in, in.Conflicts)
		}
	}
}

func TestParityIsOptimal(t *testing.T) {
	random := seeds.Stream(4)
	for round := range int64(600) {
		in, _ := twoSided(random, 1+random.IntN(7), false)
		for j := range in.Jobs {
			in.Jobs[j].Release = round%2 + 2*random.Int64N(3)
		}
		requireOptimal(t, agreements.Parity, in)
	}
}

func TestTwoReleasesIsOptimal(t *testing.T) {
	random := seeds.Stream(5)
	for range 2000 {
		in, _ := twoSided(random, 1+random.IntN(6), false)
		p, r, late := 1+random.Int64N(4), random.Int64N(9), random.Float64()
		for j := range in.Jobs {
			if in.Jobs[j].Prep = p; random.Float64() < late {
				in.Jobs[j].Release = r
			}
		}
		requireOptimal(t, agreements.TwoReleases, in)
	}
}

func TestApproximateIsWithinP(t *testing.T) {
	random := seeds.Stream(6)
	for range 600 {
		in, _ := twoSided(random, 1+random.IntN(6), false)
		p := 1 + random.Int64N(4)
		for j := range in.Jobs {
			in.Jobs[j].Prep, in.Jobs[j].Release = p, random.Int64N(9)
		}
		got := schedtest.Solve(t, agreements.Approximate, in, schedtest.Call{})
		if optimum := schedtest.Optimum(in); got.Makespan > optimum+p || got.Bound > optimum {
			t.Fatalf("makespan %d and bound %d for an optimum of %d\n%+v", got.Makespan, got.Bound, optimum, in)
		}
	}
}

func TestResourcesCountAsConflicts(t *testing.T) {
	in := &scheduling.Instance{Machines: 3, Resources: []string{"a", "b"}, Jobs: []scheduling.Job{
		{Prep: 1, Resources: []int32{0}}, {Prep: 1, Resources: []int32{0, 1}}, {Prep: 1, Resources: []int32{1}},
	}}
	for _, algorithm := range []solvers.Algorithm{agreements.Split, agreements.Parity, agreements.TwoReleases} {
		requireOptimal(t, algorithm, in)
	}
}

func TestRefusalsNameTheCondition(t *testing.T) {
	units := []int64{1, 1, 1, 1}
	triangle := instance(4, units, nil, [2]int{0, 1}, [2]int{1, 2}, [2]int{0, 2})
	for _, c := range []struct {
		algorithm solvers.Algorithm
		in        *scheduling.Instance
		want      string
	}{
		{agreements.Split, &scheduling.Instance{Machines: 1, Jobs: []scheduling.Job{{Prep: 1, Exec: 2}}}, "job 0 has prep 1 and exec 2"},
		{agreements.Parity, &scheduling.Instance{Machines: 1, Jobs: slices.Repeat([]scheduling.Job{{Prep: 1}}, 20_001)}, "at most 20000 jobs"},
		{agreements.Approximate, instance(1, []int64{0}, nil), "positive prep"},
		{agreements.Split, instance(2, units, []int64{0, 3}), "no release times, but job 1 has 3"},
		{agreements.Split, instance(2, units, nil, [2]int{0, 1}, [2]int{2, 3}), "must be a split graph"},
		{agreements.Split, instance(2, []int64{3, 2}, nil), "clique must take 1, but job 1 takes 2"},
		{agreements.Parity, instance(2, []int64{2, 2}, nil), "all times must be 1"},
		{agreements.Parity, instance(4, units, []int64{1, 3, 2}), "all odd or all even"},
		{agreements.Parity, instance(3, units, nil), "m = 3 and n = 4"},
		{agreements.Parity, triangle, "odd cycle"},
		{agreements.TwoReleases, instance(4, units, []int64{0, 3, 2}), "0 and one other value"},
		{agreements.TwoReleases, triangle, "complement of a bipartite graph"},
		{agreements.Approximate, instance(2, []int64{2, 3}, nil), "all times must be equal"},
	} {
		if err := refusal(c.algorithm, c.in); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.algorithm.Name, err, c.want)
		}
	}
}
