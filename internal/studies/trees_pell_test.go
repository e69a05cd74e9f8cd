package studies

import (
	"slices"
	"strings"
	"testing"
)

func quickFindings(t *testing.T, study Study) []Finding {
	t.Helper()
	findings, err := study.Findings(t.Context(), true)
	if err != nil {
		t.Fatal(err)
	}
	for _, finding := range findings {
		if finding.Failed {
			t.Errorf("%s failed: %s", finding.Title, finding.Text)
		}
	}
	return findings
}

func TestTreesExampleHasFiveEfficientTrees(t *testing.T) {
	findings := quickFindings(t, treesStudy)
	var costs, verdicts []string
	for _, row := range findings[0].Rows {
		costs = append(costs, row[0])
	}
	if want := []string{"(5, 9, 7)", "(6, 9, 6)", "(6, 10, 4)", "(7, 8, 8)", "(8, 9, 5)"}; !slices.Equal(costs, want) {
		t.Errorf("got the costs %v, want %v", costs, want)
	}
	for _, row := range findings[1].Rows {
		verdicts = append(verdicts, strings.Fields(row[len(row)-1])[0])
	}
	if want := "efficient efficient dominated misprinted: efficient dominated efficient"; strings.Join(verdicts, " ") != want {
		t.Errorf("got the verdicts %v, want %s", verdicts, want)
	}
}

func TestPellTablesMatchThePrintedOnes(t *testing.T) {
	findings := quickFindings(t, pellStudy)
	for i, want := range []string{"55 of the 55", "28 of the 28"} {
		if !strings.HasPrefix(findings[i].Text, want) {
			t.Errorf("%s: %s", findings[i].Title, findings[i].Text)
		}
	}
}

func TestTriangleShowsADifference(t *testing.T) {
	finding := compareTriangle("", []string{"1", "3 1"}, func(int, int) string { return "1" })
	if got := finding.Rows[1][1]; !finding.Failed || got != "1 (printed 3)" {
		t.Errorf("failed is %t, and the entry is %q", finding.Failed, got)
	}
}
