package studies

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"schedlab/internal/pell"
)

var pellStudy = Study{
	Name:     "pell",
	Summary:  "Ait Amrane and Belbachir: the Pell convolution triangles, by four routes",
	Findings: pellFindings,
}

// The rows of the paper's Tables 1 and 2.
var (
	printedPell = []string{
		"1",
		"2 1",
		"5 4 1",
		"12 14 6 1",
		"29 44 27 8 1",
		"70 131 104 44 10 1",
		"169 376 366 200 65 12 1",
		"408 1052 1212 810 340 90 14 1",
		"985 2888 3842 3032 1555 532 119 16 1",
		"2378 7813 11784 10716 6482 2709 784 152 18 1",
	}
	printedGeneralisedPell = []string{
		"1",
		"1+s 1",
		"3+2s 3+s 1",
		"7+5s 10+4s 5+s 1",
		"17+12s 30+14s 21+6s 7+s 1",
		"41+29s 87+44s 77+27s 36+8s 9+s 1",
		"99+70s 245+131s 262+104s 156+44s 55+10s 11+s 1",
	}
)

func pellFindings(ctx context.Context, quick bool) ([]Finding, error) {
	// Convolution is linear and G is of the form a + bs, so every entry is too,
	// and s = 0 and s = 1 determine it.
	define, rows := pell.Routes[0].Triangle, len(printedPell)
	atZero, atOne := define(big.NewInt(0), rows), define(big.NewInt(1), rows)
	routes, err := comparePellRoutes(ctx, quick)
	return []Finding{
		compareTriangle("Table 1: convolution triangle of the Pell numbers", printedPell, func(n, k int) string {
			return atOne[n][k].String()
		}),
		compareTriangle("Table 2: convolution triangle of the generalised Pell numbers", printedGeneralisedPell, func(n, k int) string {
			return spellLinear(atZero[n][k], new(big.Int).Sub(atOne[n][k], atZero[n][k]))
		}),
		routes,
	}, err
}

// spellLinear spells a + bs as the paper does, for a b that is not negative.
func spellLinear(a, b *big.Int) string {
	switch b.String() {
	case "0":
		return a.String()
	case "1":
		return a.String() + "+s"
	}
	return fmt.Sprintf("%v+%vs", a, b)
}

// compareTriangle tabulates computed entries, and adds the printed one where it differs.
func compareTriangle(title string, printed []string, entry func(n, k int) string) Finding {
	finding := Finding{Title: title, Header: []string{"n"}}
	var entries, matches int
	for n, line := range printed {
		finding.Header = append(finding.Header, "k = "+strconv.Itoa(n))
		row := make([]string, 1+len(printed))
		row[0] = strconv.Itoa(n)
		for k, want := range strings.Fields(line) {
			entries++
			if row[1+k] = entry(n, k); row[1+k] == want {
				matches++
			} else {
				row[1+k] += " (printed " + want + ")"
			}
		}
		finding.Rows = append(finding.Rows, row)
	}
	finding.Text = fmt.Sprintf("%d of the %d printed entries match the computed ones.", matches, entries)
	finding.Failed = matches < entries
	return finding
}

func comparePellRoutes(ctx context.Context, quick bool) (Finding, error) {
	rows := 100
	if quick {
		rows = 40
	}
	definition, others := pell.Routes[0], pell.Routes[1:]
	finding := Finding{Title: "Theorems 2 and 5: the routes to the triangle", Header: []string{"s"}}
	for _, route := range others {
		finding.Header = append(finding.Header, route.Name)
	}
	for _, s := range []int64{1, 0, 2, 3, -1, -7, 1e18} {
		if err := ctx.Err(); err != nil {
			return Finding{}, err
		}
		want, row := definition.Triangle(big.NewInt(s), rows), []string{strconv.FormatInt(s, 10)}
		for _, route := range others {
			agreeing := 0
			for n, got := range route.Triangle(big.NewInt(s), rows) {
				if slices.EqualFunc(got, want[n], func(a, b *big.Int) bool { return a.Cmp(b) == 0 }) {
					agreeing++
				}
			}
			row = append(row, fmt.Sprintf("%d of %d", agreeing, rows))
			finding.Failed = finding.Failed || agreeing < rows
		}
		finding.Rows = append(finding.Rows, row)
	}
	finding.Text = "All routes agree."
	if finding.Failed {
		finding.Text = "The routes disagree."
	}
	finding.Text += " Each cell counts the rows that equal those found by " + definition.Name + "."
	return finding, nil
}
