package stats

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Sample summarises independent values.
type Sample struct {
	N        int
	Mean     float64 // NaN when N is 0
	Variance float64 // unbiased; 0 when N is below 2
}

// Summarise returns the size, mean and variance of values.
func Summarise(values []float64) Sample {
	sample := Sample{N: len(values)}
	sample.Mean, sample.Variance = stat.MeanVariance(values, nil)
	if sample.N < 2 || sample.Variance < 0 {
		sample.Variance = 0
	}
	return sample
}

// Interval returns Student's confidence interval for the mean, at a confidence
// such as 0.95. With fewer than two values it is unbounded.
func (s Sample) Interval(confidence float64) (low, high float64) {
	if s.N < 2 {
		return math.Inf(-1), math.Inf(1)
	}
	half := student(float64(s.N-1)).Quantile((1+confidence)/2) * math.Sqrt(s.Variance/float64(s.N))
	return s.Mean - half, s.Mean + half
}

// Welch returns the two-sided p-value of Welch's t-test that two means differ by
// no more than slack. It is 1 when either sample has fewer than two values.
func Welch(a, b Sample, slack float64) float64 {
	gap := math.Abs(a.Mean-b.Mean) - slack
	if a.N < 2 || b.N < 2 || gap <= 0 {
		return 1
	}
	errorA, errorB := a.Variance/float64(a.N), b.Variance/float64(b.N)
	if errorA+errorB == 0 {
		return 0
	}
	shareA := errorA / (errorA + errorB)
	freedom := 1 / (shareA*shareA/float64(a.N-1) + (1-shareA)*(1-shareA)/float64(b.N-1))
	return twoSidedT(gap/math.Sqrt(errorA+errorB), freedom)
}

func student(freedom float64) distuv.StudentsT { return distuv.StudentsT{Sigma: 1, Nu: freedom} }

func twoSidedT(t, freedom float64) float64 { return 2 * student(freedom).Survival(math.Abs(t)) }
