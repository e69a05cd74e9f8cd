// Package spell words numbers for messages and reports.
package spell

import (
	"fmt"
	"math"
	"strconv"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
)

// Whole groups a number's thousands.
func Whole(n int) string { return humanize.Comma(int64(n)) }

// Count words a number of things, as in "1 run" and "1,200 runs".
func Count[T int | int64](n T, noun string) string {
	return Whole(int(n)) + " " + english.PluralWord(int(n), noun, "")
}

// Objective spells one objective or bound: a whole number in full, any other to eight digits.
func Objective(value float64) string {
	if value == math.Trunc(value) {
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return strconv.FormatFloat(value, 'g', 8, 64)
}

// Seconds spells a time to three digits.
func Seconds(seconds float64) string {
	switch {
	case seconds < 0.9995e-3:
		return fmt.Sprintf("%.3g µs", seconds*1e6)
	case seconds < 0.9995:
		return fmt.Sprintf("%.3g ms", seconds*1e3)
	case seconds < 100:
		return fmt.Sprintf("%.3g s", seconds)
	}
	return fmt.Sprintf("%.0f s", seconds)
}
