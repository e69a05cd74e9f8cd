package exact

import (
	"cmp"
	"math"
	"slices"

	"schedlab/internal/problems/scheduling/bounds"
	"schedlab/internal/solvers/shop"
)

// relaxation bounds the makespan of a partial schedule's completions.
type relaxation struct {
	shop      *shop.Shop
	byLength  []int32   // the timed jobs, shortest first
	cliques   [][]int32 // sets of pairwise conflicting jobs, longest execution first
	weighting bounds.Weighting
	packing   packing
}

func newRelaxation(s *shop.Shop, critical []int, weighting bounds.Weighting) *relaxation {
	r := &relaxation{shop: s, byLength: slices.Clone(s.Timed), weighting: weighting}
	slices.SortStableFunc(r.byLength, func(a, b int32) int { return cmp.Compare(s.Jobs[a].Length, s.Jobs[b].Length) })
	byPrep := slices.Clone(s.Timed)
	slices.SortStableFunc(byPrep, func(a, b int32) int { return cmp.Compare(s.Jobs[b].Prep, s.Jobs[a].Prep) })

	// After the critical set, each clique grows from the longest preparation not yet in one.
	const most = 8
	covered := make([]bool, len(s.Jobs))
	var clique []int32
	for _, j := range critical {
		clique = append(clique, int32(j))
	}
	for range most {
		for _, j := range byPrep {
			if !slices.ContainsFunc(clique, func(member int32) bool { return member == j || !s.Conflict(member, j) }) {
				clique = append(clique, j)
			}
		}
		for _, j := range clique {
			covered[j] = true
		}
		if len(clique) > 1 {
			slices.SortStableFunc(clique, func(a, b int32) int { return cmp.Compare(s.Jobs[b].Exec(), s.Jobs[a].Exec()) })
			r.cliques = append(r.cliques, clique)
		}
		seed := slices.IndexFunc(byPrep, func(j int32) bool { return !covered[j] && s.Jobs[j].Mask != 0 })
		if seed < 0 {
			break
		}
		clique = []int32{byPrep[seed]}
	}
	return r
}

// bound is given the earliest start of each job not placed, of which there is
// at least one. It may stop short once it reaches enough.
func (r *relaxation) bound(state shop.State, placed []bool, earliest []int64, enough int64) int64 {
	bound, first := state.Makespan(), int64(math.MaxInt64)
	r.packing.totals = append(r.packing.totals[:0], 0)
	for _, j := range r.byLength {
		if !placed[j] {
			length := r.shop.Jobs[j].Length
			bound, first = max(bound, earliest[j]+length), min(first, earliest[j])
			r.packing.totals = append(r.packing.totals, r.packing.totals[len(r.packing.totals)-1]+length)
		}
	}
	if bound = max(bound, r.load(state, first)); bound >= enough {
		return bound
	}
	for _, clique := range r.cliques {
		if bound = max(bound, r.oneAtATime(clique, placed, earliest)); bound >= enough {
			return bound
		}
	}
	if bound = max(bound, r.weighted(state, placed, first)); bound >= enough {
		return bound
	}
	r.packing.rooms = r.packing.rooms[:0]
	for _, machine := range state {
		r.packing.rooms = append(r.packing.rooms, enough-1-max(machine.End, first))
	}
	if !r.packing.mayFit() {
		return enough
	}
	return bound
}

// load spreads the work left over the machines that free first, however many of them is best.
func (r *relaxation) load(state shop.State, first int64) int64 {
	left := len(r.packing.totals) - 1
	total, used := r.packing.totals[left], int64(0)
	for _, machine := range state[:min(left, len(state))] {
		free := max(machine.End, first)
		if free*used >= total {
			break
		}
		total, used = total+free, used+1
	}
	return (total + used - 1) / used
}

// oneAtATime bounds by the jobs of a clique with the longest executions, for every number of them.
func (r *relaxation) oneAtATime(clique []int32, placed []bool, earliest []int64) (bound int64) {
	first, prep := int64(math.MaxInt64), int64(0)
	for _, j := range clique {
		if !placed[j] {
			job := &r.shop.Jobs[j]
			first, prep = min(first, earliest[j]), prep+job.Prep
			bound = max(bound, first+prep+job.Exec())
		}
	}
	return bound
}

// weighted applies the weighting to all preparation after the given time, and adds the shortest execution.
func (r *relaxation) weighted(state shop.State, placed []bool, from int64) int64 {
	w := &r.weighting
	if w.Exec > 0 {
		return 0 // machines are the bottleneck, which load covers
	}
	total, exec := 0.0, int64(math.MaxInt64)
	add := func(j int32, prep int64) {
		if prep > 0 && w.Prep[j] > 0 {
			total, exec = total+float64(w.Prep[j])*float64(prep), min(exec, r.shop.Jobs[j].Exec())
		}
	}
	for _, machine := range state {
		add(machine.Job, machine.PrepEnd-from)
	}
	for _, j := range r.byLength {
		if !placed[j] {
			add(j, r.shop.Jobs[j].Prep)
		}
	}
	if total == 0 {
		return 0
	}
	const safety = 1 - 1e-12 // more than the rounding errors of the sum
	return from + int64(math.Ceil(total/float64(w.Capacity)*safety)) + exec
}
