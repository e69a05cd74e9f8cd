package schedlab

import (
	"errors"
	"fmt"
	"math/rand/v2"

	"schedlab/internal/catalog"
	"schedlab/internal/params"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/solvers"
)

// Solver is an algorithm for the scheduling problem.
type Solver struct {
	Name    string // what experiments give as algorithm
	Summary string
	Params  []Param
	// Solve returns a slot for each job, in the jobs' order. It is called from
	// several goroutines at once. An error, a panic or an infeasible schedule
	// is stored as a failed run.
	Solve func(*Task) ([]Slot, error)
}

// Param declares a parameter. Its range is checked in experiments and searched by tune.
type Param struct{ spec params.Spec }

// IntParam declares a whole number from low to high.
func IntParam(name, summary string, low, high, fallback int) Param {
	const exact = 1 << 53 // parameters are held as float64
	return numberParam(name, summary, params.Integer, max(float64(low), -exact), min(float64(high), exact), float64(fallback))
}

// FloatParam declares a number from low to high.
func FloatParam(name, summary string, low, high, fallback float64) Param {
	return numberParam(name, summary, params.Real, low, high, fallback)
}

// ChoiceParam declares a choice among words.
func ChoiceParam(name, summary, fallback string, others ...string) Param {
	return Param{params.Spec{
		Name: name, Summary: summary, Kind: params.Choice, Choices: append([]string{fallback}, others...), Default: fallback, Tune: &params.Tuning{},
	}}
}

func numberParam(name, summary string, kind params.Kind, low, high, fallback float64) Param {
	return Param{params.Spec{
		Name: name, Summary: summary, Kind: kind, Min: low, Max: high, Default: params.FormatReal(fallback), Tune: &params.Tuning{Min: low, Max: high},
	}}
}

// Job holds a machine for Prep and then Exec, and its resources during Prep only.
type Job struct {
	Name                string
	Prep, Exec, Release int64
	Resources           []int // ascending, from 0 to Task.Resources-1
}

// Slot says where a job runs, from machine 0, and when its preparation begins.
type Slot struct {
	Machine int
	Start   int64
}

// Task is one call of a solver, which may change it freely.
type Task struct {
	Machines   int
	Resources  int
	Jobs       []Job
	LowerBound int64      // on the makespan; a search can stop here
	Rand       *rand.Rand // seeded for this run

	instance *scheduling.Instance
	params   params.Values
	budget   *solvers.Budget
}

// Conflict reports whether two jobs may not be prepared at the same time,
// because of a shared resource or the instance's graph.
func (t *Task) Conflict(a, b int) bool { return a != b && t.instance.Conflict(a, b) }

// Int returns an IntParam.
func (t *Task) Int(name string) int { return t.params.Int(t.declared(name)) }

// Float returns a FloatParam.
func (t *Task) Float(name string) float64 { return t.params.Real(t.declared(name)) }

// Choice returns a ChoiceParam.
func (t *Task) Choice(name string) string { return t.params[t.declared(name)] }

func (t *Task) declared(name string) string {
	if _, ok := t.params[name]; !ok {
		panic(fmt.Sprintf("the parameter %q is not declared", name))
	}
	return name
}

// Spend counts evaluations already made, and reports whether the search may go
// on. It turns false at the run's time or evaluation limit, and on an interrupt.
func (t *Task) Spend(evaluations int) bool { return t.budget.Spend(evaluations) }

// Improved records a new best makespan, for anytime curves.
func (t *Task) Improved(makespan int64) { t.budget.Improved(float64(makespan)) }

func (s Solver) algorithm(known catalog.Catalog) (solvers.Algorithm, error) {
	algorithm := solvers.Algorithm{Name: s.Name, Summary: s.Summary, Problem: scheduling.Name, Solve: s.solve}
	if s.Name == "" || s.Solve == nil {
		return algorithm, errors.New("it needs a Name and a Solve")
	}
	if _, err := known.Algorithm(scheduling.Name, s.Name); err == nil {
		return algorithm, errors.New("the name is taken")
	}
	for _, param := range s.Params {
		if _, err := param.spec.Parse(param.spec.Default); err != nil {
			return algorithm, fmt.Errorf("the default of %q: %w", param.spec.Name, err)
		}
		algorithm.Params = append(algorithm.Params, param.spec)
	}
	return algorithm, nil
}

// solve hands the solver a copy, so that it cannot change what it is checked against.
func (s Solver) solve(task solvers.Task) (solvers.Result, error) {
	in := task.Instance.(*scheduling.Instance)
	jobs := make([]Job, len(in.Jobs))
	for j, job := range in.Jobs {
		jobs[j] = Job{Name: job.Name, Prep: job.Prep, Exec: job.Exec, Release: job.Release}
		for _, r := range job.Resources {
			jobs[j].Resources = append(jobs[j].Resources, int(r))
		}
	}
	slots, err := s.Solve(&Task{
		Machines: in.Machines, Resources: len(in.Resources), Jobs: jobs, LowerBound: int64(task.Bound), Rand: task.Rand,
		instance: in, params: task.Params, budget: task.Budget,
	})
	schedule := make(scheduling.Schedule, len(slots))
	for j, slot := range slots {
		schedule[j] = scheduling.Slot(slot)
	}
	return solvers.Result{Solution: schedule}, err
}
