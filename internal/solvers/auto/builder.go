package auto

import (
	"math"

	"schedlab/internal/solvers/shop"
)

// builder runs beam searches, and learns from each what the jobs are worth: a
// job left to the end, where little fits beside it, is worth more next time.
// Cutting-stock heuristics call this sequential value correction.
type builder struct {
	beam
	bottleneck *bottleneck
	tuning     builderTuning
}

type builderTuning struct {
	idleCost      float64 // of a unit of machine time, in units of makespan
	criticalShare float64 // of a job's value that comes from being critical, the rest from its hardness
	baseValue     float64 // added to each preparation time, in mean preparation times
}

var (
	forMachines  = builderTuning{idleCost: 4, baseValue: 0.2}
	forResources = builderTuning{idleCost: 0.5, criticalShare: 0.3, baseValue: 0.5}
)

func newBuilder(s *shop.Shop, best *shop.Incumbent, b *bottleneck) *builder {
	tuning := forResources
	if b.machines {
		tuning = forMachines
	}
	return &builder{
		beam:       beam{shop: s, best: best, value: make([]float64, len(s.Jobs)), idleCost: tuning.idleCost, seen: map[uint64]bool{}},
		bottleneck: b, tuning: tuning,
	}
}

// appraise gives the jobs of a part their first values, which add up to about
// the time that the part's preparations must take.
func (b *builder) appraise(jobs []int32, hardness []float64) {
	var critical, hard float64
	for _, j := range jobs {
		critical += float64(b.bottleneck.work[j])
		hard += hardness[j] * float64(b.shop.Jobs[j].Prep)
	}
	for _, j := range jobs {
		var rate float64
		if hard > 0 {
			rate = (1 - b.tuning.criticalShare) * hardness[j] * critical / hard
		}
		if b.bottleneck.work[j] > 0 {
			rate += b.tuning.criticalShare
		}
		b.value[j] = rate * (float64(b.shop.Jobs[j].Prep) + b.tuning.baseValue*b.bottleneck.meanPrep)
	}
}

// build spends a share of the effort on beams, both more and wider as it grows.
func (b *builder) build(p *part, effort int) {
	const mostCells = 2_000_000 // of memory in a layer
	greedyEffort := 16 + float64(len(p.order))/12
	widths := b.share() * float64(effort) / greedyEffort
	width := max(1, min(int(math.Pow(widths, 0.75)), mostCells/(len(p.order)+8*len(p.initial))))
	for range int(widths) / width {
		order := b.run(p.initial, p.order, width)
		if order == nil {
			return
		}
		p.offer(order, p.final(order))
		b.reappraise(order)
	}
}

// share is the effort for beams, relative to that for annealing. Beams pay while
// much is wasted; annealing is better at the last few units, and with release times.
func (b *builder) share() float64 {
	gap := float64(b.best.Makespan - b.best.Bound)
	far := gap > 0.02*float64(b.best.Bound) && b.shop.LastRelease == 0
	if gap > b.bottleneck.meanPrep/2 && (far || b.bottleneck.machines) {
		return 1
	}
	return 0.05
}

func (b *builder) reappraise(order []int32) {
	const rate, power = 0.4, 4
	for i, j := range order {
		lateness := math.Pow(float64(i)/float64(len(order)), power) - 1.0/(power+1) // its mean is 0
		b.value[j] += rate * b.bottleneck.meanPrep * lateness
	}
}
