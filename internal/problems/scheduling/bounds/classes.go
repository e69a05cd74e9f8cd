package bounds

import (
	"cmp"
	"math/bits"
	"slices"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/conflicts"
)

// class is a set of jobs that conflict with each other and with the same other jobs.
type class struct {
	jobs      []int
	prep      int64 // their total preparation time
	conflicts int   // with how many classes
}

// classGraph returns the heaviest classes, at most limit, and their conflict
// graph. Those with most conflicts come first, which is the order in which
// greedy independent sets cover them best.
func classGraph(in *scheduling.Instance, limit int) ([]class, *scheduling.Graph) {
	found := conflicts.Classify(in)
	classes, jobs := make([]class, len(found.Size)), make([]int, len(in.Jobs))
	for c, size := range found.Size {
		classes[c].jobs, jobs = jobs[:0:size], jobs[size:]
	}
	for j, c := range found.Of {
		if job := &in.Jobs[j]; job.Prep > 0 && (len(job.Resources) > 0 || in.Conflicts != nil) {
			classes[c].jobs = append(classes[c].jobs, j)
			classes[c].prep += job.Prep
		}
	}
	classes = slices.DeleteFunc(classes, func(c class) bool { return c.prep == 0 })
	if len(classes) > limit {
		slices.SortFunc(classes, func(a, b class) int { return cmp.Or(cmp.Compare(b.prep, a.prep), a.jobs[0]-b.jobs[0]) })
		classes = classes[:limit]
	}
	for c, row := range exclusions(in, classes) {
		for _, word := range row {
			classes[c].conflicts += bits.OnesCount64(word)
		}
	}
	slices.SortFunc(classes, func(a, b class) int { return cmp.Or(b.conflicts-a.conflicts, a.jobs[0]-b.jobs[0]) })
	graph := scheduling.NewGraph(len(classes))
	for c, row := range exclusions(in, classes) {
		row[c/64] &^= 1 << (c % 64)
		copy(graph.Row(c), row)
	}
	return classes, graph
}

func exclusions(in *scheduling.Instance, classes []class) conflicts.Matrix {
	firsts := make([]int32, len(classes))
	for c := range classes {
		firsts[c] = int32(classes[c].jobs[0])
	}
	return conflicts.Among(in, firsts)
}
