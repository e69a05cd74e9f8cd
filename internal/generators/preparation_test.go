package generators

import (
	"math"
	"testing"

	"schedlab/internal/params"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/seeds"
)

func TestPreparationFollowsItsCell(t *testing.T) {
	for _, density := range []string{"0", "0.3", "1"} {
		cell := params.Values{"m": "3", "n": "4000", "k": "2", "prep": "1-4", "exec": "50-52", "release": "7-8", "density": density}
		in := Preparation.Generate(cell, seeds.Stream(1)).(*scheduling.Instance)
		drawn, needs := map[[3]int64]bool{}, 0
		for _, job := range in.Jobs {
			if job.Prep < 1 || job.Prep > 4 || job.Exec < 50 || job.Exec > 52 || job.Release < 7 || job.Release > 8 {
				t.Fatalf("%+v is outside %s", job, cell)
			}
			drawn[[3]int64{job.Prep, job.Exec, job.Release}] = true
			needs += len(job.Resources)
		}
		if in.Machines != 3 || len(in.Jobs) != 4000 || len(drawn) != 4*3*2 {
			t.Errorf("%d machines, %d jobs, %d kinds of job", in.Machines, len(in.Jobs), len(drawn))
		}
		p := cell.Real("density")
		if got := float64(needs) / 8000; math.Abs(got-p) > 4*math.Sqrt(p*(1-p)/8000) {
			t.Errorf("density %v, want %v", got, p)
		}
	}
}
