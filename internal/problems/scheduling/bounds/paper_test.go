package bounds

import (
	"testing"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/schedtest"
	"schedlab/internal/seeds"
)

func TestPaperBoundNeverExceedsTheOptimum(t *testing.T) {
	random := seeds.Stream(1)
	for range 1500 {
		in := schedtest.Random(random, 6)
		if bound, optimum := paper(in), schedtest.Optimum(in); bound > optimum {
			t.Fatalf("bound %d exceeds the optimum %d of %+v", bound, optimum, in)
		}
	}
}

func TestPaperBoundParts(t *testing.T) {
	type jobs = []scheduling.Job
	job := func(prep, exec int64, resources ...int32) scheduling.Job {
		return scheduling.Job{Prep: prep, Exec: exec, Resources: resources}
	}
	for _, c := range []struct {
		name string
		jobs jobs
		want int64
	}{
		{"mean load, rounded up", jobs{job(1, 2), job(1, 2), job(1, 2), job(1, 3)}, 5},
		{"a late job", jobs{job(1, 1), {Prep: 1, Exec: 2, Release: 9}}, 12},
		{"one resource", jobs{job(4, 3, 0), job(5, 2, 0), job(6, 1, 1)}, 11},
		{"instant preparations hold nothing", jobs{job(4, 3, 0), job(5, 2, 0), job(0, 1, 0)}, 11},
		{"a triangle that no one resource covers", jobs{job(4, 1, 0, 1), job(5, 2, 1, 2), job(6, 3, 0, 2)}, 16},
	} {
		in := &scheduling.Instance{Machines: 3, Jobs: c.jobs, Resources: []string{"a", "b", "c"}}
		if got := paper(in); got != c.want {
			t.Errorf("%s: got %d, want %d", c.name, got, c.want)
		}
	}
}
