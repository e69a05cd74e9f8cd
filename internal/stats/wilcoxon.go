package stats

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// exactLimit is the most non-zero differences that get an exact p-value.
const exactLimit = 50

// SignedRank is the outcome of Wilcoxon's signed-rank test.
type SignedRank struct {
	Positive, Zero, Negative int     // how many differences have each sign
	Plus, Minus              float64 // rank sums of the positive and the negative ones
	P                        float64 // two-sided; 1 when every difference is zero
}

// Wilcoxon tests whether paired differences are symmetric about zero.
//
// Zeros are dropped, as in Wilcoxon (1945), and equal sizes share their mean
// rank. Up to 50 non-zero differences, P is exact given those ranks, ties or
// not. Beyond that it is the normal approximation, corrected for ties and for
// continuity as in R's wilcox.test, and the test takes O(n log n) time.
func Wilcoxon(differences []float64) SignedRank {
	var test SignedRank
	sizes := make([]float64, 0, len(differences))
	for _, difference := range differences {
		if difference != 0 {
			sizes = append(sizes, math.Abs(difference))
		}
	}
	ranks := midranks(sizes)
	for _, difference := range differences {
		switch ranked := test.Positive + test.Negative; {
		case difference > 0:
			test.Plus += ranks[ranked]
			test.Positive++
		case difference < 0:
			test.Minus += ranks[ranked]
			test.Negative++
		default:
			test.Zero++
		}
	}
	if len(ranks) <= exactLimit {
		test.P = twoSided(exactTails(ranks, test.Plus))
	} else {
		test.P = twoSided(normalTails(ranks, test.Plus))
	}
	return test
}

// RankBiserial is the effect size: 1 when every non-zero difference is
// positive, -1 when every one is negative, and 0 when they balance.
func (t SignedRank) RankBiserial() float64 {
	if t.Plus == t.Minus {
		return 0
	}
	return (t.Plus - t.Minus) / (t.Plus + t.Minus)
}

// exactTails gives each rank a random sign and returns the probabilities that
// the positive ones sum to at most, and at least, plus.
func exactTails(ranks []float64, plus float64) (atMost, atLeast float64) {
	// Sums are doubled, which makes shared ranks whole.
	ways := make([]float64, len(ranks)*(len(ranks)+1)+1)
	ways[0] = 1
	for _, rank := range ranks {
		step := int(2 * rank)
		for sum := len(ways) - 1; sum >= step; sum-- {
			ways[sum] += ways[sum-step]
		}
	}
	for sum, count := range ways {
		if float64(sum) <= 2*plus {
			atMost += count
		}
		if float64(sum) >= 2*plus {
			atLeast += count
		}
	}
	return math.Ldexp(atMost, -len(ranks)), math.Ldexp(atLeast, -len(ranks))
}

// normalTails approximates exactTails.
func normalTails(ranks []float64, plus float64) (atMost, atLeast float64) {
	var mean, variance float64
	for _, rank := range ranks {
		mean += rank / 2
		variance += rank * rank / 4
	}
	deviation := math.Sqrt(variance)
	// Both tails come from the lower one, which stays accurate far out.
	return distuv.UnitNormal.CDF((plus - mean + 0.5) / deviation), distuv.UnitNormal.CDF((mean - plus + 0.5) / deviation)
}
