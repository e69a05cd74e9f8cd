package report

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"time"

	"schedlab/internal/experiments"
	"schedlab/internal/report/chart"
	"schedlab/internal/report/document"
	"schedlab/internal/seeds"
	"schedlab/internal/solvers"
	"schedlab/internal/spell"
)

// Traces are read one by one, so curves average a sample of the instances.
const (
	maxTraced   = 300
	curvePoints = 120
)

// progress is a run's improvements, ending with its checked objective.
type progress struct {
	bound  float64
	points []solvers.Point
}

// effort is a way of telling how far a run had got.
type effort func(solvers.Point) float64

func elapsed(p solvers.Point) float64   { return max(leastSeconds, p.Elapsed.Seconds()) }
func evaluated(p solvers.Point) float64 { return float64(max(1, p.Evaluations)) }

// anytimeFigure has no charts unless some solver improves its solution as it goes.
func (r *Report) anytimeFigure() (document.Figure, error) {
	sample := slices.Clone(r.contest.instances)
	seeds.Stream(0).Shuffle(len(sample), func(i, j int) { sample[i], sample[j] = sample[j], sample[i] })
	sample = sample[:min(len(sample), maxTraced)]

	plotted, improves := r.plotted(), false
	runs := make([][]progress, len(plotted))
	for i, solver := range plotted {
		for _, instance := range sample {
			result, err := r.archive.Result(r.e, experiments.Run{Instance: instance, Solver: solver})
			if err != nil {
				return document.Figure{}, err
			}
			end := solvers.Point{Elapsed: time.Duration(result.Seconds * 1e9), Evaluations: result.Evaluations, Objective: result.Objective}
			runs[i] = append(runs[i], progress{r.scores.bounds[instance], append(result.Trace, end)})
			improves = improves || len(result.Trace) > 1
		}
	}
	if !improves {
		return document.Figure{}, nil
	}
	byTime := chart.Lines{XLabel: "time (s)", YLabel: deviationLabel, LogX: true, FromZero: true}
	byEvaluations := byTime
	byEvaluations.XLabel = "evaluations"
	for i, solver := range plotted {
		byTime.Curves = append(byTime.Curves, r.meanCurve(solver, runs[i], elapsed))
		byEvaluations.Curves = append(byEvaluations.Curves, r.meanCurve(solver, runs[i], evaluated))
	}
	extend(byTime.Curves)
	extend(byEvaluations.Curves)
	covered := spell.Count(len(sample), "instance")
	if len(sample) < len(r.contest.instances) {
		covered = "a random " + covered
	}
	return document.Figure{
		Name: "anytime", Charts: []chart.Chart{byTime.Chart(), byEvaluations.Chart()},
		Caption: fmt.Sprintf("Anytime curves: the best solution so far, averaged over the first repeat on %s. "+
			"A curve starts when three runs in four have a solution, and the others count with their first.", covered),
	}, nil
}

// meanCurve samples the mean deviation of runs at efforts evenly spaced on a logarithmic scale.
func (r *Report) meanCurve(solver int, runs []progress, spent effort) chart.Curve {
	var starts []float64
	var end float64
	for _, run := range runs {
		starts, end = append(starts, spent(run.points[0])), max(end, spent(run.points[len(run.points)-1]))
	}
	// Waiting for every run would let one stalled start hide the whole curve.
	slices.Sort(starts)
	start := starts[len(starts)*3/4]
	curve := chart.Curve{Name: r.label(solver)}
	for step := range curvePoints + 1 {
		x := start * math.Pow(end/start, float64(step)/curvePoints)
		if x >= end || step == curvePoints {
			x = max(start, end)
		}
		var deviation mean
		for _, run := range runs {
			reached := sort.Search(len(run.points), func(i int) bool { return spent(run.points[i]) > x })
			deviation.add(r.scores.gap(run.points[max(0, reached-1)].Objective, run.bound))
		}
		curve.X, curve.Y = append(curve.X, x), append(curve.Y, deviation.value())
		if x >= end {
			break
		}
	}
	return curve
}
