package report

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/perf/benchfmt"
	"pgregory.net/rapid"

	"schedlab/internal/experiments"
	"schedlab/internal/results"
	"schedlab/internal/seeds"
	"schedlab/internal/solvers"
)

const oneCell = "\n[grid]\na = [1]"

func TestTiesCountForAll(t *testing.T) {
	r := fixture{head: "instances = 4" + oneCell, solvers: []string{"A", "B"}, result: objectives(1,
		[]float64{100, 110, 104, 102},
		[]float64{100, 110, 108, 101},
	)}.report(t, Options{})
	expectPhrases(t, written(t, r, "csv"), "a,solver,instances,failed,best,lb_hits,dev_max,dev_mean,", "\n1,A,4,0,3,1,10,4,", "\n1,B,4,0,3,1,10,4.75,")
	expectPhrases(t, written(t, r, "markdown"), "| A | **3** | **1** | **10.00** | **4.000** | **104.00** |", "A is not significantly better than B")
}

func TestMaximisedObjectiveWithMetricsAndSharedBound(t *testing.T) {
	f := fixture{head: "problem = 'profit'\ninstances = 1" + oneCell, solvers: []string{"A", "B"}}
	f.result = func(run experiments.Run) results.Result {
		outcomes := []results.Outcome{{Objective: 60, Bound: 100}, {Objective: 80, Bound: 80, Metrics: map[string]float64{"front_size": 7}}}
		outcomes[run.Solver].Status = results.OK
		return results.Result{Outcome: outcomes[run.Solver]}
	}
	r := f.report(t, Options{})
	expectColumns(t, r, "csv", "solver,best,lb_hits,dev_mean,front_size", "A,0,0,25,", "B,1,1,0,7")
	expectPhrases(t, written(t, r, "text"), "A higher profit is better", "B has the least mean deviation", "#UB", "front_size")
}

func TestRepeatsAreAveragedFirst(t *testing.T) {
	r := fixture{head: "instances = 2\nrepeats = 2" + oneCell, solvers: []string{"lucky", "steady"}, result: objectives(2,
		[]float64{100, 120, 100, 100},
		[]float64{105, 105, 100, 102},
	)}.report(t, Options{})
	expectColumns(t, r, "csv", "solver,instances,best,lb_hits,dev_max", "lucky,2,1,1,10", "steady,2,1,0,5")
	expectPhrases(t, written(t, r, "markdown"), "| steady | lucky | 1 | 0 | 1 | 2.000 |")
}

func TestFailedAndMissingRuns(t *testing.T) {
	r := fixture{head: "instances = 4" + oneCell, solvers: []string{"flaky", "sound", "broken", "new"}, result: objectives(1,
		[]float64{101, crashed, 103, 100},
		[]float64{102, 150, 103, unmade},
		[]float64{crashed, crashed, crashed, crashed},
		[]float64{unmade, unmade, unmade, unmade},
	)}.report(t, Options{Database: "my toy.db"})
	expectColumns(t, r, "csv", "solver,instances,failed,missing,compared,best,lb_hits,dev_max,dev_mean",
		"flaky,3,1,0,2,2,0,3,2", "sound,3,0,1,2,2,0,3,2.5", "broken,3,3,0,0,0,0,,", "new,0,0,4,0,0,0,,")
	expectPhrases(t, written(t, r, "text"), "5 of 16 runs missing", "5 of 16 runs failed", "broken and new finished no instance",
		"But flaky failed on 1 instance", "2 of 4 instances left out", "exit status 3", "out of cheese", "--db 'my toy.db'", "sound and new")
}

func TestATieOnFewInstancesSaysSo(t *testing.T) {
	r := fixture{head: "instances = 4" + oneCell, solvers: []string{"flaky", "sound"}, result: objectives(1,
		[]float64{101, crashed, crashed, crashed},
		[]float64{101, 102, 103, unmade},
	)}.report(t, Options{})
	expectColumns(t, r, "csv", "solver,instances,failed,compared,best", "flaky,3,2,1,1", "sound,3,0,1,3")
	expectPhrases(t, written(t, r, "text"), "sound and flaky tie on the 1 of 4 instances that all compared solvers finished",
		"Counting failures as losses, sound leads: it is best on 3 of 3 instances")
}

func TestStaleRunsAreCounted(t *testing.T) {
	store, e := fixture{head: "instances = 2" + oneCell, solvers: []string{"A"}, result: objectives(1, []float64{100, 100})}.store(t)
	outcomes := must(store.Load(e))
	outcomes.At(experiments.Run{}).Stale = results.OtherBuild
	expectPhrases(t, written(t, must(New(outcomes, store, Options{})), "text"), "1 of 2 runs came from another build")
}

func TestBestKnownValues(t *testing.T) {
	r := fixture{
		head: "files = ['*.txt']\nbest_known = 'known.csv'", solvers: []string{"A"}, result: objectives(1, []float64{110, 150, 150, 170}),
		files: map[string]string{"p.txt": "", "q.txt": "", "r.txt": "", "s.txt": "", "known.csv": "file,best,proved\np,110,yes\nq,200,yes\nr,120,no\n"},
	}.report(t, Options{})
	expectColumns(t, r, "csv", "known_hits,known_beaten,known_gap", "2,1,0")
	expectPhrases(t, written(t, r, "markdown"), "best-known value on 2 of 3 instances, and beats it on 1",
		"1 run beat a proved optimum, first A on q.txt", "| r.txt | 100 | 120 | 150 |", "| s.txt | 100 | – | 170 |")
}

var fourCells = fixture{head: "instances = 1\n[grid]\na = [1, 2]\nb = [10, 5]", solvers: []string{"A", "B,C"}, result: objectives(1,
	[]float64{101, 102, 103, 104},
	[]float64{104, 103, 102, 100},
)}

func TestRowsColumnsPoolsAndFilters(t *testing.T) {
	expectColumns(t, fourCells.report(t, Options{Pool: []string{"a"}}), "csv", "b,solver,instances,best,dev_mean",
		"10,A,2,1,2", "10,B,C,2,1,3", "5,A,2,1,3", "5,B,C,2,1,1.5")
	expectColumns(t, fourCells.report(t, Options{Where: []string{"a=2", "b=5,10", "solver=B,C"}, Rows: []string{"instance"}}), "csv", "instance,dev_mean",
		"a2_b10_i000,2", "a2_b5_i000,0")
	expectPhrases(t, written(t, fourCells.report(t, Options{Rows: []string{"b", "solver"}, Columns: []string{"a", "dev_max"}}), "markdown"), `
| b | solver | a=1 max dev | a=2 max dev |
|--:|---|--:|--:|
| 10 | A | **1.00** | 3.00 |
| 10 | B,C | 4.00 | **2.00** |
| 5 | A | **2.00** | 4.00 |
| 5 | B,C | 3.00 | **0.00** |
`)
}

func TestBadOptions(t *testing.T) {
	store, e := fourCells.store(t)
	for want, options := range map[string]Options{
		`--columns: unknown name "dev_man"; did you mean "dev_max"?`: {Columns: []string{"dev_man"}},
		"--pool: a is already in --rows":                             {Rows: []string{"a"}, Pool: []string{"a"}},
		`--where: unknown b "6"`:                                     {Where: []string{"b=6"}},
		`--where: unknown axis "z"`:                                  {Where: []string{"z=1"}},
		`--where: "a" is not a filter`:                               {Where: []string{"a"}},
	} {
		_, err := New(must(store.Load(e)), store, options)
		expectPhrases(t, fmt.Sprint(err), want)
	}
}

// The p-values are SciPy's: 2/2^8 for eight wins, and three times that by Holm.
func TestConclusionNamesTheSignificantWins(t *testing.T) {
	r := fixture{head: "instances = 8" + oneCell, solvers: []string{"poor", "good", "close"}, result: objectives(1,
		[]float64{111, 112, 113, 114, 115, 116, 117, 118},
		[]float64{100, 100, 100, 100, 100, 100, 100, 108},
		[]float64{103, 100, 104, 100, 100, 100, 100, 106},
	)}.report(t, Options{})
	expectPhrases(t, written(t, r, "markdown"), "good has the least mean deviation from the bound: 1.000%, against 1.625% for close. It is best on 7 of 8",
		"good is significantly better than poor (Wilcoxon's signed-rank test with Holm's correction, p = 0.023), but not than close.",
		"| good | close | 2 | 5 | 1 | 0.625 |", "| poor | 3.00 |")
}

func TestSpreadsheetsRunNoFormula(t *testing.T) {
	r := fixture{head: "instances = 1" + oneCell, solvers: []string{"=1+1", "@x", "-2"}, result: objectives(1, []float64{101}, []float64{crashed}, []float64{unmade})}.report(t, Options{})
	expectColumns(t, r, "csv", "solver", "'=1+1", "'@x", "-2")
	expectColumns(t, r, "runs", "instance,solver,status,objective,lower_bound,deviation",
		"a1_i000,'=1+1,ok,101,100,1", "a1_i000,'@x,crash,,100,", "a1_i000,-2,missing,,,")
}

func TestBenchmarkNamesStayApart(t *testing.T) {
	r := fixture{head: "instances = 1" + oneCell, solvers: []string{"GA 1-10", "GA 1-20", "a/b"}, result: objectives(1, []float64{101}, []float64{102}, []float64{103})}.report(t, Options{})
	var got []string
	for reader := benchfmt.NewReader(strings.NewReader(written(t, r, "benchfmt")), ""); reader.Scan(); {
		if result, ok := reader.Result().(*benchfmt.Result); ok {
			_, parts := result.Name.Parts()
			cost, _ := result.Value("cost")
			got = append(got, fmt.Sprintf("%s %v", parts, cost))
		}
	}
	if diff := cmp.Diff([]string{"[/a=1 /solver=GA%201-10 -1] 101", "[/a=1 /solver=GA%201-20 -1] 102", "[/a=1 /solver=a%2Fb -1] 103"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestAnytimeCurveAveragesTheBestSoFar(t *testing.T) {
	r := fourCells.report(t, Options{})
	at := func(evaluations int64, objective float64) solvers.Point {
		return solvers.Point{Evaluations: evaluations, Objective: objective}
	}
	curve := r.meanCurve(0, []progress{
		{100, []solvers.Point{at(1, 150), at(5, 120), at(100, 110)}},
		{200, []solvers.Point{at(10, 220), at(50, 200)}},
	}, evaluated)
	last := len(curve.X) - 1
	if diff := cmp.Diff([]float64{10, 15, 10, 100, 5}, []float64{curve.X[0], curve.Y[0], curve.Y[last-1], curve.X[last], curve.Y[last]}); diff != "" {
		t.Error(diff)
	}
}

func TestProfilesCountAFailureAsNever(t *testing.T) {
	curves := cumulative([]string{"A", "B"}, [][]float64{{2, 0, 0, 1}, {0, 5}}, 4)
	if got, want := fmt.Sprint(curves), "[{A [0 0 1 2 5] [0 50 75 100 100]} {B [0 0 5] [0 25 50]}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// noisy gives every run a random result, the later solvers a little worse.
func noisy(run experiments.Run) results.Result {
	random := seeds.Stream(seeds.Hash("noisy", int64(run.Instance), int64(run.Solver)))
	objective := float64(100 + random.IntN(20+run.Solver))
	return results.Result{
		Outcome: results.Outcome{Status: results.OK, Objective: objective, Bound: 100, Seconds: random.Float64(), Evaluations: 9},
		Trace:   []solvers.Point{{Elapsed: time.Microsecond, Evaluations: 1, Objective: 150}, {Elapsed: time.Millisecond, Evaluations: 5, Objective: objective}},
	}
}

func TestPageHasEverySection(t *testing.T) {
	f := fixture{head: "instances = 3\n[grid]\na = [1, 2]\nb = [1, 2]", solvers: strings.Fields("<b> B C D E F G H I J"), result: noisy}
	page := written(t, f.report(t, Options{Commands: "schedlab report toy.toml"}), "html")
	expectPhrases(t, page, ">Conclusion</h2>", "Bonferroni", "Critical-difference diagram", "along each axis", "by cell", "Performance profiles",
		"Anytime curves", "Only the best 8 of 10 solvers", "toy lane", "No run failed", "<pre>schedlab report toy.toml</pre>", "&lt;b&gt;")
	for _, unwanted := range []string{"<b>", "NaN", "<script", "src=", `href="http`} {
		if strings.Contains(page, unwanted) {
			t.Errorf("the page holds %s", unwanted)
		}
	}
}

func TestPlotsShowTimeWhenNothingDeviates(t *testing.T) {
	r := fixture{head: "instances = 2" + oneCell, solvers: []string{"A", "B"}, result: objectives(1, []float64{100, 100}, []float64{100, 100})}.report(t, Options{})
	expectPhrases(t, written(t, r, "html"), "A and B tie on every instance", "this is the mean time by cell")
}

func TestPlotsShowEachMetricThatVariesOnce(t *testing.T) {
	f := fixture{head: "instances = 1\n[grid]\na = [1, 2]\nb = [1, 2]", solvers: []string{"A"}}
	f.result = func(run experiments.Run) results.Result {
		size := float64(10 * run.Instance)
		metrics := map[string]float64{"constant": 1, "size": size, "size_again": size}
		return results.Result{Outcome: results.Outcome{Status: results.OK, Objective: 100, Bound: 100, Metrics: metrics}}
	}
	for filter, want := range map[string]string{
		"a=1,2": "Mean size along each axis, pooled over the others.",
		"a=1":   "Mean size by b.",
	} {
		page := written(t, f.report(t, Options{Where: []string{filter}}), "html")
		expectPhrases(t, page, want, ">mean size<")
		if strings.Contains(page, "Mean constant") || strings.Contains(page, "Mean size_again") {
			t.Errorf("where %s, a constant or repeated metric is plotted", filter)
		}
	}
}

func TestAnyMixOfOutcomesCanBeReported(t *testing.T) {
	store, e := fixture{head: "instances = 2\nrepeats = 2\n[grid]\na = [1, 2]", solvers: []string{"A", "B", "C"}, result: noisy}.store(t)
	rapid.Check(t, func(rt *rapid.T) {
		outcomes := must(store.Load(e))
		for _, outcome := range outcomes.All() {
			outcome.Status = rapid.SampledFrom([]results.Status{results.OK, results.OK, results.OK, results.Missing, results.Timeout}).Draw(rt, "status")
			outcome.Bound = rapid.SampledFrom([]float64{0, 0, 0, 100}).Draw(rt, "bound")
		}
		r := must(New(outcomes, store, Options{}))
		for _, format := range FormatNames() {
			if text := written(t, r, format); strings.Contains(text, "NaN") || strings.Contains(text, "Inf") {
				rt.Fatalf("%s holds a value that is not a number:\n%s", format, text)
			}
		}
	})
}

// BenchmarkReport times all that `schedlab report` does once the experiment is read.
func BenchmarkReport(b *testing.B) {
	for _, runs := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint("runs=", runs), func(b *testing.B) {
			store, e := fixture{
				head:    fmt.Sprintf("instances = %d\n[grid]\na = [1, 2, 3, 4]\nb = [1, 2, 3, 4, 5]\nc = [1, 2, 3, 4, 5]", runs/500),
				solvers: strings.Fields("A B C D E"), result: noisy,
			}.store(b)
			for _, format := range []string{"text", "html"} {
				b.Run("format="+format, func(b *testing.B) {
					for b.Loop() {
						if err := must(New(must(store.Load(e)), store, Options{})).Write(io.Discard, must(FindFormat(format, ""))); err != nil {
							b.Fatal(err)
						}
					}
				})
			}
		})
	}
}
