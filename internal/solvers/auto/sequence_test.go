package auto

import (
	"math"
	"slices"
	"testing"

	"schedlab/internal/problems/scheduling/bounds"
	"schedlab/internal/problems/scheduling/schedtest"
	"schedlab/internal/seeds"
	"schedlab/internal/solvers/shop"
)

func ends(state shop.State) (times []int64) {
	for _, machine := range state {
		times = append(times, machine.End)
	}
	return times
}

func TestIncrementalEvaluationMatchesPlacingEveryJob(t *testing.T) {
	random, placed, skippable := seeds.Stream(3), 0, 0
	for range 200 {
		in := schedtest.Random(random, 120)
		s := shop.New(in)
		jobs := len(s.Timed)
		q := newSequence(s, newBottleneck(s, bounds.Critical(in)))
		q.load(s.Empty(), s.Timed)
		q.sortByStart()
		for range jobs {
			x, y := random.IntN(jobs), random.IntN(jobs)
			m, ok := exchange(piece{x, x + 1 + random.IntN(3)}, piece{y, y + random.IntN(3)}, jobs)
			if !ok {
				continue
			}
			var order []int32
			for _, part := range m {
				order = append(order, q.order[part.from:part.to]...)
			}
			want := s.Empty()
			s.Append(want, order...)
			q.steps = 0
			if !q.try(m[:], math.MaxInt64/2) || !slices.Equal(ends(q.state), ends(want)) {
				t.Fatalf("move %v ends at %v, want %v for %+v", m, ends(q.state), ends(want), in)
			}
			placed, skippable = placed+q.steps, skippable+jobs-m[0].to
			if random.IntN(2) == 0 {
				if q.apply(m[:]); !slices.Equal(q.order, order) || !slices.Equal(ends(q.state), ends(want)) {
					t.Fatalf("move %v gave %v, want %v", m, q.order, order)
				}
			}
		}
	}
	if placed >= skippable*3/4 {
		t.Errorf("moves placed %d jobs of the %d after them; few were skipped", placed, skippable)
	}
}

func TestSelectCheapestMatchesSorting(t *testing.T) {
	random := seeds.Stream(4)
	for range 500 {
		children, costs := make([]child, 1+random.IntN(30)), []float64{}
		for i := range children {
			children[i].cost = float64(random.IntN(10))
			costs = append(costs, children[i].cost)
		}
		slices.Sort(costs)
		count := 1 + random.IntN(len(children))
		selectCheapest(children, count)
		for i, c := range children {
			if last := costs[count-1]; i < count && c.cost > last || i >= count-1 && c.cost < last {
				t.Fatalf("the first %d of %v are not the cheapest", count, children)
			}
		}
	}
}
