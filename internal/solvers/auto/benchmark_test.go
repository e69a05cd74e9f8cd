package auto

import (
	"math/rand/v2"
	"testing"
	"time"

	"schedlab/internal/params"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/schedtest"
	"schedlab/internal/seeds"
	"schedlab/internal/solvers"
	"schedlab/internal/solvers/exact"
)

// BenchmarkOneSecond solves a new instance each time, and reports the mean gap to the bound.
func BenchmarkOneSecond(b *testing.B) {
	for _, cell := range []params.Values{
		{"m": "5", "n": "500", "k": "5"},
		{"m": "5", "n": "500", "k": "7"},
		{"m": "10", "n": "1000", "k": "7"},
		{"m": "10", "n": "1000", "k": "12"},
		{"m": "3", "n": "500", "k": "7"},
		{"m": "5", "n": "200", "k": "5", "release": "0-3000"},
		{"m": "10", "n": "300", "k": "20", "density": "0.2"},
		{"m": "5", "n": "100000", "k": "7"},
	} {
		b.Run(cell.String(), func(b *testing.B) {
			var runs, gaps, proved float64
			for b.Loop() {
				runs++
				got := solveWithin(b, generated(int64(runs), cell), solvers.Limits{Time: time.Second})
				gaps += float64(got.Makespan-got.Bound) / float64(got.Bound)
				if got.Makespan == got.Bound {
					proved++
				}
			}
			b.ReportMetric(100*gaps/runs, "%gap")
			b.ReportMetric(100*proved/runs, "%proved")
		})
	}
}

func twelveJobs(random *rand.Rand) *scheduling.Instance {
	oneOf := func(values ...string) string { return values[random.IntN(len(values))] }
	return generated(random.Int64(), params.Values{
		"n": "12", "m": oneOf("2", "3", "4", "5", "10"), "k": oneOf("1", "2", "5", "7", "12"),
		"times": oneOf("1-10", "10-50", "50-100", "1-1000", "1000-1100"),
	})
}

// BenchmarkTwelveJobs proves a new instance optimal each time, and reports the slowest.
func BenchmarkTwelveJobs(b *testing.B) {
	for _, algorithm := range []solvers.Algorithm{Algorithm, exact.Algorithm} {
		b.Run(algorithm.Name, func(b *testing.B) {
			random, slowest := seeds.Stream(1), time.Duration(0)
			for b.Loop() {
				got := schedtest.Solve(b, algorithm, twelveJobs(random), schedtest.Call{})
				slowest = max(slowest, got.Budget.Elapsed())
			}
			b.ReportMetric(slowest.Seconds(), "slowest-s")
		})
	}
}
