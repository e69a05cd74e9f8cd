package report

import (
	"fmt"
	"slices"
	"strings"

	"schedlab/internal/experiments"
	"schedlab/internal/report/document"
	"schedlab/internal/shell"
	"schedlab/internal/spell"
)

// provenanceSection says how the results were made. In full, it also has every
// solver's parameters and the experiment's text.
func (r *Report) provenanceSection(full bool) []document.Block {
	blocks := []document.Block{
		document.Heading("Provenance"),
		document.Paragraph("These commands regenerate this report:"),
		document.Code(r.options.Commands),
		r.buildTable(),
	}
	if !full {
		return blocks
	}
	solvers := document.Table{Header: []string{bySolver, "runs", "limits", "parameters"}}
	for _, solver := range r.solvers {
		solvers.Rows = append(solvers.Rows, describeSolver(r.e.Solvers[solver]))
	}
	return append(blocks,
		document.Details{Summary: "Solvers and their parameters", Blocks: []document.Block{solvers}},
		document.Details{Summary: "The experiment file", Blocks: []document.Block{document.Code(r.e.Text)}})
}

// buildTable has a row for each build and kind of machine, however many shards ran on them.
func (r *Report) buildTable() document.Table {
	t := document.Table{
		Caption: "The builds and machines that made the runs.",
		Header:  []string{"first run", "version", "build", "Go", "platform", "CPU", "cores"},
	}
	for _, v := range r.outcomes.Invocations {
		row := document.Row(v.Started, v.Version, v.Build, v.GoVersion, v.Platform, v.CPU, fmt.Sprint(v.Cores))
		if !slices.ContainsFunc(t.Rows, func(earlier []document.Cell) bool { return slices.Equal(earlier[1:], row[1:]) }) {
			t.Rows = append(t.Rows, row)
		}
	}
	return t
}

func describeSolver(s *experiments.Solver) []document.Cell {
	what := s.Algorithm
	if what == "" {
		what = shell.Join(s.Command...)
	}
	var limits, settings []string
	if s.Limits.Time > 0 {
		limits = append(limits, s.Limits.Time.String())
	}
	if s.Limits.Evaluations > 0 {
		limits = append(limits, spell.Count(int(s.Limits.Evaluations), "evaluation"))
	}
	for _, name := range s.Params.Names() {
		settings = append(settings, name+"="+s.Params[name])
	}
	return document.Row(s.Label, what, strings.Join(limits, ", "), strings.Join(settings, ", "))
}
