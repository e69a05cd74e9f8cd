package auto

import (
	"bytes"
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
	"time"

	"schedlab/internal/generators"
	"schedlab/internal/input"
	"schedlab/internal/params"
	"schedlab/internal/problems"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/bounds"
	"schedlab/internal/problems/scheduling/schedtest"
	"schedlab/internal/seeds"
	"schedlab/internal/solvers"
)

func agreementInstance(t *testing.T, seed int64, given params.Values) *scheduling.Instance {
	t.Helper()
	cell, err := generators.Agreements.Axes.Resolve(given)
	if err == nil {
		cell, err = generators.Agreements.Normalise(cell)
	}
	if err != nil {
		t.Fatal(err)
	}
	return generators.Agreements.Generate(cell, seeds.Stream(seed)).(*scheduling.Instance)
}

func TestExactClassesAreProvedInOneEvaluation(t *testing.T) {
	for _, cell := range []params.Values{
		{"graph": "split", "n": "300", "m": "2", "times": "1-2", "density": "0.01"},
		{"graph": "cobipartite", "n": "300", "release": "0-40", "release_values": "odd"},
		{"graph": "cobipartite", "n": "300", "times": "5-5", "release": "0-7", "release_values": "ends"},
	} {
		got := schedtest.Solve(t, Algorithm, agreementInstance(t, 1, cell), schedtest.Call{Limits: solvers.Limits{Evaluations: 1}})
		if got.Bound != got.Makespan {
			t.Errorf("%v: makespan %d, bound %d", cell, got.Makespan, got.Bound)
		}
	}
}

func TestSpecialistsProveTwelveJobs(t *testing.T) {
	for seed := range int64(120) {
		m := strconv.FormatInt(2+seed%4, 10)
		for _, in := range []*scheduling.Instance{
			agreementInstance(t, seed, params.Values{"n": "12", "m": m, "release": "0-" + strconv.FormatInt(seed%3, 10)}),
			generators.Preparation.Generate(params.Values{"n": "12", "m": m, "times": "50-100"}, seeds.Stream(seed)).(*scheduling.Instance),
		} {
			if got := schedtest.Solve(t, Algorithm, in, schedtest.Call{Limits: solvers.Limits{Evaluations: 50_000}}); got.Bound != got.Makespan {
				t.Fatalf("makespan %d, bound %d for %+v", got.Makespan, got.Bound, in)
			}
		}
	}
}

// publicSet is a folder under SCHEDLAB_DATA. Its known.csv gives each file's name,
// less the suffix, in the first column, and a makespan that can be reached in another.
type publicSet struct {
	folder, suffix, column string
	limit                  time.Duration
}

var publicSets = []publicSet{
	{"pcmax-frangioni", "", "optimum", time.Second},
	{"pcmax-lawrinenko", "", "optimum", time.Second},
	{"dimacs-coloring", "", "colours", 5 * time.Second},
	{"toronto", ".stu", "upper", 5 * time.Second},
}

// solve counts the instances that reach their known makespan and those proved
// optimal. It fails on a bound above a known makespan.
func (set publicSet) solve(tb testing.TB, limits solvers.Limits) (instances, reached, proved float64) {
	data := os.Getenv("SCHEDLAB_DATA")
	if data == "" {
		tb.Skip("SCHEDLAB_DATA is not set")
	}
	must := func(err error) {
		if err != nil {
			tb.Fatal(err)
		}
	}
	read := func(name string) input.File {
		f, err := input.Read(filepath.Join(data, set.folder, name), input.MaxBytes)
		must(err)
		return f
	}
	rows, err := csv.NewReader(bytes.NewReader(read("known.csv").Text)).ReadAll()
	must(err)
	for _, row := range rows[1:] {
		in, err := scheduling.Read(read(row[0]+set.suffix), problems.ReadOptions{})
		must(err)
		known, err := strconv.ParseInt(row[slices.Index(rows[0], set.column)], 10, 64)
		must(err)
		call := schedtest.Call{Seed: 1, Bound: int64(bounds.Of(in, problems.BestBound)), Limits: limits}
		got := schedtest.Solve(tb, Algorithm, in.(*scheduling.Instance), call)
		if bound := max(call.Bound, got.Bound); bound > known {
			tb.Errorf("%s: the bound %d is above the known makespan %d", row[0], bound, known)
		}
		if got.Makespan != known {
			tb.Logf("%s: makespan %d, known %d", row[0], got.Makespan, known)
		}
		if got.Makespan <= known {
			reached++
		}
		if got.Makespan == got.Bound {
			proved++
		}
	}
	return float64(len(rows) - 1), reached, proved
}

func TestBoundsHoldOnPublicSets(t *testing.T) {
	for _, set := range publicSets {
		set.solve(t, solvers.Limits{Evaluations: 5000})
	}
}

func BenchmarkPublicSets(b *testing.B) {
	for _, set := range publicSets {
		b.Run(set.folder, func(b *testing.B) {
			for b.Loop() {
				instances, reached, proved := set.solve(b, solvers.Limits{Time: set.limit})
				b.ReportMetric(instances, "instances")
				b.ReportMetric(reached, "reached")
				b.ReportMetric(proved, "proved")
			}
		})
	}
}
