package labbi

import (
	"cmp"
	"slices"

	"schedlab/internal/params"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/conflicts"
	"schedlab/internal/solvers"
)

// Rule sorts the jobs by a priority rule, in O(n log n), and decodes the list.
// Ties keep the instance's order. The paper takes its rules from another article
// without listing them, so these eight are a reconstruction.
var Rule = solvers.Algorithm{
	Name:    "rule",
	Summary: "sort the jobs by a priority rule",
	Problem: scheduling.Name,
	Params:  params.Specs{ruleSpec("rule", "the priority rule; best tries them all"), schemeSpec},
	Solve:   solver(func(s *search) { s.applyRule(s.Params["rule"]) }),
}

// priorityRule sorts by a key. Its sign is +1 for ascending, and -1 for descending.
type priorityRule struct {
	name string
	keys func(*search) []int64
	sign int64
}

var timeRules = []priorityRule{
	{"longest", lengths, -1}, {"shortest", lengths, +1},
	{"longest-prep", preps, -1}, {"shortest-prep", preps, +1},
	{"longest-exec", execs, -1}, {"shortest-exec", execs, +1},
}

var priorityRules = slices.Concat(timeRules, []priorityRule{{"most-conflicts", degrees, -1}, {"fewest-conflicts", degrees, +1}})

func ruleSpec(name, summary string) params.Spec {
	choices := []string{"best"}
	for _, rule := range priorityRules {
		choices = append(choices, rule.name)
	}
	return params.Spec{Name: name, Summary: summary, Kind: params.Choice, Choices: choices, Default: "best", Tune: &params.Tuning{}}
}

// applyRule evaluates the list of the named rule, or those of all for "best".
func (s *search) applyRule(name string) {
	for _, rule := range priorityRules {
		if (name == rule.name || name == "best") && !s.over() {
			s.evaluate(rule.list(s), s.best.makespan)
		}
	}
}

func (r priorityRule) list(s *search) []int32 {
	list, keys := s.given(), r.keys(s)
	slices.SortFunc(list, func(a, b int32) int { return cmp.Or(cmp.Compare(r.sign*keys[a], r.sign*keys[b]), int(a-b)) })
	return list
}

func (s *search) keys(key func(j int) int64) []int64 {
	keys := make([]int64, len(s.in.Jobs))
	for j := range keys {
		keys[j] = key(j)
	}
	return keys
}

func lengths(s *search) []int64 { return s.keys(func(j int) int64 { return s.in.Jobs[j].Length() }) }
func preps(s *search) []int64   { return s.keys(func(j int) int64 { return s.in.Jobs[j].Prep }) }
func execs(s *search) []int64   { return s.keys(func(j int) int64 { return s.in.Jobs[j].Exec }) }

func degrees(s *search) []int64 {
	byClass := conflicts.Degrees(s.in, s.classes)
	return s.keys(func(j int) int64 { return byClass[s.classes.Of[j]] })
}
