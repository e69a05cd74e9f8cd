package schedtest

import (
	"bytes"
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"schedlab/internal/input"
	"schedlab/internal/problems"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/solvers"
)

// Known is a public instance and the best makespan listed for it.
type Known struct {
	Name     string
	Instance *scheduling.Instance
	Makespan int64
}

// Public reads a set from the folder that SCHEDLAB_DATA names, and skips the test
// without it. The set's known.csv gives each file's name, less the suffix, in its
// first column, and the makespan in the named one.
func Public(tb testing.TB, set, suffix, column string) []Known {
	tb.Helper()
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
		f, err := input.Read(filepath.Join(data, set, name), input.MaxBytes)
		must(err)
		return f
	}
	rows, err := csv.NewReader(bytes.NewReader(read("known.csv").Text)).ReadAll()
	must(err)
	var cases []Known
	for _, row := range rows[1:] {
		instance, err := scheduling.Read(read(row[0]+suffix), problems.ReadOptions{})
		must(err)
		makespan, err := strconv.ParseInt(row[slices.Index(rows[0], column)], 10, 64)
		must(err)
		cases = append(cases, Known{row[0], instance.(*scheduling.Instance), makespan})
	}
	return cases
}

// Measure solves each case, and reports how many reach their known makespan and
// how many are proved optimal. It logs the misses, and fails on a bound above a
// known makespan. With stopAtKnown, a run ends there, which saves time but proves nothing.
func Measure(b *testing.B, algorithm solvers.Algorithm, cases []Known, limits solvers.Limits, stopAtKnown bool) {
	var reached, proved float64
	for b.Loop() {
		reached, proved = 0, 0
		for _, c := range cases {
			call := Call{Limits: limits}
			if stopAtKnown {
				call.Bound = c.Makespan
			}
			got := Solve(b, algorithm, c.Instance, call)
			if got.Bound > c.Makespan {
				b.Errorf("%s: the bound %d is above the known makespan %d", c.Name, got.Bound, c.Makespan)
			}
			if got.Makespan != c.Makespan {
				b.Logf("%s: makespan %d, known %d", c.Name, got.Makespan, c.Makespan)
			}
			if got.Makespan <= c.Makespan {
				reached++
			}
			if got.Makespan == got.Bound {
				proved++
			}
		}
	}
	b.ReportMetric(float64(len(cases)), "instances")
	b.ReportMetric(reached, "reached")
	if !stopAtKnown {
		b.ReportMetric(proved, "proved")
	}
}
