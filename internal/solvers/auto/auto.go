// Package auto is the default solver of the scheduling problem: an anytime
// search that stops as soon as it has proved its schedule optimal.
//
// It works in rounds of growing effort, each of beam search, annealing and, on
// small instances, branch and bound. Nothing depends on the clock or on the size
// of the budget, so a longer run continues a shorter one with the same seed.
package auto

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/bounds"
	"schedlab/internal/solvers"
	"schedlab/internal/solvers/exact"
	"schedlab/internal/solvers/shop"
)

// Algorithm is the default solver.
var Algorithm = solvers.Algorithm{
	Name:        "auto",
	Summary:     "beam search, annealing and branch and bound in turn, until the schedule is proved optimal",
	Problem:     scheduling.Name,
	DefaultTime: time.Second,
	Solve:       solve,
}

func solve(task solvers.Task) (solvers.Result, error) {
	in := task.Instance.(*scheduling.Instance)
	best := shop.NewIncumbent(in, task)
	if best.Done() {
		return best.Result(), nil
	}
	s := shop.New(in)
	s.Machines = machinesWorthUsing(s, best.Makespan)
	if s.Machines > mostMachines || s.Machines*len(s.Timed) > mostCells {
		best.Relax()
		reorderLists(in, best, task.Rand)
	} else {
		newSearch(in, s, best, task.Rand).run()
	}
	return best.Result(), nil
}

// Placing a job takes time in proportion to the machines, so the search has limits.
const (
	mostMachines = 1024
	mostCells    = 30_000_000 // machines × jobs
)

// machinesWorthUsing leaves out machines when there are so many that most would stand idle.
func machinesWorthUsing(s *shop.Shop, makespan int64) int {
	const few, margin = 64, 4
	var work int64
	for _, job := range s.Jobs {
		work += job.Length
	}
	return int(min(int64(s.Machines), max(few, margin*work/max(1, makespan-s.LastRelease))))
}

type search struct {
	in         *scheduling.Instance
	shop       *shop.Shop
	best       *shop.Incumbent
	critical   []int
	bottleneck *bottleneck
	company    *company
	beam       beam
	annealer   annealer
	parts      []part
}

func newSearch(in *scheduling.Instance, floor *shop.Shop, best *shop.Incumbent, random *rand.Rand) *search {
	s := &search{in: in, shop: floor, best: best, critical: bounds.Critical(in)}
	s.bottleneck = newBottleneck(s.shop, s.critical)
	s.parts = split(in, s.shop, best.Schedule())
	s.company = &company{make([]float64, len(in.Jobs)), make([][]int32, len(in.Jobs))}
	s.beam = beam{shop: s.shop, best: best, value: make([]float64, len(in.Jobs)), seen: map[uint64]bool{}}
	s.annealer = annealer{sequence: newSequence(s.shop, s.bottleneck), best: best, company: s.company, random: random, whole: len(s.parts) == 1}
	return s
}

const (
	growth              = 2.0
	beamShare           = 0.15
	beamShareOnMachines = 0.4
	firstEffort         = 200.0
	exactJobs           = 30
)

func (s *search) run() {
	s.round(0)
	var tree *exact.Search
	for round, effort := 0, firstEffort; !s.best.Done(); round, effort = round+1, effort*growth {
		s.round(effort)
		if round == 0 && !s.best.Done() {
			weighting := s.best.Relax()
			if len(s.shop.Timed) <= exactJobs {
				tree = exact.New(s.shop, s.best, s.critical, weighting)
			}
		}
		if n := len(s.shop.Timed); tree != nil && n <= 14 {
			tree.Run(math.MaxInt)
		} else if tree != nil {
			tree.Run(int(effort) * n / 50)
		}
	}
}

// round searches each part in turn, with the given number of steps a job.
func (s *search) round(effort float64) {
	state := s.shop.Empty()
	var order []int32
	for i := range s.parts {
		p := &s.parts[i]
		if !s.best.Done() {
			s.construct(p, state, effort)
		}
		if !s.best.Done() && effort > 0 {
			s.annealer.anneal(p, state, int(effort)*len(p.order))
		}
		s.shop.Append(state, p.order...)
		order = append(order, p.order...)
	}
	s.best.Offer(s.shop, order, state)
}

// construct replaces a part's order if beam search finds a better one.
func (s *search) construct(p *part, initial shop.State, effort float64) {
	share := beamShare
	if s.bottleneck.machines {
		share = beamShareOnMachines
	}
	// A beam of width 1 costs about as much as annealing for this many steps a job.
	greedy := 8 + float64(len(p.order))/12
	widths := int(effort * share / greedy)
	if !p.built {
		s.company.meet(s.in, p.order)
		s.appraise(p.order)
		p.built, widths = true, 1
	}
	width := min(max(1, int(math.Pow(float64(widths), 0.5))), 1000)
	rank := func(order []int32) score {
		state := slices.Clone(initial)
		s.shop.Append(state, order...)
		if len(s.parts) == 1 {
			s.best.Offer(s.shop, order, state)
		}
		return s.bottleneck.score(p, state)
	}
	record := rank(p.order)
	for range widths / width {
		order := s.beam.run(initial, p.order, width)
		if order == nil {
			return
		}
		s.reappraise(order)
		found := rank(order)
		if found.atMost(record) {
			p.order, record = order, found
		}
	}
}
