package document

import (
	"io"
	"strings"
)

// textWidth is the width of a wide terminal. Wider tables are split.
const textWidth = 160

// WriteText writes the document for a terminal.
func (d Document) WriteText(w io.Writer) error {
	f := textFormat{newOutput(w)}
	f.underline(d.Title, "=")
	if d.Subtitle != "" {
		f.line(oneLine(d.Subtitle))
	}
	writeBlocks(f, d.Blocks)
	return f.Flush()
}

type textFormat struct{ output }

func (f textFormat) underline(text, with string) {
	f.line(oneLine(text))
	f.line(strings.Repeat(with, width(text)))
}

func (f textFormat) heading(h Heading) {
	f.line()
	f.underline(string(h), "-")
}

func (f textFormat) paragraph(p Paragraph) { f.line("\n", oneLine(p)) }
func (f textFormat) warning(w Warning)     { f.line("\nWarning: ", oneLine(w)) }
func (f textFormat) link(Link)             {}
func (f textFormat) figure(Figure)         {}

func (f textFormat) list(l List) {
	f.line()
	for _, item := range l {
		f.line("- ", oneLine(item))
	}
}

func (f textFormat) code(c Code) {
	f.line()
	for _, line := range c.lines() {
		f.trimmedLine("    ", line)
	}
}

func (f textFormat) details(d Details) {
	f.line("\n", oneLine(d.Summary), ":")
	writeBlocks(f, d.Blocks)
}

func (f textFormat) table(whole Table) {
	for _, t := range whole.split(textWidth) {
		if caption := t.captionWith("* marks the best."); caption != "" {
			f.paragraph(Paragraph(caption))
		}
		f.line()
		columns := t.columns()
		for i := range columns {
			if columns[i].hasBest {
				columns[i].width++
			}
		}
		if t.Groups != nil {
			f.groups(t.spans(), columns)
		}
		f.row(Row(t.Header...), columns)
		f.line(strings.Repeat("-", max(0, totalWidth(columns)-columnGap)))
		for _, row := range t.Rows {
			f.row(row, columns)
		}
	}
}

// groups centres each name over its columns, widening them if it must.
func (f textFormat) groups(spans []span, columns []column) {
	var parts []string
	for _, span := range spans {
		spare := totalWidth(columns[span.from:span.to]) - columnGap - width(span.name)
		columns[span.from].width += max(0, -spare)
		name, rule := oneLine(span.name), " "
		if name != "" && spare >= 4 {
			name, rule, spare = " "+name+" ", "-", spare-2
		}
		spare = max(0, spare)
		parts = append(parts, strings.Repeat(rule, spare/2), name, strings.Repeat(rule, spare-spare/2), "  ")
	}
	f.trimmedLine(parts...)
}

func (f textFormat) row(cells []Cell, columns []column) {
	var parts []string
	for i, cell := range cells {
		text := oneLine(cell.Text)
		if cell.Mark == Best {
			text += "*"
		} else if columns[i].hasBest {
			text += " "
		}
		padding := strings.Repeat(" ", columns[i].width-width(text))
		if columns[i].numeric {
			parts = append(parts, padding, text, "  ")
		} else {
			parts = append(parts, text, padding, "  ")
		}
	}
	f.trimmedLine(parts...)
}

func (f textFormat) trimmedLine(parts ...string) {
	f.line(strings.TrimRight(strings.Join(parts, ""), " "))
}
