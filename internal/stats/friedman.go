package stats

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
)

// Ranking is the outcome of Friedman's test. Its methods are the post-hoc tests.
type Ranking struct {
	Blocks    int
	MeanRanks []float64 // a treatment each; rank 1 is the least value of a block
	Statistic float64   // chi-squared, corrected for ties
	P         float64   // 1 when every block is one tie

	residual float64 // squared distances of the ranks from their treatment's mean, summed
}

// Friedman tests whether k treatments (solvers) rank alike over n blocks
// (instances), in O(nk log k) time. It needs at least one block, and each block
// holds one value a treatment.
//
// Source: Conover, Practical Nonparametric Statistics (1999), section 5.8.
func Friedman(blocks [][]float64) Ranking {
	n, k := float64(len(blocks)), float64(len(blocks[0]))
	centre := (k + 1) / 2
	sums := make([]float64, len(blocks[0])) // of ranks less the centre
	var total, between float64
	for _, block := range blocks {
		for treatment, rank := range midranks(block) {
			sums[treatment] += rank - centre
			total += (rank - centre) * (rank - centre)
		}
	}
	ranking := Ranking{Blocks: len(blocks), P: 1}
	for _, sum := range sums {
		ranking.MeanRanks = append(ranking.MeanRanks, centre+sum/n)
		between += sum * sum
	}
	ranking.residual = max(0, total-between/n)
	if total > 0 {
		ranking.Statistic = (k - 1) * between / total
		ranking.P = distuv.ChiSquared{K: k - 1}.Survival(ranking.Statistic)
	}
	return ranking
}

// Conover returns the two-sided p-value of Conover's test that treatments a and
// b rank alike, as F-race uses it. It is not corrected for multiple comparisons:
// use it after a significant Friedman test, or pass the p-values to Holm.
func (r Ranking) Conover(a, b int) float64 {
	gap := math.Abs(r.MeanRanks[a] - r.MeanRanks[b])
	if gap == 0 || r.Blocks < 2 {
		return 1
	}
	freedom := float64((r.Blocks - 1) * (len(r.MeanRanks) - 1))
	return twoSidedT(gap/math.Sqrt(2*r.residual/(float64(r.Blocks)*freedom)), freedom)
}

// Nemenyi returns the p-value of Nemenyi's test that treatments a and b rank
// alike. It is corrected for comparing all pairs, and conservative under ties.
func (r Ranking) Nemenyi(a, b int) float64 {
	return rangeExceeds(math.Abs(r.MeanRanks[a]-r.MeanRanks[b])/r.rankError(), len(r.MeanRanks))
}

// CriticalDifference returns the gap in mean rank at which Nemenyi gives alpha.
func (r Ranking) CriticalDifference(alpha float64) float64 {
	low, high := 0.0, 20.0
	for high-low > 1e-9 {
		if middle := (low + high) / 2; rangeExceeds(middle, len(r.MeanRanks)) > alpha {
			low = middle
		} else {
			high = middle
		}
	}
	return high * r.rankError()
}

func (r Ranking) rankError() float64 {
	k := float64(len(r.MeanRanks))
	return math.Sqrt(k * (k + 1) / (12 * float64(r.Blocks)))
}

// rangeExceeds is the probability that k standard normal values span more than width.
func rangeExceeds(width float64, k int) float64 {
	normal, others := distuv.UnitNormal, float64(k-1)
	// The greatest value is z, and not all the others lie within width of it.
	density := func(z float64) float64 {
		below := normal.CDF(z)
		notAllNear := -math.Expm1(others * math.Log1p(-normal.CDF(z-width)/below))
		return float64(k) * normal.Prob(z) * math.Pow(below, others) * notAllNear
	}
	// Whatever the width, the density has its mass near half of it.
	return min(1, quad.Fixed(density, width/2-9, width/2+9, 200, nil, 0))
}
