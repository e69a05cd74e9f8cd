// Package studies lists what `schedlab reproduce` can regenerate, a study a file.
package studies

import "context"

// Study regenerates the results of one paper, or one of our own comparisons.
type Study struct {
	Name    string
	Summary string
	// Experiments are paths in the embedded experiments folder. A quick study
	// runs each one as its [quick] table says.
	Experiments []string
	// Findings computes the results that are not tables of runs. It may be nil.
	Findings func(ctx context.Context, quick bool) ([]Finding, error)
}

// Finding is a computed result set beside what a paper prints or claims.
type Finding struct {
	Title  string
	Text   string // the conclusion, worded from the computed values
	Header []string
	Rows   [][]string
	// Failed marks a fault of ours, such as two routes that disagree. A
	// difference from a misprint is a result, not a failure.
	Failed bool
}
