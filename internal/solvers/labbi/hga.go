package labbi

import (
	"slices"

	"schedlab/internal/params"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/solvers"
	"schedlab/internal/solvers/decode"
)

// HGA is the hybrid of section 2.3: GA, then SA from its best list, then a list
// rule. The paper does not name the rule; CJI wins its comparison of them. It
// costs what GA and SA cost together.
var HGA = solvers.Algorithm{
	Name:    "hga",
	Summary: "genetic algorithm, then annealing, then a list rule (the paper's AGH)",
	Problem: scheduling.Name,
	Params: slices.Concat(geneticSpecs, annealingSpecs, params.Specs{
		{
			Name: "list_rule", Summary: "the list rule", Kind: params.Choice,
			Choices: []string{"cj", "cji", "icj", "icji", "er"}, Default: "cji", Tune: &params.Tuning{},
		},
		{
			Name: "apply", Summary: "when the list rule's list becomes the result",
			Kind: params.Choice, Choices: []string{"if-better", "always"}, Default: "if-better",
		},
		schemeSpec,
		{
			Name: "later_scheme", Summary: "the scheme after the genetic stage; under another one, that stage's list may do worse",
			Kind: params.Choice, Choices: append([]string{"same"}, schemeSpec.Choices...), Default: "same",
		},
	}),
	Validate: validateAnnealing,
	Solve:    geneticSolver(hybrid),
}

var listRules = map[string]func(*search, []int32){"cj": cj, "cji": cji, "icj": icj, "icji": icji, "er": er}

func hybrid(s *search) {
	s.evolve(false)
	if later := s.Params["later_scheme"]; later != "same" && !s.Budget.Exhausted() {
		s.scheme = decode.Scheme(later)
		s.adopt(s.best.list)
	}
	s.anneal()
	list := slices.Clone(s.best.list)
	listRules[s.Params["list_rule"]](s, list)
	if s.Params["apply"] == "always" && !s.Budget.Exhausted() {
		s.adopt(list)
	} else if !s.over() {
		s.evaluate(list, s.best.makespan)
	}
}
