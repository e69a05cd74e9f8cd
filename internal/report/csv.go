package report

import (
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"schedlab/internal/results"
)

// writeCSV writes every measure, with a row for each solver and cell, or each
// group of cells that the options pool. Rows of single cells also have the
// printed values and their verdicts.
func (r *Report) writeCSV(w io.Writer) error {
	dimensions, measures := r.layout.dimensions(), r.allMeasures()
	groups := r.partition(r.instances, dimensions...)
	header := slices.Concat(dimensions, []string{bySolver})
	for _, m := range measures {
		header = append(header, m.name)
	}
	var printed []string
	if len(groups) == r.cells && !slices.Contains(dimensions, byInstance) {
		printed = r.printedMeasures()
	}
	for _, name := range printed {
		header = append(header, name+"_printed", name+"_p", name+"_verdict")
	}

	out, verdicts := csv.NewWriter(w), r.verdictsByPlace()
	_ = out.Write(inert(header...)) // Error reports it
	for _, g := range groups {
		for _, s := range r.field.summarise(g.instances) {
			record := append(inert(g.values...), inert(r.label(s.solver))...)
			for _, m := range measures {
				record = append(record, exact(m.value(&s)))
			}
			for _, name := range printed {
				if v, ok := verdicts[place{r.e.Instances[g.instances[0]].Cell, s.solver, name}]; ok {
					record = append(record, exact(v.printed.Value), exact(v.p), v.word())
				} else {
					record = append(record, "", "", "")
				}
			}
			_ = out.Write(record)
		}
	}
	out.Flush()
	return out.Error()
}

// writeRuns writes CSV with a row for each selected run, missing ones included.
func (r *Report) writeRuns(w io.Writer) error {
	out := csv.NewWriter(w)
	record := inert(slices.Concat([]string{"id", "instance"}, r.e.Axes,
		strings.Fields("solver repeat seed status objective lower_bound deviation seconds evaluations"), r.scores.metrics)...)
	if err := out.Write(record); err != nil {
		return err
	}
	for run, outcome := range r.runs(r.instances) {
		instance := r.e.Instances[run.Instance]
		record = append(record[:0], r.e.RunID(run))
		record = append(record, inert(slices.Concat([]string{instance.Name()}, r.e.Cells[instance.Cell].Values, []string{r.label(run.Solver)})...)...)
		record = append(record, strconv.Itoa(run.Repeat), strconv.FormatInt(r.e.Seed(run), 10), outcome.Status.String())
		for _, value := range r.runFigures(run.Instance, outcome) {
			record = append(record, exact(value))
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// runFigures has NaN for what a run lacks.
func (r *Report) runFigures(instance int, o *results.Outcome) []float64 {
	none := math.NaN()
	figures := []float64{none, none, none, none, none}
	if o.Status == results.OK {
		figures = []float64{o.Objective, o.Bound, r.scores.gap(o.Objective, r.scores.bounds[instance]), o.Seconds, float64(o.Evaluations)}
	} else if o.Status.Failed() {
		figures = []float64{none, o.Bound, none, o.Seconds, float64(o.Evaluations)}
	}
	for _, name := range r.scores.metrics {
		if value, ok := o.Metrics[name]; ok {
			figures = append(figures, value)
		} else {
			figures = append(figures, none)
		}
	}
	return figures
}

// inert puts an apostrophe before each text that a spreadsheet would run as a formula.
func inert(texts ...string) []string {
	safe := slices.Clone(texts)
	for i, text := range texts {
		if trimmed := strings.TrimSpace(text); trimmed == "" || !strings.Contains("=+-@", trimmed[:1]) {
			continue
		}
		if _, err := strconv.ParseFloat(text, 64); err != nil {
			safe[i] = "'" + text
		}
	}
	return safe
}
