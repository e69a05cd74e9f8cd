package packing

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// balancer evens out a heavy and a light bin by exchanging the two subsets whose
// difference is nearest half the gap, found by merging their sorted lists. With
// many items a bin this alone reaches the bound, at any size of instance. When
// exchanges dry up it lists more subsets, or, if it lists them all, lets gaps widen a little.
type balancer struct {
	*search
	bins         []bin
	limit        int // subsets listed of a bin
	fruitless    int // exchanges tried since one narrowed a gap
	heavy, light []subset
	moved        []int32
}

// subset is some of a bin's first 64 items, by position.
type subset struct {
	mask uint64
	size int64
}

const fewestSubsets, mostSubsets = 16, 1 << 14

func newBalancer(s *search, bins []bin) *balancer {
	return &balancer{search: s, bins: bins, limit: fewestSubsets}
}

func (b *balancer) run() {
	for b.meter.Running() {
		var widening int64
		if b.fruitless > 2*b.machines {
			b.fruitless = 0
			if b.limit < mostSubsets && len(b.bins[0].items) >= bits.Len(uint(b.limit)) {
				b.limit *= 2
			} else {
				widening = int64(float64(b.upper-b.lower) * b.random.ExpFloat64())
			}
		}
		b.round(widening)
		b.offer(b.bins)
	}
}

// round pairs each bin above the lower bound with a random lighter one, the lightest most often.
func (b *balancer) round(widening int64) {
	slices.SortFunc(b.bins, func(x, y bin) int { return cmp.Compare(y.load, x.load) })
	b.meter.Charge(6 * b.machines * bits.Len(uint(b.machines)))
	for i := 0; i+1 < b.machines && b.bins[i].load > b.lower && !b.budget.Exhausted(); i++ {
		lighter := b.machines - i - 1
		partner := i + 1 + max(b.random.IntN(lighter), b.random.IntN(lighter))
		if b.fruitless++; b.exchange(&b.bins[i], &b.bins[partner], widening) {
			b.fruitless = 0
		}
	}
}

// exchange makes the best exchange between two bins unless it widens their gap
// by more than is allowed, and reports whether the gap narrowed.
func (b *balancer) exchange(heavy, light *bin, widening int64) bool {
	if heavy.load < light.load {
		heavy, light = light, heavy
	}
	gap := heavy.load - light.load
	b.heavy, b.light = b.subsets(b.heavy, heavy), b.subsets(b.light, light)
	var give, get subset
	least := int64(math.MaxInt64)
	for i, j := 0, 0; i < len(b.heavy) && j < len(b.light); {
		out, in := b.heavy[i], b.light[j]
		after := gap - 2*(out.size-in.size)
		changes := out.size+in.size > 0 && out.size+in.size < heavy.load+light.load
		if distance := max(after, -after); changes && (distance < least || distance == least && b.random.IntN(2) == 0) {
			give, get, least = out, in, distance
		}
		if after > 0 {
			i++
		} else {
			j++
		}
	}
	if least > gap+widening {
		return false
	}
	b.moved = b.take(heavy, give.mask, b.moved[:0])
	given := len(b.moved)
	b.moved = b.take(light, get.mask, b.moved)
	b.put(light, b.moved[:given]...)
	b.put(heavy, b.moved[given:]...)
	return least < gap
}

// subsets overwrites list with subsets of a bin, by ascending size. Where it
// cannot list all, it prefers those of few items, and shuffles the bin so that they vary.
func (b *balancer) subsets(list []subset, of *bin) []subset {
	reach := min(len(of.items), 64, b.limit/2)
	for i := range reach {
		other := i + b.random.IntN(len(of.items)-i)
		of.items[i], of.items[other] = of.items[other], of.items[i]
	}
	list = append(list[:0], subset{})
	for i := 0; i < len(list) && len(list) < b.limit; i++ {
		smaller := list[i]
		for position := bits.Len64(smaller.mask); position < reach && len(list) < b.limit; position++ {
			list = append(list, subset{smaller.mask | 1<<position, smaller.size + b.sizes[of.items[position]]})
		}
	}
	slices.SortFunc(list, func(x, y subset) int { return cmp.Compare(x.size, y.size) })
	b.meter.Charge(40 + 6*len(list)*bits.Len(uint(len(list))))
	return list
}

// take moves the items at the positions in mask from a bin to the end of taken.
func (b *balancer) take(from *bin, mask uint64, taken []int32) []int32 {
	for mask != 0 {
		position, last := bits.Len64(mask)-1, len(from.items)-1
		mask &^= 1 << position
		taken = append(taken, from.items[position])
		from.load -= b.sizes[from.items[position]]
		from.items[position] = from.items[last]
		from.items = from.items[:last]
	}
	return taken
}
