package chart

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"schedlab/internal/problems"
)

const awkward = "</text><a & \"é\"\x01β>"

// lettersOf returns a chart's SVG and the texts in it, failing unless it is well formed.
func lettersOf(t *testing.T, c Chart) (string, []string) {
	t.Helper()
	var svg bytes.Buffer
	if err := c.WriteSVG(&svg); err != nil {
		t.Fatal(err)
	}
	var parsed struct {
		Texts   []string `xml:"g>text"`
		Rotated []string `xml:"g>g>text"`
	}
	if err := xml.Unmarshal(svg.Bytes(), &parsed); err != nil {
		t.Fatal(err)
	}
	if strings.Contains(svg.String(), "NaN") || strings.Contains(svg.String(), "Inf") {
		t.Error("a coordinate is not finite")
	}
	return svg.String(), append(parsed.Texts, parsed.Rotated...)
}

func TestChartsKeepTextAsTextAndSurviveDegenerateData(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for name, c := range map[string]Chart{
		"no curves":     Lines{Title: awkward, LogX: true}.Chart(),
		"one point":     Lines{LogX: true, Curves: []Curve{{awkward, []float64{0, 3}, []float64{1, 1}}}}.Chart(),
		"gaps":          Lines{Steps: true, Curves: []Curve{{awkward, []float64{1, 2, 3, 4}, []float64{1, nan, inf, 2}}}}.Chart(),
		"no estimates":  Dots{Categories: []string{awkward}, Series: []Estimates{{"a", []Estimate{{nan, nan, nan}}}}}.Chart(),
		"open whiskers": Dots{Categories: []string{"a"}, Series: []Estimates{{awkward, []Estimate{{0, -inf, inf}}}}}.Chart(),
		"heat map":      HeatMap{Rows: []string{awkward}, Columns: []string{"a", "b"}, Tiles: [][]Tile{{{}, {inf, "1", true}}}, Limit: 1}.Chart(),
		"ranks":         Ranks{[]string{awkward, "b"}, []float64{1.5, 1.5}, 7}.Chart(),
		"no lanes":      Solution(awkward, problems.Drawing{}),
		"lanes":         Solution("", problems.Drawing{Lanes: []problems.Lane{{Name: "m", Bars: []problems.Bar{{Label: awkward, To: 1e15}}}}}),
		"no points":     Solution("", problems.Drawing{Axes: []string{awkward, "y"}}),
		"many axes":     Solution(awkward, problems.Drawing{Axes: make([]string, 9), Points: [][]float64{make([]float64, 9)}}),
	} {
		t.Run(name, func(t *testing.T) {
			_, texts := lettersOf(t, c)
			if !slices.ContainsFunc(texts, func(text string) bool { return strings.HasPrefix(text, `</text><a & "é" β>`) }) {
				t.Errorf("the label is not among %q", texts)
			}
			var pdf bytes.Buffer
			if err := c.WritePDF(&pdf); err != nil || !bytes.HasPrefix(pdf.Bytes(), []byte("%PDF")) {
				t.Errorf("no PDF: %v", err)
			}
		})
	}
}

func TestHugeDrawingsStaySmall(t *testing.T) {
	if testing.Short() {
		t.Skip("it draws 200,000 bars")
	}
	lanes := make([]problems.Lane, 100)
	var points [][]float64
	for i := range lanes {
		lanes[i].Name = fmt.Sprint("machine ", i)
		for j := range 2000 {
			lanes[i].Bars = append(lanes[i].Bars, problems.Bar{Label: "job", Kind: fmt.Sprint(j % 2), From: float64(j), To: float64(j + 1)})
			points = append(points, []float64{float64(i), float64(j)})
		}
	}
	svg, texts := lettersOf(t, Solution("", problems.Drawing{Lanes: lanes}))
	for _, want := range []string{"machine 0 ", "(37 more) ", "machine 99 "} {
		if !slices.Contains(texts, want) {
			t.Errorf("no lane is called %q", want)
		}
	}
	front, _ := lettersOf(t, Solution("", problems.Drawing{Axes: []string{"x", "y"}, Points: points}))
	if len(svg) > 2<<20 || len(front) > 1<<20 {
		t.Errorf("the Gantt chart takes %d bytes and the scatter plot %d", len(svg), len(front))
	}
}

func TestRankGroupsAreMaximal(t *testing.T) {
	got := Ranks{MeanRanks: []float64{1, 2.5, 3, 3.4, 4.2, 6, 8, 8}, Critical: 1}.groups()
	if diff := cmp.Diff([][2]int{{1, 3}, {3, 4}, {6, 7}}, got); diff != "" {
		t.Error(diff)
	}
}

func TestTicksAreRound(t *testing.T) {
	var got []string
	for _, tick := range slices.Concat(roundTicks(-0.05, 0.62), logTicks(math.Log10(0.0004), math.Log10(3))) {
		got = append(got, tick.Label)
	}
	if diff := cmp.Diff(strings.Fields("0 0.1 0.2 0.3 0.4 0.5 0.6 0.001 0.01 0.1 1"), got); diff != "" {
		t.Error(diff)
	}
}
