package scheduling_test

import (
	"testing"

	"schedlab/internal/problems/scheduling/schedtest"
	"schedlab/internal/seeds"
)

func TestConflictGraphMatchesConflict(t *testing.T) {
	random := seeds.Stream(1)
	for range 60 {
		in := schedtest.Random(random, 140)
		graph := in.ConflictGraph()
		for a := range in.Jobs {
			degree := 0
			for b := range in.Jobs {
				want := a != b && in.Conflict(a, b)
				if graph.Has(a, b) != want {
					t.Fatalf("jobs %d and %d: joined is %t, want %t", a, b, !want, want)
				}
				if want {
					degree++
				}
			}
			if got := graph.Degree(a); got != degree {
				t.Fatalf("job %d has degree %d, want %d", a, got, degree)
			}
		}
	}
}
