package gate

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat/combin"
)

// rankTest is a one-sided rank-sum test with a stratum for each instance: runs
// are ranked against the baseline's runs on the same instance only. If a solver
// is unchanged, any of an instance's runs were as likely to be the new ones.
//
// The p-value is Chernoff's bound on the tail of that permutation distribution,
// from its exact moment generating function. The normal approximation would be
// too small far out in the tail when most runs tie, which is where the gate
// works. The bound is never too small, and is exact when every new run is worse
// than every old one. It takes O(n²) time for an instance with n runs.
type rankTest struct {
	strata []stratum
	sum    float64 // of the new runs' ranks
}

type stratum struct {
	ranks []float64 // of all its runs, centred on zero
	drawn int       // how many of them are new
}

// add ranks the costs of one instance's runs.
func (t *rankTest) add(before, now []float64) {
	ranks := slices.Concat(before, now)
	sorted := slices.Sorted(slices.Values(ranks))
	if len(before) == 0 || len(now) == 0 || sorted[0] == sorted[len(sorted)-1] {
		return
	}
	for i, cost := range ranks {
		below := sort.SearchFloat64s(sorted, cost)
		above := len(sorted) - sort.SearchFloat64s(sorted, math.Nextafter(cost, math.Inf(1)))
		ranks[i] = float64(below-above) / 2
		if i >= len(before) {
			t.sum += ranks[i]
		}
	}
	t.strata = append(t.strata, stratum{ranks, len(now)})
}

// pValue bounds the chance that an unchanged solver's runs rank this badly.
func (t *rankTest) pValue() float64 {
	if t.sum <= 0 {
		return 1
	}
	logBound := func(logTilt float64) float64 {
		tilt := math.Exp(logTilt)
		total := -tilt * t.sum
		for _, s := range t.strata {
			total += s.logMoment(tilt)
		}
		return total
	}
	// Every tilt gives a valid bound, and the bound has one minimum.
	low, high := math.Log(1e-6), math.Log(64)
	for high-low > 0.02 {
		if middle := (low + high) / 2; logBound(middle) < logBound(middle+0.001) {
			high = middle
		} else {
			low = middle
		}
	}
	return min(1, math.Exp(logBound(low)))
}

// logMoment is the logarithm of the mean of exp(tilt × rank sum) over all draws.
func (s stratum) logMoment(tilt float64) float64 {
	// sums[k] is the logarithm of that term's total over draws of k of the ranks so far.
	sums := slices.Repeat([]float64{math.Inf(-1)}, s.drawn+1)
	sums[0] = 0
	for i, rank := range s.ranks {
		for k := min(i+1, s.drawn); k > 0; k-- {
			with := sums[k-1] + tilt*rank
			sums[k] = max(sums[k], with) + math.Log1p(math.Exp(-math.Abs(sums[k]-with)))
		}
	}
	return sums[s.drawn] - combin.LogGeneralizedBinomial(float64(len(s.ranks)), float64(s.drawn))
}
