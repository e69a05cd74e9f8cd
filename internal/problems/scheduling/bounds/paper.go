package bounds

import (
	"cmp"
	"math"
	"slices"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/conflicts"
)

// paper reconstructs the bound of Labbi and Boudhar's tables, which their paper
// does not state. It is the largest of the mean load, the end of any one job,
// and the time taken by jobs that must be prepared in turn: those of each
// resource, and a set chosen by the greedy rule GWMIN. It takes near-linear time.
func paper(in *scheduling.Instance) int64 {
	bound := load(in)
	byResource := make([]inTurn, len(in.Resources))
	for j := range in.Jobs {
		job := &in.Jobs[j]
		bound = max(bound, job.Release+job.Length())
		for _, r := range conflicts.Held(job) {
			byResource[r].add(job)
		}
	}
	for _, jobs := range byResource {
		bound = max(bound, jobs.end())
	}
	return max(bound, gwmin(in).end())
}

// inTurn sums up jobs of which no two can be prepared at the same time.
type inTurn struct {
	prep, firstRelease, leastExec int64
}

// add takes in a job whose preparation takes time.
func (t *inTurn) add(job *scheduling.Job) {
	if t.prep == 0 {
		t.firstRelease, t.leastExec = math.MaxInt64, math.MaxInt64
	}
	t.prep += job.Prep
	t.firstRelease = min(t.firstRelease, job.Release)
	t.leastExec = min(t.leastExec, job.Exec)
}

func (t inTurn) end() int64 { return t.firstRelease + t.prep + t.leastExec }

// gwmin repeatedly takes the job with the largest preparation time ÷ (compatible
// jobs left + 1), and discards the jobs compatible with it. The rest of that
// job's class can then never be discarded, so it works on whole classes.
func gwmin(in *scheduling.Instance) inTurn {
	classes := conflicts.Classify(in)
	longest := make([]int64, len(classes.First))
	for j, class := range classes.Of {
		longest[class] = max(longest[class], in.Jobs[j].Prep)
	}
	candidates := gwminCandidates(in, classes, longest)
	firsts, left := make([]int32, len(candidates)), make([]int32, len(candidates))
	for i, class := range candidates {
		firsts[i], left[i] = classes.First[class], int32(i)
	}
	exclude := conflicts.Among(in, firsts)
	compatible := make([]int64, len(candidates))
	count := func(b int32, sign int64) {
		for _, a := range left {
			if a != b && !exclude.Has(b, a) {
				compatible[a] += sign * int64(classes.Size[candidates[b]])
			}
		}
	}
	for _, b := range left {
		count(b, +1)
	}

	taken := make([]bool, len(classes.First))
	for len(left) > 0 {
		best := slices.MaxFunc(left, func(a, b int32) int {
			return cmp.Compare(longest[candidates[a]]*(compatible[b]+1), longest[candidates[b]]*(compatible[a]+1))
		})
		taken[candidates[best]] = true
		discarded := func(b int32) bool { return b == best || !exclude.Has(best, b) }
		for _, b := range left {
			if discarded(b) {
				count(b, -1)
			}
		}
		left = slices.DeleteFunc(left, discarded)
	}

	var jobs inTurn
	for j, class := range classes.Of {
		if taken[class] {
			jobs.add(&in.Jobs[j])
		}
	}
	return jobs
}

// gwminCandidates lists the classes that can exclude others. As the rule is
// quadratic in them, it keeps only the heaviest when there are many.
func gwminCandidates(in *scheduling.Instance, classes conflicts.Classes, longest []int64) []int32 {
	const most = 2048
	var candidates []int32
	for class, j := range classes.First {
		if job := &in.Jobs[j]; job.Prep > 0 && (len(job.Resources) > 0 || in.Conflicts != nil) {
			candidates = append(candidates, int32(class))
		}
	}
	if len(candidates) <= most {
		return candidates
	}
	weight := func(class int32) int64 { return longest[class] * int64(classes.Size[class]) }
	slices.SortFunc(candidates, func(a, b int32) int { return cmp.Or(cmp.Compare(weight(b), weight(a)), cmp.Compare(a, b)) })
	return candidates[:most]
}
