package bounds

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"schedlab/internal/generators"
	"schedlab/internal/params"
	"schedlab/internal/problems"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/conflicts"
	"schedlab/internal/problems/scheduling/schedtest"
	"schedlab/internal/seeds"
)

func best(in *scheduling.Instance) int64 { return int64(Of(in, problems.BestBound)) }

func fractional(in *scheduling.Instance) int64 {
	weighting := Fractional(in, func(int) bool { return true })
	return weighting.Bound(in)
}

func thresholds(in *scheduling.Instance) int64 {
	return Thresholds(in, 0, func() bool { return true })
}

func TestNoBoundExceedsTheOptimum(t *testing.T) {
	random := seeds.Stream(1)
	for range 3000 {
		in := schedtest.Random(random, 6)
		optimum, pivots := schedtest.Optimum(in), random.IntN(4)
		stopped := Fractional(in, func(int) bool { pivots--; return pivots > 0 })
		for name, bound := range map[string]int64{
			"released": released(in), "forced idle": forcedIdle(in), "incompatible": incompatible(in, 0),
			"fractional": fractional(in), "fractional, stopped": stopped.Bound(in), "best": best(in),
			"thresholds": thresholds(in),
		} {
			if bound > optimum {
				t.Fatalf("%s bound %d exceeds the optimum %d of %+v", name, bound, optimum, in)
			}
		}
		if best(in) < max(paper(in), incompatible(in, 0)) {
			t.Fatalf("the best bound is below one of its parts on %+v", in)
		}
	}
}

func TestEachBoundIsTightWhereItsArgumentApplies(t *testing.T) {
	job := func(release, prep, exec int64, resources ...int32) scheduling.Job {
		return scheduling.Job{Release: release, Prep: prep, Exec: exec, Resources: resources}
	}
	bySet := func(in *scheduling.Instance) int64 { return incompatible(in, 0) }
	type jobs = []scheduling.Job
	for _, c := range []struct {
		name     string
		bound    func(*scheduling.Instance) int64
		machines int
		jobs     jobs
	}{
		{"late jobs", released, 2, jobs{job(0, 1, 0), job(9, 1, 1), job(9, 1, 1), job(9, 1, 1), job(9, 1, 1)}},
		{"staggered starts and ends", forcedIdle, 2, slices.Repeat(jobs{job(0, 2, 5, 0)}, 4)},
		{"no resource in common", bySet, 3, jobs{job(0, 4, 1, 0, 1), job(0, 4, 1, 1, 2), job(0, 4, 1, 0, 2), job(0, 3, 1, 3)}},
		{"long executions", bySet, 3, jobs{job(0, 3, 9, 0), job(0, 3, 9, 0), job(0, 1, 1, 0)}},
		{"odd cycle", fractional, 5, slices.Repeat(jobs{job(0, 1, 0, 0, 1), job(0, 1, 0, 1, 2), job(0, 1, 0, 2, 3), job(0, 1, 0, 3, 4), job(0, 1, 0, 0, 4)}, 2)},
	} {
		in := &scheduling.Instance{Machines: c.machines, Jobs: c.jobs, Resources: make([]string, 5)}
		if got, want := c.bound(in), schedtest.Optimum(in); got != want || got <= paper(in) && c.name != "no resource in common" {
			t.Errorf("%s: bound %d, want the optimum %d, above the paper's %d", c.name, got, want, paper(in))
		}
	}
}

// everyPair reports whether all pairs in a bit set of jobs conflict, or all do not.
func everyPair(in *scheduling.Instance, set uint, conflict bool) bool {
	for a := range int32(len(in.Jobs)) {
		for b := range a {
			if set>>a&(set>>b)&1 == 1 && conflicts.Exclude(in, a, b) != conflict {
				return false
			}
		}
	}
	return true
}

func TestHeaviestSetMatchesEnumeration(t *testing.T) {
	random := seeds.Stream(2)
	for range 400 {
		in := schedtest.Random(random, 11)
		weigh := func(set uint) (prep int64) {
			for j, job := range in.Jobs {
				if len(job.Resources) > 0 || in.Conflicts != nil {
					prep += job.Prep * int64(set>>j&1)
				}
			}
			return prep
		}
		var want int64
		for set := range uint(1) << len(in.Jobs) {
			if everyPair(in, set, true) {
				want = max(want, weigh(set))
			}
		}
		var got uint
		for _, j := range heaviestSet(in, 0) {
			got |= 1 << j
		}
		if !everyPair(in, got, true) || weigh(got) != want {
			t.Fatalf("set %b weighs %d, want pairwise conflicting jobs of weight %d in %+v", got, weigh(got), want, in)
		}
	}
}

// The reference lists every column, with a row a job, and uses gonum's simplex.
func TestFractionalMatchesTheWholeProgramme(t *testing.T) {
	random := seeds.Stream(3)
	for range 150 {
		in := schedtest.Random(random, 6)
		n, machines := len(in.Jobs), min(in.Machines, len(in.Jobs))
		demand := make([]float64, n+1)
		for j, job := range in.Jobs {
			demand[j] = float64(job.Prep)
			demand[n] += float64(job.Exec)
			if len(job.Resources) == 0 && in.Conflicts == nil {
				demand[j], demand[n] = 0, demand[n]+demand[j]
			}
		}
		var costs, columns []float64
		for set := range uint(1) << n {
			if size := bits.OnesCount(set); size <= machines && everyPair(in, set, false) {
				for j := range n {
					columns = append(columns, float64(set>>j&1))
				}
				costs, columns = append(costs, 1), append(columns, float64(machines-size))
			}
		}
		for row := range demand {
			surplus := make([]float64, n+1)
			surplus[row] = -1
			costs, columns = append(costs, 0), append(columns, surplus...)
		}
		want, _, err := lp.Simplex(costs, mat.NewDense(len(costs), n+1, columns).T(), demand, 1e-9, nil)
		weighting, got := Fractional(in, func(int) bool { return true }), 0.0
		for j, job := range in.Jobs {
			got += float64(weighting.Prep[j]*job.Prep+weighting.Exec*job.Exec) / float64(weighting.Capacity)
		}
		if err != nil || math.Abs(got-want) > 1e-3 {
			t.Fatalf("value %v, want %v (error %v) for %+v", got, want, err, in)
		}
	}
}

func TestThresholdsFindALighterSetThatBinds(t *testing.T) {
	// The first three jobs are the heaviest set, but the last three, which share no resource, come late.
	in := &scheduling.Instance{Machines: 6, Resources: make([]string, 4), Jobs: []scheduling.Job{
		{Prep: 5, Resources: []int32{3}}, {Prep: 5, Resources: []int32{3}}, {Prep: 5, Resources: []int32{3}},
		{Release: 9, Prep: 4, Resources: []int32{0, 1}}, {Release: 9, Prep: 4, Resources: []int32{1, 2}}, {Release: 9, Prep: 4, Resources: []int32{0, 2}},
	}}
	if got, want := thresholds(in), schedtest.Optimum(in); got != want || got <= incompatible(in, 0) {
		t.Errorf("bound %d, want the optimum %d, above the heaviest set's %d", got, want, incompatible(in, 0))
	}
}

func generated(seed int64, m, n, k int, density string) *scheduling.Instance {
	cell := params.Values{"m": strconv.Itoa(m), "n": strconv.Itoa(n), "k": strconv.Itoa(k), "times": "10-50", "density": density}
	return generators.Preparation.Generate(cell, seeds.Stream(seed)).(*scheduling.Instance)
}

func BenchmarkBest(b *testing.B) {
	for _, size := range []struct{ n, k int }{{10, 2}, {500, 7}, {500, 30}, {100_000, 7}, {100_000, 30}} {
		b.Run(fmt.Sprintf("n=%d,k=%d", size.n, size.k), func(b *testing.B) {
			in := generated(1, 5, size.n, size.k, "0.5")
			for b.Loop() {
				best(in)
			}
		})
	}
}

// BenchmarkFractional reports how often the LP beats the best bound, on a new instance each time.
func BenchmarkFractional(b *testing.B) {
	for _, c := range []struct {
		k       int
		density string
	}{{7, "0.5"}, {20, "0.2"}} {
		b.Run(fmt.Sprintf("k=%d,density=%s", c.k, c.density), func(b *testing.B) {
			var seed, wins int64
			for b.Loop() {
				seed++
				if in := generated(seed, 10, 100, c.k, c.density); fractional(in) > best(in) {
					wins++
				}
			}
			b.ReportMetric(100*float64(wins)/float64(seed), "%stronger")
		})
	}
}
