package conflicts

import (
	"testing"

	"schedlab/internal/problems/scheduling/schedtest"
	"schedlab/internal/seeds"
)

func TestBulkAnswersMatchPairwiseOnes(t *testing.T) {
	random := seeds.Stream(1)
	for range 100 {
		in := schedtest.Random(random, 150)
		classes := Classify(in)
		matrix, degrees := Among(in, classes.First), Degrees(in, classes)
		for a := range int32(len(in.Jobs)) {
			var degree int64
			for b := range int32(len(in.Jobs)) {
				if a == b {
					continue
				}
				want := Exclude(in, a, b)
				if matrix.Has(classes.Of[a], classes.Of[b]) != want {
					t.Fatalf("jobs %d and %d: the matrix differs from %t in %+v", a, b, want, in)
				}
				if want {
					degree++
				}
			}
			if got := degrees[classes.Of[a]]; got != degree {
				t.Fatalf("job %d excludes %d others, not %d, in %+v", a, degree, got, in)
			}
		}
	}
}
