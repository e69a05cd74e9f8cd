// Package document is a report's content apart from its format, and writes it
// as text, Markdown, HTML or LaTeX. All its strings are plain text: each format
// escapes them.
package document

import (
	"bufio"
	"io"
	"strings"

	"schedlab/internal/input"
	"schedlab/internal/report/chart"
)

// Document is a titled sequence of blocks.
type Document struct {
	Title    string
	Subtitle string // may be empty
	Blocks   []Block
}

// Add appends blocks.
func (d *Document) Add(blocks ...Block) { d.Blocks = append(d.Blocks, blocks...) }

// Block is one part of a document.
type Block interface{ writeIn(format) }

type (
	// Heading opens a section.
	Heading string
	// Paragraph is running text.
	Paragraph string
	// Warning is a paragraph that the reader must not miss.
	Warning string
	// List is a list of short paragraphs.
	List []string
	// Code is text whose lines and spaces matter.
	Code string
	// Link leads to a file beside the document. Only HTML shows it.
	Link struct{ Text, File string }
	// Details is a subsection, which HTML shows folded.
	Details struct {
		Summary string
		Blocks  []Block
	}
	// Figure is one or more charts under a caption. Text and Markdown leave it out.
	Figure struct {
		Name    string // for its files: letters, digits and dashes, unique in the document
		Caption string
		Charts  []chart.Chart
	}
)

// format writes each kind of block.
type format interface {
	heading(Heading)
	paragraph(Paragraph)
	warning(Warning)
	list(List)
	code(Code)
	link(Link)
	details(Details)
	figure(Figure)
	table(Table)
}

func (h Heading) writeIn(f format)   { f.heading(h) }
func (p Paragraph) writeIn(f format) { f.paragraph(p) }
func (w Warning) writeIn(f format)   { f.warning(w) }
func (l List) writeIn(f format)      { f.list(l) }
func (c Code) writeIn(f format)      { f.code(c) }
func (l Link) writeIn(f format)      { f.link(l) }
func (d Details) writeIn(f format)   { f.details(d) }
func (g Figure) writeIn(f format)    { f.figure(g) }
func (t Table) writeIn(f format)     { f.table(t) }

func writeBlocks(f format, blocks []Block) {
	for _, block := range blocks {
		block.writeIn(f)
	}
}

// output remembers the first error in writing, and Flush returns it.
type output struct{ *bufio.Writer }

func newOutput(w io.Writer) output { return output{bufio.NewWriter(w)} }

// line writes its parts and ends the line.
func (o output) line(parts ...string) {
	for _, part := range parts {
		_, _ = o.WriteString(part)
	}
	_ = o.WriteByte('\n')
}

// oneLine replaces line breaks and other control characters, which could break
// a table or command a terminal, with spaces.
func oneLine[Text ~string](text Text) string { return input.Printable(string(text)) }

func (c Code) lines() []string {
	lines := strings.Split(strings.TrimRight(string(c), "\n"), "\n")
	for i, line := range lines {
		lines[i] = oneLine(line)
	}
	return lines
}
