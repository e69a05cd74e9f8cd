package bounds

import (
	"slices"
	"sort"

	"schedlab/internal/problems/scheduling"
)

// packing bounds the makespan by packing the jobs' lengths into m bins, which
// beats the even share when each machine runs few jobs. It takes O(n log n), and
// O(n) more for each capacity that the binary search tries.
func packing(in *scheduling.Instance) int64 {
	jobs := longestFirst(in)
	m := in.Machines
	if len(jobs.lengths) <= m {
		return jobs.lengths[0]
	}
	bound := max(jobs.lengths[0], jobs.crowded(m), jobs.paired(m))
	// Every capacity that fails is a proof, so the search need not be monotone.
	for step := int64(1); step > 0; {
		if jobs.overflow(m, bound+step-1) {
			bound, step = bound+step, 2*step
		} else {
			step /= 2
		}
	}
	return bound
}

// sortedLengths holds job lengths in descending order, with the sum before each position.
type sortedLengths struct{ lengths, before []int64 }

func longestFirst(in *scheduling.Instance) sortedLengths {
	s := sortedLengths{make([]int64, len(in.Jobs)), make([]int64, len(in.Jobs)+1)}
	for j := range in.Jobs {
		s.lengths[j] = in.Jobs[j].Length()
	}
	slices.Sort(s.lengths)
	slices.Reverse(s.lengths)
	for i, length := range s.lengths {
		s.before[i+1] = s.before[i] + length
	}
	return s
}

func (s sortedLengths) sum(from, to int) int64 { return s.before[to] - s.before[from] }

// crowded uses that, of the qm + k longest jobs, some k machines run at least
// k(q + 1), which are at best the shortest of them.
func (s sortedLengths) crowded(m int) (bound int64) {
	for count := m + 1; count <= len(s.lengths); count++ {
		q, k := (count-1)/m, (count-1)%m+1
		bound = max(bound, (s.sum(count-k*(q+1), count)+int64(k)-1)/int64(k))
	}
	return bound
}

// paired uses that, of up to 2m longest jobs, either three share a machine, or
// those that share one are at best paired longest with shortest.
func (s sortedLengths) paired(m int) (bound int64) {
	var pairs int64
	for count := m + 1; count <= min(2*m, len(s.lengths)); count++ {
		pairs = max(pairs, s.lengths[count-1]+s.lengths[2*m-count])
		if count < 3 {
			return pairs
		}
		bound = max(bound, min(pairs, s.sum(count-3, count)))
	}
	return bound
}

// overflow reports whether Martello and Toth's bound L2 needs more than m bins
// of a capacity that holds the longest job. For each short job, the long jobs
// that it cannot join fill a bin each, and the jobs from there to it share the rest.
func (s sortedLengths) overflow(m int, capacity int64) bool {
	long := sort.Search(len(s.lengths), func(i int) bool { return 2*s.lengths[i] <= capacity })
	if long > m {
		return true
	}
	alone := long
	for short := long; short < len(s.lengths); short++ {
		for alone > 0 && s.lengths[alone-1]+s.lengths[short] <= capacity {
			alone--
		}
		if s.sum(alone, short+1) > int64(m-alone)*capacity {
			return true
		}
	}
	return false
}
