package report

import (
	"slices"

	"schedlab/internal/report/chart"
	"schedlab/internal/report/document"
)

// profilesFigure has Dolan and Moré's performance profiles, of quality and of time.
func (r *Report) profilesFigure() document.Figure {
	const share = "share of instances (%)"
	quality := chart.Lines{XLabel: "gap to the best solver's " + r.e.Problem.Objective + " (%)", YLabel: share, Steps: true, FromZero: true}
	speed := chart.Lines{XLabel: "time, as a multiple of the quickest solver's", YLabel: share, Steps: true, FromZero: true, LogX: true}
	alone := len(r.field.rivals) == 1
	if alone {
		quality.XLabel, speed.XLabel = "deviation from the bound (%)", "time (s)"
	}
	plotted, settled := r.plotted(), 0
	gaps, times := make([][]float64, len(plotted)), make([][]float64, len(plotted))
	for _, instance := range r.instances {
		standing := r.field.standing(instance)
		if !standing.settled {
			continue
		}
		settled++
		best, quickest := standing.best, max(leastSeconds, standing.quickest)
		if alone {
			best, quickest = r.scores.bounds[instance], 1
		}
		for i, solver := range plotted {
			if score := r.scores.at(instance, solver); score.state == finished {
				gaps[i] = append(gaps[i], r.scores.gap(score.objective, best))
				times[i] = append(times[i], max(leastSeconds, score.seconds)/quickest)
			}
		}
	}
	quality.Curves, speed.Curves = cumulative(r.labels(plotted), gaps, settled), cumulative(r.labels(plotted), times, settled)
	charts, within := []chart.Chart{quality.Chart(), speed.Chart()}, "a given gap, and within a given time"
	if r.allAtBound() {
		charts, within = charts[1:], "a given time"
	}
	return document.Figure{
		Name: "profiles", Charts: charts,
		Caption: "Performance profiles: the share of instances that each solver finished within " + within + ". Higher is better.",
	}
}

// cumulative sorts each sample, and returns the percentage of a total that lies at or below each value.
func cumulative(names []string, samples [][]float64, total int) []chart.Curve {
	curves := make([]chart.Curve, len(samples))
	for i, sample := range samples {
		slices.Sort(sample)
		curve := chart.Curve{Name: names[i], X: []float64{sample[0]}, Y: []float64{0}}
		for rank, value := range sample {
			if rank+1 == len(sample) || sample[rank+1] > value {
				curve.X, curve.Y = append(curve.X, value), append(curve.Y, 100*float64(rank+1)/float64(total))
			}
		}
		curves[i] = curve
	}
	extend(curves)
	return curves
}
