package report

import (
	"cmp"
	"slices"
	"strconv"

	"schedlab/internal/report/chart"
)

// quantity is what a dot chart shows.
type quantity struct {
	label    string
	suffix   string // tells its figure's files from those of other quantities
	caption  func(grouping string) string
	estimate func(summary) chart.Estimate
}

// allAtBound reports that no compared solution deviates, so only time tells solvers apart.
func (r *Report) allAtBound() bool {
	return !slices.ContainsFunc(r.contest.order, func(s summary) bool { return s.maxDeviation != 0 })
}

// quality is the deviation from the bound or, if there is none, the time.
func (r *Report) quality() quantity {
	if r.allAtBound() {
		return quantity{
			label: "mean time (s)",
			caption: func(grouping string) string {
				return "Every solution reaches the bound, so this is the mean time " + grouping + "."
			},
			estimate: func(s summary) chart.Estimate { return chart.Estimate{Value: s.seconds.value()} },
		}
	}
	return quantity{
		label: deviationLabel,
		caption: func(grouping string) string {
			return "Mean deviation from the bound " + grouping + ", with 95% confidence intervals."
		},
		estimate: func(s summary) chart.Estimate {
			low, high := s.deviation.Interval(confidence)
			return chart.Estimate{Value: s.deviation.Mean, Low: low, High: high}
		},
	}
}

// tellingMetrics lists the problem's further figures, such as the size of a
// front, but for those that never vary and those that repeat an earlier one.
func (r *Report) tellingMetrics() []quantity {
	var quantities []quantity
	var shown [][]float64
	for m, name := range r.scores.metrics {
		values := r.plottedValues(name)
		// cmp.Compare takes NaN, a missing value, to equal itself.
		varies := slices.ContainsFunc(values, func(value float64) bool { return cmp.Compare(value, values[0]) != 0 })
		repeats := slices.ContainsFunc(shown, func(earlier []float64) bool { return slices.Compare(earlier, values) == 0 })
		if !varies || repeats {
			continue
		}
		shown = append(shown, values)
		quantities = append(quantities, quantity{
			label:    "mean " + name,
			suffix:   "-metric" + strconv.Itoa(m+1),
			caption:  func(grouping string) string { return "Mean " + name + " " + grouping + "." },
			estimate: func(s summary) chart.Estimate { return chart.Estimate{Value: s.metrics[m].value()} },
		})
	}
	return quantities
}

// plottedValues lists a metric for each plotted solver and compared instance.
func (r *Report) plottedValues(metric string) []float64 {
	var values []float64
	for _, solver := range r.plotted() {
		for _, instance := range r.contest.instances {
			values = append(values, r.scores.metric(instance, solver, metric))
		}
	}
	return values
}
