package packing

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"schedlab/internal/minheap"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/solvers"
)

// bin is the load of one machine. An item is an index into search.sizes.
type bin struct {
	items []int32
	load  int64
}

// search is the state that the methods share.
type search struct {
	sizes    []int64 // positive and descending, in units
	jobs     []int32 // the job of each item
	unit     int64   // the greatest common divisor of the jobs' lengths
	machines int     // at most one an item

	best         []int32 // the bin of each item
	lower, upper int64   // bounds on the optimum; upper is the makespan of best

	random *rand.Rand
	budget *solvers.Budget
	meter  *solvers.Meter
}

func newSearch(in *scheduling.Instance, task solvers.Task) *search {
	s := &search{upper: math.MaxInt64, random: task.Rand, budget: task.Budget}
	s.meter = solvers.NewMeter(task.Budget, func() bool { return s.upper <= s.lower })
	type sized struct {
		length int64
		job    int32
	}
	var total int64
	order := make([]sized, 0, len(in.Jobs))
	for j := range in.Jobs {
		if length := in.Jobs[j].Length(); length > 0 {
			order = append(order, sized{length, int32(j)})
			s.unit, total = gcd(s.unit, length), total+length
		}
	}
	slices.SortFunc(order, func(a, b sized) int { return cmp.Or(cmp.Compare(b.length, a.length), int(a.job-b.job)) })
	s.unit = max(s.unit, 1)
	s.sizes, s.jobs, s.best = make([]int64, len(order)), make([]int32, len(order)), make([]int32, len(order))
	for i, item := range order {
		s.sizes[i], s.jobs[i] = item.length/s.unit, item.job
	}
	s.machines = min(in.Machines, len(order))
	s.lower = (int64(task.Bound) + s.unit - 1) / s.unit
	if len(order) > 0 {
		s.lower = max(s.lower, s.sizes[0], (total/s.unit-1)/int64(s.machines)+1)
	}
	return s
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func (s *search) run() {
	bins := s.longestFirst()
	s.offer(bins)
	balancing, programme := newBalancer(s, bins), newProgramme(s)
	const firstSlice = 100_000
	for slice := range s.meter.Slices(firstSlice) {
		s.meter.Turn(slice, balancing.run)
		s.meter.Turn(slice/4, func() { complete(s) })
		s.meter.Turn(3*slice, programme.run)
	}
}

// offer keeps a packing of all items if it is the best so far.
func (s *search) offer(bins []bin) {
	var makespan int64
	for b := range bins {
		makespan = max(makespan, bins[b].load)
	}
	if makespan >= s.upper {
		return
	}
	for b := range bins {
		for _, item := range bins[b].items {
			s.best[item] = int32(b)
		}
	}
	s.upper = makespan
	s.meter.Charge(2 * len(s.sizes))
	s.budget.Improved(float64(makespan * s.unit))
}

func (s *search) put(b *bin, items ...int32) {
	b.items = append(b.items, items...)
	for _, item := range items {
		b.load += s.sizes[item]
	}
}

// longestFirst is Graham's rule: each item goes to the lightest bin.
func (s *search) longestFirst() []bin {
	bins, loads := make([]bin, s.machines), make(minheap.Heap, s.machines)
	for b := range loads {
		loads[b].Value = int32(b)
	}
	for item := range s.sizes {
		b := loads[0].Value
		s.put(&bins[b], int32(item))
		loads.ReplaceLeast(minheap.Item{Key: bins[b].load, Value: b})
	}
	return bins
}

// schedule runs each bin of the best packing on a machine. Jobs of no length start at 0.
func (s *search) schedule(in *scheduling.Instance) scheduling.Schedule {
	schedule := make(scheduling.Schedule, len(in.Jobs))
	free := make([]int64, s.machines)
	for item, b := range s.best {
		schedule[s.jobs[item]] = scheduling.Slot{Machine: int(b), Start: free[b]}
		free[b] += s.sizes[item] * s.unit
	}
	return schedule
}
