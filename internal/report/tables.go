package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"schedlab/internal/report/document"
	"schedlab/internal/spell"
)

// maxFileRows is the most files that get a table of their own unless the user asks for it.
const maxFileRows = 200

func (r *Report) resultsSection() []document.Block {
	blocks := []document.Block{document.Heading("Results"), r.totalsTable()}
	if r.cells > 1 || len(r.options.Rows)+len(r.options.Columns) > 0 {
		blocks = append(blocks, r.table(r.layout))
	}
	if !r.e.Instances[0].Source.Generated && len(r.instances) <= maxFileRows && len(r.options.Rows) == 0 {
		blocks = append(blocks, r.fileTable())
	}
	return blocks
}

func (r *Report) totalsTable() document.Table {
	names := slices.Concat(r.usualMeasures(), []string{"objective", "seconds"}, r.scores.metrics)
	if r.trouble.Failed+r.trouble.Missing > 0 {
		names = append(names, "instances", "failed", "missing", "compared")
	}
	return r.table(layout{solverRows: true, measures: r.measuresNamed(names...)})
}

// table lays summaries out, with a last row that pools all the others.
func (r *Report) table(l layout) document.Table {
	rows, across := r.partition(r.instances, l.rows...), r.partition(r.instances, l.columns...)
	t := r.tableHead(l, across, r.solvers)
	t.Caption = r.caption(l, r.partition(r.instances, l.dimensions()...))
	if len(rows) > 1 && !l.solverRows {
		total := group{values: make([]string, len(l.rows)), instances: r.instances}
		total.values[0] = "all"
		rows = append(rows, total)
	}
	for _, row := range rows {
		t.Rows = append(t.Rows, r.lines(l, row, across)...)
	}
	return t
}

// lines lays out one group of instances: in a line for each solver, or in one for them all.
func (r *Report) lines(l layout, row group, across []group) [][]document.Cell {
	lines := [][]document.Cell{document.Row(row.values...)}
	if l.solverRows {
		lines = nil
		for _, solver := range r.solvers {
			lines = append(lines, append(document.Row(row.values...), document.Cell{Text: r.label(solver)}))
		}
	}
	parts := map[string][]int{}
	for _, part := range r.partition(row.instances, l.columns...) {
		parts[part.key()] = part.instances
	}
	for _, column := range across {
		summaries := r.field.summarise(parts[column.key()])
		byMeasure := make([][]document.Cell, len(l.measures))
		for m, measure := range l.measures {
			byMeasure[m] = measure.cells(summaries)
		}
		for place := range summaries {
			line := &lines[0]
			if l.solverRows {
				line = &lines[place]
			}
			for _, cells := range byMeasure {
				*line = append(*line, cells[place])
			}
		}
	}
	return lines
}

// tableHead names the columns. Their lowest level that varies is the header, and the rest the groups.
func (r *Report) tableHead(l layout, across []group, solvers []int) document.Table {
	t := document.Table{Header: slices.Clone(l.rows)}
	labels := r.labels(solvers)
	if l.solverRows {
		t.Header, labels = append(t.Header, bySolver), []string{""}
	}
	t.Keys, t.Groups = len(t.Header), make([]string, len(t.Header))
	for _, column := range across {
		for _, label := range labels {
			for _, m := range l.measures {
				above, name := strings.TrimSpace(column.name(l.columns)+" "+label), m.header
				if len(l.measures) == 1 && label != "" {
					above, name = cmp.Or(column.name(l.columns), m.header), label
				}
				t.Groups, t.Header = append(t.Groups, above), append(t.Header, name)
			}
		}
	}
	if t.Groups[t.Keys] == "" {
		t.Groups = nil
	}
	return t
}

func (r *Report) labels(solvers []int) []string {
	labels := make([]string, len(solvers))
	for i, solver := range solvers {
		labels[i] = r.label(solver)
	}
	return labels
}

func (r *Report) caption(l layout, groups []group) string {
	least, greatest := len(groups[0].instances), 0
	for _, g := range groups {
		least, greatest = min(least, len(g.instances)), max(greatest, len(g.instances))
	}
	size := spell.Count(greatest, "instance")
	if least < greatest {
		size = spell.Whole(least) + " to " + size
	}
	sentences := []string{"Over all " + size + "."}
	if dimensions := l.dimensions(); len(dimensions) > 0 {
		subject := "Results"
		if len(l.measures) == 1 {
			subject = l.measures[0].header
		}
		sentences[0] = fmt.Sprintf("%s by %s, with %s each.", subject, enumerate(dimensions), size)
	}
	for _, m := range l.measures {
		if m.meaning != "" && !slices.Contains(sentences, m.meaning) {
			sentences = append(sentences, m.meaning)
		}
	}
	return strings.Join(sentences, " ")
}

// fileTable shows every solver's objective on every file.
func (r *Report) fileTable() document.Table {
	t := document.Table{Caption: "The " + r.e.Problem.Objective + " on each file.", Header: []string{"file", "bound"}}
	withKnown := r.withKnownValues() > 0
	if withKnown {
		t.Header = append(t.Header, "best known")
	}
	t.Keys, t.Header = len(t.Header), append(t.Header, r.labels(r.solvers)...)
	for _, instance := range r.instances {
		row := document.Row(r.e.Instances[instance].Name(), orNoValue(r.scores.bounds[instance], spell.Objective))
		if known := r.known(instance); known != nil {
			row = append(row, document.Cell{Text: spell.Objective(known.Objective)})
		} else if withKnown {
			row = append(row, document.Cell{Text: noValue})
		}
		standing := r.field.standing(instance)
		for _, solver := range r.solvers {
			score := r.scores.at(instance, solver)
			cell := document.Cell{Text: spell.Objective(score.objective)}
			switch {
			case score.state == failed:
				cell = document.Cell{Text: "failed", Mark: document.Alert}
			case score.state == missing:
				cell.Text = noValue
			case standing.settled && score.objective == standing.best && len(r.solvers) > 1:
				cell.Mark = document.Best
			}
			row = append(row, cell)
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}
