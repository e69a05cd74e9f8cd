package gate

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

// exactTail enumerates every choice of new runs on every instance. It counts
// the pairs in which the new run is worse, less those in which it is better.
func exactTail(before, now [][]float64) float64 {
	chances, observed := map[int]float64{0: 1}, 0
	for i := range before {
		pooled := slices.Concat(now[i], before[i])
		score := func(chosen uint) (total int) {
			for a := range pooled {
				for b := range pooled {
					if pooled[a] > pooled[b] {
						total += int(chosen>>a&1) - int(chosen>>b&1)
					}
				}
			}
			return total
		}
		observed += score(1<<len(now[i]) - 1)
		var scores []int
		for chosen := range uint(1) << len(pooled) {
			if bits.OnesCount(chosen) == len(now[i]) {
				scores = append(scores, score(chosen))
			}
		}
		next := map[int]float64{}
		for sum, chance := range chances {
			for _, s := range scores {
				next[sum+s] += chance / float64(len(scores))
			}
		}
		chances = next
	}
	tail := 0.0
	for sum, chance := range chances {
		if sum >= observed {
			tail += chance
		}
	}
	return tail
}

func TestPValueBoundsTheExactOneClosely(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 500 {
		var before, now [][]float64
		var test rankTest
		spread, shift := 1+random.IntN(8), random.IntN(4)
		draw := func(shift int) []float64 {
			runs := make([]float64, 1+random.IntN(5))
			for i := range runs {
				runs[i] = float64(shift + random.IntN(spread))
			}
			return runs
		}
		for i := range 1 + random.IntN(5) {
			before, now = append(before, draw(0)), append(now, draw(shift))
			test.add(before[i], now[i])
		}
		if got, exact := test.pValue(), exactTail(before, now); got < exact*(1-1e-9) || got > 15*exact {
			t.Fatalf("%v against %v: p = %g, exactly %g", now, before, got, exact)
		}
	}
}

func TestPValueIsExactWhenEveryNewRunIsWorse(t *testing.T) {
	var test rankTest
	now := make([]float64, 64)
	for i := range now {
		now[i] = float64(6 + i)
	}
	test.add([]float64{1, 2, 3, 4, 5}, now)
	const draws = 11_238_513 // 69 choose 5
	if got := test.pValue(); math.Abs(got*draws-1) > 1e-6 {
		t.Errorf("p = %g, want 1/%d", got, draws)
	}
}
