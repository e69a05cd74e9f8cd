package summary

import (
	"math"
	"slices"
	"strings"
	"testing"

	"schedlab/internal/experiments"
	"schedlab/internal/tuning"
)

func TestTheVerdictClaimsOnlyWhatTheTestShows(t *testing.T) {
	const n = 20
	all := func(deviation float64) []float64 { return slices.Repeat([]float64{deviation}, n) }
	for _, c := range []struct {
		before, after []float64
		want          string
	}{
		{all(2), all(1), "is better than the defaults on 20 unseen instances. Mean deviation from the bound goes from 2.000% to 1.000%, a cut of 50.0%."},
		{all(2), all(3), "No gain: the tuned setting is worse"},
		{all(0), all(3), "goes from 0.000% to 3.000%. It wins on 0"},
		{all(2), slices.Repeat([]float64{1, 2.9}, n/2), "No gain: the tuned setting is not shown to be better"},
		{all(2), append(all(1.9)[1:], 50), "No gain: the tuned setting is not shown to be better"},
		{all(math.Inf(1)), all(1), "better than the defaults on 20 unseen instances. It wins on 20"},
	} {
		winner := &tuning.Candidate{}
		s := newSummary(&tuning.Result{
			Plan:       &tuning.Plan{Test: &experiments.Experiment{Instances: make([]experiments.Instance, n)}},
			Candidates: []*tuning.Candidate{{}, winner}, Winner: winner,
			Test: tuning.Test{Default: tuning.Score{Deviations: c.before}, Tuned: tuning.Score{Deviations: c.after}},
		})
		if got := strings.Join(s.verdict(), " "); !strings.Contains(got, c.want) {
			t.Errorf("%v to %v: %s", c.before, c.after, got)
		}
	}
}
