package auto

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/bounds"
	"schedlab/internal/solvers/exact"
	"schedlab/internal/solvers/shop"
)

// Effort is counted in steps a job, a step being the time it takes to place one job.
const (
	firstEffort = 200  // it doubles each round
	partJobs    = 2500 // a longer order is searched in parts, so that a move costs the same at any size

	// Branch and bound joins in on small instances, and takes the lead on tiny ones.
	smallJobs, smallStepsANode = 30, 50
	tinyJobs, tinyStepsANode   = 14, 2
)

// search improves one order of all the timed jobs.
type search struct {
	in         *scheduling.Instance
	shop       *shop.Shop
	best       *shop.Incumbent
	random     *rand.Rand
	critical   []int
	bottleneck *bottleneck
	company    *company
	builder    *builder
	annealer   *annealer
	order      []int32
}

func newSearch(in *scheduling.Instance, floor *shop.Shop, best *shop.Incumbent, random *rand.Rand) *search {
	s := &search{in: in, shop: floor, best: best, random: random, critical: bounds.Critical(in), company: newCompany(in)}
	s.bottleneck = newBottleneck(floor, s.critical)
	s.builder = newBuilder(floor, best, s.bottleneck)
	s.annealer = &annealer{sequence: newSequence(floor, s.bottleneck), best: best, company: s.company, random: random}
	s.order = slices.Clone(floor.Timed)
	schedule := best.Schedule()
	slices.SortFunc(s.order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(schedule[a].Start, schedule[b].Start), cmp.Compare(a, b))
	})
	return s
}

func (s *search) run() {
	// Most instances are solved in the first round, before any costly bound.
	if s.round(firstEffort); s.best.Done() {
		return
	}
	weighting, jobs := s.best.Relax(), len(s.order)
	var tree *exact.Search
	stepsANode := smallStepsANode
	if jobs <= smallJobs {
		tree = exact.New(s.shop, s.best, s.critical, weighting)
	}
	if jobs <= tinyJobs {
		stepsANode = tinyStepsANode
	}
	for effort := 2 * firstEffort; !s.best.Done(); effort *= 2 {
		if tree != nil {
			tree.Run(effort * jobs / stepsANode)
		}
		s.round(effort)
	}
}

// round searches the order part by part. The first cut is random, so that jobs can cross the others.
func (s *search) round(effort int) {
	state, rest, size := s.shop.Empty(), s.order, partJobs/2+s.random.IntN(partJobs)
	for ; len(rest) > 0; size = partJobs {
		if len(rest) < size+partJobs {
			size = len(rest)
		}
		jobs := rest[:size]
		if rest = rest[size:]; !s.best.Done() {
			p := &part{search: s, initial: state, order: jobs, last: len(rest) == 0}
			p.improve(effort)
		}
		s.shop.Append(state, jobs...)
	}
	s.best.Offer(s.shop, s.order, state)
}

// part is a stretch of the search's order, which it changes in place.
type part struct {
	*search
	initial shop.State
	order   []int32
	last    bool
	// The order's makespan, which counts only in the last part, and its energy.
	makespan int64
	energy   float64
}

func (p *part) improve(effort int) {
	p.makespan, p.energy = p.rank(p.final(p.order))
	// What was learnt of a whole order is kept from round to round.
	if !p.whole() || effort == firstEffort {
		p.company.meet(p.order)
		p.builder.appraise(p.order, p.company.hardness)
	}
	p.builder.build(p, effort)
	p.annealer.anneal(p, effort)
}

func (p *part) whole() bool { return len(p.order) == len(p.search.order) }

// final returns the state after an order of the part's jobs.
func (p *part) final(order []int32) shop.State {
	state := slices.Clone(p.initial)
	p.shop.Append(state, order...)
	return state
}

func (p *part) rank(final shop.State) (makespan int64, _ float64) {
	if p.last {
		makespan = final.Makespan()
	}
	return makespan, energy(final)
}

// offer adopts an order of the part's jobs, given its final state, unless it is worse.
func (p *part) offer(order []int32, final shop.State) {
	makespan, energy := p.rank(final)
	if makespan > p.makespan || makespan == p.makespan && energy > p.energy {
		return
	}
	p.makespan, p.energy = makespan, energy
	copy(p.order, order)
	if p.whole() {
		p.best.Offer(p.shop, order, final)
	}
}

// energy is the makespan, mixed with a little of the machines' mean end to give its plateaus a slope.
func energy(final shop.State) float64 {
	const meanShare = 0.1
	var total float64
	for i := range final {
		total += float64(final[i].End)
	}
	return (1-meanShare)*float64(final.Makespan()) + meanShare*total/float64(len(final))
}
