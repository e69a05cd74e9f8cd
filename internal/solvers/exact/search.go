package exact

import (
	"cmp"
	"math"
	"slices"

	"schedlab/internal/problems/scheduling/bounds"
	"schedlab/internal/solvers/shop"
)

// Search is a depth-first branch and bound over the orders in which jobs start.
// It takes exponential time. An evaluation is one node.
//
// Write a schedule as its jobs in order of start time, and of rank among equal
// starts. The search meets such lists in lexicographic order, and each rule
// that discards a branch spares the first optimal one:
//
//   - a list is in that order, and each job starts as early as it can;
//   - of identical jobs, the lower rank goes first;
//   - no job waits so long that another would fit whole on its machine before it;
//   - a node is no better than one already explored (see memory).
type Search struct {
	shop    *shop.Shop
	best    *shop.Incumbent
	relaxed *relaxation
	memory  memory
	ranked  []int32 // the timed jobs, most urgent first
	twin    []int32 // the previous identical job, or -1

	// The path from the root. A search that was paused resumes from it.
	path     []node
	order    []int32
	placed   []bool
	earliest []int64 // of each job left, at the newest node
	machines []shop.Machine
	branches []branch
}

// node is a partial schedule. Its untried branches are those from firstBranch
// up to the next node's, the first to try last.
type node struct {
	last        branch // the one that led here
	set         uint64 // of jobs placed; meaningful for up to 64 jobs
	bound       int64
	firstBranch int
}

type branch struct {
	job, rank int32
	start     int64
}

// compare orders branches as a schedule lists them.
func (b branch) compare(other branch) int {
	return cmp.Or(cmp.Compare(b.start, other.start), cmp.Compare(b.rank, other.rank))
}

// New prepares a search that improves best. It bounds nodes with the help of a
// set of pairwise conflicting jobs and of a weighting.
func New(s *shop.Shop, best *shop.Incumbent, critical []int, weighting bounds.Weighting) *Search {
	ranked := slices.Clone(s.Timed)
	slices.SortStableFunc(ranked, func(a, b int32) int {
		return cmp.Or(cmp.Compare(weighting.Prep[b], weighting.Prep[a]), cmp.Compare(s.Jobs[b].Length, s.Jobs[a].Length))
	})
	search := &Search{
		shop: s, best: best, relaxed: newRelaxation(s, critical, weighting), ranked: ranked, twin: twins(s, ranked),
		placed: make([]bool, len(s.Jobs)), earliest: make([]int64, len(s.Jobs)),
		machines: make([]shop.Machine, (len(s.Timed)+1)*s.Machines),
	}
	copy(search.state(0), s.Empty())
	search.open(node{last: branch{rank: -1}, bound: s.LastRelease})
	return search
}

// Run visits up to the given number of nodes, and may be called again. It
// raises the incumbent's bound to the least bound of the branches left.
func (s *Search) Run(nodes int) {
	for nodes > 0 && len(s.path) > 0 {
		depth := len(s.path) - 1
		parent := s.path[depth]
		if len(s.branches) == parent.firstBranch || parent.bound >= s.best.Makespan {
			s.close()
			continue
		}
		if !s.best.Step() {
			break
		}
		next := s.branches[len(s.branches)-1]
		s.branches = s.branches[:len(s.branches)-1]
		copy(s.state(depth+1), s.state(depth))
		s.shop.Place(s.state(depth+1), next.job, next.start)
		s.order, s.placed[next.job] = append(s.order, next.job), true
		s.open(node{last: next, set: parent.set | 1<<next.job, bound: parent.bound})
		nodes--
	}
	bound, end := s.best.Makespan, len(s.branches)
	for _, open := range slices.Backward(s.path) {
		if open.firstBranch < end {
			bound = min(bound, open.bound)
		}
		end = open.firstBranch
	}
	s.best.Raise(bound)
}

func (s *Search) state(depth int) shop.State {
	return s.machines[depth*s.shop.Machines:][:s.shop.Machines]
}

// open adds a node to the path, with its branches unless it can be discarded.
func (s *Search) open(n node) {
	state := s.state(len(s.path))
	n.firstBranch = len(s.branches)
	s.path = append(s.path, n)
	if len(s.order) == len(s.shop.Timed) {
		s.best.Offer(s.shop, s.order, state)
		return
	}
	firstEnd := int64(math.MaxInt64)
	for rank, j := range s.ranked {
		if s.placed[j] {
			continue
		}
		next := branch{j, int32(rank), s.shop.Earliest(state, j)}
		firstEnd = min(firstEnd, next.start+s.shop.Jobs[j].Length)
		s.earliest[j] = max(next.start, n.last.start)
		if next.compare(n.last) > 0 && (s.twin[j] < 0 || s.placed[s.twin[j]]) {
			s.branches = append(s.branches, next)
		}
	}
	branches := slices.DeleteFunc(s.branches[n.firstBranch:], func(b branch) bool { return b.start >= firstEnd })
	s.branches = s.branches[:n.firstBranch]
	if len(branches) == 0 {
		return
	}
	n.bound = max(n.bound, s.relaxed.bound(state, s.placed, s.earliest, s.best.Makespan))
	if n.bound >= s.best.Makespan || s.dominated(n.set, state) {
		return
	}
	slices.SortFunc(branches, func(a, b branch) int { return b.compare(a) })
	s.branches = s.branches[:n.firstBranch+len(branches)]
	s.path[len(s.path)-1] = n
}

// close takes the newest node off the path.
func (s *Search) close() {
	last := s.path[len(s.path)-1]
	s.path, s.branches = s.path[:len(s.path)-1], s.branches[:last.firstBranch]
	if len(s.path) > 0 {
		s.order, s.placed[last.last.job] = s.order[:len(s.order)-1], false
	}
}

// twins finds, for each job, the nearest earlier one with the same times and conflicts.
// That is cubic at worst, and a twin only saves work, so the effort is capped.
func twins(s *shop.Shop, ranked []int32) []int32 {
	twin := slices.Repeat([]int32{-1}, len(s.Jobs))
	comparisonsLeft := 1 << 22
	for i, a := range ranked {
		for _, b := range slices.Backward(ranked[:i]) {
			if comparisonsLeft <= 0 {
				return twin
			}
			differs := func(j int32) bool {
				comparisonsLeft--
				return j != a && j != b && s.Conflict(j, a) != s.Conflict(j, b)
			}
			if s.Jobs[a] == s.Jobs[b] && !slices.ContainsFunc(ranked, differs) {
				twin[a] = b
				break
			}
		}
	}
	return twin
}
