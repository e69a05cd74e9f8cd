package bounds

import (
	"cmp"
	"math"
	"slices"

	"schedlab/internal/minheap"
	"schedlab/internal/problems/scheduling"
)

// The search for an incompatible set looks at the heaviest classes only, and
// takes a few milliseconds at most.
const (
	cliqueClasses = 2048
	cliqueWork    = 300_000
)

// incompatible bounds the makespan by sets of jobs that must be prepared one
// after another: the users of the busiest resources, and the heaviest set of
// pairwise conflicting jobs. It may return less when it cannot beat known.
func incompatible(in *scheduling.Instance, known int64) int64 {
	var total, release, exec int64
	for j := range in.Jobs {
		job := &in.Jobs[j]
		total += job.Prep
		release, exec = max(release, job.Release), max(exec, job.Exec)
	}
	slack := release + exec
	if total+slack <= known {
		return 0
	}
	// A lighter set cannot beat the known bound, whatever its first and last jobs.
	bound := oneAtATime(in, heaviestSet(in, known-slack))
	for _, users := range busiestResources(in, max(known, bound)-slack) {
		bound = max(bound, oneAtATime(in, users))
	}
	return bound
}

// Critical returns the heaviest set of pairwise conflicting jobs that it can find.
func Critical(in *scheduling.Instance) []int {
	weight := func(jobs []int) (prep int64) {
		for _, j := range jobs {
			prep += in.Jobs[j].Prep
		}
		return prep
	}
	sets := append(busiestResources(in, 0), heaviestSet(in, 0))
	return slices.MaxFunc(sets, func(a, b []int) int { return cmp.Compare(weight(a), weight(b)) })
}

// busiestResources lists the users of the few resources that are held longest, and for more than floor.
func busiestResources(in *scheduling.Instance, floor int64) [][]int {
	const most = 8
	held := make([]int64, len(in.Resources))
	for j := range in.Jobs {
		for _, r := range in.Jobs[j].Resources {
			held[r] += in.Jobs[j].Prep
		}
	}
	var sets [][]int
	for range min(most, len(held)) {
		r := slices.Index(held, slices.Max(held))
		if held[r] <= max(0, floor) {
			break
		}
		held[r] = 0
		var users []int
		for j := range in.Jobs {
			if _, uses := slices.BinarySearch(in.Jobs[j].Resources, int32(r)); uses && in.Jobs[j].Prep > 0 {
				users = append(users, j)
			}
		}
		sets = append(sets, users)
	}
	return sets
}

// heaviestSet returns pairwise conflicting jobs. Their preparation time is the
// greatest possible, unless that is at most floor or a limit cuts the search short.
func heaviestSet(in *scheduling.Instance, floor int64) []int {
	classes, graph := classGraph(in, cliqueClasses)
	search := cliqueSearch{graph: graph, most: len(classes), work: cliqueWork}
	for _, class := range classes {
		search.weights = append(search.weights, class.prep)
	}
	clique, weight := greedyClique(graph, search.weights)
	if search.run(max(floor, weight)); search.best != nil {
		clique = search.best
	}
	var jobs []int
	for _, c := range clique {
		jobs = append(jobs, classes[c].jobs...)
	}
	return jobs
}

// oneAtATime is the least makespan of jobs whose preparations cannot overlap
// but may be interrupted: Jackson's rule, which always prepares the released
// job with the longest execution. It reorders jobs, in O(n log n).
func oneAtATime(in *scheduling.Instance, jobs []int) (makespan int64) {
	slices.SortFunc(jobs, func(a, b int) int { return cmp.Compare(in.Jobs[a].Release, in.Jobs[b].Release) })
	var now int64
	left := make([]int64, len(jobs)) // of each preparation
	ready := make(minheap.Heap, 0, len(jobs))
	for i, j := range jobs {
		job := &in.Jobs[j]
		now, left[i] = max(now, job.Release), job.Prep
		ready.Push(minheap.Item{Key: -job.Exec, Value: int32(i)})
		next := int64(math.MaxInt64)
		if i+1 < len(jobs) {
			next = in.Jobs[jobs[i+1]].Release
		}
		for len(ready) > 0 && now < next {
			prep := &left[ready[0].Value]
			step := min(*prep, next-now)
			if now, *prep = now+step, *prep-step; *prep == 0 {
				exec := -ready.Pop().Key
				makespan = max(makespan, now+exec)
			}
		}
	}
	return makespan
}
