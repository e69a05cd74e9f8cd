package report

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"schedlab/internal/catalog"
	"schedlab/internal/experiments"
	"schedlab/internal/input"
	"schedlab/internal/params"
	"schedlab/internal/problems"
	"schedlab/internal/results"
	"schedlab/internal/solvers"
)

// toy is the instance and the solution of problems that only reports ever see.
type toy struct{ problems.Instance }

func (toy) Pack() []byte                                     { return []byte{0} }
func (toy) UnpackSolution([]byte) (problems.Solution, error) { return toy{}, nil }
func (toy) Draw(problems.Solution) problems.Drawing {
	return problems.Drawing{Lanes: []problems.Lane{{Name: "toy lane"}}}
}

// toys has the problems "cost", which is minimised, and "profit", which is maximised.
func toys() catalog.Catalog {
	whole := func(name string) params.Spec { return params.Spec{Name: name, Kind: params.Integer, Max: 1000} }
	var known catalog.Catalog
	for _, name := range []string{"cost", "profit"} {
		known.Problems = append(known.Problems, &problems.Problem{
			Name: name, Objective: name, Maximise: name == "profit",
			Read:   func(input.File, problems.ReadOptions) (problems.Instance, error) { return toy{}, nil },
			Unpack: func([]byte) (problems.Instance, error) { return toy{}, nil },
		})
		known.Generators = append(known.Generators, problems.Generator{
			Name: "toys", Problem: name, Axes: params.Specs{whole("a"), whole("b"), whole("c")},
			Normalise: func(cell params.Values) (params.Values, error) { return cell, nil },
			Generate:  func(params.Values, *rand.Rand) problems.Instance { return toy{} },
		})
		known.Algorithms = append(known.Algorithms, solvers.Algorithm{Name: "toy", Problem: name, Params: params.Specs{whole("id")}})
	}
	return known
}

// fixture describes an experiment and what its runs gave.
type fixture struct {
	head    string // of the experiment's file, before the solvers
	solvers []string
	files   map[string]string
	result  func(experiments.Run) results.Result
}

// In a table of objectives, these stand for runs without one.
const (
	crashed = -1
	unmade  = -2
)

// objectives gives each solver a row of results, by instance and then repeat, all with a bound of 100.
func objectives(repeats int, rows ...[]float64) func(experiments.Run) results.Result {
	return func(run experiments.Run) results.Result {
		switch objective := rows[run.Solver][run.Instance*repeats+run.Repeat]; objective {
		case unmade:
			return results.Result{}
		case crashed:
			return results.Result{Outcome: results.Outcome{Status: results.Crash, Bound: 100}, Cause: "exit status 3", Stderr: "out of cheese"}
		default:
			return results.Result{Outcome: results.Outcome{Status: results.OK, Objective: objective, Bound: 100, Seconds: 0.5}}
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (f fixture) store(t testing.TB) (*results.Store, *experiments.Experiment) {
	t.Helper()
	dir, text := t.TempDir(), f.head
	for id, label := range f.solvers {
		text += fmt.Sprintf("\n[[solver]]\nname = %q\nalgorithm = 'toy'\nparams = { id = %d }", label, id)
	}
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	check(os.WriteFile(filepath.Join(dir, "toy.toml"), []byte(text), 0o666))
	for name, content := range f.files {
		check(os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666))
	}
	e := must(experiments.Load(filepath.Join(dir, "toy.toml"), toys(), experiments.Options{}))
	store := must(results.OpenToWrite(t.Context(), filepath.Join(dir, "toy.db"), results.WriteOptions{}))
	t.Cleanup(func() { store.Close() })
	check(store.Register(e))
	var batch []results.Finished
	for run := range results.NewOutcomes(e).All() {
		if result := f.result(run); result.Status != results.Missing {
			batch = append(batch, results.Finished{Run: run, Instance: toy{}.Pack(), Result: result})
		}
		if len(batch) == 10_000 {
			check(store.Save(e, batch))
			batch = batch[:0]
		}
	}
	check(store.Save(e, batch))
	return store, e
}

func (f fixture) report(t *testing.T, options Options) *Report {
	t.Helper()
	store, e := f.store(t)
	return must(New(must(store.Load(e)), store, options))
}

func written(t *testing.T, r *Report, format string) string {
	t.Helper()
	var out strings.Builder
	if err := r.Write(&out, must(FindFormat(format, ""))); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// expectColumns compares some columns of a CSV format, each row joined by commas.
func expectColumns(t *testing.T, r *Report, format, columns string, want ...string) {
	t.Helper()
	records := must(csv.NewReader(strings.NewReader(written(t, r, format))).ReadAll())
	var got []string
	for _, record := range records[1:] {
		var fields []string
		for column := range strings.SplitSeq(columns, ",") {
			fields = append(fields, record[slices.Index(records[0], column)])
		}
		got = append(got, strings.Join(fields, ","))
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", columns, diff)
	}
}

func expectPhrases(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is not in:\n%.6000s", phrase, text)
		}
	}
}
