package generators

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"schedlab/internal/params"
	"schedlab/internal/problems/trees"
	"schedlab/internal/seeds"
)

func drawGraph(t *testing.T, given params.Values) *trees.Instance {
	t.Helper()
	cell, err := Trees.Axes.Resolve(given)
	if err == nil {
		cell, err = Trees.Normalise(cell)
	}
	if err != nil {
		t.Fatal(err)
	}
	return Trees.Generate(cell, seeds.Stream(1)).(*trees.Instance)
}

// Stored results name instances by their seeds, so the draws must never change.
func TestTreesGolden(t *testing.T) {
	const want = `{"vertices": 4, "edges": [
  {"ends": [0, 1], "cost": [75, 55, 72]},
  {"ends": [0, 2], "cost": [21, 80, 66]},
  {"ends": [1, 3], "cost": [45, 28, 67]},
  {"ends": [2, 3], "cost": [55, 83, 44]}
]}
`
	var got strings.Builder
	in := drawGraph(t, params.Values{"n": "4", "density": "0.7", "objectives": "3", "correlation": "-0.4"})
	if err := in.WriteJSON(&got); err != nil || got.String() != want {
		t.Errorf("got %v and\n%swant\n%s", err, got.String(), want)
	}
}

func TestTreesDensity(t *testing.T) {
	for density, want := range map[string]int{"0": 19, "0.5": 95, "1": 190} {
		if got := len(drawGraph(t, params.Values{"n": "20", "density": density}).Edges); got != want {
			t.Errorf("density %s gives %d edges, want %d", density, got, want)
		}
	}
}

func TestTreesCorrelation(t *testing.T) {
	for _, cell := range []params.Values{
		{"objectives": "2", "correlation": "-1"},
		{"objectives": "2", "correlation": "-0.8"},
		{"objectives": "3", "correlation": "-0.4"},
		{"objectives": "4", "correlation": "0"},
		{"objectives": "4", "correlation": "0.7"},
		{"objectives": "3", "correlation": "1"},
	} {
		cell["n"] = "120"
		var first, last []float64
		for _, edge := range drawGraph(t, cell).Edges {
			first, last = append(first, float64(edge.Cost[0])), append(last, float64(edge.Cost[len(edge.Cost)-1]))
		}
		if got := stat.Correlation(first, last, nil); math.Abs(got-cell.Real("correlation")) > 0.03 {
			t.Errorf("%v: the correlation is %.3f", cell, got)
		}
		if mean, deviation := stat.MeanStdDev(first, nil); math.Abs(mean-50.5) > 1 || math.Abs(deviation-100/math.Sqrt(12)) > 1 {
			t.Errorf("%v: a mean of %.1f and a deviation of %.1f are not those of uniform costs", cell, mean, deviation)
		}
	}
}

func TestTreesRefusesAnImpossibleCorrelation(t *testing.T) {
	_, err := Trees.Normalise(params.Values{"n": "5", "objectives": "3", "correlation": "-0.6"})
	if err == nil || !strings.Contains(err.Error(), "the least is -1/2") {
		t.Errorf("got the error %v", err)
	}
}
