package labbi

import (
	"fmt"
	"math"
	"slices"

	"schedlab/internal/params"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/conflicts"
	"schedlab/internal/solvers"
	"schedlab/internal/solvers/decode"
)

// SA is the simulated annealing of section 2.1: from a priority rule's list, it
// tries neighbours under Metropolis's test while the temperature falls
// geometrically. The paper's constants give 39 steps, of one decoding each.
//
// By default the pseudo-code's assignment l' = l is read as l = l'. The paper
// moves a job within a schedule but keeps only lists, so here the job goes to
// the end of the list.
var SA = solvers.Algorithm{
	Name:    "sa",
	Summary: "simulated annealing (the paper's RS)",
	Problem: scheduling.Name,
	Params: slices.Concat(
		params.Specs{ruleSpec("start", "the priority rule to start from; best tries them all")},
		annealingSpecs, params.Specs{schemeSpec, fillBudgetSpec},
	),
	Validate: validateAnnealing,
	Solve: solver(func(s *search) {
		s.applyRule(s.Params["start"])
		s.anneal()
		for s.fillsBudget() && !s.over() {
			s.anneal()
		}
	}),
}

var annealingSpecs = params.Specs{
	{
		Name: "temperature", Summary: "first temperature", Kind: params.Real, Min: 1e-9, Max: 1e12, Default: "100",
		Tune: &params.Tuning{Min: 0.1, Max: 500, Log: true},
	},
	{
		Name: "final_temperature", Summary: "temperature at which the search ends", Kind: params.Real, Min: 1e-12, Max: 1e12, Default: "0.0001",
		Tune: &params.Tuning{Min: 1e-4, Max: 0.09, Log: true},
	},
	{
		Name: "cooling", Summary: "share of the temperature lost at each fall (the paper's α)", Kind: params.Real, Min: 1e-6, Max: 1, Default: "0.3",
		Tune: &params.Tuning{Min: 0.01, Max: 0.6, Log: true},
	},
	{
		Name: "steps", Summary: "neighbours tried at each temperature", Kind: params.Integer, Min: 1, Max: 1e9, Default: "1",
		Tune: &params.Tuning{Min: 1, Max: 200, Log: true},
	},
	{
		Name: "neighbourhood", Summary: "balance moves a short job off the latest machine if it can, and otherwise swaps; mixed swaps or inserts",
		Kind: params.Choice, Choices: []string{"balance", "swap", "insert", "mixed"}, Default: "balance", Tune: &params.Tuning{},
	},
	{
		Name: "walk", Summary: "move to an accepted neighbour; false takes the pseudo-code's l' = l literally, and stays at the first list",
		Kind: params.Choice, Choices: []string{"true", "false"}, Default: "true",
	},
	{
		Name: "result", Summary: "the list that annealing returns: the best it saw, or its last, even after passing the bound",
		Kind: params.Choice, Choices: []string{"best", "last"}, Default: "best",
	},
}

func validateAnnealing(values params.Values) error {
	if values.Real("final_temperature") >= values.Real("temperature") {
		return fmt.Errorf("final_temperature (%s) must be below temperature (%s)", values["final_temperature"], values["temperature"])
	}
	return nil
}

// anneal cools once, starting from the best list.
func (s *search) anneal() {
	final, factor, steps := s.Params.Real("final_temperature"), 1-s.Params.Real("cooling"), s.Params.Int("steps")
	move, walk := moves[s.Params["neighbourhood"]], s.Params["walk"] == "true"
	over, keepLast := s.over, s.Params["result"] == "last"
	if keepLast {
		over = s.Budget.Exhausted // stopping at the bound would change which list is last
	}
	var current solution
	current.set(s.best.list, s.best.schedule, s.best.makespan)
	neighbour, balancer := slices.Clone(current.list), newBalancer(s.in)
	for temperature := s.Params.Real("temperature"); temperature > final && !over(); temperature *= factor {
		for step := 0; step < steps && !over(); step++ {
			copy(neighbour, current.list)
			if move != nil {
				move(s.Rand, neighbour)
			} else if movable := balancer.movable(current); len(movable) > 0 {
				shift(neighbour, movable[s.Rand.IntN(len(movable))], len(neighbour)-1)
			} else {
				swap(s.Rand, neighbour)
			}
			// Drawing Metropolis's threshold first lets the decoder give up early.
			tolerated := int64(math.Min(temperature*s.Rand.ExpFloat64(), 1<<53))
			if makespan := s.evaluate(neighbour, current.makespan+tolerated); walk && makespan != decode.Unlimited {
				current.set(neighbour, s.decoder.Schedule(), makespan)
			}
		}
	}
	if keepLast {
		s.best = current
	}
}

// balancer finds the jobs that the paper's neighbourhood may move.
type balancer struct {
	in        *scheduling.Instance
	ends      []int64 // by machine
	late      []int32
	positions []int
}

func newBalancer(in *scheduling.Instance) *balancer {
	return &balancer{in: in, ends: make([]int64, min(in.Machines, len(in.Jobs)))}
}

// movable returns the list positions of the latest machine's jobs that could
// follow the earliest machine's last and end before the makespan. It leaves out
// the list's last job, for which the move changes nothing.
func (b *balancer) movable(current solution) []int {
	clear(b.ends)
	for j, slot := range current.schedule {
		b.ends[slot.Machine] = max(b.ends[slot.Machine], slot.Start+b.in.Jobs[j].Length())
	}
	latest, start := slices.Index(b.ends, current.makespan), slices.Min(b.ends)
	b.late, b.positions = b.late[:0], b.positions[:0]
	for j, slot := range current.schedule {
		if slot.Start+b.in.Jobs[j].Prep > start {
			b.late = append(b.late, int32(j))
		}
	}
	for position, j := range current.list[:len(current.list)-1] {
		job := &b.in.Jobs[j]
		if current.schedule[j].Machine != latest || start+job.Length() >= current.makespan || job.Release > start {
			continue
		}
		inTheWay := func(other int32) bool {
			return other != j && current.schedule[other].Start < start+job.Prep && conflicts.Exclude(b.in, j, other)
		}
		if !slices.ContainsFunc(b.late, inTheWay) {
			b.positions = append(b.positions, position)
		}
	}
	return b.positions
}
