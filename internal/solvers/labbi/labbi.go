// Package labbi holds the algorithms of Wafaa Labbi and Mourad Boudhar,
// "Métaheuristiques pour un problème d'ordonnancement sous contraintes de
// préparation", Les Annales RECITS 2 (2015), a file each.
//
// All work on job lists, which package decode turns into schedules. Each of the
// paper's constants is a parameter, and so is each point that can be read in
// several ways. The defaults follow the text.
package labbi

import (
	"schedlab/internal/params"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/conflicts"
	"schedlab/internal/solvers"
	"schedlab/internal/solvers/decode"
)

var schemeSpec = params.Spec{
	Name: "scheme", Summary: "how a list becomes a schedule; both keeps the shorter", Kind: params.Choice,
	Choices: []string{string(decode.Both), string(decode.Parallel), string(decode.Serial)},
	Default: string(decode.Both), Tune: &params.Tuning{},
}

var fillBudgetSpec = params.Spec{
	Name: solvers.FillBudget, Summary: "given a time or evaluation limit, search on until it is reached", Kind: params.Choice,
	Choices: []string{"false", "true"}, Default: "false",
}

// search is what the algorithms share during one run: the decoder, the budget
// and the best list so far.
type search struct {
	solvers.Task
	in      *scheduling.Instance
	classes conflicts.Classes
	scheme  decode.Scheme
	decoder *decode.Decoder
	chainer *chainer // made on first use
	best    solution
	record  int64 // the least makespan seen, which some readings give up again
}

// solution is a list, its schedule and their makespan.
type solution struct {
	list     []int32
	schedule scheduling.Schedule
	makespan int64
}

func (s *solution) set(list []int32, schedule scheduling.Schedule, makespan int64) {
	s.list, s.schedule, s.makespan = append(s.list[:0], list...), append(s.schedule[:0], schedule...), makespan
}

// solver makes an algorithm's Solve from a function that evaluates at least one list.
func solver(run func(*search)) func(solvers.Task) (solvers.Result, error) {
	return func(task solvers.Task) (solvers.Result, error) {
		in := task.Instance.(*scheduling.Instance)
		s := &search{Task: task, in: in, classes: conflicts.Classify(in), scheme: decode.Scheme(task.Params["scheme"])}
		s.decoder = decode.New(in, s.classes, task.Budget.Exhausted)
		s.best.makespan, s.record = decode.Unlimited, decode.Unlimited
		run(s)
		return solvers.Result{Solution: s.best.schedule}, nil
	}
}

// evaluate spends one evaluation on a list, and keeps it if it is the best yet.
// It returns decode.Unlimited if the makespan exceeds limit.
func (s *search) evaluate(list []int32, limit int64) int64 {
	makespan := s.decoder.Makespan(s.scheme, list, limit)
	s.Budget.Spend(1)
	if makespan < s.best.makespan {
		s.best.set(list, s.decoder.Schedule(), makespan)
	}
	if makespan < s.record {
		s.record = makespan
		s.Budget.Improved(float64(makespan))
	}
	return makespan
}

// adopt evaluates a list, and makes it the best one whatever its makespan.
func (s *search) adopt(list []int32) {
	s.best.makespan = decode.Unlimited
	s.evaluate(list, decode.Unlimited)
}

// over reports whether the search has a schedule and must, or may as well, stop.
func (s *search) over() bool {
	return s.best.list != nil && (float64(s.best.makespan) <= s.Bound || s.Budget.Exhausted())
}

// fillsBudget reports whether the search outlasts its own stopping rule.
func (s *search) fillsBudget() bool {
	return s.Params[solvers.FillBudget] == "true" && s.Budget.Limits() != solvers.Limits{}
}

// given returns the jobs in the instance's order.
func (s *search) given() []int32 {
	list := make([]int32, len(s.in.Jobs))
	for j := range list {
		list[j] = int32(j)
	}
	return list
}

// listRule makes an algorithm that rearranges the instance's order and decodes it.
func listRule(name, summary string, rearrange func(*search, []int32)) solvers.Algorithm {
	return solvers.Algorithm{
		Name: name, Summary: summary, Problem: scheduling.Name, Params: params.Specs{schemeSpec},
		Solve: solver(func(s *search) {
			list := s.given()
			rearrange(s, list)
			s.evaluate(list, decode.Unlimited)
		}),
	}
}
