// Package stats holds the tests that compare solvers: on counts, on pairs of
// results and on rankings. Its inputs must be free of NaN.
package stats

import (
	"cmp"
	"slices"
)

// twoSided combines the probabilities of a statistic at most, and at least, the observed one.
func twoSided(atMost, atLeast float64) float64 { return min(1, 2*min(atMost, atLeast)) }

// midranks ranks values from 1 upwards. Equal values share the mean of their ranks.
func midranks(values []float64) []float64 {
	order := ascending(values)
	ranks := make([]float64, len(values))
	for from := 0; from < len(order); {
		to := from + 1
		for to < len(order) && values[order[to]] == values[order[from]] {
			to++
		}
		for _, i := range order[from:to] {
			ranks[i] = float64(from+to+1) / 2
		}
		from = to
	}
	return ranks
}

// ascending lists the indices of values from the least value to the greatest.
func ascending(values []float64) []int {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	return order
}
