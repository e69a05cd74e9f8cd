package document

import (
	"slices"
	"strings"

	"github.com/rivo/uniseg"
)

// Table is a grid of cells. Columns of numbers are aligned to the right.
type Table struct {
	Caption string   // may be empty
	Header  []string // a name a column
	Groups  []string // nil, or a name above each column; equal neighbours merge
	Keys    int      // how many leading columns name the row; they repeat when a wide table is split
	Rows    [][]Cell // each as long as Header
}

// Cell is one entry of a table.
type Cell struct {
	Text string
	Mark Mark
}

// Mark sets a cell apart.
type Mark int

// Best is shown in every format. Alert is only a colour, so the cell's text
// must say what is wrong.
const (
	Best Mark = iota + 1
	Alert
)

// Row returns unmarked cells.
func Row(texts ...string) []Cell {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i].Text = text
	}
	return cells
}

// column is what the formats need to lay a column out.
type column struct {
	width   int // in characters, the header's included
	numeric bool
	hasBest bool
}

func (c column) isProse() bool { return c.width > proseWidth }

func (t Table) columns() []column {
	columns := make([]column, len(t.Header))
	for i, name := range t.Header {
		columns[i] = column{width: width(name), numeric: true}
		for _, row := range t.Rows {
			columns[i].width = max(columns[i].width, width(row[i].Text))
			columns[i].numeric = columns[i].numeric && looksNumeric(row[i].Text)
			columns[i].hasBest = columns[i].hasBest || row[i].Mark == Best
		}
	}
	return columns
}

func width(text string) int { return uniseg.StringWidth(oneLine(text)) }

func looksNumeric(text string) bool {
	return strings.Trim(text, "0123456789+-–.,e%<[]()/≠ mµns∞") == ""
}

const boldLegend = "The best is in bold."

// captionWith adds a format's words for its mark of the best, if any cell has it.
func (t Table) captionWith(legend string) string {
	if slices.ContainsFunc(t.columns(), func(c column) bool { return c.hasBest }) {
		return strings.TrimSpace(t.Caption + " " + legend)
	}
	return t.Caption
}

// span is a run of columns under one group's name, or one column under none.
type span struct {
	name     string
	from, to int
}

func (t Table) spans() []span {
	var spans []span
	for i := range t.Header {
		var name string
		if t.Groups != nil {
			name = t.Groups[i]
		}
		if last := len(spans) - 1; last >= 0 && name != "" && spans[last].name == name {
			spans[last].to++
		} else {
			spans = append(spans, span{name, i, i + 1})
		}
	}
	return spans
}

// Widths in characters: between columns, and beyond which a column may wrap.
const (
	columnGap  = 2
	proseWidth = 48
)

// split cuts a table that is wider than limit characters between its groups,
// and repeats the keys in each part. A table without keys stays whole.
func (t Table) split(limit int) []Table {
	if t.Keys == 0 {
		return []Table{t}
	}
	columns := t.columns()
	var parts []Table
	from, keys, used := t.Keys, 0, 0
	for _, span := range t.spans() {
		needed := max(totalWidth(columns[span.from:span.to]), width(span.name)+columnGap)
		if span.from < t.Keys {
			keys += needed
			continue
		}
		if span.from > from && keys+used+needed > limit {
			parts = append(parts, t.part(from, span.from))
			from, used = span.from, 0
		}
		used += needed
	}
	return append(parts, t.part(from, len(t.Header)))
}

func totalWidth(columns []column) int {
	total := 0
	for _, c := range columns {
		total += c.width + columnGap
	}
	return total
}

// part keeps the keys and the columns in [from, to).
func (t Table) part(from, to int) Table {
	part := Table{Caption: t.Caption, Keys: t.Keys, Header: slices.Concat(t.Header[:t.Keys], t.Header[from:to])}
	if from > t.Keys {
		part.Caption = "Further columns of the table above."
	}
	if t.Groups != nil {
		part.Groups = slices.Concat(t.Groups[:t.Keys], t.Groups[from:to])
	}
	for _, row := range t.Rows {
		part.Rows = append(part.Rows, slices.Concat(row[:t.Keys], row[from:to]))
	}
	return part
}
