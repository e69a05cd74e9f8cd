package spanning

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"schedlab/internal/problems/trees"
	"schedlab/internal/solvers"
)

// Ranking finds every non-dominated cost, with one tree each.
//
// It searches the space of costs, not that of trees. A box of costs that a known
// tree reaches is cut down to the boxes which that tree does not dominate. For
// any other box it picks weights under which the upper corner is barely heavier
// than the lightest tree (aim.go), and lists the trees in between (lister.go).
// A tree in the box would be among them, so the listing either finds one or
// proves the box empty. It also settles every other box of the half-space
// listed, and most boxes end that way. The front is complete when none is left.
//
// This extends the two-phase ranking method for two objectives to any number.
// The worst case is exponential, but random costs need only about 100 trees
// listed for each one on the front. Memory is proportional to the front.
var Ranking = solvers.Algorithm{
	Name:        "ranking",
	Summary:     "exact: splits the space of costs, and lists the lightest trees under weighted sums",
	Problem:     trees.Name,
	DefaultTime: time.Minute,
	Solve: func(task solvers.Task) (solvers.Result, error) {
		r := &ranking{search: newSearch(task)}
		r.useful = r.usefulEdges()
		r.seed(task.Rand)
		return r.result(r.run()), nil
	},
}

type ranking struct {
	*search
	useful     []int32    // edges enough to reach every non-dominated cost
	listed     halfSpaces // whose trees have all been offered
	unsearched [][]int32  // trees whose swaps have not been tried
}

// region is a part of the space of costs. Regions take turns, so that a search
// cut short has spread its effort, and no hard box holds up the others.
type region struct {
	open  []box // a stack
	quota int64 // evaluations for its next turn
}

// seed spreads trees over the whole front, by random weights, until most are
// repeats. On an instance too large to finish, they earn most of the hypervolume.
func (r *ranking) seed(random *rand.Rand) {
	const patience = 16
	shares := make([]float64, r.objectives)
	for credit := patience; credit > 0 && r.front.size < r.capacity/4 && !r.stopped(); {
		for k := range shares {
			shares[k] = random.ExpFloat64()
		}
		floats.Scale(1/floats.Sum(shares), shares)
		tree := r.lightestTree(nil, r.useful, r.weights(shares))
		if credit--; r.offer(r.cost(tree), tree) {
			credit = min(credit+2, patience)
		}
		r.budget.Spend(len(r.useful))
	}
}

// run reports whether it completed the front.
func (r *ranking) run() bool {
	for queue := r.regions(); len(queue) > 0; queue = queue[1:] {
		open, quota := queue[0].open, queue[0].quota
		for until := r.budget.Evaluations() + quota; len(open) > 0 && r.budget.Evaluations() < until; {
			if r.stopped() {
				return false
			}
			open = r.step(open[len(open)-1], open[:len(open)-1], quota)
		}
		if len(open) > 0 {
			queue = append(queue, region{open, 2 * quota})
		}
	}
	return !r.full
}

// regions divides the space of costs by a few steps taken breadth first.
func (r *ranking) regions() []region {
	const steps = 256
	quota := int64(1<<16 + 32*len(r.useful)) // well above the cost of aiming
	whole := box{make(vector, r.objectives), make(vector, r.objectives)}
	for k, spread := range r.spread {
		whole.high[k] = spread * int64(r.vertices-1)
	}
	open := []box{whole}
	for i := 0; i < steps && len(open) > 0 && !r.stopped(); i++ {
		open = r.step(open[0], open[1:], quota)
	}
	regions := make([]region, len(open))
	for i, b := range open {
		regions[i] = region{[]box{b}, quota}
	}
	return regions
}

// step drops a box, splits it or looks for trees in it, and appends what is left of it to open.
func (r *ranking) step(b box, open []box, quota int64) []box {
	const recent = 8 // boxes come in order of place, so the same few half-spaces settle most
	r.budget.Spend(1)
	if r.listed.last(recent).hold(b.high) {
		return open
	}
	if cost := r.front.largestCover(b); cost != nil {
		return b.appendRest(open, cost)
	}
	if r.listed.hold(b.high) {
		return open
	}
	r.probe(b.high, quota)
	return append(open, b)
}

// probe tries to settle a corner: to find a tree that costs at most the corner,
// or to list every tree that weighs no more than it under some weights.
func (r *ranking) probe(corner vector, quota int64) {
	settled := false
	weights := r.aim(r.useful, corner, func(tree point) bool {
		r.offer(tree.cost, tree.edges)
		settled = atMost(tree.cost, corner)
		return r.budget.Spend(len(r.useful)) && !settled
	})
	if settled || r.stopped() || r.listUpTo(corner, weights, quota) {
		return
	}
	// Too many trees weigh about the same under those weights.
	r.searchSwaps(quota)
	for k := range r.objectives {
		if r.stopped() || r.front.cover(corner) != nil || r.listUpTo(corner, r.unitWeights(k), quota/int64(r.objectives)) {
			return
		}
	}
}

// listUpTo lists ever heavier trees, and reports whether that settled a corner within the quota.
func (r *ranking) listUpTo(corner, weights vector, quota int64) (settled bool) {
	l := newLister(r.graph, r.useful, weights)
	// Most trees lie in earlier listings, which is quicker to see than that the front covers them.
	overlapping := r.listed.around(l.sum, 16)
	done := halfSpace{weights, l.least - 1}
	for limit := l.least; ; {
		count := int64(0)
		finished := l.list(limit, func(weight int64) bool {
			if weight > done.limit && !overlapping.hold(l.sum) && r.offer(l.sum, l.tree) && atMost(l.sum, corner) {
				settled = true
			}
			count++
			return r.budget.Spend(1) && !r.full && count < quota
		})
		if !finished {
			break
		}
		done.limit = l.next - 1
		settled = settled || done.room(corner) >= 0
		// A short listing goes on until it has repaid its setting up.
		if l.next == math.MaxInt64 || settled && count >= int64(3*len(r.useful)) {
			break
		}
		// The logarithm of the count grows like the square root of the slack, so
		// this step about triples the count.
		slack := float64(done.limit - l.least)
		limit = l.next + int64(slack*min(1, 2.5/math.Log(float64(count+1))))
	}
	r.listed = append(r.listed, done)
	return settled
}

// offer keeps a copy of a tree, unless the front has one as good.
func (r *ranking) offer(cost vector, edges []int32) (kept bool) {
	if r.front.cover(cost) != nil {
		return false
	}
	edges = slices.Clone(edges)
	r.keep(point{cost, edges})
	if len(r.unsearched) < r.capacity {
		r.unsearched = append(r.unsearched, edges)
	}
	return true
}
