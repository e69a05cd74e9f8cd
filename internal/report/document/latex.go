package document

import (
	"fmt"
	"io"
	"path"
	"strings"
)

// latexWidth is about how many characters of a table fit across the page.
const latexWidth = 118

// WriteLaTeX writes a document that pdflatex compiles. It takes its figures
// from the folder that SaveFigures fills, named relative to the document in
// letters, digits and dashes. Without a folder it leaves them out.
func (d Document) WriteLaTeX(w io.Writer, figureFolder string) error {
	f := latexFormat{newOutput(w), figureFolder}
	f.line(`\documentclass{article}
\usepackage[a4paper,margin=18mm]{geometry}
\usepackage{array,booktabs,graphicx,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\tabcolsep}{4pt}
\setlength{\LTcapwidth}{\linewidth}
\sloppy
\begin{document}`)
	f.line(`{\Large\bfseries `, escapeLaTeX(d.Title), `\par}`)
	f.paragraph(Paragraph(d.Subtitle))
	writeBlocks(f, d.Blocks)
	f.line("\n", `\end{document}`)
	return f.Flush()
}

type latexFormat struct {
	output
	figureFolder string
}

func (f latexFormat) heading(h Heading)     { f.line("\n", `\section*{`, escapeLaTeX(h), "}") }
func (f latexFormat) paragraph(p Paragraph) { f.line("\n", escapeLaTeX(p)) }
func (f latexFormat) warning(w Warning)     { f.line("\n", `\textbf{Warning:} `, escapeLaTeX(w)) }
func (f latexFormat) link(Link)             {}

func (f latexFormat) list(l List) {
	if len(l) == 0 {
		return
	}
	f.line("\n", `\begin{itemize}`)
	for _, item := range l {
		f.line(`\item `, escapeLaTeX(item))
	}
	f.line(`\end{itemize}`)
}

// code avoids verbatim, which its own text could end and which cannot wrap.
func (f latexFormat) code(c Code) {
	f.line("\n", `\begin{flushleft}\footnotesize\ttfamily\setlength{\parskip}{0pt}`)
	for _, line := range c.lines() {
		f.line(`\mbox{}`, strings.ReplaceAll(escapeLaTeX(line), " ", `\ `), `\par`)
	}
	f.line(`\end{flushleft}`)
}

func (f latexFormat) details(d Details) {
	f.line("\n", `\subsection*{`, escapeLaTeX(d.Summary), "}")
	writeBlocks(f, d.Blocks)
}

// figure does not float, so that many charts can run over several pages.
func (f latexFormat) figure(figure Figure) {
	if f.figureFolder == "" {
		return
	}
	f.line("\n", `\refstepcounter{figure}{\small Figure~\thefigure: `, escapeLaTeX(figure.Caption), `\par}\nopagebreak`)
	f.line(`{\centering`)
	for i, chart := range figure.Charts {
		share := "0.49"
		if chart.Wide() {
			share = "1"
		}
		f.line(`\includegraphics[width=`, share, `\linewidth,height=0.85\textheight,keepaspectratio]{`, path.Join(f.figureFolder, figure.fileName(i)), ".pdf}")
	}
	f.line(`\par}`)
}

func (f latexFormat) table(whole Table) {
	for _, t := range whole.split(latexWidth) {
		f.line("\n", `{\footnotesize`, "\n", `\begin{longtable}{`, latexColumns(t.columns()), "}")
		if caption := t.captionWith("The best is in bold."); caption != "" {
			f.line(`\caption{`, escapeLaTeX(caption), `}\\`)
		}
		for _, end := range []string{`\endfirsthead`, `\endhead`} {
			f.line(`\toprule`)
			if t.Groups != nil {
				f.groups(t.spans())
			}
			f.row(Row(t.Header...))
			f.line(`\midrule`, "\n", end)
		}
		f.line(`\bottomrule`, "\n", `\endfoot`)
		for _, row := range t.Rows {
			f.row(row)
		}
		f.line(`\end{longtable}}`)
	}
}

// latexColumns lets the columns of prose share the room that the others leave.
func latexColumns(columns []column) string {
	room, prose := latexWidth, 0
	for _, c := range columns {
		room -= columnGap
		if c.width > proseWidth {
			prose++
		} else {
			room -= c.width
		}
	}
	var spec strings.Builder
	for _, c := range columns {
		switch {
		case c.width > proseWidth:
			fmt.Fprintf(&spec, `>{\raggedright\arraybackslash}p{%.2f\linewidth}`, float64(max(room/prose, 16))/latexWidth)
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

func (f latexFormat) row(cells []Cell) {
	texts := make([]string, len(cells))
	for i, cell := range cells {
		texts[i] = escapeLaTeX(cell.Text)
		if cell.Mark == Best {
			texts[i] = `\textbf{` + texts[i] + "}"
		}
	}
	f.line(strings.Join(texts, " & "), ` \\`)
}
