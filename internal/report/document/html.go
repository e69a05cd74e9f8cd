package document

import (
	_ "embed" // for the style sheet
	"fmt"
	"html"
	"io"
	"net/url"
	"strings"
)

//go:embed page.css
var styleSheet string

// WriteHTML writes one page that needs no other file, no script and no network.
func (d Document) WriteHTML(w io.Writer) error {
	f := &htmlFormat{output: newOutput(w)}
	f.line(`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`)
	f.line("<title>", escapeHTML(d.Title), "</title>\n<style>\n", styleSheet, "</style>\n</head>\n<body>\n<header>")
	f.line("<h1>", escapeHTML(d.Title), "</h1>")
	if d.Subtitle != "" {
		f.paragraph(Paragraph(d.Subtitle))
	}
	f.contents(d.Blocks)
	f.line("</header>\n<main>")
	writeBlocks(f, d.Blocks)
	f.line("</main>\n</body>\n</html>")
	return f.Flush()
}

type htmlFormat struct {
	output
	sections int
}

func escapeHTML[Text ~string](text Text) string { return html.EscapeString(oneLine(text)) }

func (f *htmlFormat) contents(blocks []Block) {
	var links []string
	for _, block := range blocks {
		if heading, ok := block.(Heading); ok {
			links = append(links, fmt.Sprintf(`<a href="#section-%d">%s</a>`, len(links)+1, escapeHTML(heading)))
		}
	}
	if len(links) > 1 {
		f.line("<nav>", strings.Join(links, "\n"), "</nav>")
	}
}

func (f *htmlFormat) heading(h Heading) {
	f.sections++
	f.line(fmt.Sprintf(`<h2 id="section-%d">`, f.sections), escapeHTML(h), "</h2>")
}

func (f *htmlFormat) paragraph(p Paragraph) { f.line("<p>", escapeHTML(p), "</p>") }
func (f *htmlFormat) warning(w Warning)     { f.line(`<p class="warning">`, escapeHTML(w), "</p>") }

func (f *htmlFormat) list(l List) {
	f.line("<ul>")
	for _, item := range l {
		f.line("<li>", escapeHTML(item), "</li>")
	}
	f.line("</ul>")
}

func (f *htmlFormat) code(c Code) {
	f.line("<pre>", html.EscapeString(strings.Join(c.lines(), "\n")), "</pre>")
}

func (f *htmlFormat) link(l Link) {
	f.line(`<p><a href="./`, escapeHTML(url.PathEscape(l.File)), `">`, escapeHTML(l.Text), "</a></p>")
}

func (f *htmlFormat) details(d Details) {
	f.line("<details><summary>", escapeHTML(d.Summary), "</summary>")
	writeBlocks(f, d.Blocks)
	f.line("</details>")
}

func (f *htmlFormat) figure(figure Figure) {
	f.line("<figure><figcaption>", escapeHTML(figure.Caption), `</figcaption><div class="charts">`)
	for _, chart := range figure.Charts {
		class := "narrow"
		if chart.Wide() {
			class = "wide"
		}
		f.line(`<div class="`, class, `">`)
		_ = chart.WriteSVG(f) // it fails only if the output does, and Flush says so
		f.line("</div>")
	}
	f.line("</div></figure>")
}

func (f *htmlFormat) table(t Table) {
	f.line("<figure>")
	if caption := t.captionWith(boldLegend); caption != "" {
		f.line("<figcaption>", escapeHTML(caption), "</figcaption>")
	}
	f.line(`<div class="scroll" tabindex="0"><table><thead>`)
	classes := make([]string, len(t.Header))
	for i, column := range t.columns() {
		switch {
		case column.numeric:
		case column.isProse():
			classes[i] = "text prose"
		default:
			classes[i] = "text"
		}
	}
	if t.Groups != nil {
		f.line("<tr>")
		for _, span := range t.spans() {
			class := "blank"
			if span.name != "" {
				class = "group"
				classes[span.from] += " first"
			}
			f.line(fmt.Sprintf(`<th class="%s" colspan="%d">`, class, span.to-span.from), escapeHTML(span.name), "</th>")
		}
		f.line("</tr>")
	}
	f.row("th", Row(t.Header...), classes)
	f.line("</thead><tbody>")
	for _, row := range t.Rows {
		f.row("td", row, classes)
	}
	f.line("</tbody></table></div></figure>")
}

var markClasses = map[Mark]string{Best: " best", Alert: " alert"}

func (f *htmlFormat) row(tag string, cells []Cell, classes []string) {
	parts := []string{"<tr>"}
	for i, cell := range cells {
		parts = append(parts, "<", tag)
		if class := strings.TrimSpace(classes[i] + markClasses[cell.Mark]); class != "" {
			parts = append(parts, ` class="`, class, `"`)
		}
		parts = append(parts, ">", escapeHTML(cell.Text), "</", tag, ">")
	}
	f.line(append(parts, "</tr>")...)
}
