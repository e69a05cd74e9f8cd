package gate

import (
	"fmt"
	"math/bits"
	"slices"

	"schedlab/internal/experiments"
	"schedlab/internal/results"
)

// Options says what counts as a regression. Shares are fractions, such as 0.01.
type Options struct {
	Tolerance    float64 // the mean relative loss that a solver, a cell or an instance may show
	Significance float64 // the most that the chance of any false alarm may be; above 0
	GateTime     bool
	Slowdown     float64 // the share by which a solver's time may grow, with GateTime
}

// level is the size of a scope. Each has its own tests, so that a loss in one
// place is neither diluted nor cancelled by the others.
type level int

const (
	wholeExperiment level = iota
	oneCell
	oneInstance
	levels
)

// scope is the instances from first up to end, tested together.
type scope struct {
	level      level
	first, end int
}

func wholeScope(e *experiments.Experiment) scope { return scope{wholeExperiment, 0, len(e.Instances)} }

func cellScope(cell experiments.Cell) scope {
	return scope{oneCell, cell.First, cell.First + cell.Size}
}

func allScopes(e *experiments.Experiment) []scope {
	scopes := []scope{wholeScope(e)}
	for _, cell := range e.Cells {
		scopes = append(scopes, cellScope(cell))
	}
	for i := range e.Instances {
		scopes = append(scopes, scope{oneInstance, i, i + 1})
	}
	return scopes
}

// stillSuspect gives, for the rounds with 1, 2, 4 and 8 runs an instance, the
// p-value up to which a loss earns the next round. Dropping a suspect can only
// prevent an alarm, so these values trade time against power and nothing else.
var stillSuspect = [...]float64{0.9, 0.5, 0.15, 0.03}

// looks is how many chances a scope has to raise a false alarm: the rounds above,
// the round of 16, and all later ones together, since they test one event.
const looks = len(stillSuspect) + 2

// Verdict is the result of a check.
type Verdict struct {
	experiment *experiments.Experiment
	baseline   *Baseline
	options    Options
	solvers    []*comparison
}

// Check runs an experiment and compares it with the baseline. Where a solver
// seems worse it asks for twice the runs, until the loss is confirmed or fades.
func (b *Baseline) Check(e *experiments.Experiment, options Options, makeRuns MakeRuns) (*Verdict, error) {
	if err := b.match(e); err != nil {
		return nil, fmt.Errorf("%w\nIf that is intended, record the baseline again with --update", err)
	}
	if err := b.requireSuccesses(); err != nil {
		return nil, err
	}
	v := &Verdict{experiment: e, baseline: b, options: options}
	for solver := range e.Solvers {
		c := newComparison(e, solver, b)
		c.suspects = allScopes(e)
		v.solvers = append(v.solvers, c)
	}
	// The experiment's own repeats may cover the first rounds.
	firstRound := min(bits.Len(uint(e.Repeats))-1, len(stillSuspect))
	undecided := func(c *comparison) bool { return len(c.suspects) > 0 }
	for round := firstRound; slices.ContainsFunc(v.solvers, undecided); round++ {
		runs := v.wantedRuns(max(e.Repeats, 1<<round))
		err := makeRuns(runs, func(run experiments.Run, result results.Result) { v.solvers[run.Solver].observe(run, result) })
		if err != nil {
			return nil, err
		}
		for _, c := range v.solvers {
			if round == firstRound {
				c.secondsEach = c.meanSeconds()
			}
			v.judge(c, round)
		}
	}
	return v, nil
}

func (v *Verdict) wantedRuns(repeats int) []experiments.Run {
	var runs []experiments.Run
	for _, c := range v.solvers {
		for _, s := range c.suspects {
			runs = append(runs, c.extend(s.first, s.end, repeats)...)
		}
	}
	return runs
}

// judge confirms, keeps or drops each of a solver's suspects.
func (v *Verdict) judge(c *comparison, round int) {
	var kept []scope
	for _, s := range c.suspects {
		lateRound := round > len(stillSuspect)
		if !v.exceedsTolerance(c.change(s)) || lateRound && !c.alwaysWorse(s.first) {
			continue
		}
		switch p := c.pValue(s); {
		case v.adjust(p, s.level) <= v.options.Significance:
			c.confirmed = append(c.confirmed, s)
		case round < len(stillSuspect):
			if p <= stillSuspect[round] {
				kept = append(kept, s)
			}
		case s.level == oneInstance && c.alwaysWorse(s.first):
			// Among very many tests, even this needs more runs to count.
			kept = append(kept, s)
		}
	}
	if c.suspects = kept; len(c.confirmed)+len(c.failures) > 0 {
		c.suspects = nil
	}
}

func (v *Verdict) exceedsTolerance(c change) bool { return c.loss > v.options.Tolerance+roundingError }

// adjust applies Bonferroni's correction. The significance is shared equally
// among solvers, levels and looks, and then among the scopes of a level.
func (v *Verdict) adjust(p float64, l level) float64 {
	scopes := [levels]int{wholeExperiment: 1, oneCell: len(v.experiment.Cells), oneInstance: len(v.experiment.Instances)}
	return min(1, p*float64(len(v.solvers)*int(levels)*looks*scopes[l]))
}

// leastDelay is the time, in seconds over all of a solver's runs, that a
// slowdown must add. Less than that is the noise of the machine.
const leastDelay = 0.1

func (v *Verdict) tooSlow(c *comparison) bool {
	e, delay := v.experiment, c.secondsEach-c.record.seconds
	return v.options.GateTime && delay > v.options.Slowdown*c.record.seconds && delay*float64(len(e.Instances)*e.Repeats) > leastDelay
}

func (v *Verdict) regressed(c *comparison) bool {
	return len(c.confirmed) > 0 || len(c.failures) > 0 || c.contradiction != nil || v.tooSlow(c)
}

// Regressed lists the solvers that fail the check.
func (v *Verdict) Regressed() []string {
	var labels []string
	for _, c := range v.solvers {
		if v.regressed(c) {
			labels = append(labels, c.label)
		}
	}
	return labels
}
