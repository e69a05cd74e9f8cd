package stats

import (
	"math"

	"gonum.org/v1/gonum/stat/combin"
)

// Fisher returns the two-sided p-value of Fisher's exact test that two counts
// of hits come from the same rate. Like R and SciPy, it sums the probabilities
// of the tables no likelier than the observed one. It needs 0 ≤ hits ≤ trials,
// and takes time linear in the smaller number of trials.
func Fisher(hitsA, trialsA, hitsB, trialsB int) float64 {
	hits := hitsA + hitsB
	logTables := logChoose(trialsA+trialsB, hits)
	probability := func(inA int) float64 {
		return math.Exp(logChoose(trialsA, inA) + logChoose(trialsB, hits-inA) - logTables)
	}
	// The slack keeps rounding from parting tables that are equally likely.
	threshold := probability(hitsA) * (1 + 1e-7)
	var sum float64
	for inA := max(0, hits-trialsB); inA <= min(hits, trialsA); inA++ {
		if p := probability(inA); p <= threshold {
			sum += p
		}
	}
	return min(1, sum)
}

func logChoose(n, k int) float64 { return combin.LogGeneralizedBinomial(float64(n), float64(k)) }

// Exceedance returns the probability that the greatest so many values of two
// samples from one distribution all lie in the first. It needs top ≤ sizeA.
func Exceedance(top, sizeA, sizeB int) float64 {
	return math.Exp(logChoose(sizeA, top) - logChoose(sizeA+sizeB, top))
}
