package packing

import "slices"

// binProfit is the profit that a dual value of 1, the cost of a bin, is scaled to.
const binProfit = 1 << 30

// knapsack finds the most profitable ways to fill one bin, by dynamic programming
// over the items from the smallest up, in O(items × capacity).
type knapsack struct {
	*search
	rowOf   []int32
	items   []int32 // those with a profit, largest first
	profits []int64 // of those items
	total   int64

	capacity int
	most     []int64 // the best profit in each room
	taken    []bool  // whether an item is in that best choice, by position and room
	leaders  []int   // positions of the largest items of bins that are worth more than they cost
}

// newKnapsack has room for any capacity below the upper bound.
func newKnapsack(s *search, rowOf []int32) *knapsack {
	return &knapsack{search: s, rowOf: rowOf, most: make([]int64, s.upper), taken: make([]bool, len(s.sizes)*int(s.upper))}
}

// setProfits gives the items of each row its dual value.
func (k *knapsack) setProfits(duals []float64, itemsOf [][]int32) {
	k.items, k.profits, k.total = k.items[:0], k.profits[:0], 0
	for row, dual := range duals {
		if dual > tolerance {
			profit := int64(min(dual, 1) * binProfit)
			for _, item := range itemsOf[row] {
				k.items, k.profits, k.total = append(k.items, item), append(k.profits, profit), k.total+profit
			}
		}
	}
}

// overflows reports whether the bins cannot hold the total profit. The capacity holds the largest item.
func (k *knapsack) overflows(bins int, capacity int64) bool {
	k.capacity, k.leaders = int(capacity), k.leaders[:0]
	most := k.most[:capacity+1]
	clear(most)
	var best int64
	for i, item := range slices.Backward(k.items) {
		size, profit := int(k.sizes[item]), k.profits[i]
		// Items yet to come are no smaller, so none leaves more room than this.
		left := k.capacity - size
		best = max(best, profit+most[left])
		if profit+most[left] > binProfit+binProfit>>20 && (i == 0 || k.rowOf[k.items[i-1]] != k.rowOf[item]) {
			k.leaders = append(k.leaders, i)
		}
		taken := k.taken[i*len(k.most):][:left+1]
		clear(taken)
		for room := left; room >= size; room-- {
			if with := most[room-size] + profit; with > most[room] {
				most[room], taken[room] = with, true
			}
		}
		k.meter.Charge(30 + max(0, left-size))
	}
	return best <= (k.total-1)/int64(bins) && k.total > 0
}

// columns returns, for each size, the best bin with no larger item that the last
// call of overflows found, if it is worth more than it costs.
func (k *knapsack) columns() []column {
	columns := make([]column, len(k.leaders))
	for c, leader := range k.leaders {
		room := k.capacity
		for i := leader; i < len(k.items); i++ {
			if i == leader || k.taken[i*len(k.most)+room] {
				columns[c].rows = append(columns[c].rows, k.rowOf[k.items[i]])
				room -= int(k.sizes[k.items[i]])
			}
		}
		k.meter.Charge(50 + 2*(len(k.items)-leader))
	}
	return columns
}
