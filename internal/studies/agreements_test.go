package studies

import (
	"slices"
	"testing"
)

func TestAgreementsClaimsHold(t *testing.T) {
	findings := quickFindings(t, agreementsStudy)
	if approximate := findings[0].Rows[4]; approximate[3] != "3" {
		t.Errorf("no instance shows that Theorem 11 is tight: %v", approximate)
	}
	var makespans []string
	for _, row := range findings[1].Rows {
		makespans = append(makespans, row[5])
	}
	if want := []string{"8", "6", "10", "7", "8", "9"}; !slices.Equal(makespans, want) {
		t.Errorf("the cases give %v, want %v", makespans, want)
	}
	for _, row := range findings[2].Rows {
		if row[1] == "0" {
			t.Errorf("the reduction is tried on no graph with the answer %q", row[0])
		}
	}
}
