package studies

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"schedlab/internal/generators"
	"schedlab/internal/params"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/enumerate"
	"schedlab/internal/seeds"
	"schedlab/internal/solvers"
	"schedlab/internal/solvers/agreements"
	"schedlab/internal/solvers/exact"
)

var agreementsStudy = Study{
	Name:    "agreements",
	Summary: "Bendraouche and Boudhar: four algorithms for agreement graphs, and their guarantees",
	Experiments: []string{
		"agreements/split.toml", "agreements/parity.toml", "agreements/two-releases.toml", "agreements/graphs.toml",
	},
	Findings: agreementsFindings,
}

func agreementsFindings(ctx context.Context, quick bool) ([]Finding, error) {
	instances := 1000
	if quick {
		instances = 100
	}
	guarantees, errGuarantees := checkGuarantees(ctx, instances)
	cases, errCases := checkGreedyCases(ctx)
	reduction, errReduction := checkReduction(ctx, instances/5)
	return []Finding{guarantees, cases, reduction}, errors.Join(errGuarantees, errCases, errReduction)
}

// checkedMakespan runs an algorithm that ends by itself.
func checkedMakespan(ctx context.Context, algorithm solvers.Algorithm, in *scheduling.Instance) (int64, error) {
	budget, release := solvers.NewBudget(ctx, solvers.Limits{})
	defer release()
	result, err := algorithm.Solve(solvers.Task{Instance: in, Rand: seeds.Stream(1), Budget: budget})
	if err != nil {
		return 0, fmt.Errorf("%s: %w", algorithm.Name, err)
	}
	score, err := in.Check(result.Solution)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", algorithm.Name, err)
	}
	return int64(score.Objective), ctx.Err()
}

// guarantees are the paper's claims, each with cells of its class that it is tried on in turn.
var guarantees = []struct {
	source    string
	algorithm solvers.Algorithm
	excess    int64 // over the optimum, at most
	class     params.Values
	axis      string
	values    []string
}{
	{"Proposition 3", agreements.Split, 0, params.Values{"graph": "split", "times": "1-3"}, "m", []string{"1", "2", "3", "4"}},
	{"Theorem 5", agreements.Parity, 0, params.Values{"release_values": "odd"}, "release", []string{"1-3", "1-7"}},
	{"Corollary 6", agreements.Parity, 0, params.Values{"release_values": "even"}, "release", []string{"0-2", "0-6"}},
	{"Theorem 9", agreements.TwoReleases, 0, params.Values{"times": "3-3", "release_values": "ends"}, "release", []string{"0-1", "0-3", "0-5", "0-7"}},
	{"Theorem 11", agreements.Approximate, 3, params.Values{"times": "3-3"}, "release", []string{"0-4", "0-12"}},
}

func checkGuarantees(ctx context.Context, instances int) (Finding, error) {
	const jobs = "6"
	finding := Finding{
		Title:  "The guarantees against enumeration",
		Header: []string{"claim", "algorithm", "excess allowed", "largest excess", "optimal"},
	}
	for _, claim := range guarantees {
		random, optimal, largest := seeds.Stream(seeds.Hash(claim.source)), 0, int64(0)
		for i := range instances {
			cell := params.Values{"graph": "cobipartite", "n": jobs, "m": jobs, "times": "1-1", claim.axis: claim.values[i%len(claim.values)]}
			maps.Copy(cell, claim.class)
			cell["density"] = params.FormatReal(random.Float64())
			in := generators.Agreements.Generate(cell, random).(*scheduling.Instance)
			makespan, err := checkedMakespan(ctx, claim.algorithm, in)
			if err != nil {
				return Finding{}, err
			}
			excess := makespan - enumerate.Optimum(in)
			// Beating the enumeration would show that it is wrong.
			finding.Failed = finding.Failed || excess < 0 || excess > claim.excess
			if largest = max(largest, excess); excess == 0 {
				optimal++
			}
		}
		finding.Rows = append(finding.Rows, []string{
			claim.source, claim.algorithm.Name, fmt.Sprint(claim.excess), fmt.Sprint(largest), fmt.Sprintf("%d of %d", optimal, instances),
		})
	}
	finding.Text = verdictOf(finding, "Every guarantee holds", "A guarantee fails") +
		" on random instances of " + jobs + " jobs. The excess is over the optimum; Theorem 11 allows the processing time."
	return finding, nil
}

func verdictOf(finding Finding, passed, failed string) string {
	if finding.Failed {
		return failed
	}
	return passed
}

// greedyCases give each case of the greedy algorithm a smallest instance, with
// the makespan that the proof of Theorem 9 states. Jobs a and b are released at 0,
// and x and y at r. The last two are the situation of the paper's Figure 7.
var greedyCases = []struct {
	name, conflicts string
	p, r            int64
	formula         string
	stated          func(p, r int64) int64
}{
	{"1", "xy", 3, 2, "r + 2p", func(p, r int64) int64 { return r + 2*p }},
	{"2", "ax", 3, 2, "max(r, p) + p", func(p, r int64) int64 { return max(r, p) + p }},
	{"3.a", "ab ax by", 3, 7, "r + p", func(p, r int64) int64 { return r + p }},
	{"3.b.1", "ab ax", 3, 4, "max(r, p) + p", func(p, r int64) int64 { return max(r, p) + p }},
	{"3.b.2, r < p", "ab ax by", 3, 2, "r + 2p", func(p, r int64) int64 { return r + 2*p }},
	{"3.b.2, r ≥ p", "ab ax by", 3, 4, "3p", func(p, _ int64) int64 { return 3 * p }},
}

func checkGreedyCases(ctx context.Context) (Finding, error) {
	const names = "abxy"
	finding := Finding{
		Title:  "Theorem 9, case by case",
		Header: []string{"case", "conflicts", "p", "r", "stated", "algorithm", "enumeration"},
	}
	for _, c := range greedyCases {
		early, late := scheduling.Job{Prep: c.p}, scheduling.Job{Prep: c.p, Release: c.r}
		in := &scheduling.Instance{Machines: len(names), Jobs: []scheduling.Job{early, early, late, late}, Conflicts: scheduling.NewGraph(len(names))}
		for pair := range strings.FieldsSeq(c.conflicts) {
			in.Conflicts.Join(strings.IndexByte(names, pair[0]), strings.IndexByte(names, pair[1]))
		}
		makespan, err := checkedMakespan(ctx, agreements.TwoReleases, in)
		if err != nil {
			return Finding{}, err
		}
		stated, optimum := c.stated(c.p, c.r), enumerate.Optimum(in)
		finding.Failed = finding.Failed || makespan != stated || optimum != stated
		finding.Rows = append(finding.Rows, []string{
			c.name, c.conflicts, fmt.Sprint(c.p), fmt.Sprint(c.r), fmt.Sprintf("%s = %d", c.formula, stated), fmt.Sprint(makespan), fmt.Sprint(optimum),
		})
	}
	finding.Text = verdictOf(finding, "Each case gives the makespan that the proof states.", "A case differs from the proof.") +
		" Jobs a and b are released at 0, and x and y at r."
	return finding, nil
}

// The reduction starts from a bipartite graph whose first vertices, all on one
// side, are given a colour each. It adds a dummy job for each of those.
const precoloured, leftVertices, allVertices = 3, 5, 9

// checkReduction builds the instances of the paper's Figure 6.
func checkReduction(ctx context.Context, graphs int) (Finding, error) {
	finding := Finding{
		Title:  "Theorem 4: the reduction from precolouring extension",
		Header: []string{"the colouring extends", "graphs", "with makespan 3"},
	}
	random := seeds.Stream(seeds.Hash(finding.Title))
	total, short := map[bool]int{}, map[bool]int{}
	for range graphs {
		in := reducedInstance(random)
		makespan, err := checkedMakespan(ctx, exact.Algorithm, in)
		if err != nil {
			return Finding{}, err
		}
		extends := extendColouring(in.Conflicts, []int{0, 1, 2})
		if total[extends]++; makespan == precoloured {
			short[extends]++
		}
	}
	finding.Rows = [][]string{
		{"yes", strconv.Itoa(total[true]), strconv.Itoa(short[true])},
		{"no", strconv.Itoa(total[false]), strconv.Itoa(short[false])},
	}
	finding.Failed = short[true] < total[true] || short[false] > 0
	finding.Text = verdictOf(finding, "The optimal makespan is 3 exactly when", "It is not true that the optimal makespan is 3 exactly when") +
		fmt.Sprintf(" the three given colours extend to the whole graph, on random bipartite graphs of %d vertices.", allVertices)
	return finding, nil
}

func reducedInstance(random *rand.Rand) *scheduling.Instance {
	const jobs = allVertices + precoloured
	in := &scheduling.Instance{Machines: jobs, Jobs: slices.Repeat([]scheduling.Job{{Prep: 1}}, jobs), Conflicts: scheduling.NewGraph(jobs)}
	for left := range leftVertices {
		for right := leftVertices; right < allVertices; right++ {
			if random.IntN(2) == 0 {
				in.Conflicts.Join(left, right)
			}
		}
	}
	for v := range precoloured {
		in.Jobs[v].Release, in.Jobs[allVertices+v].Release = int64(v), int64(v)
		for other := range precoloured {
			if other != v {
				in.Conflicts.Join(allVertices+v, other)
			}
		}
	}
	return in
}

// extendColouring reports whether the colours of the first vertices extend to the rest.
func extendColouring(graph *scheduling.Graph, colours []int) bool {
	v := len(colours)
	if v == allVertices {
		return true
	}
	var taken [precoloured]bool
	for u, colour := range colours {
		taken[colour] = taken[colour] || graph.Has(u, v)
	}
	for colour := range taken {
		if !taken[colour] && extendColouring(graph, append(colours, colour)) {
			return true
		}
	}
	return false
}
