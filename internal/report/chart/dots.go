package chart

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Dots compares up to MaxSeries series over a few dozen categories at most.
type Dots struct {
	Title, XLabel, YLabel string
	Categories            []string
	Series                []Estimates
}

// Estimates is a named series with one estimate a category.
type Estimates struct {
	Name   string
	Values []Estimate
}

// Estimate is a dot with a whisker. Either is left out unless it is finite, and
// the whisker is cut where it would stretch the axis far beyond the dots.
type Estimate struct{ Value, Low, High float64 }

// Chart lays the estimates out.
func (d Dots) Chart() Chart {
	p := newPlot(d.XLabel, d.YLabel)
	cover(&p.Y, 0)
	var keys []key
	var highest float64
	for series, estimates := range d.Series {
		for _, estimate := range estimates.Values {
			cover(&p.Y, estimate.Value)
			if finite(estimate.High) {
				highest = max(highest, estimate.High)
			}
		}
		keys = append(keys, key{estimates.Name, func(c draw.Canvas, at vg.Point) {
			c.DrawGlyphNoClip(seriesGlyph(series), at.Add(vg.Point{X: 4}))
		}})
	}
	cover(&p.Y, min(highest, 1.5*p.Y.Max), 1.04*p.Y.Max)
	open(&p.Y)
	height := plotHeight - 20 + nameCategories(&p.X, d.Categories)
	p.Add(painter(d.paint))
	return headed(d.Title, keys, Chart{narrow, height, p.Draw})
}

// nameCategories centres category i on i, and returns the extra height that the names need.
func nameCategories(axis *plot.Axis, categories []string) vg.Length {
	axis.Min, axis.Max = -0.5, float64(max(1, len(categories)))-0.5
	var ticks plot.ConstantTicks
	var width vg.Length
	for i, name := range categories {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: label(name, 24)})
		width = max(width, axis.Tick.Label.Width(ticks[i].Label))
	}
	axis.Tick.Marker = ticks
	if (width+4)*vg.Length(len(categories)) < narrow-60 {
		return 0
	}
	axis.Tick.Label.Rotation, axis.Tick.Label.XAlign, axis.Tick.Label.YAlign = math.Pi/2, text.XRight, text.YCenter
	return width
}

func (d Dots) paint(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	for category := 1; category < len(d.Categories); category++ {
		x := toX(float64(category) - 0.5)
		c.StrokeLine2(stroke(faint, 0.5), x, c.Min.Y, x, c.Max.Y)
	}
	for series, estimates := range d.Series {
		// Series sit side by side within a category, so that equal values all show.
		shift := 0.7 * ((float64(series)+0.5)/float64(len(d.Series)) - 0.5)
		glyph := seriesGlyph(series)
		for category, estimate := range estimates.Values {
			if !finite(estimate.Value) {
				continue
			}
			x := toX(float64(category) + shift)
			if finite(estimate.Low) && finite(estimate.High) && estimate.Low < estimate.High {
				c.StrokeLine2(stroke(glyph.Color, 0.8), x, toY(max(estimate.Low, p.Y.Min)), x, toY(min(estimate.High, p.Y.Max)))
			}
			c.DrawGlyphNoClip(glyph, vg.Point{X: x, Y: toY(estimate.Value)})
		}
	}
}
