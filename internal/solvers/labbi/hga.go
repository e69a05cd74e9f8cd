package labbi

import (
	"slices"

	"schedlab/internal/params"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/seeds"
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
		{
			Name: "stream", Summary: "shared makes the genetic stage repeat the run of ga with the same seed; own makes it an independent run",
			Kind: params.Choice, Choices: []string{"shared", "own"}, Default: "shared",
		},
	}),
	Validate: validateAnnealing,
	Solve:    geneticSolver(hybrid),
}

var listRules = map[string]func(*search, []int32){"cj": cj, "cji": cji, "icj": icj, "icji": icji, "er": er}

func hybrid(s *search) {
	if s.Params["stream"] == "own" {
		s.Rand = seeds.Stream(s.Rand.Int64())
	}
	s.evolve(false)
	if later := s.Params["later_scheme"]; later != "same" && !s.Budget.Exhausted() {
		s.scheme = decode.Scheme(later)
		s.adopt(s.best.list)
	}
	s.anneal()
	always := s.Params["apply"] == "always"
	if s.Budget.Exhausted() || s.over() && !always {
		return
	}
	list := slices.Clone(s.best.list)
	listRules[s.Params["list_rule"]](s, list)
	if always {
		s.adopt(list)
	} else {
		s.evaluate(list, s.best.makespan)
	}
}
