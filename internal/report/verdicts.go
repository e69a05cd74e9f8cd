package report

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"schedlab/internal/experiments"
	"schedlab/internal/spell"
	"schedlab/internal/stats"
)

// agreementLevel is the p-value at or below which a regenerated value differs from a printed one.
const agreementLevel = 0.01

// verdict sets one printed value beside its regenerated one.
type verdict struct {
	row     *experiments.PublishedRow
	measure string
	printed *experiments.Printed
	ours    float64 // NaN when there is none
	of      int     // the instances behind ours
	excess  float64 // ours less the printed; for counts, in percent of the instances
	p       float64 // NaN when there is no test
}

func (v verdict) tested() bool  { return !math.IsNaN(v.p) }
func (v verdict) differs() bool { return v.p <= agreementLevel }

func (v verdict) word() string {
	switch {
	case !v.tested():
		return "untested"
	case v.differs():
		return "differs"
	}
	return "agrees"
}

// judgePublished tests every printed value of the selected cells and solvers.
// Their instances are not ours, so each test takes two independent samples.
func (r *Report) judgePublished() []verdict {
	if r.e.Published == nil {
		return nil
	}
	rowsOf := map[int][]*experiments.PublishedRow{}
	for i, row := range r.e.Published.Rows {
		rowsOf[row.Cell] = append(rowsOf[row.Cell], &r.e.Published.Rows[i])
	}
	j := newJudge(r.e.Published)
	var verdicts []verdict
	for _, cell := range r.partition(r.instances, r.e.Axes...) {
		// A printed #Best is among the printed solvers, whichever others ran or are shown.
		rows := rowsOf[r.e.Instances[cell.instances[0]].Cell]
		var printedSolvers []int
		for _, row := range rows {
			printedSolvers = append(printedSolvers, row.Solver)
		}
		field := r.scores.field(cell.instances, printedSolvers)
		for place, ours := range field.summarise(cell.instances) {
			if slices.Contains(r.solvers, ours.solver) {
				verdicts = append(verdicts, j.judge(rows[place], ours, field, cell.instances)...)
			}
		}
	}
	return verdicts
}

// judge knows how a published table rounds.
type judge struct {
	published         *experiments.Published
	maxUnit, meanUnit float64
}

func newJudge(published *experiments.Published) judge {
	maxUnits, meanUnits := map[float64]int{}, map[float64]int{}
	for _, row := range published.Rows {
		if row.DevMax != nil && row.DevMax.Value != 0 {
			maxUnits[row.DevMax.Unit]++
		}
		if row.DevMean != nil && row.DevMean.Value != 0 {
			meanUnits[row.DevMean.Unit]++
		}
	}
	return judge{published, commonest(maxUnits), commonest(meanUnits)}
}

// commonest returns the unit that most values of a column have, or 0 if there are none.
func commonest(units map[float64]int) float64 {
	var usual float64
	for _, unit := range slices.Sorted(maps.Keys(units)) {
		if units[unit] > units[usual] {
			usual = unit
		}
	}
	return usual
}

// rounding is how far the true value may lie from a printed one. Papers drop
// trailing zeros, so a 0 among values such as 1.25 is taken for 0.00.
func rounding(printed *experiments.Printed, usualUnit float64) float64 {
	return min(printed.Unit, usualUnit) / 2
}

func (j judge) judge(row *experiments.PublishedRow, ours summary, f field, instances []int) []verdict {
	var verdicts []verdict
	if row.Best != nil {
		v := judgeCount(row, "best", row.Best, ours.best, ours.instances)
		if len(j.published.OtherSolvers) > 0 || len(f.rivals) < len(f.solvers) {
			v.p = math.NaN()
		}
		verdicts = append(verdicts, v)
	}
	if row.LBHits != nil {
		verdicts = append(verdicts, judgeCount(row, "lb_hits", row.LBHits, ours.boundHits, ours.instances))
	}
	add := func(measure string, printed *experiments.Printed, value float64, test func() float64) {
		v := verdict{row, measure, printed, value, ours.compared, value - printed.Value, math.NaN()}
		if min(ours.compared, row.Instances) > 1 {
			v.p = test()
		}
		verdicts = append(verdicts, v)
	}
	if row.DevMax != nil {
		add("dev_max", row.DevMax, ours.maxDeviation, func() float64 { return j.testMaximum(row, f.deviations(instances, row.Solver)) })
	}
	if row.DevMean != nil {
		add("dev_mean", row.DevMean, ours.deviation.Mean, func() float64 { return j.testMean(row, ours.deviation) })
	}
	return verdicts
}

func judgeCount(row *experiments.PublishedRow, measure string, printed *experiments.Printed, hits, of int) verdict {
	if of == 0 {
		return verdict{row, measure, printed, math.NaN(), 0, math.NaN(), math.NaN()}
	}
	excess := 100*float64(hits)/float64(of) - 100*printed.Value/float64(row.Instances)
	return verdict{row, measure, printed, float64(hits), of, excess, stats.Fisher(hits, of, int(printed.Value), row.Instances)}
}

// testMean is a t-test. The paper's variance is not printed, so both samples get
// ours, or more if the printed figures imply more.
func (j judge) testMean(row *experiments.PublishedRow, ours stats.Sample) float64 {
	ours.Variance = max(ours.Variance, leastVariance(row))
	printed := stats.Sample{N: row.Instances, Mean: row.DevMean.Value, Variance: ours.Variance}
	return stats.Welch(ours, printed, rounding(row.DevMean, j.meanUnit))
}

// leastVariance is the least that the printed mean allows, given the printed
// maximum or the printed number of zeros.
func leastVariance(row *experiments.PublishedRow) float64 {
	n, mean := float64(row.Instances), row.DevMean.Value
	// With some values fixed at a distance from the mean, it is least when the rest are equal.
	given := func(fixed, distance float64) float64 {
		if fixed >= n {
			return 0
		}
		return fixed * distance * distance * n / (n - fixed) / (n - 1)
	}
	var least float64
	if row.DevMax != nil {
		least = given(1, row.DevMax.Value-mean)
	}
	if row.LBHits != nil {
		least = max(least, given(row.LBHits.Value, mean))
	}
	return least
}

// testMaximum counts the values of one sample above the other's maximum, and
// assumes no distribution. Of the paper's sample, it counts the fewest that its mean allows.
func (j judge) testMaximum(row *experiments.PublishedRow, ours []float64) float64 {
	slack, ourMax := rounding(row.DevMax, j.maxUnit), slices.Max(ours)
	printedMax := row.DevMax.Value + slack
	if ourMax < printedMax && row.DevMean != nil {
		printedMean := row.DevMean.Value - rounding(row.DevMean, j.meanUnit)
		share := min(1, max(0, (printedMean-ourMax)/(printedMax-ourMax)))
		return min(1, 2*stats.Exceedance(int(math.Ceil(share*float64(row.Instances))), row.Instances, len(ours)))
	}
	above := 0
	for _, deviation := range ours {
		above += one(deviation > printedMax)
	}
	return min(1, 2*stats.Exceedance(above, len(ours), row.Instances))
}

// agreement counts verdicts.
type agreement struct{ agreeing, tested int }

func (a agreement) String() string {
	return fmt.Sprintf("%s of %s", spell.Whole(a.agreeing), spell.Whole(a.tested))
}

func (r *Report) agreement(include func(verdict) bool) agreement {
	var a agreement
	for _, v := range r.verdicts {
		if v.tested() && include(v) {
			a.tested++
			a.agreeing += one(!v.differs())
		}
	}
	return a
}

// printedMeasures names the measures that have a verdict.
func (r *Report) printedMeasures() []string {
	var names []string
	for _, v := range r.verdicts {
		if !slices.Contains(names, v.measure) {
			names = append(names, v.measure)
		}
	}
	return names
}

// place is where a verdict belongs in a table.
type place struct {
	cell, solver int
	measure      string
}

func (r *Report) verdictsByPlace() map[place]verdict {
	byPlace := make(map[place]verdict, len(r.verdicts))
	for _, v := range r.verdicts {
		byPlace[place{v.row.Cell, v.row.Solver, v.measure}] = v
	}
	return byPlace
}
