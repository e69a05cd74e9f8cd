package auto

import (
	"math"
	"math/rand/v2"

	"schedlab/internal/solvers/shop"
)

// annealer improves the order of a part by simulated annealing. An evaluation is one move.
type annealer struct {
	*sequence
	best    *shop.Incumbent
	company *company
	random  *rand.Rand
	trouble []int32 // jobs that waste the bottleneck or end the order
}

const (
	hottest, coldest = 0.05, 0.005 // in mean preparation times of waste
	longestCooling   = 50          // × jobs² steps; past that, reheating pays better
	stepsAMove       = 2           // to draw it
)

// anneal cools from the part's order, once or several times, and offers it each order that it accepts.
func (a *annealer) anneal(p *part, effort int) {
	jobs := len(p.order)
	coolings := 1 + effort/(longestCooling*jobs)
	steps := effort / coolings * jobs
	a.load(p.initial, p.order)
	for range coolings {
		for a.steps = 0; a.steps < steps; {
			temperature := a.bottleneck.meanPrep * hottest * math.Pow(coldest/hottest, float64(a.steps)/float64(steps))
			if !a.sweep(p, temperature) {
				return
			}
		}
	}
}

// sweep tries a few moves a job at one temperature, and reports whether the search may go on.
func (a *annealer) sweep(p *part, temperature float64) bool {
	a.sortByStart()
	p.offer(a.order, a.state)
	a.trouble = a.trouble[:0]
	for i, j := range a.order {
		if a.jobs[j].waste > 0 || i == len(a.order)-1 {
			a.trouble = append(a.trouble, j)
		}
	}
	current, tail := energy(a.state), a.bottleneck.tail(a.state)
	for range max(2*len(a.order), 100) {
		if !a.best.Step() {
			return false
		}
		a.steps += stepsAMove
		m, ok := a.propose()
		if !ok {
			continue
		}
		// Drawing Metropolis's threshold first lets the evaluation stop early.
		tolerated := temperature * a.random.ExpFloat64()
		allowed := int64(tolerated)
		if a.bottleneck.machines || m[len(m)-1].from+2*len(a.state) > len(a.order) {
			allowed += tail
		}
		if a.try(m[:], allowed) && (energy(a.state)-current)*a.bottleneck.units <= tolerated {
			a.apply(m[:])
			p.offer(a.order, a.state)
			current, tail = energy(a.state), a.bottleneck.tail(a.state)
		}
	}
	return true
}
