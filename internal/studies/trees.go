package studies

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"schedlab/internal/generators"
	"schedlab/internal/params"
	"schedlab/internal/problems/trees"
	"schedlab/internal/problems/trees/enumerate"
	"schedlab/internal/seeds"
	"schedlab/internal/solvers"
	"schedlab/internal/solvers/spanning"
)

var treesStudy = Study{
	Name:        "trees",
	Summary:     "Boumesbah and Chergui: efficient spanning trees, their worked example and a faster method",
	Experiments: []string{"trees/methods.toml", "trees/fronts.toml"},
	Findings:    treesFindings,
}

// The paper's Example 1 and its answer. An edge is spelled as there: two digits,
// for vertices numbered from 1.
var (
	exampleCosts = map[string][]int64{
		"12": {0, 3, 1}, "13": {2, 3, 0}, "15": {1, 2, 3}, "23": {2, 2, 2},
		"34": {4, 3, 4}, "36": {1, 1, 1}, "45": {3, 1, 2}, "56": {0, 2, 0},
	}
	printedTrees = []struct {
		edges string
		cost  []int64
	}{
		{"12 13 36 45 56", []int64{6, 10, 4}},
		{"13 23 36 45 56", []int64{8, 9, 5}},
		{"12 13 15 36 45", []int64{4, 11, 5}},
		{"12 13 36 45 56", []int64{6, 9, 6}},
		{"12 15 36 45 56", []int64{5, 9, 7}},
		{"12 15 23 36 45", []int64{4, 10, 7}},
		{"15 23 36 45 56", []int64{7, 8, 8}},
	}
)

func treesFindings(ctx context.Context, quick bool) ([]Finding, error) {
	var edges []trees.Edge
	for name, cost := range exampleCosts {
		edges = append(edges, trees.Edge{Link: trees.Link{int32(name[0] - '1'), int32(name[1] - '1')}, Cost: cost})
	}
	example, err := trees.New(6, edges)
	if err != nil {
		return nil, err
	}
	all := enumerate.Trees(example)
	computed, err := solveTreesExample(ctx, example, all)
	if err != nil {
		return nil, err
	}
	random, err := compareTreesWithEnumeration(ctx, quick)
	return []Finding{computed, judgePrintedTrees(all), random}, err
}

func spellTree(tree trees.Tree) string {
	names := make([]string, len(tree.Links))
	for i, link := range tree.Links {
		names[i] = fmt.Sprintf("%d%d", link[0]+1, link[1]+1)
	}
	return strings.Join(names, " ")
}

// treeMethod is a solver with its parameters.
type treeMethod struct {
	name      string
	algorithm solvers.Algorithm
	everyTree bool
}

var treeMethods = []treeMethod{
	{"cycles, every tree", spanning.Cycles, true},
	{"cycles", spanning.Cycles, false},
	{"ranking", spanning.Ranking, false},
}

// finds reports whether the method returns a checked, complete front with the efficient trees' costs.
func (m treeMethod) finds(ctx context.Context, in *trees.Instance, efficient []trees.Tree) (bool, error) {
	budget, release := solvers.NewBudget(ctx, solvers.Limits{})
	defer release()
	task := solvers.Task{Instance: in, Rand: seeds.Stream(1), Bound: 1, Budget: budget}
	sameCost := func(a, b trees.Tree) bool { return slices.Equal(a.Cost, b.Cost) }
	if m.everyTree {
		task.Params = params.Values{"all": "true"}
	} else {
		efficient = slices.CompactFunc(slices.Clone(efficient), sameCost)
	}
	result, err := m.algorithm.Solve(task)
	if err != nil {
		return false, err
	}
	front := result.Solution.(trees.Front)
	_, infeasible := in.Check(front)
	return infeasible == nil && front.Complete && slices.EqualFunc(front.Trees, efficient, sameCost), ctx.Err()
}

func solveTreesExample(ctx context.Context, example *trees.Instance, all []trees.Tree) (Finding, error) {
	efficient := enumerate.Efficient(all)
	finding := Finding{
		Title:  "Worked example: the efficient trees",
		Text:   fmt.Sprintf("Of the graph's %d spanning trees, %d are efficient; the paper prints %d.", len(all), len(efficient), len(printedTrees)),
		Header: []string{"cost", "edges", "cost printed for"},
	}
	for _, tree := range efficient {
		label := "none"
		for i, printed := range printedTrees {
			if slices.Equal(printed.cost, tree.Cost) {
				label = "T" + strconv.Itoa(i+1)
			}
		}
		finding.Rows = append(finding.Rows, []string{trees.FormatCost(tree.Cost), spellTree(tree), label})
	}
	for _, method := range treeMethods {
		found, err := method.finds(ctx, example, efficient)
		if err != nil {
			return Finding{}, err
		}
		if !found {
			finding.Failed = true
			finding.Text += fmt.Sprintf(" The solver %q finds another front.", method.name)
		}
	}
	if !finding.Failed {
		finding.Text += " Enumeration, the paper's method (cycles) and ranking all find the same ones."
	}
	return finding, nil
}

func judgePrintedTrees(all []trees.Tree) Finding {
	efficient := enumerate.Efficient(all)
	finding := Finding{Title: "Worked example: the printed trees", Header: []string{"tree", "edges", "printed cost", "cost of the edges", "verdict"}}
	confirmed := 0
	for i, printed := range printedTrees {
		tree := all[slices.IndexFunc(all, func(tree trees.Tree) bool { return spellTree(tree) == printed.edges })]
		better := slices.IndexFunc(efficient, func(other trees.Tree) bool { return enumerate.Dominates(other.Cost, tree.Cost) })
		meant := slices.IndexFunc(efficient, func(other trees.Tree) bool { return slices.Equal(other.Cost, printed.cost) })
		var verdict string
		switch {
		case better >= 0:
			verdict = "dominated by " + trees.FormatCost(efficient[better].Cost)
		case slices.Equal(tree.Cost, printed.cost):
			verdict = "efficient"
			confirmed++
		case meant >= 0:
			verdict = "misprinted: the printed cost is that of " + spellTree(efficient[meant])
		default:
			verdict = "efficient, at another cost"
		}
		finding.Rows = append(finding.Rows, []string{"T" + strconv.Itoa(i+1), printed.edges, trees.FormatCost(printed.cost), trees.FormatCost(tree.Cost), verdict})
	}
	finding.Text = fmt.Sprintf("%d of the %d printed trees are efficient and cost what the paper says.", confirmed, len(printedTrees))
	return finding
}

func compareTreesWithEnumeration(ctx context.Context, quick bool) (Finding, error) {
	instances := 200
	if quick {
		instances = 20
	}
	finding := Finding{Title: "Both methods against enumeration", Header: []string{"objectives"}}
	for _, method := range treeMethods {
		finding.Header = append(finding.Header, method.name)
	}
	// Few different costs make trees tie, which tells the methods' two answers apart.
	cell := params.Values{"n": "7", "density": "0.7", "correlation": "0", "costs": "1-9"}
	for objectives := 2; objectives <= 5; objectives++ {
		cell["objectives"] = strconv.Itoa(objectives)
		random, agreeing := seeds.Stream(seeds.Hash(cell.String())), make([]int, len(treeMethods))
		for range instances {
			in := generators.Trees.Generate(cell, random).(*trees.Instance)
			efficient := enumerate.Efficient(enumerate.Trees(in))
			for m, method := range treeMethods {
				found, err := method.finds(ctx, in, efficient)
				if err != nil {
					return Finding{}, err
				}
				if found {
					agreeing[m]++
				}
			}
		}
		row := []string{cell["objectives"]}
		for _, count := range agreeing {
			row = append(row, fmt.Sprintf("%d of %d", count, instances))
			finding.Failed = finding.Failed || count < instances
		}
		finding.Rows = append(finding.Rows, row)
	}
	finding.Text = fmt.Sprintf("Each cell counts the random graphs of %s vertices on which the solver's front is the enumerated one.", cell["n"])
	return finding, nil
}
