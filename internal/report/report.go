// Package report turns an experiment's stored runs into tables, statistics and
// plots. It runs no solver, and knows no particular problem or algorithm.
//
// Runs become scores (a solver on an instance, repeats averaged), scores become
// summaries (a solver on a group of instances), and each section of a report
// presents scores or summaries.
package report

import (
	"fmt"

	"schedlab/internal/experiments"
	"schedlab/internal/problems"
	"schedlab/internal/report/document"
	"schedlab/internal/results"
	"schedlab/internal/spell"
)

// Archive holds the parts of runs that are too large to load for all of them.
type Archive interface {
	Result(*experiments.Experiment, experiments.Run) (results.Result, error)
	Instance(e *experiments.Experiment, index int) (problems.Instance, error)
}

// Options shapes a report. The zero value gives a row a cell, and solvers across the top.
type Options struct {
	Rows    []string // axes, "instance" or "solver"; axes in neither Rows nor Columns are pooled
	Columns []string // axes to go across the top, and measures to show
	Pool    []string // axes to leave out of the default rows
	Where   []string // filters such as "n=50,100" or "solver=GA"

	Database string // for the commands that replay runs
	Commands string // that regenerate the report
}

// Report is the analysis of one experiment's runs.
type Report struct {
	e        *experiments.Experiment
	outcomes *results.Outcomes
	archive  Archive
	options  Options

	selection
	layout   layout
	scores   *scores
	field    field     // the selected solvers
	overall  []summary // of each selected solver, over the selected instances
	trouble  trouble
	contest  contest
	verdicts []verdict
}

// New analyses outcomes. It fails only on bad options.
func New(outcomes *results.Outcomes, archive Archive, options Options) (*Report, error) {
	r := &Report{e: outcomes.Experiment, outcomes: outcomes, archive: archive, options: options}
	var err error
	if r.selection, err = selectWhere(r.e, options.Where); err != nil {
		return nil, err
	}
	r.scores = newScores(outcomes)
	r.field = r.scores.field(r.instances, r.solvers)
	r.overall = r.field.summarise(r.instances)
	r.trouble = r.findTrouble()
	r.verdicts = r.judgePublished()
	r.contest = r.compare()
	r.layout, err = r.chooseLayout()
	return r, err
}

// document returns the whole report. Figures take longer, and only HTML and LaTeX show them.
func (r *Report) document(figures bool) (document.Document, error) {
	doc := document.Document{Title: r.e.Title, Subtitle: r.scope()}
	doc.Add(document.Heading("Conclusion"))
	doc.Add(r.conclusion()...)
	doc.Add(r.resultsSection()...)
	doc.Add(r.publishedSection()...)
	doc.Add(r.statisticsSection()...)
	sections := []func() ([]document.Block, error){r.failuresSection}
	if figures {
		sections = []func() ([]document.Block, error){r.plotsSection, r.worstSection, r.failuresSection}
	}
	for _, section := range sections {
		blocks, err := section()
		if err != nil {
			return doc, err
		}
		doc.Add(blocks...)
	}
	doc.Add(r.provenanceSection(figures)...)
	return doc, nil
}

// Digest is a section on this experiment for a page that covers several. It links to the full report's file.
func (r *Report) Digest(file string) []document.Block {
	blocks := append([]document.Block{document.Heading(r.e.Title)}, r.conclusion()...)
	blocks = append(blocks, document.Link{Text: "The full report, with every table and plot", File: file}, document.Paragraph(r.scope()), r.totalsTable())
	return append(blocks, r.publishedOverview()...)
}

// scope says what the report covers.
func (r *Report) scope() string {
	cells := spell.Count(r.cells, "cell")
	if r.cells == 1 {
		cells = "the cell " + r.e.CellName(r.e.Instances[r.instances[0]].Cell)
	}
	text := fmt.Sprintf("%s on %s in %s", spell.Count(len(r.solvers), "solver"), spell.Count(len(r.instances), "instance"), cells)
	if r.e.Repeats > 1 {
		text += fmt.Sprintf(", with %d repeats averaged within each instance", r.e.Repeats)
	}
	if len(r.options.Where) > 0 {
		text += ", where " + enumerate(r.options.Where)
	}
	direction := "lower"
	if r.e.Problem.Maximise {
		direction = "higher"
	}
	return fmt.Sprintf("%s. A %s %s is better.", text, direction, r.e.Problem.Objective)
}

func (r *Report) label(solver int) string { return r.e.Solvers[solver].Label }
