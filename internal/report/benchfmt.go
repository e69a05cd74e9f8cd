package report

import (
	"bufio"
	"io"
	"math"
	"net/url"
	"strings"
	"unicode"

	"golang.org/x/perf/benchfmt"
)

// writeBenchfmt writes Go's benchmark format, for benchstat. A benchmark is a
// solver in a cell, and its samples are the instances that all solvers finished.
func (r *Report) writeBenchfmt(w io.Writer) error {
	buffered := bufio.NewWriter(w)
	out := benchfmt.NewWriter(buffered)
	objective, direction := benchWord(r.e.Problem.Objective), "lower"
	if r.e.Problem.Maximise {
		direction = "higher"
	}
	for _, unit := range [][2]string{{objective, direction}, {"%dev", "lower"}} {
		metadata := benchfmt.UnitMetadata{UnitMetadataKey: benchfmt.UnitMetadataKey{Unit: unit[0], Key: "better"}, OrigUnit: unit[0], Value: unit[1]}
		if err := out.Write(&metadata); err != nil {
			return err
		}
	}
	dimensions := r.layout.dimensions()
	result := benchfmt.Result{Iters: r.e.Repeats}
	result.Config = []benchfmt.Config{{Key: "problem", Value: []byte(r.e.Problem.Name), File: true}}
	for _, g := range r.partition(r.contest.instances, dimensions...) {
		for _, solver := range r.field.rivals {
			result.Name = benchName(dimensions, g, r.label(solver))
			for _, instance := range g.instances {
				result.Values = r.benchValues(instance, solver, objective)
				if err := out.Write(&result); err != nil {
					return err
				}
			}
		}
	}
	return buffered.Flush()
}

func benchName(dimensions []string, g group, solver string) benchfmt.Name {
	name := "Solve"
	for i, dimension := range dimensions {
		name += "/" + dimension + "=" + benchWord(g.values[i])
	}
	// benchstat takes a last "-digits" for GOMAXPROCS. Giving the true one, a
	// solver's single thread, keeps it from cutting a label such as GA-50.
	return benchfmt.Name(name + "/solver=" + benchWord(solver) + "-1")
}

func (r *Report) benchValues(instance, solver int, objective string) []benchfmt.Value {
	score := r.scores.at(instance, solver)
	values := []benchfmt.Value{
		{Value: score.seconds, Unit: "sec/op"},
		{Value: score.objective, Unit: objective},
		{Value: r.scores.deviation(instance, solver), Unit: "%dev"},
	}
	for _, name := range r.scores.metrics {
		if value := r.scores.metric(instance, solver, name); !math.IsNaN(value) {
			values = append(values, benchfmt.Value{Value: value, Unit: benchWord(name)})
		}
	}
	return values
}

// benchWord escapes the format's separators as in a URL, so that different names stay different.
func benchWord(text string) string {
	var word strings.Builder
	for _, r := range text {
		if unicode.IsSpace(r) || r == '/' || r == '%' {
			word.WriteString(url.PathEscape(string(r)))
		} else {
			word.WriteRune(r)
		}
	}
	return word.String()
}
