package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"schedlab/internal/spell"

	"github.com/dustin/go-humanize/english"
)

// noValue stands in a table for a figure that does not exist, which is NaN in the code.
const noValue = "–"

// outOf words a part, as in "3 of 1,200 runs".
func outOf(part, all int, noun string) string {
	return spell.Whole(part) + " of " + spell.Count(all, noun)
}

// enumerate joins names as prose, and counts those that would make it too long.
func enumerate(names []string) string {
	const most = 6
	if len(names) > most {
		return fmt.Sprintf("%s and %d others", strings.Join(names[:most-1], ", "), len(names)-most+1)
	}
	return english.WordSeries(names, "and")
}

// fixed returns a format with so many decimals, which never shows a positive value as zero.
func fixed(decimals int) func(float64) string {
	return func(value float64) string {
		if unit := math.Pow10(-decimals); 0 < value && value <= unit/2 {
			return "<" + strconv.FormatFloat(unit, 'f', decimals, 64)
		}
		return strconv.FormatFloat(value, 'f', decimals, 64)
	}
}

// figure spells a value of unknown scale, to about five significant digits.
func figure(value float64) string {
	if size := math.Abs(value); size >= 1e4 && size < 1e12 {
		return strconv.FormatFloat(value, 'f', 0, 64)
	}
	return strconv.FormatFloat(value, 'g', 5, 64)
}

// padded is figure with its trailing zeros, so that a column of like values lines up.
func padded(value float64) string {
	if math.Abs(value) >= 9999.95 {
		return figure(value)
	}
	return fmt.Sprintf("%#.5g", value)
}

func orNoValue(value float64, format func(float64) string) string {
	if math.IsNaN(value) {
		return noValue
	}
	return format(value)
}

// exact spells a value for programs, and NaN as nothing.
func exact(value float64) string {
	if math.IsNaN(value) {
		return ""
	}
	if size := math.Abs(value); size >= 1e-9 && size < 1e21 {
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
}

const leastP = 0.0001

func pValue(p float64) string {
	if p < leastP {
		return fmt.Sprint("<", leastP)
	}
	return strconv.FormatFloat(p, 'f', 4, 64)
}

// pClause words a p-value for a sentence. The relation is "=" or "≤".
func pClause(relation string, p float64) string {
	if p < leastP {
		return fmt.Sprint("p < ", leastP)
	}
	return fmt.Sprintf("p %s %.2g", relation, p)
}
