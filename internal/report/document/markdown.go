package document

import (
	"io"
	"regexp"
	"strings"
)

// WriteMarkdown writes the document in GitHub's Markdown.
func (d Document) WriteMarkdown(w io.Writer) error {
	f := markdownFormat{newOutput(w)}
	f.line("# ", escapeMarkdown(d.Title))
	if d.Subtitle != "" {
		f.paragraph(Paragraph(d.Subtitle))
	}
	writeBlocks(f, d.Blocks)
	return f.Flush()
}

type markdownFormat struct{ output }

var (
	markdownInline = strings.NewReplacer(
		`\`, `\\`, "`", "\\`", `*`, `\*`, `_`, `\_`, `[`, `\[`, `]`, `\]`, `|`, `\|`, `~`, `\~`, `$`, `\$`,
		`<`, `&lt;`, `>`, `&gt;`, `&`, `&amp;`,
	)
	// markdownOpener matches what would make a paragraph a heading, a list or a rule.
	markdownOpener = regexp.MustCompile(`^(\d*)([-+#.)])([-# ]|$)`)
)

func escapeMarkdown[Text ~string](text Text) string {
	return markdownInline.Replace(strings.TrimSpace(oneLine(text)))
}

func markdownParagraph[Text ~string](text Text) string {
	return markdownOpener.ReplaceAllString(escapeMarkdown(text), `$1\$2$3`)
}

func (f markdownFormat) heading(h Heading)     { f.line("\n## ", escapeMarkdown(h)) }
func (f markdownFormat) paragraph(p Paragraph) { f.line("\n", markdownParagraph(p)) }
func (f markdownFormat) warning(w Warning)     { f.line("\n> **Warning:** ", escapeMarkdown(w)) }
func (f markdownFormat) link(Link)             {}
func (f markdownFormat) figure(Figure)         {}

func (f markdownFormat) list(l List) {
	f.line()
	for _, item := range l {
		f.line("- ", markdownParagraph(item))
	}
}

func (f markdownFormat) code(c Code) {
	fence := "```"
	for strings.Contains(string(c), fence) {
		fence += "`"
	}
	f.line("\n", fence, "\n", strings.Join(c.lines(), "\n"), "\n", fence)
}

func (f markdownFormat) details(d Details) {
	f.line("\n### ", escapeMarkdown(d.Summary))
	writeBlocks(f, d.Blocks)
}

func (f markdownFormat) table(t Table) {
	if caption := t.captionWith(boldLegend); caption != "" {
		f.paragraph(Paragraph(caption))
	}
	header, rule := Row(t.Header...), "|"
	for i, column := range t.columns() {
		if t.Groups != nil { // Markdown has one header row
			header[i].Text = t.Groups[i] + " " + header[i].Text
		}
		if column.numeric {
			rule += "--:|"
		} else {
			rule += "---|"
		}
	}
	f.line()
	f.row(header)
	f.line(rule)
	for _, row := range t.Rows {
		f.row(row)
	}
}

func (f markdownFormat) row(cells []Cell) {
	texts := make([]string, len(cells))
	for i, cell := range cells {
		texts[i] = escapeMarkdown(cell.Text)
		if cell.Mark == Best {
			texts[i] = "**" + texts[i] + "**"
		}
	}
	f.line("| ", strings.Join(texts, " | "), " |")
}
