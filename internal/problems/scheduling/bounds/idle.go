package bounds

import (
	"cmp"
	"slices"

	"schedlab/internal/problems/scheduling"
)

// The bounds here add to the total work the time for which machines must stand
// idle before their first job or after their last. They may assume that every
// machine gets a job: moving one to an unused machine delays nothing.

// released bounds the makespan by each job alone, and by each set of the latest
// jobs, which occupy no machine before their m earliest release times.
func released(in *scheduling.Instance) (bound int64) {
	var late []*scheduling.Job
	for j := range in.Jobs {
		job := &in.Jobs[j]
		bound = max(bound, job.Release+job.Length())
		if job.Release > 0 && job.Length() > 0 {
			late = append(late, job)
		}
	}
	slices.SortFunc(late, func(a, b *scheduling.Job) int { return cmp.Compare(b.Release, a.Release) })
	var work, idle int64
	for i, job := range late {
		work += job.Length()
		idle += job.Release
		if i >= in.Machines {
			idle -= late[i-in.Machines].Release
		}
		bound = max(bound, ceilDiv(work+idle, int64(in.Machines)))
	}
	return bound
}

// forcedIdle counts the idle time that conflicts and release times force. It
// splits the jobs into groups that are prepared one at a time. The machines'
// first jobs then start no earlier than if each group ran its shortest
// preparations first, and their last jobs are staggered likewise.
func forcedIdle(in *scheduling.Instance) int64 {
	var work int64
	var releases, starts, ends []int64
	for j := range in.Jobs {
		if job := &in.Jobs[j]; job.Length() > 0 {
			work += job.Length()
			releases = append(releases, job.Release)
		}
	}
	if len(releases) < in.Machines {
		return 0
	}
	for _, group := range groups(in) {
		first := &in.Jobs[group[0]]
		earliest, shortest, longest := first.Release, first.Exec, first.Exec
		preps := make([]int64, len(group))
		for i, j := range group {
			job := &in.Jobs[j]
			earliest, shortest, longest = min(earliest, job.Release), min(shortest, job.Exec), max(longest, job.Exec)
			preps[i] = job.Prep
		}
		var wait int64
		for _, prep := range smallest(preps, in.Machines) {
			starts = append(starts, earliest+wait)
			ends = append(ends, max(0, shortest+wait-longest))
			wait += prep
		}
	}
	releases, starts, ends = smallest(releases, in.Machines), smallest(starts, in.Machines), smallest(ends, in.Machines)
	// The sum can pass 2^63, so it is divided term by term.
	machines := int64(in.Machines)
	var share int64
	for i := range in.Machines {
		idle := max(releases[i], starts[i]) + ends[i]
		share, work = share+idle/machines, work+idle%machines
	}
	return share + ceilDiv(work, machines)
}

// groups splits the jobs that take time into sets of pairwise conflicting ones.
// A job goes with the other users of its most popular resource.
func groups(in *scheduling.Instance) [][]int {
	users := make([]int, len(in.Resources))
	for j := range in.Jobs {
		for _, r := range in.Jobs[j].Resources {
			users[r]++
		}
	}
	byResource := make([][]int, len(in.Resources))
	var alone [][]int
	for j := range in.Jobs {
		switch job := &in.Jobs[j]; {
		case job.Prep > 0 && len(job.Resources) > 0:
			r := slices.MaxFunc(job.Resources, func(a, b int32) int { return users[a] - users[b] })
			byResource[r] = append(byResource[r], j)
		case job.Length() > 0:
			alone = append(alone, []int{j})
		}
	}
	return append(alone, slices.DeleteFunc(byResource, func(group []int) bool { return group == nil })...)
}

// smallest sorts values and returns the first count of them, or all.
func smallest(values []int64, count int) []int64 {
	slices.Sort(values)
	return values[:min(count, len(values))]
}

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }
