package gate

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"schedlab/internal/experiments"
	"schedlab/internal/report/document"
	"schedlab/internal/shell"
	"schedlab/internal/spell"
)

// The lengths of lists, so that a verdict fits a pull request.
const (
	longList  = 30
	shortList = 5
)

// Document words the verdict, then each regression.
func (v *Verdict) Document() document.Document {
	e := v.experiment
	d := document.Document{Title: e.Title + ": no regression"}
	if regressed := v.Regressed(); len(regressed) > 0 {
		d.Title = e.Title + ": regression in " + strings.Join(regressed, ", ")
	}
	d.Subtitle = fmt.Sprintf("Tolerance %.4g%%, significance %g.", 100*v.options.Tolerance, v.options.Significance)
	d.Add(v.summary())
	if notes := v.notes(); len(notes) > 0 {
		d.Add(notes)
	}
	for _, warning := range v.baseline.Warnings(e) {
		d.Add(document.Warning(warning))
	}
	for _, c := range v.solvers {
		if v.regressed(c) {
			d.Add(document.Heading(c.label))
			d.Add(v.explain(c)...)
		}
	}
	return d
}

func (v *Verdict) summary() document.Table {
	table := document.Table{
		Caption: fmt.Sprintf("Loss is the mean relative worsening of the %s. Worse, same and better count instances. Times are for one run.", v.experiment.Problem.Objective),
		Header:  []string{"Solver", "Verdict", "Loss", "Worse", "Same", "Better", "Time before", "Time now"},
	}
	for _, c := range v.solvers {
		table.Rows = append(table.Rows, slices.Concat(
			document.Row(c.label, v.ruling(c)), c.change(wholeScope(v.experiment)).cells(),
			document.Row(spell.Seconds(c.record.seconds), spell.Seconds(c.secondsEach))))
	}
	return table
}

// ruling words a solver's verdict in brief.
func (v *Verdict) ruling(c *comparison) string {
	var faults []string
	if len(c.failures) > 0 {
		faults = append(faults, "NEW FAILURES")
	}
	if len(c.confirmed) > 0 {
		faults = append(faults, "WORSE")
	}
	if c.contradiction != nil {
		faults = append(faults, "BEATS A PROVED OPTIMUM")
	}
	if v.tooSlow(c) {
		faults = append(faults, "SLOWER")
	}
	return cmp.Or(strings.Join(faults, ", "), "ok")
}

func (v *Verdict) notes() document.List {
	var notes document.List
	for _, c := range v.solvers {
		if now := v.experiment.Solvers[c.solver].Key; now != c.record.settings {
			notes = append(notes, fmt.Sprintf("%s has other settings. Before: %s. Now: %s.", c.label, c.record.settings, now))
		}
		if total := c.change(wholeScope(v.experiment)); total.better > 0 && total.worse == 0 && !v.regressed(c) {
			notes = append(notes, c.label+" is better on some instances and worse on none; --update would guard that gain.")
		}
	}
	return notes
}

// explain says why a solver fails the check.
func (v *Verdict) explain(c *comparison) []document.Block {
	var blocks []document.Block
	if len(c.failures) > 0 {
		blocks = v.explainFailures(c)
	}
	if len(c.confirmed) > 0 {
		blocks = append(blocks, v.explainLoss(c)...)
	}
	if c.contradiction != nil {
		blocks = append(blocks, paragraph("%v.", c.contradiction))
	}
	if v.tooSlow(c) {
		blocks = append(blocks, paragraph("A run takes %s instead of %s, which is over the slowdown of %.4g%% allowed.",
			spell.Seconds(c.secondsEach), spell.Seconds(c.record.seconds), 100*v.options.Slowdown))
	}
	return blocks
}

func (v *Verdict) explainFailures(c *comparison) []document.Block {
	failures := slices.SortedFunc(slices.Values(c.failures), func(a, b failure) int {
		return cmp.Or(a.run.Repeat-b.run.Repeat, a.run.Instance-b.run.Instance)
	})
	var list document.List
	for _, f := range failures[:min(len(failures), shortList)] {
		list = append(list, v.experiment.Describe(f.run)+": "+f.cause)
	}
	if more := len(failures) - len(list); more > 0 {
		list = append(list, fmt.Sprintf("and %d more", more))
	}
	return append([]document.Block{paragraph("These runs fail, and did not in the baseline:"), list}, v.replay("the first", failures[0].run)...)
}

func (v *Verdict) explainLoss(c *comparison) []document.Block {
	e := v.experiment
	// Scopes are confirmed in order, so the first is of the widest level.
	widest := c.confirmed[0]
	opening := paragraph("The %s is worse in the places confirmed below.", e.Problem.Objective)
	if widest.level == wholeExperiment {
		opening = paragraph("The %s is worse by %s over the whole experiment (p ≤ %.2g).",
			e.Problem.Objective, spellLoss(c.change(widest).loss), v.adjust(c.pValue(widest), widest.level))
	}
	blocks := append([]document.Block{opening}, v.listCells(c)...)
	run, loss := v.worstRun(c)
	blocks = append(blocks, paragraph("The worst case is %s: %s instead of %s, a loss of %s.", e.Describe(run),
		spellObjective(c.objectives[run.Instance][run.Repeat]), spellObjective(c.before[run.Instance][run.Repeat]), spellLoss(loss)))
	return append(blocks, v.replay("it", run)...)
}

// losingCell is a row of the table of cells.
type losingCell struct {
	change
	name, evidence string
}

// listCells tabulates the cells with a confirmed loss, then others that lost.
func (v *Verdict) listCells(c *comparison) []document.Block {
	e := v.experiment
	evidence := map[int]string{} // by cell, from its widest confirmed scope
	for _, s := range c.confirmed {
		if instance := e.Instances[s.first]; s.level != wholeExperiment && evidence[instance.Cell] == "" {
			evidence[instance.Cell] = fmt.Sprintf("p ≤ %.2g", v.adjust(c.pValue(s), s.level))
			if s.level == oneInstance {
				evidence[instance.Cell] += fmt.Sprintf(" for a loss of %s on %s", spellLoss(c.change(s).loss), instance.Name())
			}
		}
	}
	var confirmed, others []losingCell
	for i, cell := range e.Cells {
		if row := (losingCell{c.change(cellScope(cell)), e.CellName(i), evidence[i]}); row.evidence != "" {
			confirmed = append(confirmed, row)
		} else if v.exceedsTolerance(row.change) {
			others = append(others, row)
		}
	}
	shownOthers := shortList
	if len(confirmed) == 0 { // the loss is spread over the others
		shownOthers = longList
	}
	table := document.Table{Header: []string{"Cell", "Loss", "Worse", "Same", "Better", "Confirmed alone"}}
	for _, row := range slices.Concat(worstCells(confirmed, longList), worstCells(others, shownOthers)) {
		table.Rows = append(table.Rows, slices.Concat(document.Row(row.name), row.cells(), document.Row(cmp.Or(row.evidence, "no"))))
	}
	if losing := len(confirmed) + len(others); losing > len(table.Rows) {
		table.Caption = fmt.Sprintf("The worst %d of the %d cells that lost:", len(table.Rows), losing)
	}
	return []document.Block{table}
}

func worstCells(cells []losingCell, most int) []losingCell {
	slices.SortStableFunc(cells, func(a, b losingCell) int { return cmp.Compare(b.loss, a.loss) })
	return cells[:min(len(cells), most)]
}

// worstRun finds the greatest loss among the experiment's own runs, in the
// confirmed scopes of the narrowest level. Each has a loss, or it had been dropped.
func (v *Verdict) worstRun(c *comparison) (worst experiments.Run, loss float64) {
	narrowest := c.confirmed[len(c.confirmed)-1].level
	for _, s := range c.confirmed {
		for i := s.first; i < s.end && s.level == narrowest; i++ {
			for repeat := range min(v.experiment.Repeats, v.baseline.seeds) {
				if l := c.relativeLoss(c.before[i][repeat], c.objectives[i][repeat]); l > loss {
					worst, loss = experiments.Run{Instance: i, Solver: c.solver, Repeat: repeat}, l
				}
			}
		}
	}
	return worst, loss
}

func (v *Verdict) replay(what string, run experiments.Run) []document.Block {
	e := v.experiment
	lead := paragraph("To replay %s:", what)
	if run.Repeat >= e.Repeats {
		lead = paragraph("To replay %s, which was a further run, set repeats = %d in the experiment and then:", what, run.Repeat+1)
	}
	return []document.Block{lead, document.Code(shell.Join("schedlab", "replay", e.RunID(run), "--experiment", e.Path))}
}

func (c change) cells() []document.Cell {
	return document.Row(spellLoss(c.loss), strconv.Itoa(c.worse), strconv.Itoa(c.same), strconv.Itoa(c.better))
}

func paragraph(format string, args ...any) document.Block {
	return document.Paragraph(fmt.Sprintf(format, args...))
}

// spellLoss never rounds a loss to zero.
func spellLoss(loss float64) string {
	if math.Abs(loss) < 1e-4 {
		return fmt.Sprintf("%.1g%%", 100*loss)
	}
	return fmt.Sprintf("%.2f%%", 100*loss)
}
