package auto

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/conflicts"
)

// company says, for each job of one part, which others it can be prepared with.
type company struct {
	in *scheduling.Instance
	// hardness is -log of the share of the part that a job is compatible with.
	// With independent resources, that is proportional to how many it needs.
	hardness []float64
	friends  [][]int32 // the hardest of those jobs, hardest first
	memory   []int32   // of friends
}

const mostFriends = 64

func newCompany(in *scheduling.Instance) *company {
	return &company{in: in, hardness: make([]float64, len(in.Jobs)), friends: make([][]int32, len(in.Jobs))}
}

// meet fills in the entries of the given jobs, and invalidates the others.
func (c *company) meet(jobs []int32) {
	for i, row := range conflicts.Among(c.in, jobs) {
		compatible := len(jobs)
		for _, word := range row {
			compatible -= bits.OnesCount64(word)
		}
		c.hardness[jobs[i]] = math.Log((float64(len(jobs)) + 0.5) / (float64(compatible) + 0.5))
	}
	jobs = slices.Clone(jobs)
	slices.SortFunc(jobs, func(a, b int32) int { return cmp.Or(cmp.Compare(c.hardness[b], c.hardness[a]), cmp.Compare(a, b)) })
	c.memory = slices.Grow(c.memory[:0], len(jobs)*mostFriends)
	for i, row := range conflicts.Among(c.in, jobs) {
		friends := c.memory[i*mostFriends : i*mostFriends]
		for w, word := range row {
			for word = ^word; word != 0 && len(friends) < mostFriends; word &= word - 1 {
				if other := w*64 + bits.TrailingZeros64(word); other != i && other < len(jobs) {
					friends = append(friends, jobs[other])
				}
			}
		}
		c.friends[jobs[i]] = friends
	}
}
