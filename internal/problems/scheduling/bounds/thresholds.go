package bounds

import (
	"slices"

	"schedlab/internal/problems/scheduling"
)

// Thresholds seeks an incompatible set anew among the jobs released after some
// time, and among those executed for longer than some time, since the heaviest
// set of all may begin or end too early to be the one that binds. It returns
// known if it proves no more. It tries fewer thresholds on larger instances,
// and stops when proceed, which it calls before each, returns false.
func Thresholds(in *scheduling.Instance, known int64, proceed func() bool) int64 {
	tries := min(24, 8000/len(in.Jobs))
	releases, execs := make([]int64, len(in.Jobs)), make([]int64, len(in.Jobs))
	for j := range in.Jobs {
		releases[j], execs[j] = in.Jobs[j].Release, in.Jobs[j].Exec
	}
	// The subset keeps every job's index, for the graph's sake. Those left out need no preparation.
	subset := *in
	subset.Jobs = slices.Clone(in.Jobs)
	for _, times := range [][]int64{releases, execs} {
		for _, threshold := range someThresholds(times, tries) {
			if !proceed() {
				return known
			}
			for j := range subset.Jobs {
				if subset.Jobs[j].Prep = in.Jobs[j].Prep; times[j] < threshold {
					subset.Jobs[j].Prep = 0
				}
			}
			known = max(known, incompatible(&subset, known))
		}
	}
	return known
}

// someThresholds picks up to count of the values but the least, more densely among the low ones.
func someThresholds(values []int64, count int) (thresholds []int64) {
	distinct := slices.Compact(slices.Sorted(slices.Values(values)))[1:]
	if len(distinct) <= count {
		return distinct
	}
	for i := range count {
		thresholds = append(thresholds, distinct[i+(len(distinct)-count)*i*i/(count*count)])
	}
	return thresholds
}
