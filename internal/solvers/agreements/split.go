package agreements

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/solvers"
)

// Split is the paper's Algorithm 1 (Proposition 3). It is optimal, in O(n³), for
// a split agreement graph with unit times on the clique and no release times.
// The jobs of the independent set, the hosts, run one after another on one
// machine. A maximum flow puts as many clique jobs as possible beside a host that
// agrees with them, p(m − 1) at most beside one of time p. The rest follow, m at a time.
//
// The paper is given the two parts; here they are found from the degrees (Hammer
// and Simeone). If the budget ends the flow early, the schedule is still feasible.
var Split = declare("agree-split",
	"optimal for a split agreement graph with unit times on the clique, by maximum flow", solveSplit)

func solveSplit(in *scheduling.Instance, budget *solvers.Budget) (scheduling.Schedule, int64, error) {
	for j, job := range in.Jobs {
		if job.Release != 0 {
			return nil, 0, fmt.Errorf("there must be no release times, but job %d has %d", j, job.Release)
		}
	}
	conflicts := in.ConflictGraph()
	hosts, clique, err := recogniseSplit(in, conflicts)
	if err != nil {
		return nil, 0, err
	}
	flow := newNetwork(in, conflicts, hosts)
	var remaining []int
	maximum := true
	for _, j := range clique {
		if !flow.augment(j, budget) {
			remaining = append(remaining, j)
			maximum = maximum && !budget.Exhausted()
		}
	}

	schedule := make(scheduling.Schedule, len(in.Jobs))
	var now int64
	for _, host := range hosts {
		schedule[host].Start = now
		for i, j := range flow.guests[host] {
			schedule[j] = scheduling.Slot{Machine: 1 + i%(in.Machines-1), Start: now + int64(i/(in.Machines-1))}
		}
		now += in.Jobs[host].Prep
	}
	for i, j := range remaining {
		schedule[j] = scheduling.Slot{Machine: i % in.Machines, Start: now + int64(i/in.Machines)}
	}
	if !maximum {
		return schedule, now, nil
	}
	return schedule, makespan(in, schedule), nil
}

// recogniseSplit returns a largest independent set of the agreement graph, and
// the clique that remains. Such sets differ only in jobs of equal degree, so
// taking longer jobs first finds one that leaves only unit jobs, if any does.
func recogniseSplit(in *scheduling.Instance, conflicts *scheduling.Graph) (hosts, clique []int, err error) {
	order, degree := make([]int, len(in.Jobs)), make([]int, len(in.Jobs))
	for j := range order {
		order[j], degree[j] = j, conflicts.Degree(j)
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(degree[b]-degree[a], cmp.Compare(in.Jobs[b].Prep, in.Jobs[a].Prep), a-b)
	})
	size, surplus := 0, 0
	for i, j := range order {
		if degree[j] >= i {
			size++
			surplus += degree[j]
		} else {
			surplus -= degree[j]
		}
	}
	if surplus != size*(size-1) {
		return nil, nil, errors.New("the agreement graph must be a split graph, but its jobs do not divide into a clique and an independent set")
	}
	for _, j := range order[size:] {
		if in.Jobs[j].Prep != 1 {
			return nil, nil, fmt.Errorf("the jobs of the split graph's clique must take 1, but job %d takes %d", j, in.Jobs[j].Prep)
		}
	}
	return order[:size], order[size:], nil
}

// network is the paper's flow network, with its arcs left implicit in the graph.
type network struct {
	conflicts *scheduling.Graph
	guests    [][]int  // of a host: the clique jobs that run beside it
	spare     []int64  // of a host: room for more guests
	open      []uint64 // hosts through which a path may still lead to spare room
	reachedBy []arc    // of a host, in the current search
}

// arc moves a job to a host from its place among the guests of another, or from no host.
type arc struct{ job, from, place int }

const noHost = -1

func newNetwork(in *scheduling.Instance, conflicts *scheduling.Graph, hosts []int) *network {
	n := len(in.Jobs)
	w := &network{
		conflicts: conflicts, guests: make([][]int, n), spare: make([]int64, n),
		open: make([]uint64, len(conflicts.Row(0))), reachedBy: make([]arc, n),
	}
	for _, host := range hosts {
		w.spare[host] = in.Jobs[host].Prep * int64(in.Machines-1)
		w.open[host/64] |= 1 << (host % 64)
	}
	return w
}

// augment seats job j along a shortest augmenting path, and reports whether it found one.
func (w *network) augment(j int, budget *solvers.Budget) bool {
	unvisited := slices.Clone(w.open)
	var full []int
	seat := func(move arc) bool {
		for i, conflicting := range w.conflicts.Row(move.job) {
			for word := unvisited[i] &^ conflicting; word != 0; word &= word - 1 {
				host := i*64 + bits.TrailingZeros64(word)
				w.reachedBy[host] = move
				if w.spare[host] > 0 {
					w.shift(host)
					return true
				}
				full = append(full, host)
			}
			unvisited[i] &= conflicting
		}
		return false
	}
	if seat(arc{job: j, from: noHost}) {
		return true
	}
	for ; len(full) > 0; full = full[1:] {
		if budget.Exhausted() {
			return false
		}
		for place, guest := range w.guests[full[0]] {
			if seat(arc{guest, full[0], place}) {
				return true
			}
		}
	}
	w.open = unvisited // hosts that a failed search reached stay full for good
	return false
}

// shift moves each job on the path that ends at a host with spare room.
func (w *network) shift(host int) {
	move := w.reachedBy[host]
	w.spare[host]--
	w.guests[host] = append(w.guests[host], move.job)
	for move.from != noHost {
		before := w.reachedBy[move.from]
		w.guests[move.from][move.place] = before.job
		move = before
	}
}
