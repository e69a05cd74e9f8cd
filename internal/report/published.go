package report

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"schedlab/internal/report/chart"
	"schedlab/internal/report/document"
	"schedlab/internal/spell"
)

// The most heat maps in a report, and the most rows or columns in one.
const (
	maxHeatMaps = 24
	maxHeatSide = 30
)

func (r *Report) publishedSection() []document.Block {
	if len(r.verdicts) == 0 {
		return nil
	}
	blocks := append([]document.Block{document.Heading("Published values"), r.publishedMethod()}, r.publishedOverview()...)
	if differing := r.differenceTable(); len(differing.Rows) > 0 {
		blocks = append(blocks, differing)
	}
	if notes := r.publishedNotes(); len(notes) > 0 {
		blocks = append(blocks, document.Paragraph("Notes on the published values:"), notes)
	}
	return append(blocks, document.Details{
		Summary: "Every value, regenerated and printed",
		Blocks:  []document.Block{r.sideBySide()},
	})
}

func (r *Report) publishedOverview() []document.Block {
	if len(r.verdicts) == 0 {
		return nil
	}
	return append([]document.Block{r.agreementTable()}, r.heatMaps()...)
}

// printed lists the solvers and the measures that have verdicts.
func (r *Report) printed() ([]int, []measure) {
	solvers := slices.DeleteFunc(slices.Clone(r.solvers), func(solver int) bool {
		return !slices.ContainsFunc(r.verdicts, func(v verdict) bool { return v.row.Solver == solver })
	})
	return solvers, r.measuresNamed(r.printedMeasures()...)
}

func (r *Report) publishedMethod() document.Paragraph {
	printed := r.printedMeasures()
	sentences := []string{fmt.Sprintf("The printed values come from %s, and from other instances than ours. "+
		"A value agrees when a two-sided test gives p > 0.01, so up to one in a hundred differs by chance alone.", filepath.Base(r.e.Published.Path))}
	say := func(applies bool, sentence string) {
		if applies {
			sentences = append(sentences, sentence)
		}
	}
	say(slices.Contains(printed, "best") || slices.Contains(printed, "lb_hits"), "Counts get Fisher's exact test.")
	say(slices.Contains(printed, "dev_mean"), "Means get a t-test that allows for the printed rounding.")
	say(slices.Contains(printed, "dev_max"), "Maxima get an exceedance test, which detects only large differences.")
	untested := len(r.verdicts) - r.agreement(func(verdict) bool { return true }).tested
	say(untested > 0, fmt.Sprintf("No test was possible for %s, for want of instances or of a printed solver's results.", spell.Count(untested, "value")))
	unmatched := r.e.Published.Unmatched
	say(unmatched > 0 && !r.e.Quick(), fmt.Sprintf("The file also has %s for cells or solvers outside this experiment.", spell.Count(unmatched, "row")))
	return document.Paragraph(strings.Join(sentences, " "))
}

func (r *Report) agreementTable() document.Table {
	solvers, measures := r.printed()
	t := document.Table{Caption: "Published values that agree, out of those tested.", Header: []string{bySolver}, Keys: 1}
	for _, m := range measures {
		t.Header = append(t.Header, m.header)
	}
	addRow := func(name string, solvers ...int) {
		texts := []string{name}
		for _, m := range measures {
			a := r.agreement(func(v verdict) bool { return v.measure == m.name && slices.Contains(solvers, v.row.Solver) })
			texts = append(texts, fmt.Sprintf("%d/%d", a.agreeing, a.tested))
		}
		t.Rows = append(t.Rows, document.Row(texts...))
	}
	for _, solver := range solvers {
		addRow(r.label(solver), solver)
	}
	if len(solvers) > 1 {
		addRow("all", solvers...)
	}
	return t
}

// texts spells both values. Counts out of different numbers of instances say so.
func (v verdict) texts(m measure) (ours, printed string) {
	ours, printed = orNoValue(v.ours, m.format), v.printed.Text
	if m.sense == most && v.of != v.row.Instances && v.of > 0 {
		return fmt.Sprintf("%s/%d", ours, v.of), fmt.Sprintf("%s/%d", printed, v.row.Instances)
	}
	return ours, printed
}

func (r *Report) differenceTable() document.Table {
	t := document.Table{
		Caption: "The values that differ.",
		Header:  slices.Concat(r.e.Axes, []string{bySolver, "measure", "regenerated", "printed", "p"}),
	}
	for _, m := range r.measuresNamed(r.printedMeasures()...) {
		for _, v := range r.verdicts {
			if v.measure == m.name && v.differs() {
				ours, printed := v.texts(m)
				texts := slices.Concat(r.e.Cells[v.row.Cell].Values, []string{r.label(v.row.Solver), m.header, ours, printed, pValue(v.p)})
				t.Rows = append(t.Rows, document.Row(texts...))
			}
		}
	}
	return t
}

func (r *Report) publishedNotes() document.List {
	var notes document.List
	for i, v := range r.verdicts {
		if v.row.Note != "" && (i == 0 || r.verdicts[i-1].row != v.row) {
			notes = append(notes, fmt.Sprintf("%s at %s: %s", r.label(v.row.Solver), r.e.CellName(v.row.Cell), v.row.Note))
		}
	}
	return notes
}

func (r *Report) sideBySide() document.Table {
	solvers, measures := r.printed()
	byPlace := r.verdictsByPlace()
	t := r.tableHead(layout{rows: r.e.Axes, measures: measures}, []group{{}}, solvers)
	t.Caption = "Regenerated values, with the printed ones in brackets. A value agrees unless it is marked ≠ (differs) or ? (untested)."
	for i, first := range r.verdicts {
		cell := first.row.Cell
		if i > 0 && r.verdicts[i-1].row.Cell == cell {
			continue
		}
		row := document.Row(r.e.Cells[cell].Values...)
		for _, solver := range solvers {
			for _, m := range measures {
				row = append(row, pairCell(byPlace[place{cell, solver, m.name}], m))
			}
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func pairCell(v verdict, m measure) document.Cell {
	if v.printed == nil {
		return document.Cell{}
	}
	ours, printed := v.texts(m)
	text := fmt.Sprintf("%s (%s)", ours, printed)
	switch {
	case !v.tested():
		text = "? " + text
	case v.differs():
		return document.Cell{Text: "≠ " + text, Mark: document.Alert}
	}
	return document.Cell{Text: text}
}

// heatMaps fold the grid: its leading axes go down the side and the others across.
func (r *Report) heatMaps() []document.Block {
	solvers, measures := r.printed()
	byPlace := r.verdictsByPlace()
	down, across := r.foldAxes()
	rows, columns := r.partition(r.instances, down...), r.partition(r.instances, across...)
	if r.cells == 1 || max(len(rows), len(columns)) > maxHeatSide || len(solvers)*len(measures) > maxHeatMaps {
		return nil
	}
	var cells [][]group // the selected cells always form a full grid
	for _, row := range rows {
		cells = append(cells, r.partition(row.instances, across...))
	}
	figure := document.Figure{Name: "published", Caption: "Regenerated against printed values, a square a cell. " +
		"The number is the regenerated value less the printed one, in percentage points. The colour deepens with the evidence of a difference."}
	for _, m := range measures {
		for _, solver := range solvers {
			heat := chart.HeatMap{
				Title: r.label(solver) + ": " + m.header, Limit: 4, Below: "below printed", Above: "above printed", Flag: "differs at 1%",
				RowLabel: strings.Join(down, ", "), Rows: shortNames(rows), ColumnLabel: strings.Join(across, ", "), Columns: shortNames(columns),
			}
			for _, row := range cells {
				var tiles []chart.Tile
				for _, cell := range row {
					tiles = append(tiles, tile(byPlace[place{r.e.Instances[cell.instances[0]].Cell, solver, m.name}], m))
				}
				heat.Tiles = append(heat.Tiles, tiles)
			}
			figure.Charts = append(figure.Charts, heat.Chart())
		}
	}
	return []document.Block{figure}
}

// tile colours a verdict by the normal deviate that has its p-value.
func tile(v verdict, m measure) chart.Tile {
	if v.printed == nil || !v.tested() {
		return chart.Tile{}
	}
	decimals := 1
	if m.sense == most || math.Abs(v.excess) >= 9.95 {
		decimals = 0
	}
	text := fmt.Sprintf("%+.*f", decimals, v.excess)
	if strings.Trim(text, "+-0.") == "" {
		text = "0"
	}
	return chart.Tile{Value: math.Copysign(distuv.UnitNormal.Quantile(v.p/2), v.excess), Text: text, Flagged: v.differs()}
}
