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
			Name: "apply", Summary: "the rule's list replaces the last one if better, or always; or the rule rearranges every list of the genetic stage",
			Kind: params.Choice, Choices: []string{"if-better", "always", "throughout"}, Default: "if-better",
		},
		schemeSpec,
	}),
	Validate: validateAnnealing,
	Solve:    solver(hybrid),
}

var listRules = map[string]func(*search, []int32){"cj": cj, "cji": cji, "icj": icj, "icji": icji, "er": er}

func hybrid(s *search) {
	rule, apply := listRules[s.Params["list_rule"]], s.Params["apply"]
	if apply == "throughout" {
		s.evolve(false, rule)
	} else {
		s.evolve(false, nil)
	}
	s.anneal()
	if s.Budget.Exhausted() || apply != "always" && s.over() {
		return
	}
	list := slices.Clone(s.best.list)
	rule(s, list)
	if makespan := s.evaluate(list, decode.Unlimited); apply == "always" {
		s.best.set(list, s.decoder.Schedule(), makespan)
	}
}
