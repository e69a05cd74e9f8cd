package spanning

import "slices"

// point is a set of edges with its cost.
type point struct {
	cost  vector
	edges []int32
}

// archive holds points none of which dominates another, in a k-d tree.
type archive struct {
	root *cell
	size int
	// untilRebuild counts the additions left before the tree is balanced again.
	untilRebuild int
}

// cell is a node of the k-d tree.
type cell struct {
	low, high vector // no cost in the cell lies outside these corners

	halves [2]*cell // nil in a leaf
	axis   int
	cut    int64 // the second half has the costs that are at least this on the axis

	costs vector // of a leaf's points, end to end
	edges [][]int32
}

const leafSize = 16

func newArchive(first point) *archive {
	return &archive{root: newCell([]point{first}), size: 1}
}

func newCell(points []point) *cell {
	d := len(points[0].cost)
	corners := slices.Repeat(points[0].cost, 2)
	c := &cell{low: corners[:d], high: corners[d:]}
	for _, p := range points {
		c.stretch(p.cost)
	}
	if !c.isCrowded(len(points)) {
		c.costs = make(vector, 0, len(points)*d)
		for _, p := range points {
			c.costs, c.edges = append(c.costs, p.cost...), append(c.edges, p.edges)
		}
		return c
	}
	for k := range d {
		if c.high[k]-c.low[k] > c.high[c.axis]-c.low[c.axis] {
			c.axis = k
		}
	}
	var sum int64
	for _, p := range points {
		sum += p.cost[c.axis]
	}
	c.cut = sum/int64(len(points)) + 1
	half := partition(points, func(p point) bool { return p.cost[c.axis] < c.cut })
	c.halves = [2]*cell{newCell(points[:half]), newCell(points[half:])}
	return c
}

// partition moves the items that pass a test to the front, and counts them.
func partition[T any](items []T, passes func(T) bool) (count int) {
	for i, item := range items {
		if passes(item) {
			items[i], items[count] = items[count], item
			count++
		}
	}
	return count
}

func (c *cell) stretch(cost vector) {
	for k, value := range cost {
		c.low[k], c.high[k] = min(c.low[k], value), max(c.high[k], value)
	}
}

// isCrowded reports whether a cell of so many points should be halved, and can be.
func (c *cell) isCrowded(points int) bool { return points > leafSize && !slices.Equal(c.low, c.high) }

func (c *cell) isLeaf() bool { return c.halves[0] == nil }

func (c *cell) cost(i int) vector { return c.costs[i*len(c.low) : (i+1)*len(c.low)] }

// cover returns a stored cost that is at most the given one, or nil. The result
// lasts until the next addition.
func (a *archive) cover(cost vector) vector { return a.root.cover(cost) }

func (c *cell) cover(cost vector) vector {
	if !atMost(c.low, cost) {
		return nil
	}
	if c.isLeaf() {
		for i := range c.edges {
			if atMost(c.cost(i), cost) {
				return c.cost(i)
			}
		}
		return nil
	}
	if cost[c.axis] >= c.cut {
		if found := c.halves[1].cover(cost); found != nil {
			return found
		}
	}
	return c.halves[0].cover(cost)
}

// dominates reports whether a stored cost is at most the given one and differs from it.
func (a *archive) dominates(cost vector) bool {
	lower := slices.Clone(cost)
	for k := range lower {
		lower[k]--
		if a.cover(lower) != nil {
			return true
		}
		lower[k]++
	}
	return false
}

// largestCover returns the stored cost that dominates most of a box, or nil if
// none reaches it. The result lasts until the next addition.
func (a *archive) largestCover(b box) vector {
	var best vector
	var most float64
	var visit func(c *cell, share float64)
	visit = func(c *cell, share float64) {
		switch {
		case share <= most:
		case c.isLeaf():
			for i := range c.edges {
				if share := b.volumeAbove(c.cost(i)); share > most {
					best, most = c.cost(i), share
				}
			}
		default:
			shares := [2]float64{b.volumeAbove(c.halves[0].low), b.volumeAbove(c.halves[1].low)}
			first := 0
			if shares[1] > shares[0] {
				first = 1
			}
			visit(c.halves[first], shares[first])
			visit(c.halves[1-first], shares[1-first])
		}
	}
	visit(a.root, b.volumeAbove(a.root.low))
	return best
}

// add stores a point that no stored one dominates, and drops those that it
// dominates. It keeps the edges but not the cost.
func (a *archive) add(p point) {
	a.size += 1 - a.root.evict(p.cost)
	c := a.root
	for c.stretch(p.cost); !c.isLeaf(); c.stretch(p.cost) {
		if p.cost[c.axis] < c.cut {
			c = c.halves[0]
		} else {
			c = c.halves[1]
		}
	}
	c.costs, c.edges = append(c.costs, p.cost...), append(c.edges, p.edges)
	if a.untilRebuild--; a.untilRebuild < 0 {
		a.root, a.untilRebuild = newCell(a.points()), a.size/2+leafSize
	} else if c.isCrowded(len(c.edges)) {
		*c = *newCell(c.appendPoints(nil))
	}
}

// evict drops the points that a cost dominates, and counts them.
func (c *cell) evict(cost vector) (dropped int) {
	if !dominates(cost, c.high) {
		return 0
	}
	if !c.isLeaf() {
		return c.halves[0].evict(cost) + c.halves[1].evict(cost)
	}
	for i := len(c.edges) - 1; i >= 0; i-- {
		if dominates(cost, c.cost(i)) {
			c.costs = slices.Delete(c.costs, i*len(cost), (i+1)*len(cost))
			c.edges = slices.Delete(c.edges, i, i+1)
			dropped++
		}
	}
	return dropped
}

// points lists the contents. Their costs last until the next addition.
func (a *archive) points() []point { return a.root.appendPoints(make([]point, 0, a.size)) }

func (c *cell) appendPoints(points []point) []point {
	if !c.isLeaf() {
		return c.halves[1].appendPoints(c.halves[0].appendPoints(points))
	}
	for i, edges := range c.edges {
		points = append(points, point{c.cost(i), edges})
	}
	return points
}
