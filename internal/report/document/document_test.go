package document

import (
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"schedlab/internal/report/chart"
)

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out strings.Builder
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

var small = Document{Title: "Demo", Blocks: []Block{
	Heading("Results"),
	Table{
		Caption: "Counts.", Keys: 1,
		Groups: []string{"", "a|b", "a|b", "a long group"},
		Header: []string{"file", "#Best", "mean", "n"},
		Rows:   [][]Cell{{{Text: "表.json"}, {"100", Best}, {Text: "0.5"}, {Text: "1"}}, Row("x_y\nz", "7", "12.25", "–")},
	},
	List{"- 1. *"},
	Code("a ``` b\n"),
}}

func TestText(t *testing.T) {
	want := `Demo
====

Results
-------

Counts. * marks the best.

         ---- a|b ----  a long group
file     #Best    mean             n
------------------------------------
表.json    100*    0.5             1
x_y z        7   12.25             –

- - 1. *

    a ` + "``` b\n"
	if diff := cmp.Diff(want, written(t, small.WriteText)); diff != "" {
		t.Error(diff)
	}
}

func TestMarkdown(t *testing.T) {
	want := `# Demo

## Results

Counts. The best is in bold.

| file | a\|b #Best | a\|b mean | a long group n |
|---|--:|--:|--:|
| 表.json | **100** | 0.5 | 1 |
| x\_y z | 7 | 12.25 | – |

- \- 1. \*

` + "````\na ``` b\n````\n"
	if diff := cmp.Diff(want, written(t, small.WriteMarkdown)); diff != "" {
		t.Error(diff)
	}
}

func TestWideTablesSplitBetweenGroups(t *testing.T) {
	wide := Table{
		Keys: 1, Groups: []string{"", "A", "A", "B", "B", "C"}, Header: strings.Fields("key a1 a2 b1 b2 c1"),
		Rows: [][]Cell{Row("k", "1", "2", "3", "4", "5")},
	}
	var got []string
	for _, part := range wide.split(19) {
		got = append(got, fmt.Sprint(part.Header, part.Rows))
	}
	if diff := cmp.Diff([]string{"[key a1 a2] [[{k 0} {1 0} {2 0}]]", "[key b1 b2 c1] [[{k 0} {3 0} {4 0} {5 0}]]"}, got); diff != "" {
		t.Error(diff)
	}
}

// everywhere puts one text in every place of a document, with a table that runs over pages.
func everywhere(text string) Document {
	table := Table{Caption: text, Groups: []string{"", text}, Header: []string{text, text}}
	for range 70 {
		table.Rows = append(table.Rows, []Cell{{Text: text}, {text, Best}})
	}
	figure := Figure{Name: "plot", Caption: text, Charts: []chart.Chart{chart.Lines{Title: text}.Chart()}}
	return Document{text, text, []Block{
		Heading(text), Heading(text), Paragraph(text), Warning(text), List{text}, List{}, Code(text), table, Details{text, []Block{figure}},
	}}
}

func TestHTMLKeepsTextAsText(t *testing.T) {
	page := written(t, everywhere(`"><script>`).WriteHTML)
	if strings.Contains(page, "<script") || !strings.Contains(page, "<h1>&#34;&gt;&lt;script&gt;</h1>") {
		t.Error("the text became markup")
	}
}

func TestEscapeLaTeX(t *testing.T) {
	for text, want := range map[string]string{
		"my_ga 50%": `my\_ga 50\%`, `\input{x}`: `\textbackslash{}input\{x\}`, "--db": `-\/-db`,
		"Dvořák e\u0301": `Dvo\v{r}\'{a}k \'{e}`, "α=1 表": `$\alpha$=1 {[}U+8868]`,
	} {
		if got := escapeLaTeX(text); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}

func TestLaTeXCompiles(t *testing.T) {
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("pdflatex is not installed")
	}
	var symbols []rune
	for r := range latexSymbols {
		symbols = append(symbols, r)
	}
	doc := everywhere(`[*my_ga 50% \end{longtable} & $é表`)
	doc.Add(small.Blocks...)
	doc.Add(Table{Header: []string{"prose"}, Rows: [][]Cell{Row(string(symbols) + " àáâãāăȧäåőǎạç")}}, Code(symbols))
	folder := t.TempDir()
	if err := doc.SaveFigures(filepath.Join(folder, "figures")); err != nil {
		t.Fatal(err)
	}
	if err := Save(filepath.Join(folder, "report.tex"), func(w io.Writer) error { return doc.WriteLaTeX(w, "figures") }); err != nil {
		t.Fatal(err)
	}
	latex := exec.CommandContext(t.Context(), "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "report.tex")
	latex.Dir = folder
	if log, err := latex.CombinedOutput(); err != nil || !strings.Contains(strings.ReplaceAll(string(log), "\n", ""), "figures/plot.pdf") {
		t.Errorf("%v:\n%s", err, log)
	}
}
