// Package summary words what a tuning found: briefly for the terminal, and in
// full, with charts, for a page.
package summary

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"schedlab/internal/report/document"
	"schedlab/internal/spell"
	"schedlab/internal/tuning"
)

// summary is a result with its headline comparison.
type summary struct {
	*tuning.Result
	overall tuning.Comparison
}

func newSummary(result *tuning.Result) summary {
	return summary{result, tuning.Compare(result.Test.Default.Deviations, result.Test.Tuned.Deviations)}
}

// Brief holds the verdict and the tuned values. The warnings are shown beside the tuning's own.
func Brief(result *tuning.Result, warnings []string) document.Document {
	s := newSummary(result)
	doc := s.opening(warnings)
	doc.Add(s.parameterTable())
	return doc
}

// Full adds the test, each parameter's effect, the races and the failures.
func Full(result *tuning.Result, warnings []string) document.Document {
	s := newSummary(result)
	doc := s.opening(warnings)
	doc.Add(document.Code(s.Plan.SolverBlock(s.Winner)))
	doc.Add(s.testSection()...)
	doc.Add(s.parameterSection()...)
	doc.Add(s.searchSection()...)
	doc.Add(s.failureSection()...)
	doc.Add(document.Details{Summary: s.Plan.Training.Path, Blocks: []document.Block{document.Code(s.Plan.Training.Text)}})
	return doc
}

func (s summary) opening(warnings []string) document.Document {
	p := s.Plan
	doc := document.Document{
		Title: p.Training.Title,
		Subtitle: fmt.Sprintf("Tuned by %s with seed %d: %s, %s of a budget of %s, on %s.", p.Method.Title, p.Seed,
			spell.Count(len(s.Candidates), "candidate"), spell.Count(s.Spent, "run"), spell.Whole(p.Budget), spell.Count(len(p.Training.Instances), "training instance")),
	}
	doc.Add(document.Heading("Verdict"), s.verdict())
	for _, warning := range append(s.warnings(), warnings...) {
		doc.Add(document.Warning(warning))
	}
	return doc
}

func (s summary) verdict() document.List {
	c, unseen := s.overall, spell.Count(len(s.Plan.Test.Instances), "unseen instance")
	if s.Winner == s.Candidates[0] && s.Test.Tuned.Failed == 0 {
		return document.List{
			"No gain: no candidate beat the defaults in training. Keep them.",
			fmt.Sprintf("Their mean deviation from the bound is %s%% on %s.", figure(c.Before.Mean), unseen),
		}
	}
	var list document.List
	switch {
	case s.Test.Tuned.Failed > 0:
		list = append(list, fmt.Sprintf("Not safe to use: the tuned setting failed on %d of %s.", s.Test.Tuned.Failed, unseen))
	case s.Test.Default.Failed > 0 && !c.Better():
		list = append(list, fmt.Sprintf("Use the tuned setting: it never failed on %s, and the defaults failed on %d. It is not shown to be better otherwise.", unseen, s.Test.Default.Failed))
	case c.Better():
		list = append(list, fmt.Sprintf("The tuned setting is better than the defaults on %s.", unseen))
	case c.Worse():
		list = append(list, fmt.Sprintf("No gain: the tuned setting is worse than the defaults on %s. Keep the defaults.", unseen))
	default:
		list = append(list, fmt.Sprintf("No gain: the tuned setting is not shown to be better than the defaults on %s. Keep the defaults.", unseen))
	}
	if c.Gain.N > 0 {
		list = append(list, fmt.Sprintf("Mean deviation from the bound goes from %s%% to %s%%%s.", figure(c.Before.Mean), figure(c.After.Mean), change(c)))
	}
	return append(list, fmt.Sprintf("It wins on %d, ties on %d and loses on %d; Wilcoxon's signed-rank test gives p = %.2g.",
		c.Positive, c.Zero, c.Negative, c.P))
}

func change(c tuning.Comparison) string {
	switch cut := c.Cut(); {
	case cut > 0:
		return fmt.Sprintf(", a cut of %.1f%%", cut)
	case cut < 0 && !math.IsInf(cut, 0):
		return fmt.Sprintf(", a rise of %.1f%%", -cut)
	}
	return ""
}

// Doubts returns the warnings that a plan deserves before it has run.
func Doubts(plan *tuning.Plan) []string {
	// With five pairs, Wilcoxon's least two-sided p-value is 1/16.
	const fewest = 6
	if n := len(plan.Test.Instances); n < fewest {
		return []string{fmt.Sprintf("No gain can be shown on %s; the test needs at least %d.", spell.Count(n, "test instance"), fewest)}
	}
	return nil
}

func (s summary) warnings() []string {
	warnings, test := Doubts(s.Plan), s.Test
	if len(s.Candidates) == 1 {
		warnings = append(warnings, "Only the defaults were tried: the algorithm refused every setting that was drawn from the space.")
	}
	if s.overall.Before.Mean == 0 {
		warnings = append(warnings, "The defaults reach the bound on every test instance. Tune on harder instances, or with less effort a run.")
	}
	if test.Default.Effort > 0 && test.Tuned.Effort > 1.25*test.Default.Effort {
		warnings = append(warnings, fmt.Sprintf("The defaults stop after %.0f evaluations on average, and the tuned setting after %.0f. Part of any gain may come from searching longer.",
			test.Default.Effort, test.Tuned.Effort))
	}
	if n := len(s.failed()); n > 0 {
		warnings = append(warnings, fmt.Sprintf("%d of %s failed a run, which eliminates a candidate.", n, spell.Count(len(s.Candidates), "candidate")))
	}
	if test.Default.Failed > 0 {
		warnings = append(warnings, fmt.Sprintf("The defaults failed on %s. A failure counts as a loss, and its instance is left out of the means.",
			spell.Count(test.Default.Failed, "test instance")))
	}
	return warnings
}

func (s summary) testSection() []document.Block {
	e := s.Plan.Test
	table := document.Table{
		Caption: "Mean deviation from the bound, in percent, with the same seeds and effort limit for both settings.",
		Header:  []string{"cell", "instances", "default", "tuned", "cut, %", "wins", "ties", "losses"}, Keys: 1,
	}
	add := func(name string, c tuning.Comparison) {
		row := document.Row(name, fmt.Sprint(c.Positive+c.Zero+c.Negative), figure(c.Before.Mean), figure(c.After.Mean),
			rounded(c.Cut(), 1), fmt.Sprint(c.Positive), fmt.Sprint(c.Zero), fmt.Sprint(c.Negative))
		if c.Gain.Mean > 0 {
			row[3].Mark = document.Best
		} else if c.Gain.Mean < 0 {
			row[2].Mark = document.Best
		}
		table.Rows = append(table.Rows, row)
	}
	add("all", s.overall)
	if len(e.Cells) > 1 {
		for i, cell := range e.Cells {
			add(e.CellName(i), tuning.Compare(s.Test.Default.Deviations[cell.First:][:cell.Size], s.Test.Tuned.Deviations[cell.First:][:cell.Size]))
		}
	}
	return []document.Block{document.Heading("Test on unseen instances"), table}
}

func (s summary) failed() []*tuning.Candidate {
	var failed []*tuning.Candidate
	for _, c := range s.Candidates {
		if c.Failure != nil {
			failed = append(failed, c)
		}
	}
	return failed
}

func (s summary) failureSection() []document.Block {
	table := document.Table{
		Caption: "The first failure of each. `schedlab replay RUN` makes one again.",
		Header:  []string{"candidate", "setting", "instance", "run", "failure"}, Keys: 1,
	}
	add := func(name string, c *tuning.Candidate, f *tuning.Failure) {
		if f != nil && len(table.Rows) < mostRows {
			row := document.Row(name, strings.ReplaceAll(c.Setting.String(), ",", ", "), f.Instance, f.RunID, f.Status.String()+": "+f.Cause)
			row[4].Mark = document.Alert
			table.Rows = append(table.Rows, row)
		}
	}
	add("tuned, in the test", s.Winner, s.Test.Tuned.Failure)
	add("default, in the test", s.Candidates[0], s.Test.Default.Failure)
	for _, c := range s.failed() {
		add(c.Solver.Label, c, c.Failure)
	}
	switch len(table.Rows) {
	case 0:
		return nil
	case mostRows:
		table.Caption += fmt.Sprintf(" The table stops at %d; the database has all.", mostRows)
	}
	return []document.Block{document.Heading("Failures"), table}
}

// mostRows keeps the page of a long search readable.
const mostRows = 200

const noValue = "–"

func figure(deviation float64) string { return rounded(deviation, 3) }

func rounded(value float64, decimals int) string {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return noValue
	}
	return fmt.Sprintf("%.*f", decimals, value)
}

func valueIn(c *tuning.Candidate, name string) string { return cmp.Or(c.Setting[name], noValue) }
