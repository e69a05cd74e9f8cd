// Package schedtest gives tests their scheduling instances and true optima.
package schedtest

import (
	"context"
	"math/rand/v2"
	"strconv"
	"testing"

	"schedlab/internal/params"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/enumerate"
	"schedlab/internal/seeds"
	"schedlab/internal/solvers"
)

// Random draws an instance of up to maxJobs jobs. Some draws have zero times,
// release times, a graph, more machines than jobs, or over 64 resources.
func Random(random *rand.Rand, maxJobs int) *scheduling.Instance {
	sometimes := func() bool { return random.IntN(4) == 0 }
	in := &scheduling.Instance{Machines: 1 + random.IntN(4), Jobs: make([]scheduling.Job, 1+random.IntN(maxJobs))}
	resources, density := random.IntN(5), random.Float64()
	if random.IntN(8) == 0 {
		resources, density = 70, 0.1
	}
	for r := range resources {
		in.Resources = append(in.Resources, "r"+strconv.Itoa(r))
	}
	shortest, spread, released := int64(1), 2+random.Int64N(12), sometimes()
	if sometimes() {
		shortest = 0
	}
	for j := range in.Jobs {
		job := &in.Jobs[j]
		job.Prep, job.Exec = shortest+random.Int64N(spread), shortest+random.Int64N(spread)
		if released {
			job.Release = random.Int64N(3 * spread)
		}
		for r := range resources {
			if random.Float64() < density {
				job.Resources = append(job.Resources, int32(r))
			}
		}
	}
	if sometimes() {
		in.Conflicts = scheduling.NewGraph(len(in.Jobs))
		for range random.IntN(len(in.Jobs) * len(in.Jobs)) {
			in.Conflicts.Join(random.IntN(len(in.Jobs)), random.IntN(len(in.Jobs)))
		}
	}
	return in
}

// Optimum is the least makespan of up to about 8 jobs.
func Optimum(in *scheduling.Instance) int64 { return enumerate.Optimum(in) }

// Call is a request to Solve.
type Call struct {
	Params params.Values
	Seed   int64
	Bound  int64
	Limits solvers.Limits
}

// Outcome is a checked answer.
type Outcome struct {
	Schedule        scheduling.Schedule
	Makespan, Bound int64
	Budget          *solvers.Budget
}

// Solve runs an algorithm, and fails the test unless its schedule is feasible.
func Solve(tb testing.TB, algorithm solvers.Algorithm, in *scheduling.Instance, call Call) Outcome {
	tb.Helper()
	values, err := algorithm.Params.Resolve(call.Params)
	if err != nil {
		tb.Fatal(err)
	}
	budget, release := solvers.NewBudget(context.Background(), call.Limits)
	defer release()
	result, err := algorithm.Solve(solvers.Task{
		Instance: in, Params: values, Rand: seeds.Stream(call.Seed), Bound: float64(call.Bound), Budget: budget,
	})
	if err != nil {
		tb.Fatalf("%s: %v", algorithm.Name, err)
	}
	score, err := in.Check(result.Solution)
	if err != nil {
		tb.Fatalf("%s gave an infeasible schedule: %v\n%+v", algorithm.Name, err, in)
	}
	return Outcome{result.Solution.(scheduling.Schedule), int64(score.Objective), int64(result.Bound), budget}
}
