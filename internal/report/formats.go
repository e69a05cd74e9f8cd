package report

import (
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"schedlab/internal/input"
	"schedlab/internal/report/document"
)

// Format is a way of writing a report.
type Format struct {
	Name, Extension string
	// Data formats are for programs, and have no place for warnings.
	Data  bool
	write func(*Report, io.Writer) error
}

const latex = "latex"

// Formats lists the formats. The first is the default.
func Formats() []Format {
	as := func(figures bool, write func(document.Document, io.Writer) error) func(*Report, io.Writer) error {
		return func(r *Report, w io.Writer) error {
			doc, err := r.document(figures)
			if err != nil {
				return err
			}
			return write(doc, w)
		}
	}
	return []Format{
		{"text", ".txt", false, as(false, document.Document.WriteText)},
		{"markdown", ".md", false, as(false, document.Document.WriteMarkdown)},
		{"html", ".html", false, as(true, document.Document.WriteHTML)},
		{latex, ".tex", false, as(false, func(doc document.Document, w io.Writer) error { return doc.WriteLaTeX(w, "") })},
		{"csv", ".csv", true, (*Report).writeCSV},
		{"runs", ".csv", true, (*Report).writeRuns},
		{"benchfmt", ".bench", true, (*Report).writeBenchfmt},
	}
}

// FormatNames lists the names of the formats.
func FormatNames() []string {
	var names []string
	for _, format := range Formats() {
		names = append(names, format.Name)
	}
	return names
}

// FindFormat returns the named format. Without a name it goes by the extension
// of the path to be written, if it knows it.
func FindFormat(name, path string) (Format, error) {
	formats := Formats()
	if name == "" {
		matches := func(f Format) bool { return strings.EqualFold(f.Extension, filepath.Ext(path)) }
		return formats[max(0, slices.IndexFunc(formats, matches))], nil
	}
	if found := slices.Index(FormatNames(), name); found >= 0 {
		return formats[found], nil
	}
	return Format{}, input.Unknown("format", name, FormatNames())
}

// Write writes the report to a stream, where LaTeX goes without its figures.
func (r *Report) Write(w io.Writer, format Format) error { return format.write(r, w) }

var unsafeInLaTeX = regexp.MustCompile(`[^A-Za-z0-9-]`)

// Save writes the report to a file. The figures of LaTeX go in a folder beside it.
func (r *Report) Save(path string, format Format) error {
	if format.Name != latex {
		return document.Save(path, func(w io.Writer) error { return r.Write(w, format) })
	}
	doc, err := r.document(true)
	if err != nil {
		return err
	}
	folder := unsafeInLaTeX.ReplaceAllString(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), "-") + "-figures"
	if err := doc.SaveFigures(filepath.Join(filepath.Dir(path), folder)); err != nil {
		return err
	}
	return document.Save(path, func(w io.Writer) error { return doc.WriteLaTeX(w, folder) })
}
