package auto

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/conflicts"
	"schedlab/internal/solvers/shop"
)

// part is a stretch of the schedule that is searched by itself. Most instances
// are one part; large ones are several, so that a move costs the same at any size.
type part struct {
	order []int32
	last  bool
	built bool // whether the beam search has ordered it
}

const partJobs = 1000

// split deals the jobs into parts that each resemble the whole instance, or, if
// release times matter, into parts that follow the given schedule.
func split(in *scheduling.Instance, s *shop.Shop, schedule scheduling.Schedule) []part {
	jobs := slices.Clone(s.Timed)
	slices.SortFunc(jobs, func(a, b int32) int {
		return cmp.Or(cmp.Compare(schedule[a].Start, schedule[b].Start), cmp.Compare(a, b))
	})
	parts := make([]part, max(1, len(jobs)/partJobs))
	parts[len(parts)-1].last = true
	if len(parts) == 1 || s.LastRelease > schedule[jobs[len(jobs)/len(parts)]].Start {
		for i, j := range jobs {
			p := &parts[i*len(parts)/len(jobs)]
			p.order = append(p.order, j)
		}
		return parts
	}
	classes := conflicts.Classify(in).Of
	slices.SortFunc(jobs, func(a, b int32) int {
		if classes[a] != classes[b] {
			return cmp.Compare(classes[a], classes[b])
		}
		return cmp.Or(cmp.Compare(s.Jobs[a].Prep, s.Jobs[b].Prep), cmp.Compare(a, b))
	})
	for i, j := range jobs {
		// Dealing back and forth evens out the times.
		p := i % (2 * len(parts))
		p = min(p, 2*len(parts)-1-p)
		parts[p].order = append(parts[p].order, j)
	}
	return parts
}

// company says, for each job of a part, which others it can be prepared with.
type company struct {
	// hardness is -log of the share of the part that a job is compatible with.
	// With independent resources, that is proportional to how many it needs.
	hardness []float64
	friends  [][]int32 // the hardest of those jobs, hardest first
}

const mostFriends = 64

// meet fills in the entries of the given jobs.
func (c *company) meet(in *scheduling.Instance, jobs []int32) {
	for i, row := range conflicts.Among(in, jobs) {
		compatible := len(jobs)
		for _, word := range row {
			compatible -= bits.OnesCount64(word)
		}
		c.hardness[jobs[i]] = math.Log((float64(len(jobs)) + 0.5) / (float64(compatible) + 0.5))
	}
	jobs = slices.Clone(jobs)
	slices.SortFunc(jobs, func(a, b int32) int { return cmp.Or(cmp.Compare(c.hardness[b], c.hardness[a]), cmp.Compare(a, b)) })
	all := make([]int32, 0, len(jobs)*mostFriends)
	for i, row := range conflicts.Among(in, jobs) {
		friends := all[len(all):]
		for w, word := range row {
			for word = ^word; word != 0 && len(friends) < mostFriends; word &= word - 1 {
				if other := w*64 + bits.TrailingZeros64(word); other != i && other < len(jobs) {
					friends = append(friends, jobs[other])
				}
			}
		}
		c.friends[jobs[i]], all = friends, all[:len(all)+len(friends)]
	}
}
