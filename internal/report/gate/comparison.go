package gate

import (
	"math"
	"slices"

	"schedlab/internal/experiments"
	"schedlab/internal/results"
)

// comparison holds one solver's runs beside its baseline.
type comparison struct {
	*sample
	label  string
	record *record
	before []objectives // by instance
	sign   float64      // turns an objective into a cost

	suspects    []scope // that need more runs
	confirmed   []scope
	failures    []failure // new ones
	secondsEach float64   // over the experiment's own runs
}

type failure struct {
	run   experiments.Run
	cause string
}

func newComparison(e *experiments.Experiment, solver int, b *Baseline) *comparison {
	label := e.Solvers[solver].Label
	c := &comparison{sample: newSample(e, solver), label: label, record: b.solvers[label], sign: 1}
	if e.Problem.Maximise {
		c.sign = -1
	}
	for _, instance := range e.Instances {
		c.before = append(c.before, c.record.objectives[instance.Name()])
	}
	return c
}

// observe takes a finished run. A failure is new if the same repeat succeeded in
// the baseline or, for a repeat that the baseline lacks, if all of them did.
func (c *comparison) observe(run experiments.Run, result results.Result) {
	c.add(run, result)
	before := c.before[run.Instance]
	if run.Repeat < len(before) {
		before = before[run.Repeat:][:1]
	}
	if result.Status.Failed() && !slices.ContainsFunc(before, failed) {
		c.failures = append(c.failures, failure{run, result.Status.String() + ": " + result.Cause})
	}
}

// costs leaves out failed runs, and signs the others so that more is worse.
func (o objectives) costs(sign float64) []float64 {
	var kept []float64
	for _, objective := range o {
		if !failed(objective) {
			kept = append(kept, sign*objective)
		}
	}
	return kept
}

// roundingError is the relative difference below which objectives are equal.
const roundingError = 1e-12

// relativeLoss is positive if now is worse. Any change from zero counts as 100%.
func (c *comparison) relativeLoss(before, now float64) float64 {
	scale := math.Abs(before)
	if scale == 0 {
		scale = math.Abs(now)
	}
	if math.Abs(now-before) <= roundingError*scale {
		return 0
	}
	return c.sign * (now - before) / scale
}

// instanceLoss pairs runs by repeat, and leaves out pairs with a failure.
func (c *comparison) instanceLoss(instance int) (loss float64, paired bool) {
	var sumBefore, sumNow float64
	before, now := c.before[instance], c.objectives[instance]
	for repeat := range min(len(before), len(now)) {
		if !failed(before[repeat]) && !failed(now[repeat]) {
			sumBefore, sumNow, paired = sumBefore+before[repeat], sumNow+now[repeat], true
		}
	}
	return c.relativeLoss(sumBefore, sumNow), paired
}

// change sums up the pairs of some instances.
type change struct {
	loss                float64 // the mean of their relative losses
	worse, same, better int     // instances
}

func (c *comparison) change(s scope) change {
	var total change
	for i := s.first; i < s.end; i++ {
		loss, paired := c.instanceLoss(i)
		total.loss += loss
		switch {
		case loss > 0:
			total.worse++
		case loss < 0:
			total.better++
		case paired:
			total.same++
		}
	}
	total.loss /= float64(max(1, total.worse+total.same+total.better))
	return total
}

func (c *comparison) pValue(s scope) float64 {
	var test rankTest
	for i := s.first; i < s.end; i++ {
		test.add(c.before[i].costs(c.sign), c.objectives[i].costs(c.sign))
	}
	return test.pValue()
}

// alwaysWorse reports whether every new run on an instance is worse than every
// run of the baseline, and the baseline has enough for that to become significant.
func (c *comparison) alwaysWorse(instance int) bool {
	before, now := c.before[instance].costs(c.sign), c.objectives[instance].costs(c.sign)
	return len(before) >= leastSeeds && len(now) > 0 && slices.Min(now) > slices.Max(before)
}
