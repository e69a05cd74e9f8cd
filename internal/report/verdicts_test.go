package report

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"schedlab/internal/experiments"
	"schedlab/internal/results"
	"schedlab/internal/seeds"
)

// printedAs compares two solvers' 100 results with a published table. A reaches
// the bound on 60 instances and deviates by 2% on the others; B always deviates by 1%.
func printedAs(t *testing.T, table string, options Options) *Report {
	t.Helper()
	return fixture{
		head: "instances = 100\npublished = 'paper.csv'" + oneCell, solvers: []string{"A", "B"}, files: map[string]string{"paper.csv": table},
		result: objectives(1, slices.Concat(slices.Repeat([]float64{100}, 60), slices.Repeat([]float64{102}, 40)), slices.Repeat([]float64{101}, 100)),
	}.report(t, options)
}

func TestCountsGetFishersTest(t *testing.T) {
	// SciPy gives p = 0.0107 for 60 against 41, and 0.0046 for 40 against 61.
	r := printedAs(t, "solver,best,note\nA,41,\nB,61,a misprint?\n", Options{})
	expectColumns(t, r, "csv", "best,best_printed,best_verdict", "60,41,agrees", "40,61,differs")
	expectPhrases(t, written(t, r, "markdown"), "1 of 2 published values agree", "| 1 | B | #Best | 40 | 61 | 0.0046 |", "B at a=1: a misprint?", "| 1 | 60 (41) | ≠ 40 (61) |")
}

func TestBestIsAmongThePrintedSolvers(t *testing.T) {
	const columns = "best,best_verdict"
	expectColumns(t, printedAs(t, "solver,best\nA,100\n", Options{}), "csv", columns, "60,agrees", "40,")
	expectColumns(t, printedAs(t, "solver,best\nA,60\nB,40\n", Options{Where: []string{"solver=A"}}), "csv", columns, "100,agrees")
	expectColumns(t, printedAs(t, "solver,best\nA,60\nB,40\nC,0\n", Options{}), "csv", columns, "60,untested", "40,untested")
}

func TestMeansAllowForSamplingAndRounding(t *testing.T) {
	for table, want := range map[string][]string{
		"A,1.10,\nB,1.01,":     {"agrees", "differs"}, // A varies, and B does not
		"A,1.25,\nB,1.01,2.00": {"differs", "agrees"}, // the maximum shows that the paper's B varies
		"A,1.2,\nB,1.0,":       {"agrees", "agrees"},  // 1.15 would agree
		"A,0,\nB,1.00,":        {"differs", "agrees"}, // this 0 is 0.00
	} {
		expectColumns(t, printedAs(t, "solver,dev_mean,dev_max\n"+table, Options{}), "csv", "dev_mean_verdict", want...)
	}
}

func TestMaximaDifferWhenManyValuesPassTheOtherMaximum(t *testing.T) {
	r := printedAs(t, "solver,dev_max,dev_mean\nA,1.5,0.8\nB,9.0,1.1\n", Options{})
	expectColumns(t, r, "csv", "dev_max_verdict", "differs", "agrees")
	r = printedAs(t, "solver,dev_max,dev_mean\nA,2.0,0.8\nB,9.0,5.0\n", Options{})
	expectColumns(t, r, "csv", "dev_max_verdict", "agrees", "differs")
}

// A table made by the same solver on other instances should nearly always agree.
func TestVerdictsRaiseFewFalseAlarms(t *testing.T) {
	const cells, size = 200, 50
	draw := func(stream string, instance int) float64 { // skewed, with many zeros
		return max(0, math.Floor(3*seeds.Stream(seeds.Hash(stream, int64(instance))).ExpFloat64()-2))
	}
	grid, table := "", "a,solver,lb_hits,dev_max,dev_mean\n"
	for cell := range cells {
		var hits, worst, sum float64
		for i := range size {
			deviation := draw("paper", cell*size+i)
			hits, worst, sum = hits+float64(one(deviation == 0)), max(worst, deviation), sum+deviation
		}
		grid += fmt.Sprint(cell, ",")
		table += fmt.Sprintf("%d,A,%v,%.2f,%.2f\n", cell, hits, worst, sum/size)
	}
	r := fixture{
		head: fmt.Sprintf("instances = %d\npublished = 'paper.csv'\n[grid]\na = [%s]", size, grid), solvers: []string{"A"},
		files: map[string]string{"paper.csv": table},
		result: func(run experiments.Run) results.Result {
			return results.Result{Outcome: results.Outcome{Status: results.OK, Objective: 100 + draw("ours", run.Instance), Bound: 100}}
		},
	}.report(t, Options{})
	if a := r.agreement(func(verdict) bool { return true }); a.tested != 3*cells || a.agreeing < a.tested*98/100 {
		t.Errorf("%s agree", a)
	}
}
