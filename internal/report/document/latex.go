package document

import (
	"io"
	"path"
	"strings"
)

// WriteLaTeX writes a document that pdflatex compiles. It takes its figures
// from the folder that SaveFigures fills, named relative to the document in
// letters, digits and dashes. Without a folder it leaves them out.
func (d Document) WriteLaTeX(w io.Writer, figureFolder string) error {
	f := latexFormat{newOutput(w), figureFolder}
	f.line(`\documentclass{article}
\usepackage[a4paper,margin=18mm]{geometry}
\usepackage{array,booktabs,float,graphicx,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\tabcolsep}{3.5pt}
\setlength{\belowcaptionskip}{1ex}
\sloppy
\begin{document}
\setlength{\LTcapwidth}{\textwidth}`)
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
