package gate

import (
	"encoding/xml"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"schedlab/internal/builtin"
	"schedlab/internal/experiments"
	"schedlab/internal/results"
)

var defaults = Options{Significance: 0.05}

func load(t testing.TB, text string) *experiments.Experiment {
	t.Helper()
	path := filepath.Join(t.TempDir(), "gate.toml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	e, err := experiments.Load(path, builtin.Catalog(), experiments.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// shape is the size of an experiment, whose cells are m=1, m=2… and solvers s0, s1…
type shape struct{ cells, instances, solvers, repeats int }

func (s shape) load(t testing.TB) *experiments.Experiment {
	text := fmt.Sprintf("instances = %d\nrepeats = %d\n[grid]\nn = [2]\nk = [1]\ntimes = [[1, 9]]\nm = [", s.instances, s.repeats)
	for m := range s.cells {
		text += fmt.Sprint(m+1, ",")
	}
	text += "]\n"
	for solver := range s.solvers {
		text += fmt.Sprintf("[[solver]]\nname = 's%d'\nalgorithm = 'ga'\n", solver)
	}
	return load(t, text)
}

// model stands in for solvers. It gives a run's objective, or NaN for a crash.
type model func(experiments.Run) float64

func (m model) taking(seconds float64) MakeRuns {
	return func(runs []experiments.Run, finished func(experiments.Run, results.Result)) error {
		for _, run := range runs {
			result := results.Result{Outcome: results.Outcome{Status: results.OK, Objective: m(run), Seconds: seconds}}
			if math.IsNaN(result.Objective) {
				result.Status, result.Objective, result.Cause = results.Crash, 0, "exit status 3"
			}
			finished(run, result)
		}
		return nil
	}
}

func constant(objective float64) model { return func(experiments.Run) float64 { return objective } }

// noisy has a standard deviation of 10.
func noisy(random *rand.Rand) model {
	return func(experiments.Run) float64 { return math.Round(1000 + 10*random.NormFloat64()) }
}

// plus adds to the objectives of solver 0 on the instances from first up to end.
func (m model) plus(amount float64, first, end int) model {
	return func(run experiments.Run) float64 {
		if run.Solver == 0 && first <= run.Instance && run.Instance < end {
			return m(run) + amount
		}
		return m(run)
	}
}

func (m model) record(t testing.TB, e *experiments.Experiment) *Baseline {
	t.Helper()
	b, err := Record(e, m.taking(1))
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func check(t *testing.T, b *Baseline, e *experiments.Experiment, options Options, makeRuns MakeRuns) *Verdict {
	t.Helper()
	v, err := b.Check(e, options, makeRuns)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func words(t *testing.T, v *Verdict) string {
	t.Helper()
	var text strings.Builder
	if err := v.Document().WriteText(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}

// alarms counts the checks that fail, each against a baseline of its own.
func alarms(t *testing.T, e *experiments.Experiment, trials int, before, now model) int {
	if testing.Short() {
		t.Skip("a simulation")
	}
	count := 0
	for range trials {
		if check(t, before.record(t, e), e, defaults, now.taking(1)).Regressed() != nil {
			count++
		}
	}
	return count
}

func TestIdenticalResultsPassWithNoFurtherRuns(t *testing.T) {
	// The first seed is the worst everywhere, which ranks alone would call a loss.
	unlucky := model(func(run experiments.Run) float64 { return 100 - float64(run.Repeat) })
	b := unlucky.record(t, shape{3, 20, 2, 1}.load(t))
	for _, repeats := range []int{1, 3, 5, 40} {
		e := shape{3, 20, 2, repeats}.load(t)
		v := check(t, b, e, Options{Significance: 0.5}, unlucky.taking(1))
		if made := v.solvers[0].runs + v.solvers[1].runs; v.Regressed() != nil || made != e.Runs() {
			t.Errorf("%d repeats: %d runs, want %d and a pass:\n%s", repeats, made, e.Runs(), words(t, v))
		}
	}
}

func TestReseedingRarelyFails(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	noises := map[string]model{
		"normal":        noisy(random),
		"heavy tail":    func(experiments.Run) float64 { return 100 / (1 - random.Float64()) },
		"seldom misses": func(experiments.Run) float64 { return 100 + 50*math.Floor(random.Float64()+0.05) },
		"unequal":       func(run experiments.Run) float64 { return 1000 + float64(random.IntN(1+run.Instance%7*50)) },
	}
	for _, s := range []shape{{1, 1, 1, 1}, {1, 3, 2, 1}, {8, 5, 3, 1}, {2, 4, 1, 7}} {
		e := s.load(t)
		for _, name := range []string{"normal", "heavy tail", "seldom misses", "unequal"} {
			if got := alarms(t, e, 100, noises[name], noises[name]); got > 5 {
				t.Errorf("%+v, %s: %d false alarms in 100", s, name, got)
			}
		}
	}
}

func TestLossesAreCaught(t *testing.T) {
	noise, fixed := noisy(rand.New(rand.NewPCG(2, 2))), constant(1000)
	for _, c := range []struct {
		name string
		shape
		before, now model
	}{
		{"less than a deviation everywhere", shape{10, 10, 1, 1}, noise, noise.plus(7, 0, 100)},
		{"one small cell among many", shape{40, 5, 2, 1}, noise, noise.plus(25, 10, 15)},
		{"one cell, with gains in all others", shape{10, 5, 1, 1}, noise, noise.plus(-50, 0, 50).plus(75, 0, 5)},
		{"a single instance in all", shape{1, 1, 1, 1}, noise, noise.plus(100, 0, 1)},
		{"two instances in all", shape{1, 2, 3, 1}, noise, noise.plus(100, 0, 2)},
		{"one instance among many", shape{4, 25, 1, 1}, noise, noise.plus(100, 7, 8)},
		{"one instance, with many repeats", shape{1, 3, 1, 20}, noise, noise.plus(30, 1, 2)},
		{"one unit on one instance, with gains on all others", shape{2, 10, 1, 1}, fixed, fixed.plus(-9, 0, 20).plus(10, 3, 4)},
		{"from zero", shape{1, 1, 1, 1}, constant(0), constant(1)},
		{"below zero", shape{1, 1, 1, 1}, constant(-10), constant(-9)},
	} {
		if got := alarms(t, c.load(t), 40, c.before, c.now); got < 38 {
			t.Errorf("%s: caught %d times in 40", c.name, got)
		}
	}
}

func TestNoNumberOfTestsHidesACertainLoss(t *testing.T) {
	e := shape{20, 100, 3, 1}.load(t)
	v := check(t, constant(100).record(t, e), e, Options{Significance: 1e-6}, constant(100).plus(-1, 0, 2000).plus(51, 205, 206).taking(1))
	wantText(t, words(t, v), "regression in s0\n", "for a loss of 50.00% on m3_n2_k1_times1-9_i005")
}

func TestMaximisedObjective(t *testing.T) {
	e := shape{1, 2, 1, 1}.load(t)
	e.Problem.Maximise = true
	b := constant(200).record(t, e)
	wantText(t, words(t, check(t, b, e, defaults, constant(210).taking(1))), "no regression", "-5.00%", "s0 is better")
	wantText(t, words(t, check(t, b, e, defaults, constant(190).taking(1))), "190 instead of 200, a loss of 5.00%")
}

func TestThresholds(t *testing.T) {
	e := shape{2, 5, 1, 1}.load(t)
	same := constant(100)
	b := same.record(t, e)
	for _, c := range []struct {
		name     string
		options  Options
		makeRuns MakeRuns
		want     string
	}{
		{"a loss at the tolerance", Options{Tolerance: 0.03}, constant(103).taking(1), "ok"},
		{"a loss beyond it", Options{Tolerance: 0.03}, constant(104).taking(1), "WORSE"},
		{"one instance beyond it", Options{Tolerance: 0.03}, same.plus(4, 0, 1).taking(1), "WORSE"},
		{"rounding error", Options{}, constant(100 + 1e-13).taking(1), "ok"},
		{"time, not gated", Options{}, same.taking(9), "ok"},
		{"time within the limit", Options{GateTime: true, Slowdown: 0.5}, same.taking(1.4), "ok"},
		{"time beyond it", Options{GateTime: true, Slowdown: 0.5}, same.taking(1.6), "SLOWER"},
		{"a delay too short to measure", Options{GateTime: true}, same.taking(1.005), "ok"},
	} {
		c.options.Significance = defaults.Significance
		v := check(t, b, e, c.options, c.makeRuns)
		if got := v.ruling(v.solvers[0]); got != c.want || (got == "ok") != (v.Regressed() == nil) {
			t.Errorf("%s: got %s and %v, want %s", c.name, got, v.Regressed(), c.want)
		}
	}
}

func TestASolverThatAlwaysFailsHasNoBaseline(t *testing.T) {
	e := shape{cells: 1, instances: 2, solvers: 2, repeats: 1}.load(t)
	broken := constant(100).plus(math.NaN(), 0, 2).taking(1)
	_, err := Record(e, broken)
	wantText(t, fmt.Sprint(err), "fail every run", `--update: "s0"`)

	b := constant(100).record(t, e)
	for _, runs := range b.solvers["s0"].objectives {
		for repeat := range runs {
			runs[repeat] = math.NaN()
		}
	}
	_, err = b.Check(e, defaults, broken)
	wantText(t, fmt.Sprint(err), "fail every run", `--update: "s0"`)
}

func TestBeatingAProvedOptimumFails(t *testing.T) {
	e := shape{cells: 1, instances: 1, solvers: 1, repeats: 1}.load(t)
	known := &experiments.KnownValue{Objective: 100}
	e.Instances[0].Source.Known = known
	b := constant(100).record(t, e)
	wantText(t, words(t, check(t, b, e, defaults, constant(99).taking(1))), "no regression")

	known.Proved = true
	wantText(t, words(t, check(t, b, e, defaults, constant(100).taking(1))), "no regression")
	wantText(t, words(t, check(t, b, e, defaults, constant(99).taking(1))), "regression in s0", "makespan 99 beats the proved optimum 100")
	_, err := Record(e, constant(99).taking(1))
	wantText(t, fmt.Sprint(err), "makespan 99 beats the proved optimum 100")
}

func TestOnlyNewFailuresCount(t *testing.T) {
	e := shape{1, 4, 1, 1}.load(t)
	before := constant(100).plus(math.NaN(), 0, 1)
	b := before.record(t, e)
	wantText(t, words(t, check(t, b, e, defaults, before.taking(1))), "no regression", "s0 failed 5 of its 20 runs in the baseline")
	wantText(t, words(t, check(t, b, e, defaults, constant(100).taking(1))), "no regression")
	wantText(t, words(t, check(t, b, e, Options{Tolerance: 9}, before.plus(math.NaN(), 2, 3).taking(1))),
		"regression in s0", "i002: crash: exit status 3", "replay "+e.RunID(experiments.Run{Instance: 2}))

	crashesLater := model(func(run experiments.Run) float64 { return []float64{101, math.NaN()}[run.Repeat] })
	wantText(t, words(t, check(t, b, e, defaults, crashesLater.taking(1))), "NEW FAILURES", "set repeats = 2")
}

func TestVerdictNamesTheLoss(t *testing.T) {
	e := shape{3, 5, 2, 1}.load(t)
	e.Solvers[0].Label = `<a> & "b"`
	v := check(t, constant(100).record(t, e), e, defaults, constant(100).plus(10, 5, 10).plus(20, 8, 9).taking(1))
	text := words(t, v)
	wantText(t, text, `regression in <a> & "b"`+"\n", "m=2 n=2 k=1 times=1-9  14.00%", "i003: 130 instead of 100, a loss of 30.00%",
		"schedlab replay "+e.RunID(experiments.Run{Instance: 8}))
	if strings.Contains(text, "m=1") || strings.Contains(text, "m=3") {
		t.Errorf("a cell with no loss is named:\n%s", text)
	}

	var written strings.Builder
	var report junitReport
	if err := v.WriteJUnit(&written); err != nil {
		t.Fatal(err)
	}
	if err := xml.Unmarshal([]byte(written.String()), &report); err != nil {
		t.Fatal(err)
	}
	if s := report.Suite; s.Tests != 2 || s.Failures != 1 || s.Cases[0].Name != e.Solvers[0].Label || s.Cases[1].Failure != nil {
		t.Fatalf("JUnit:\n%s", &written)
	}
	wantText(t, report.Suite.Cases[0].Failure.Text, "m=2", "schedlab replay")
}
