package report

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"schedlab/internal/experiments"
	"schedlab/internal/report/document"
	"schedlab/internal/results"
	"schedlab/internal/spell"
)

// The most rows that list failed runs of one kind, and cells with missing runs.
const (
	maxExamples    = 3
	maxMissingRows = 30
)

// trouble is what the selected runs hold besides fresh, checked solutions.
type trouble struct {
	results.Tally
	failures       []*failure
	contradictions []experiments.Run // that beat a proved optimum
}

// failure is the runs of one solver that ended in one way.
type failure struct {
	solver   int
	status   results.Status
	runs     int
	examples []experiments.Run
}

// runs yields the selected solvers' runs on some instances.
func (r *Report) runs(instances []int) iter.Seq2[experiments.Run, *results.Outcome] {
	return func(yield func(experiments.Run, *results.Outcome) bool) {
		for _, instance := range instances {
			for _, solver := range r.solvers {
				for repeat := range r.e.Repeats {
					run := experiments.Run{Instance: instance, Solver: solver, Repeat: repeat}
					if !yield(run, r.outcomes.At(run)) {
						return
					}
				}
			}
		}
	}
}

func (r *Report) findTrouble() trouble {
	var t trouble
	kinds := map[[2]int]*failure{}
	for run, outcome := range r.runs(r.instances) {
		t.Add(outcome)
		if r.outcomes.At(run).Contradiction(r.outcomes.Experiment, run) != nil {
			t.contradictions = append(t.contradictions, run)
		}
		if !outcome.Status.Failed() {
			continue
		}
		kind := [2]int{run.Solver, int(outcome.Status)}
		if kinds[kind] == nil {
			kinds[kind] = &failure{solver: run.Solver, status: outcome.Status}
			t.failures = append(t.failures, kinds[kind])
		}
		f := kinds[kind]
		if f.runs++; f.runs <= maxExamples {
			f.examples = append(f.examples, run)
		}
	}
	slices.SortStableFunc(t.failures, func(a, b *failure) int { return a.solver - b.solver })
	return t
}

// Warnings lists what a reader must know before trusting the figures.
func (r *Report) Warnings() []string {
	var warnings []string
	warn := func(n int, format string, args ...any) {
		if n > 0 {
			warnings = append(warnings, fmt.Sprintf(format, args...))
		}
	}
	const remake = " Running with --rerun-stale makes them again."
	t := r.trouble
	runs := t.OK + t.Failed + t.Missing
	warn(one(r.e.Quick()), "This is a quick run on a small part of the experiment, so its tests have little power.")
	warn(t.Missing, "The results are incomplete: %s missing. Running the experiment again makes only those.", outOf(t.Missing, runs, "run"))
	warn(t.Failed, "%s failed, and none of those counts as best. Running with --retry-failed makes them again.", outOf(t.Failed, runs, "run"))
	absent := slices.DeleteFunc(slices.Clone(r.solvers), func(solver int) bool { return slices.Contains(r.field.rivals, solver) })
	warn(len(absent), "%s finished no instance, and took no part in the comparison.", enumerate(r.labels(absent)))
	leftOut := len(r.instances) - len(r.contest.instances)
	warn(leftOut, "Means, maxima and tests use the instances that all compared solvers finished, with %s left out.",
		outOf(leftOut, len(r.instances), "instance"))
	warn(t.OtherBuild, "%s came from another build of schedlab."+remake, outOf(t.OtherBuild, runs, "run"))
	warn(t.ChangedFiles, "%s came from outside solvers whose files have changed since."+remake, outOf(t.ChangedFiles, runs, "run"))
	if len(t.contradictions) > 0 {
		warn(1, "%s beat a proved optimum, first %s. The best-known value or the instance file is wrong.",
			spell.Count(len(t.contradictions), "run"), r.e.Describe(t.contradictions[0]))
	}
	warn(one(r.e.Published != nil && len(r.verdicts) == 0), "No published value applies to these cells and solvers.")
	return warnings
}

func (r *Report) failuresSection() ([]document.Block, error) {
	blocks := []document.Block{document.Heading("Failures")}
	if r.trouble.Failed == 0 {
		blocks = append(blocks, document.Paragraph("No run failed."))
	} else {
		failures, err := r.failureBlocks()
		if err != nil {
			return nil, err
		}
		blocks = append(blocks, failures...)
	}
	if r.trouble.Missing > 0 {
		blocks = append(blocks, r.missingTable())
	}
	return blocks, nil
}

func (r *Report) failureBlocks() ([]document.Block, error) {
	t := document.Table{
		Caption: fmt.Sprintf("Failed runs by solver and status, with up to %d examples of each.", maxExamples),
		Header:  []string{"solver", "status", "runs", "instance", "run", "cause"},
	}
	var outputs []document.Block
	for _, f := range r.trouble.failures {
		kind := document.Row(r.label(f.solver), f.status.String(), fmt.Sprint(f.runs))
		for i, run := range f.examples {
			result, err := r.archive.Result(r.e, run)
			if err != nil {
				return nil, err
			}
			t.Rows = append(t.Rows, append(kind, document.Row(r.e.Instances[run.Instance].Name(), r.e.RunID(run), result.Cause)...))
			kind = document.Row("", "", "")
			if i == 0 && strings.TrimSpace(result.Stderr) != "" {
				outputs = append(outputs, document.Details{
					Summary: "Error output of " + r.e.Describe(run), Blocks: []document.Block{document.Code(result.Stderr)},
				})
			}
		}
	}
	replay := r.replayCommand(r.trouble.failures[0].examples[0])
	return append([]document.Block{t, document.Paragraph("To run the first again:"), document.Code(replay)}, outputs...), nil
}

func (r *Report) missingTable() document.Table {
	t := document.Table{Caption: "Missing runs by cell.", Header: slices.Concat(r.e.Axes, []string{"missing", "solvers"})}
	cells := 0
	for _, cell := range r.partition(r.instances, r.e.Axes...) {
		runs, solvers := 0, map[int]bool{}
		for run, outcome := range r.runs(cell.instances) {
			if outcome.Status == results.Missing {
				runs, solvers[run.Solver] = runs+1, true
			}
		}
		if cells += one(runs > 0); runs > 0 && cells <= maxMissingRows {
			lacking := slices.DeleteFunc(slices.Clone(r.solvers), func(solver int) bool { return !solvers[solver] })
			t.Rows = append(t.Rows, document.Row(append(cell.values, fmt.Sprint(runs), enumerate(r.labels(lacking)))...))
		}
	}
	if cells > maxMissingRows {
		t.Caption = fmt.Sprintf("Missing runs in the first %s that have any.", outOf(maxMissingRows, cells, "cell"))
	}
	return t
}
