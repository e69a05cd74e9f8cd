package generators

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"strconv"

	"schedlab/internal/params"
	"schedlab/internal/problems"
	"schedlab/internal/problems/scheduling"
)

// Preparation draws Labbi and Boudhar's instances. The paper does not say how
// resources are drawn; here each job needs each one independently.
var Preparation = problems.Generator{
	Name:    "preparation",
	Summary: "jobs with preparation times and random resource needs (Labbi and Boudhar)",
	Problem: scheduling.Name,
	Axes: params.Specs{
		{Name: "m", Summary: "machines", Kind: params.Integer, Min: 1, Max: scheduling.MaxMachines},
		{Name: "n", Summary: "jobs", Kind: params.Integer, Min: 1, Max: scheduling.MaxJobs},
		{Name: "k", Summary: "resources", Kind: params.Integer, Max: scheduling.MaxResources},
		{Name: "times", Summary: "preparation and execution times", Kind: params.Interval, Max: scheduling.MaxTime},
		{Name: "prep", Summary: "preparation times, instead of times", Kind: params.Interval, Max: scheduling.MaxTime},
		{Name: "exec", Summary: "execution times, instead of times", Kind: params.Interval, Max: scheduling.MaxTime},
		{Name: "density", Summary: "probability that a job needs a resource", Kind: params.Real, Max: 1, Default: "0.5"},
		{Name: "release", Summary: "release times", Kind: params.Interval, Max: scheduling.MaxTime, Default: "0-0"},
	},
	Normalise: normalisePreparation,
	Generate:  generatePreparation,
}

func normalisePreparation(given params.Values) (params.Values, error) {
	if err := require(given, "m", "n", "k"); err != nil {
		return nil, err
	}
	if draws := given.Real("n") * given.Real("k"); draws > scheduling.MaxNeeds {
		return nil, fmt.Errorf("n × k is %.0f; the limit is %d", draws, scheduling.MaxNeeds)
	}
	cell := maps.Clone(given)
	switch times, prep, exec := cell["times"], cell["prep"], cell["exec"]; {
	case times != "" && prep+exec != "":
		return nil, errors.New("give either times, or prep and exec, not both")
	case times == "" && (prep == "" || exec == ""):
		return nil, errors.New("times is missing; give it, or both prep and exec")
	case times == "" && prep == exec:
		cell["times"] = prep
		delete(cell, "prep")
		delete(cell, "exec")
	}
	return cell, nil
}

func generatePreparation(cell params.Values, random *rand.Rand) problems.Instance {
	prep, exec, release := uniform(cell, "prep"), uniform(cell, "exec"), uniform(cell, "release")
	if cell["times"] != "" {
		prep, exec = uniform(cell, "times"), uniform(cell, "times")
	}
	in := &scheduling.Instance{
		Machines:  cell.Int("m"),
		Jobs:      make([]scheduling.Job, cell.Int("n")),
		Resources: make([]string, cell.Int("k")),
	}
	for r := range in.Resources {
		in.Resources[r] = "r" + strconv.Itoa(r+1)
	}
	density := cell.Real("density")
	// One array serves all jobs. It has room to spare, since earlier jobs would
	// keep alive each array that it outgrew.
	expected := density * float64(len(in.Jobs)*len(in.Resources))
	needs := make([]int32, 0, int(1.02*expected))
	for j := range in.Jobs {
		job := scheduling.Job{Prep: prep(random), Exec: exec(random), Release: release(random)}
		first := len(needs)
		for r := range in.Resources {
			if random.Float64() < density {
				needs = append(needs, int32(r))
			}
		}
		job.Resources = needs[first:len(needs):len(needs)]
		in.Jobs[j] = job
	}
	return in
}
