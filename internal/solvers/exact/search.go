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
// Among the optimal schedules, consider those with the least total of start
// times, with jobs listed by start and then by index. Each rule that discards a
// branch spares the first such list that the search would meet:
//
//   - starts never go back in time, and equal starts go by index;
//   - of identical jobs, the lower index goes first;
//   - no job waits so long that another would fit whole on its machine before it;
//   - a node is no better than one already explored (see memory).
type Search struct {
	shop    *shop.Shop
	best    *shop.Incumbent
	relaxed *relaxation
	memory  memory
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
// up to the next node's, the most promising last.
type node struct {
	last        branch // the one that led here
	totalStart  int64
	set         uint64 // of jobs placed; meaningful for up to 64 jobs
	bound       int64
	firstBranch int
}

type branch struct {
	job   int32
	start int64
}

// compare orders branches as a schedule lists them.
func (b branch) compare(other branch) int {
	return cmp.Or(cmp.Compare(b.start, other.start), cmp.Compare(b.job, other.job))
}

// New prepares a search that improves best. It bounds nodes with the help of a
// set of pairwise conflicting jobs and of a weighting.
func New(s *shop.Shop, best *shop.Incumbent, critical []int, weighting bounds.Weighting) *Search {
	search := &Search{
		shop: s, best: best, relaxed: newRelaxation(s, critical, weighting), twin: twins(s),
		placed: make([]bool, len(s.Jobs)), earliest: make([]int64, len(s.Jobs)),
		machines: make([]shop.Machine, (len(s.Timed)+1)*s.Machines),
	}
	copy(search.state(0), s.Empty())
	search.open(node{last: branch{job: -1}, bound: s.LastRelease})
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
		s.open(node{last: next, totalStart: parent.totalStart + next.start, set: parent.set | 1<<next.job, bound: parent.bound})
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
	for _, j := range s.shop.Timed {
		if s.placed[j] {
			continue
		}
		next := branch{j, s.shop.Earliest(state, j)}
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
	if n.bound >= s.best.Makespan || s.dominated(n, state) {
		return
	}
	slices.SortFunc(branches, func(a, b branch) int {
		return cmp.Or(cmp.Compare(b.start, a.start), s.relaxed.urgency(a.job, b.job), cmp.Compare(b.job, a.job))
	})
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
func twins(s *shop.Shop) []int32 {
	twin := slices.Repeat([]int32{-1}, len(s.Jobs))
	for i, a := range s.Timed {
		for _, b := range slices.Backward(s.Timed[:i]) {
			differs := func(j int32) bool { return j != a && j != b && s.Conflict(j, a) != s.Conflict(j, b) }
			if s.Jobs[a] == s.Jobs[b] && !slices.ContainsFunc(s.Timed, differs) {
				twin[a] = b
				break
			}
		}
	}
	return twin
}
