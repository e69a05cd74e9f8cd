package experiments

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"schedlab/internal/builtin"
	"schedlab/internal/input"
)

const (
	someGrid   = "[grid]\nm = [2, 5]\nn = 4\nk = 2\ntimes = [[1, 10]]\n"
	someSolver = "[[solver]]\nname = 'GA'\nalgorithm = 'ga'\n"
	someJobs   = `{"machines": 1, "jobs": [{"prep": 1, "exec": 2}]}`
)

// load reads an experiment from a folder with the given files.
func load(t *testing.T, text string, options Options, files map[string]string) (*Experiment, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return parse(input.File{Name: "e.toml", Text: []byte(text)}, builtin.Catalog(), options)
}

func mustLoad(t *testing.T, text string, options Options, files map[string]string) *Experiment {
	t.Helper()
	e, err := load(t, text, options, files)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// Stored databases and baselines rely on every value here.
func TestStreamsAndIdentitiesArePinned(t *testing.T) {
	e := mustLoad(t, "seed = 7\nrepeats = 2\n"+someGrid+someSolver+"params.population = 20", Options{}, nil)
	run := Run{Instance: 13, Repeat: 1}
	instance, err := e.Instances[run.Instance].Load()
	if err != nil {
		t.Fatal(err)
	}
	var got strings.Builder
	fmt.Fprintf(&got, "%s\n%s\n%s\nrun %s, seed %d\n", e.Instances[13].Name(), e.Instances[13].Source.Key, e.Solvers[0].Key, e.RunID(run), e.Seed(run))
	if err := instance.WriteJSON(&got); err != nil {
		t.Fatal(err)
	}
	const want = `m5_n4_k2_times1-10_i003
scheduling/preparation k=2,m=5,n=4,times=1-10 seed=7
ga population="20"; time=0s evaluations=0 bound=best
run 7632c6df01bcc622, seed 1336799104
{"machines": 5, "jobs": [
  {"prep": 8, "exec": 7, "release": 0, "resources": ["r1", "r2"]},
  {"prep": 4, "exec": 10, "release": 0, "resources": ["r1"]},
  {"prep": 4, "exec": 2, "release": 0, "resources": ["r2"]},
  {"prep": 8, "exec": 3, "release": 0, "resources": []}
]}
`
	if got.String() != want {
		t.Errorf("got\n%s", &got)
	}
}

func TestSweepsAreLabelledByWhatVaries(t *testing.T) {
	e := mustLoad(t, someGrid+someSolver+"params = { generations = [1, 2], population = [10, 20], crossover = [0.5] }", Options{}, nil)
	var labels []string
	for _, solver := range e.Solvers {
		labels = append(labels, solver.Label)
	}
	want := []string{"GA population=10 generations=1", "GA population=10 generations=2", "GA population=20 generations=1", "GA population=20 generations=2"}
	if diff := cmp.Diff(want, labels); diff != "" {
		t.Error(diff)
	}
}

func TestQuickKeepsPartOfTheWhole(t *testing.T) {
	text := "quick = { instances = 3, grid.m = [5] }\n" + someGrid + someSolver
	whole, quick := mustLoad(t, text, Options{}, nil), mustLoad(t, text, Options{Quick: true}, nil)
	if quick.Runs() != 3 || quick.CellName(0) != "m=5 n=4 k=2 times=1-10" || quick.RunID(Run{Instance: 2}) != whole.RunID(Run{Instance: 12}) {
		t.Errorf("%d runs in %+v", quick.Runs(), quick.Cells)
	}
}

func TestArgumentsFillPlaceholdersOnce(t *testing.T) {
	e := mustLoad(t, someGrid+`[[solver]]
		command = ["prog", "-i={instance}", "{seed}", "{time_limit}", "{mode}", "{{mode}}", "${HOME}", "{'a': 1}", "{params}"]
		params = { mode = "{seed}; rm", rate = 0.5 }
		time_limit = "1500ms"`, Options{}, nil)
	want := []string{"prog", "-i=a b.json", "9", "1.5", "{seed}; rm", "{mode}", "${HOME}", "{'a': 1}", "--mode={seed}; rm", "--rate=0.5"}
	if diff := cmp.Diff(want, e.Solvers[0].Arguments("a b.json", 9)); diff != "" {
		t.Error(diff)
	}
}

func TestFilesAndTheirKnownValues(t *testing.T) {
	e := mustLoad(t, "files = ['data/**/*', 'data/a.json']\nbest_known = 'data/known.csv'\n"+someSolver, Options{}, map[string]string{
		"data/a.json": someJobs, "data/b.json": someJobs, "data/sub/c.json": someJobs, "data/.DS_Store": "x",
		"data/known.csv": "Name;Upper;Proved\na;3;yes\nsub\\c.json;4,5;no\nelsewhere;1;yes\n",
	})
	var got []string
	for _, instance := range e.Instances {
		got = append(got, fmt.Sprint(instance.Name(), " ", e.CellName(instance.Cell), " ", instance.Source.Known))
	}
	want := []string{"data/a.json folder=data &{3 true}", "data/b.json folder=data <nil>", "data/sub/c.json folder=data/sub &{4.5 false}"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if err := os.WriteFile("data/a.json", []byte(strings.Replace(someJobs, "2", "3", 1)), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := e.Instances[0].Load(); err == nil {
		t.Error("a file that changed was loaded")
	}
}

func TestPublishedValuesKeepTheirRounding(t *testing.T) {
	e := mustLoad(t, "published = 'p.csv'\npublished_instances = 100\n"+someGrid+someSolver, Options{}, map[string]string{
		"p.csv": "# From a paper.\nm,times,solver,best,dev_max,dev_mean\n5,\"[1, 10]\",ga,40,1.50,3e-6\n5,1-10,SA,1,,\n9,1-10,GA,1,,\n",
	})
	want := &Published{Path: "p.csv", Unmatched: 2, OtherSolvers: []string{"SA"}, Rows: []PublishedRow{{
		Cell: 1, Instances: 100, Best: &Printed{"40", 40, 1}, DevMax: &Printed{"1.50", 1.5, 0.01}, DevMean: &Printed{"3e-6", 3e-6, 1e-6},
	}}}
	if diff := cmp.Diff(want, e.Published); diff != "" {
		t.Error(diff)
	}
}

func withGrid(old, replacement string) string {
	return strings.Replace(someGrid, old, replacement, 1) + someSolver
}

var badExperiments = map[string]string{
	"instanses = 3\n" + someGrid + someSolver:                    `e.toml:1: instanses: unknown key "instanses"; did you mean "instances"?`,
	someGrid + someSolver + "[[solver]]\nalgorithm = 'gaa'":      `e.toml:10: solver[2].algorithm: unknown algorithm "gaa"; did you mean "ga"?`,
	someGrid + someSolver + "params = { populaton = 5 }":         `e.toml:9: solver[1].params.populaton: unknown parameter "populaton"; did you mean "population"?`,
	someGrid + someSolver + "params = { population = [] }":       "the list is empty",
	someGrid + someSolver + someSolver:                           `e.toml:10: solver[2].name: duplicate name`,
	someGrid + someSolver + "memory_limit = '1GB'":               "applies only to a command",
	someGrid + someSolver + "time_limit = 'soon'":                "is not a time",
	someGrid + someSolver + "[quick.grid]\nm = [3]":              "not in the experiment's grid",
	someGrid + "[[solver]]\ncommand = 'python3 solver.py'":       "no shell runs it",
	someGrid + "[[solver]]\ncommand = ['a', '{instnc}']":         `did you mean "instance"`,
	someGrid + "[[solver]]\ncommand = ['a', '{time_limit}']":     "time_limit is not set",
	someGrid + "[[solver]]\ncommand = ['a']\nparams.rate = 1":    "rate never reaches the command",
	someGrid + "[[solver]]\nname = 'x'":                          "either an algorithm or a command",
	someGrid:                                                     "there is no [[solver]]",
	someSolver:                                                   "either as a [grid] or as files",
	withGrid("[1, 10]", "[10, 1]"):                               "e.toml:5: grid.times: the interval [10, 1] is reversed",
	withGrid("[1, 10]", "[1, 5, 10]"):                            "grid.times",
	withGrid("[2, 5]", "[0]"):                                    "e.toml:2: grid.m: 0 is too small",
	withGrid("[2, 5]", "[2, 2.0]"):                               "listed twice",
	withGrid("n = 4", "n = 4000000000"):                          "grid.n: 4000000000 is too large",
	withGrid("n = 4", ""):                                        "grid: n is missing",
	withGrid("times", "time"):                                    `did you mean "times"`,
	"instances = 9000000\n" + someGrid + someSolver:              "the limit is 10000000",
	"instances = 9000\nrepeats = 9000\n" + someGrid + someSolver: "the limit is 10000000",
	"bound = 'papre'\n" + someGrid + someSolver:                  `did you mean "paper"`,
	"files = ['none/*.json']\n" + someSolver:                     "no file matches",
	"files = ['bad.json']\n" + someSolver:                        "e.toml:1: files: bad.json:1:",
	"files = ['a.json']\nbest_known = 'p.csv'\n" + someSolver:    "no header has both",
	"published = 'p.csv'\n" + someGrid + someSolver:              "p.csv:2: row 2: best: 40 is more than the 10 instances",
	"published = 'p.csv'\n" + withGrid("k = 2", "k = [1, 2]"):    "the column k is missing",
}

func TestBadExperimentsNameTheirKeyAndCause(t *testing.T) {
	files := map[string]string{"a.json": someJobs, "bad.json": "{", "p.csv": "m,solver,best\n2,GA,40\n"}
	for text, cause := range badExperiments {
		if _, err := load(t, text, Options{}, files); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s\ngot  %v\nwant %s", text, err, cause)
		}
	}
}

func FuzzExperiment(f *testing.F) {
	f.Add(someGrid + someSolver)
	for text := range badExperiments {
		f.Add(text)
	}
	known := builtin.Catalog()
	f.Fuzz(func(t *testing.T, text string) {
		// A path could lead anywhere on the machine.
		if slices.ContainsFunc([]string{"files", "depends", "published"}, func(key string) bool { return strings.Contains(text, key) }) {
			return
		}
		e, err := parse(input.File{Name: "e.toml", Text: []byte(text)}, known, Options{Quick: true})
		if err == nil && (e.Runs() < 1 || e.Runs() > MaxRuns) || err != nil && !strings.HasPrefix(err.Error(), "e.toml") {
			t.Errorf("got %v, %v", e, err)
		}
	})
}

func FuzzTables(f *testing.F) {
	f.Add("m,solver,best,dev_mean\n2,GA,4,0.5\n")
	f.Add("file;optimum\na.json;3\n")
	f.Fuzz(func(t *testing.T, table string) {
		files := map[string]string{"a.json": someJobs, "t.csv": table}
		for _, text := range []string{"published = 't.csv'\n" + someGrid, "files = 'a.json'\nbest_known = 't.csv'\n"} {
			if _, err := load(t, text+someSolver, Options{}, files); err != nil && !strings.Contains(err.Error(), "t.csv") {
				t.Errorf("the error does not name the table: %v", err)
			}
		}
	})
}
