package generators

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"

	"schedlab/internal/params"
	"schedlab/internal/problems"
	"schedlab/internal/problems/scheduling"
)

// Agreements draws instances of Bendraouche and Boudhar's problem: a job's whole
// time is preparation, and only jobs joined in the agreement graph may overlap.
// In a graph with two sides, each job falls on either with probability 1/2, and
// density applies to the pairs across them.
var Agreements = problems.Generator{
	Name:    "agreements",
	Summary: "jobs with release times and an agreement graph of a given class (Bendraouche and Boudhar)",
	Problem: scheduling.Name,
	Axes: params.Specs{
		{Name: "graph", Summary: "class of the agreement graph", Kind: params.Choice, Choices: []string{"random", "bipartite", "split", "cobipartite"}, Default: "random"},
		{Name: "m", Summary: "machines; n if not given", Kind: params.Integer, Min: 1, Max: scheduling.MaxMachines},
		{Name: "n", Summary: "jobs", Kind: params.Integer, Min: 1, Max: scheduling.MaxGraphJobs},
		{Name: "density", Summary: "probability that two jobs agree, where the class leaves it open", Kind: params.Real, Max: 1, Default: "0.5"},
		{Name: "times", Summary: "processing times", Kind: params.Interval, Min: 1, Max: scheduling.MaxTime, Default: "1-1"},
		{Name: "clique_times", Summary: "times on a split graph's clique; 1 if not given", Kind: params.Interval, Min: 1, Max: scheduling.MaxTime},
		{Name: "release", Summary: "release times", Kind: params.Interval, Max: scheduling.MaxTime, Default: "0-0"},
		{Name: "release_values", Summary: "which values of release are drawn", Kind: params.Choice, Choices: []string{"all", "odd", "even", "ends"}, Default: "all"},
	},
	Normalise: normaliseAgreements,
	Generate:  generateAgreements,
}

func normaliseAgreements(given params.Values) (params.Values, error) {
	if err := require(given, "n"); err != nil {
		return nil, err
	}
	if given["clique_times"] != "" && given["graph"] != "split" {
		return nil, errors.New(`clique_times needs graph = "split"`)
	}
	if _, _, count := releaseValues(given); count == 0 {
		return nil, fmt.Errorf("release %s holds no %s time", given["release"], given["release_values"])
	}
	cell := maps.Clone(given)
	if cell["m"] == "" {
		cell["m"] = cell["n"]
	}
	if cell["clique_times"] == "1-1" {
		delete(cell, "clique_times")
	}
	return cell, nil
}

// releaseValues returns the cell's release times as an arithmetic progression.
func releaseValues(cell params.Values) (first, step, count int64) {
	low, high := cell.Interval("release")
	switch cell["release_values"] {
	case "odd":
		first, step = low|1, 2
	case "even":
		first, step = low+low%2, 2
	case "ends":
		first, step = low, max(1, high-low)
	default:
		first, step = low, 1
	}
	return first, step, (high - first + step) / step
}

// agreeWithin says, for each class with two sides, whether the jobs within each side agree.
var agreeWithin = map[string][2]bool{
	"bipartite":   {false, false},
	"split":       {true, false},
	"cobipartite": {true, true},
}

func generateAgreements(cell params.Values, random *rand.Rand) problems.Instance {
	n := cell.Int("n")
	in := &scheduling.Instance{Machines: cell.Int("m"), Jobs: make([]scheduling.Job, n), Conflicts: scheduling.NewGraph(n)}
	times := [2]func(*rand.Rand) int64{uniform(cell, "times"), uniform(cell, "times")}
	if cell["clique_times"] != "" {
		times[0] = uniform(cell, "clique_times")
	} else if cell["graph"] == "split" {
		times[0] = func(*rand.Rand) int64 { return 1 }
	}
	first, step, count := releaseValues(cell)
	within, twoSided := agreeWithin[cell["graph"]]
	density := cell.Real("density")

	sides := make([]int, n)
	for a := range in.Jobs {
		sides[a] = random.IntN(2)
		in.Jobs[a] = scheduling.Job{Prep: times[sides[a]](random), Release: first + step*random.Int64N(count)}
		for b := range a {
			agree := within[sides[a]]
			if !twoSided || sides[a] != sides[b] {
				agree = random.Float64() < density
			}
			if !agree {
				in.Conflicts.Join(a, b)
			}
		}
	}
	return in
}
