package document

import (
	"fmt"
	"slices"
	"strings"
)

// About how many characters of a table fit across the page, and how many rows down it.
const (
	latexWidth = 118
	latexRows  = 50
)

// table prefers tabular, which also suits a paper in two columns, to longtable.
func (f latexFormat) table(whole Table) {
	for _, t := range whole.split(latexWidth) {
		columns, caption := t.columns(), t.captionWith(boldLegend)
		if caption != "" {
			caption = `\caption{` + escapeLaTeX(caption) + "}"
		}
		if len(t.Rows) > latexRows || slices.ContainsFunc(columns, column.isProse) {
			f.longTable(t, latexColumns(columns), caption)
			continue
		}
		f.line("\n", `\begin{table}[H]\centering\footnotesize`, "\n", caption)
		f.line(`\begin{tabular}{`, latexColumns(columns), "}")
		f.head(t)
		for _, row := range t.Rows {
			f.row(row, `\\`)
		}
		f.line(`\bottomrule`, "\n", `\end{tabular}`, "\n", `\end{table}`)
	}
}

func (f latexFormat) longTable(t Table, columns, caption string) {
	f.line("\n", `{\footnotesize`, "\n", `\begin{longtable}{`, columns, "}")
	f.row(t.widestCells(), `\kill % sets the widths, so that one pass is enough`)
	if caption != "" {
		f.line(caption, `\\`)
	}
	f.head(t)
	f.line(`\endfirsthead`)
	f.head(t)
	f.line(`\endhead`, "\n", `\bottomrule`, "\n", `\endfoot`)
	for _, row := range t.Rows {
		f.row(row, `\\`)
	}
	f.line(`\end{longtable}}`)
}

// widestCells is a row that no other is wider than, in bold for some slack.
func (t Table) widestCells() []Cell {
	widest := Row(t.Header...)
	for i := range widest {
		widest[i].Mark = Best
		for _, row := range t.Rows {
			if width(row[i].Text) > width(widest[i].Text) {
				widest[i].Text = row[i].Text
			}
		}
	}
	return widest
}

func (f latexFormat) head(t Table) {
	f.line(`\toprule`)
	if t.Groups != nil {
		f.groups(t.spans())
	}
	f.row(Row(t.Header...), `\\`)
	f.line(`\midrule`)
}

// latexColumns lets the columns of prose share the room that the others leave.
func latexColumns(columns []column) string {
	room, prose := latexWidth, 0
	for _, c := range columns {
		room -= columnGap
		if c.isProse() {
			prose++
		} else {
			room -= c.width
		}
	}
	var spec strings.Builder
	for _, c := range columns {
		switch {
		case c.isProse():
			fmt.Fprintf(&spec, `>{\raggedright\arraybackslash}p{%.2f\linewidth}`, 0.9*float64(max(room/prose, 18))/latexWidth)
		case c.numeric:
			spec.WriteString("r")
		default:
			spec.WriteString("l")
		}
	}
	return spec.String()
}

func (f latexFormat) groups(spans []span) {
	var names, rules []string
	for _, span := range spans {
		names = append(names, fmt.Sprintf(`\multicolumn{%d}{c}{%s}`, span.to-span.from, escapeLaTeX(span.name)))
		if span.name != "" {
			rules = append(rules, fmt.Sprintf(`\cmidrule(lr){%d-%d}`, span.from+1, span.to))
		}
	}
	f.line(strings.Join(names, " & "), ` \\`)
	f.line(rules...)
}

func (f latexFormat) row(cells []Cell, end string) {
	texts := make([]string, len(cells))
	for i, cell := range cells {
		texts[i] = escapeLaTeX(cell.Text)
		if cell.Mark == Best {
			texts[i] = `\textbf{` + texts[i] + "}"
		}
	}
	f.line(strings.Join(texts, " & "), " ", end)
}
