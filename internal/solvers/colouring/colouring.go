// Package colouring schedules jobs of equal times by colouring their conflict
// graph. A colour is a period as long as one preparation. It holds at most m jobs,
// and none before its release. Some optimal schedule has this form, because
// rounding every start down to a period keeps a schedule feasible.
//
// Three methods take turns, in slices of work that double, at finding a colouring
// with one colour fewer than the best: an ejection search, which suits structured
// graphs; a memetic search, which suits random ones; and backtracking, which can
// prove that there is none.
package colouring

import (
	"fmt"
	"time"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/solvers"
)

// Algorithm is an anytime search that stops once it has proved its schedule optimal.
var Algorithm = solvers.Algorithm{
	Name:        "colouring",
	Summary:     "graph colouring search for jobs of equal times, such as exams",
	Problem:     scheduling.Name,
	DefaultTime: time.Second,
	Solve:       solve,
}

// mostConflicts keeps the lists of neighbours within 80 MB.
const mostConflicts = 10_000_000

func solve(task solvers.Task) (solvers.Result, error) {
	in := task.Instance.(*scheduling.Instance)
	periods, err := newPeriods(in)
	if err != nil {
		return solvers.Result{}, err
	}
	neighbours, err := adjacency(in)
	if err != nil {
		return solvers.Result{}, err
	}
	s := newSearch(in, periods, neighbours, task)
	s.run()
	return solvers.Result{Solution: periods.schedule(s.best), Bound: float64(periods.makespan(s.lower))}, nil
}

// periods maps colours to times.
type periods struct{ first, length, exec int64 }

func newPeriods(in *scheduling.Instance) (periods, error) {
	model := in.Jobs[0]
	earliest, latest := model.Release, model.Release
	for j := range in.Jobs {
		switch job := &in.Jobs[j]; {
		case job.Prep == 0:
			return periods{}, fmt.Errorf("every job must have a preparation, but job %d has none", j)
		case job.Prep != model.Prep || job.Exec != model.Exec:
			return periods{}, fmt.Errorf("all jobs must have the same prep and exec, but jobs 0 and %d differ", j)
		case (job.Release-model.Release)%model.Prep != 0:
			return periods{}, fmt.Errorf("release times must differ by multiples of prep, but job 0 has %d and job %d has %d", model.Release, j, job.Release)
		default:
			earliest, latest = min(earliest, job.Release), max(latest, job.Release)
		}
	}
	if model.Exec > 0 && in.Machines < len(in.Jobs) {
		return periods{}, fmt.Errorf("jobs with an execution need a machine each, but m = %d and n = %d", in.Machines, len(in.Jobs))
	}
	// With a period for each job before the last release, earlier ones are of no use.
	return periods{max(earliest, latest-int64(len(in.Jobs))*model.Prep), model.Prep, model.Exec}, nil
}

// from returns the first period that starts no earlier than a time.
func (p periods) from(time int64) int { return int(max(0, time-p.first+p.length-1) / p.length) }

func (p periods) makespan(colours int) int64 { return p.first + int64(colours)*p.length + p.exec }

func (p periods) schedule(colours []int32) scheduling.Schedule {
	schedule, filled := make(scheduling.Schedule, len(colours)), map[int32]int{}
	for j, colour := range colours {
		schedule[j] = scheduling.Slot{Machine: filled[colour], Start: p.first + int64(colour)*p.length}
		if p.exec > 0 {
			schedule[j].Machine = j
		}
		filled[colour]++
	}
	return schedule
}

// adjacency lists the jobs that each job conflicts with.
func adjacency(in *scheduling.Instance) ([][]int32, error) {
	if err := in.RequireGraph(); err != nil {
		return nil, err
	}
	graph := in.ConflictGraph()
	edges := graph.Edges()
	if edges > mostConflicts {
		return nil, fmt.Errorf("%d pairs of jobs conflict; the limit for colouring is %d", edges, mostConflicts)
	}
	neighbours, ends := make([][]int32, len(in.Jobs)), make([]int32, 0, 2*edges)
	for v := range neighbours {
		first := len(ends)
		for u := range graph.Neighbours(v) {
			ends = append(ends, int32(u))
		}
		neighbours[v] = ends[first:]
	}
	return neighbours, nil
}
