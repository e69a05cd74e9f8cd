package scheduling_test

import (
	"math/rand/v2"
	"testing"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/schedtest"
)

// feasibleByPairs states the constraints as the paper does, for every pair of jobs.
func feasibleByPairs(in *scheduling.Instance, schedule scheduling.Schedule) bool {
	overlap := func(a, lengthA, b, lengthB int64) bool { return max(a, b) < min(a+lengthA, b+lengthB) }
	for a, x := range in.Jobs {
		if schedule[a].Start < x.Release || schedule[a].Machine < 0 || schedule[a].Machine >= in.Machines {
			return false
		}
		for b, y := range in.Jobs[:a] {
			if schedule[a].Machine == schedule[b].Machine && overlap(schedule[a].Start, x.Length(), schedule[b].Start, y.Length()) ||
				in.Conflict(a, b) && overlap(schedule[a].Start, x.Prep, schedule[b].Start, y.Prep) {
				return false
			}
		}
	}
	return true
}

func TestCheckAgreesWithThePairwiseDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	verdicts := map[bool]int{}
	for range 20_000 {
		in := schedtest.Random(random, 5)
		schedule := make(scheduling.Schedule, len(in.Jobs))
		var makespan int64
		for j := range schedule {
			schedule[j] = scheduling.Slot{Machine: random.IntN(in.Machines), Start: random.Int64N(50) - 1}
			if random.IntN(50) == 0 {
				schedule[j].Machine = []int{-1, in.Machines}[random.IntN(2)]
			}
			makespan = max(makespan, schedule[j].Start+in.Jobs[j].Length())
		}
		score, err := in.Check(schedule)
		want := feasibleByPairs(in, schedule)
		if verdicts[want]++; want != (err == nil) || want && score.Objective != float64(makespan) {
			t.Fatalf("Check gave %v, %v; feasible is %v\n%+v\n%v", score, err, want, in, schedule)
		}
	}
	if verdicts[true] < 2000 || verdicts[false] < 2000 {
		t.Errorf("the draws are one-sided: %v", verdicts)
	}
}

func TestCheckRefusesAStartThatWouldOverflow(t *testing.T) {
	in := &scheduling.Instance{Machines: 1, Jobs: []scheduling.Job{{Prep: 5, Exec: 5}}}
	for _, schedule := range []scheduling.Schedule{{{Start: 1<<63 - 3}}, {}, {{}, {}}} {
		if score, err := in.Check(schedule); err == nil {
			t.Errorf("%v passed with %v", schedule, score)
		}
	}
}
