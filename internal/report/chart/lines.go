package chart

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Lines is a plot of up to MaxSeries curves.
type Lines struct {
	Title, XLabel, YLabel string
	LogX                  bool // points with X ≤ 0 are left out
	Steps                 bool // a value holds until the next point
	FromZero              bool // the vertical axis includes zero
	Curves                []Curve
}

// Curve is a named series of points in order of X. Those not finite are left out.
type Curve struct {
	Name string
	X, Y []float64
}

// Chart lays the curves out.
func (l Lines) Chart() Chart {
	p := newPlot(l.XLabel, l.YLabel)
	var keys []key
	for series, curve := range l.Curves {
		for i, x := range curve.X {
			if x = l.scale(x); finite(x) && finite(curve.Y[i]) {
				cover(&p.X, x)
				cover(&p.Y, curve.Y[i])
			}
		}
		keys = append(keys, key{curve.Name, func(c draw.Canvas, at vg.Point) {
			c.StrokeLine2(seriesLine(series), at.X-swatchWidth/2, at.Y, at.X+swatchWidth/2, at.Y)
		}})
	}
	if l.FromZero {
		cover(&p.Y, 0)
	}
	open(&p.X)
	open(&p.Y)
	if l.LogX {
		p.X.Tick.Marker = plot.TickerFunc(logTicks)
	}
	p.Add(verticalGrid(), painter(l.paint))
	return headed(l.Title, keys, Chart{narrow, plotHeight, p.Draw})
}

// scale stands in for plot.LogScale, which sets the axis's label off centre.
func (l Lines) scale(x float64) float64 {
	if l.LogX {
		return math.Log10(x)
	}
	return x
}

func (l Lines) paint(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	for series, curve := range l.Curves {
		var line []vg.Point
		for i, x := range curve.X {
			if x = l.scale(x); !finite(x) || !finite(curve.Y[i]) {
				continue
			}
			point := vg.Point{X: toX(x), Y: toY(curve.Y[i])}
			switch last := len(line) - 1; {
			case last > 0 && point.X-line[last].X < 0.25: // too close to see
				line[last].Y = point.Y
			case last >= 0 && l.Steps:
				line = append(line, vg.Point{X: point.X, Y: line[last].Y}, point)
			default:
				line = append(line, point)
			}
		}
		if len(line) == 1 {
			c.DrawGlyphNoClip(seriesGlyph(series), line[0])
		}
		c.StrokeLines(seriesLine(series), line)
	}
}
