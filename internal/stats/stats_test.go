package stats

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

// The expected values come from SciPy 1.10, and Holm's from R's p.adjust.

func expect(t *testing.T, what string, got []float64, want ...float64) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-7, 0)); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func TestFisher(t *testing.T) {
	expect(t, "p-values", []float64{
		Fisher(0, 0, 0, 0), Fisher(0, 100, 0, 100), Fisher(12, 100, 12, 100), Fisher(59, 100, 41, 100), Fisher(0, 100, 7, 100),
		Fisher(3, 4, 1, 4), Fisher(2, 2, 37, 100), Fisher(100, 100, 86, 100), Fisher(4800, 10000, 5000, 10000),
	}, 1, 1, 1, 0.01599773316528947, 0.014017765516375317,
		0.48571428571428565, 0.14385556202679092, 7.49063497746157e-05, 0.004878795768906845)
}

func TestWilcoxon(t *testing.T) {
	many := make([]float64, 80)
	for i := range many {
		many[i] = float64(i*7%11 - 4)
	}
	for _, c := range []struct {
		name           string
		differences    []float64
		plus, twoSided float64
	}{
		{"none", nil, 0, 1},
		{"only zeros", make([]float64, 100), 0, 1},
		{"one", []float64{3}, 1, 1},
		{"Darwin's maize", []float64{6, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75},
			96, 0.041259765625},
		{"exact with ties and zeros", []float64{1, 1, -1, 2, 2, 0, 3, -3, 4, 4, 4, 0, 5},
			57.5, 0.029296875},
		{"normal with ties and zeros", many, 1804.5, 0.012287040177054957},
	} {
		test := Wilcoxon(c.differences)
		got := []float64{test.Plus, test.P}
		expect(t, c.name, got, c.plus, c.twoSided)
	}
}

func TestWilcoxonCountsAndEffect(t *testing.T) {
	test := Wilcoxon([]float64{0, 1, -2, 3, 0, 4})
	got := []float64{float64(test.Positive), float64(test.Zero), float64(test.Negative), test.RankBiserial()}
	expect(t, "signs and effect", got, 3, 2, 1, 0.6)
	expect(t, "no effect", []float64{Wilcoxon([]float64{0}).RankBiserial()}, 0)
}

func TestFriedman(t *testing.T) {
	r := Friedman([][]float64{
		{10, 12, 12, 15}, {7, 7, 9, 8}, {20, 23, 21, 23}, {5, 5, 5, 5},
		{31, 30, 34, 36}, {14, 16, 15, 19}, {9, 11, 11, 11}, {40, 42, 41, 40},
	})
	expect(t, "mean ranks", r.MeanRanks, 1.4375, 2.625, 2.75, 3.1875)
	expect(t, "test", []float64{r.Statistic, r.P}, 10.403225806451612, 0.01543194926141034)
	expect(t, "Conover", []float64{r.Conover(0, 1), r.Conover(3, 0), r.Conover(1, 2)},
		0.016824385381030454, 0.0009812316087223823, 0.7872366451665267)
	expect(t, "Nemenyi", []float64{r.Nemenyi(0, 1), r.Nemenyi(3, 0), r.Nemenyi(1, 2)},
		0.2546860188280925, 0.03390444417136618, 0.9974281001865932)
}

func TestFriedmanDegenerate(t *testing.T) {
	tied := Friedman([][]float64{{1, 1, 1}, {2, 2, 2}})
	expect(t, "all tied", []float64{tied.P, tied.Conover(0, 1), tied.Nemenyi(0, 1)}, 1, 1, 1)
	unanimous := Friedman([][]float64{{1, 2}, {3, 4}, {5, math.Inf(1)}})
	expect(t, "unanimous", []float64{unanimous.Statistic, unanimous.Conover(0, 1)}, 3, 0)
	expect(t, "one block", []float64{Friedman([][]float64{{1, 2}}).Conover(0, 1)}, 1)
	expect(t, "one treatment", []float64{Friedman([][]float64{{1}, {2}}).P}, 1)
}

func TestCriticalDifference(t *testing.T) {
	var got []float64
	for _, k := range []int{2, 4, 10, 50} {
		got = append(got, Ranking{Blocks: 8, MeanRanks: make([]float64, k)}.CriticalDifference(0.05))
	}
	expect(t, "gaps", got, 0.6929519121748388, 1.658302878491708, 4.789263851159031, 29.098952089691597)
}

func TestHolm(t *testing.T) {
	expect(t, "p-values", Holm([]float64{0.04, 0.001, 0.03, 0.03, 0.5, 0.9}), 0.15, 0.006, 0.15, 0.15, 1, 1)
}

func TestInterval(t *testing.T) {
	low, high := Summarise([]float64{2.1, 0, 0.4, 3.3, 1.2, 0, 5.5}).Interval(0.95)
	expect(t, "seven values", []float64{low, high}, -0.0956354849739467, 3.667064056402518)
	low, high = Summarise([]float64{2}).Interval(0.95)
	expect(t, "one value", []float64{low, high}, math.Inf(-1), math.Inf(1))
}

func TestWelch(t *testing.T) {
	a, b := Sample{100, 1.5, 4}, Sample{40, 2.4, 9}
	expect(t, "p-values", []float64{Welch(a, b, 0), Welch(a, b, 0.05), Welch(a, b, 1)}, 0.08615310343889913, 0.1045665533415012, 1)
	expect(t, "constant samples", []float64{Welch(Sample{5, 1, 0}, Sample{5, 2, 0}, 0), Welch(Sample{1, 1, 0}, b, 0)}, 0, 1)
}

func TestExceedance(t *testing.T) {
	expect(t, "probabilities", []float64{Exceedance(0, 3, 2), Exceedance(1, 3, 2), Exceedance(3, 3, 2)}, 1, 3.0/5, 3.0/5*2/4*1/3)
}
