package report

import (
	"slices"
	"strings"

	"schedlab/internal/report/chart"
	"schedlab/internal/report/document"
)

// The most categories along one chart, and the most charts in one figure.
const (
	maxCategories = 16
	maxPanels     = 24
)

const (
	deviationLabel = "mean deviation (%)"
	leastSeconds   = 1e-6 // keeps a run too short to measure on a logarithmic axis
)

func (r *Report) plotsSection() ([]document.Block, error) {
	if len(r.contest.order) == 0 {
		return nil, nil
	}
	anytime, err := r.anytimeFigure()
	blocks := []document.Block{document.Heading("Plots")}
	for _, figure := range append(r.axesFigures(), r.cellsFigure(), r.profilesFigure(), anytime) {
		if len(figure.Charts) > 0 {
			figure.Caption += r.onlyBest(len(r.plotted()))
			blocks = append(blocks, figure)
		}
	}
	return blocks, err
}

// plotted lists the best solvers that a chart has room for. Each keeps its colour in every chart.
func (r *Report) plotted() []int {
	var solvers []int
	for _, s := range r.contest.order[:min(len(r.contest.order), chart.MaxSeries)] {
		solvers = append(solvers, s.solver)
	}
	slices.Sort(solvers)
	return solvers
}

// extend carries each curve's last value on to where the longest curve ends.
func extend(curves []chart.Curve) {
	var end float64
	for _, curve := range curves {
		end = max(end, curve.X[len(curve.X)-1])
	}
	for i, curve := range curves {
		if last := len(curve.X) - 1; curve.X[last] < end {
			curves[i].X, curves[i].Y = append(curve.X, end), append(curve.Y, curve.Y[last])
		}
	}
}

// axesFigures show what each axis does to the results: to their quality, and to
// the problem's further figures. Along one axis, cellsFigure has the quality already.
func (r *Report) axesFigures() []document.Figure {
	axes, quantities := r.varyingAxes(), r.tellingMetrics()
	grouping := "by " + enumerate(axes)
	if len(axes) > 1 {
		grouping, quantities = "along each axis, pooled over the others", slices.Insert(quantities, 0, r.quality())
	}
	var figures []document.Figure
	for _, q := range quantities {
		figure := document.Figure{Name: "axes" + q.suffix, Caption: q.caption(grouping)}
		for _, axis := range axes {
			figure.Charts = append(figure.Charts, r.dotCharts(q, "", []string{axis}, r.partition(r.instances, axis))...)
		}
		figures = append(figures, limitPanels(figure))
	}
	return figures
}

func (r *Report) cellsFigure() document.Figure {
	quality := r.quality()
	figure := document.Figure{Name: "cells", Caption: quality.caption("by cell")}
	down, across := r.foldAxes()
	if r.cells == 1 {
		across = r.e.Axes
	} else if r.cells <= maxCategories {
		down, across = nil, r.varyingAxes()
	}
	for _, panel := range r.partition(r.instances, down...) {
		if len(figure.Charts) <= maxPanels {
			figure.Charts = append(figure.Charts, r.dotCharts(quality, panel.name(down), across, r.partition(panel.instances, across...))...)
		}
	}
	if len(figure.Charts) > 1 {
		figure.Caption += " Each panel has its own scale."
	}
	return limitPanels(figure)
}

func limitPanels(figure document.Figure) document.Figure {
	if len(figure.Charts) > maxPanels {
		figure.Charts, figure.Caption = figure.Charts[:maxPanels], figure.Caption+" Only the first panels fit; --where shows the others."
	}
	return figure
}

// foldAxes splits the varying axes in two. The last part takes as many as stay
// within maxCategories values, but at least one, and leaves one if there are several.
func (r *Report) foldAxes() (leading, last []string) {
	axes := r.varyingAxes()
	cut := max(0, len(axes)-1)
	for cut > 1 && len(r.partition(r.instances, axes[cut-1:]...)) <= maxCategories {
		cut--
	}
	return axes[:cut], axes[cut:]
}

func shortNames(groups []group) []string {
	names := make([]string, len(groups))
	for i, g := range groups {
		names[i] = strings.Join(g.values, ", ")
	}
	return names
}

// dotCharts has a category for each group, in at most maxPanels+1 charts.
func (r *Report) dotCharts(q quantity, title string, axes []string, groups []group) []chart.Chart {
	var charts []chart.Chart
	plotted := r.plotted()
	for chunk := range slices.Chunk(groups[:min(len(groups), maxCategories*maxPanels+1)], maxCategories) {
		dots := chart.Dots{Title: title, XLabel: strings.Join(axes, ", "), YLabel: q.label, Categories: shortNames(chunk)}
		for _, solver := range plotted {
			dots.Series = append(dots.Series, chart.Estimates{Name: r.label(solver)})
		}
		for _, g := range chunk {
			for _, s := range r.field.summarise(g.instances) {
				if series := slices.Index(plotted, s.solver); series >= 0 {
					dots.Series[series].Values = append(dots.Series[series].Values, q.estimate(s))
				}
			}
		}
		charts = append(charts, dots.Chart())
	}
	return charts
}
