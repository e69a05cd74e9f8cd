package bounds

import (
	"testing"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/schedtest"
	"schedlab/internal/seeds"
)

func independentJobs(machines int, lengths ...int64) *scheduling.Instance {
	in := &scheduling.Instance{Machines: machines}
	for _, length := range lengths {
		in.Jobs = append(in.Jobs, scheduling.Job{Exec: length})
	}
	return in
}

func TestPackingBeatsTheEvenShare(t *testing.T) {
	for name, c := range map[string]struct {
		in   *scheduling.Instance
		want int64
	}{
		"a machine each":        {independentJobs(3, 4, 9), 9},
		"one machine runs 3":    {independentJobs(2, 10, 10, 10, 10, 10), 30},
		"two machines run 3":    {independentJobs(3, 13, 13, 12, 12, 11, 11, 10, 10), 33},
		"pairs":                 {independentJobs(2, 16, 10, 10, 10), 26},
		"the long job is alone": {independentJobs(2, 20, 5, 5, 5, 5, 4), 24},
	} {
		if got := packing(c.in); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}

func TestPackingNeverExceedsTheOptimum(t *testing.T) {
	random := seeds.Stream(1)
	for range 1500 {
		lengths, shortest := make([]int64, 1+random.IntN(7)), random.Int64N(3)*random.Int64N(15)
		for j := range lengths {
			lengths[j] = shortest + random.Int64N(20)
		}
		in := independentJobs(1+random.IntN(4), lengths...)
		if got, optimum := packing(in), schedtest.Optimum(in); got > optimum || got < load(in) {
			t.Fatalf("%v on %d machines: the bound is %d, the optimum %d", lengths, in.Machines, got, optimum)
		}
	}
}
