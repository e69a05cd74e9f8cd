package chart

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg/draw"
)

const plotHeight = 200

// newPlot returns empty axes in the style that all charts share.
func newPlot(xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	p.X.Label.Text, p.Y.Label.Text = label(xLabel, 64), label(yLabel, 44)
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font = lettering(normalText, text.XCenter).Font
		axis.Tick.Label.Font = lettering(smallText, text.XCenter).Font
		axis.Label.TextStyle.Color, axis.Tick.Label.Color = ink, ink
		axis.LineStyle, axis.Tick.LineStyle = stroke(grey, 0.5), stroke(grey, 0.5)
		axis.Label.Padding, axis.Tick.Length = 4, 3
		axis.Tick.Marker = plot.TickerFunc(roundTicks)
	}
	p.Add(&plotter.Grid{Horizontal: stroke(faint, 0.5)})
	return p
}

func verticalGrid() plot.Plotter { return &plotter.Grid{Vertical: stroke(faint, 0.5)} }

// painter lets a function draw inside a plot's axes.
type painter func(draw.Canvas, *plot.Plot)

func (paint painter) Plot(c draw.Canvas, p *plot.Plot) { paint(c, p) }

// roundTicks marks the multiples of 1, 2 or 5 times a power of ten.
func roundTicks(low, high float64) []plot.Tick {
	const most = 8
	power := math.Pow(10, math.Floor(math.Log10((high-low)/most)))
	step := 10 * power
	for _, factor := range []float64{5, 2, 1} {
		if (high-low)/(factor*power) <= most {
			step = factor * power
		}
	}
	var ticks []plot.Tick
	for i := range most + 1 {
		if value := (math.Ceil(low/step) + float64(i)) * step; value <= high+step/1e6 {
			ticks = append(ticks, tick(value))
		}
	}
	return ticks
}

// logTicks serves an axis of decimal logarithms. It marks powers of ten, and
// values between them on a short axis.
func logTicks(low, high float64) []plot.Tick {
	var ticks []plot.Tick
	if high-low < 1 {
		ticks = roundTicks(math.Pow(10, low), math.Pow(10, high))
	}
	for exponent := math.Floor(low); high-low >= 1 && exponent <= high; exponent += math.Ceil((high - low) / 7) {
		power := math.Pow(10, exponent)
		if ticks = append(ticks, tick(power)); high-low < 2.5 {
			ticks = append(ticks, tick(2*power), tick(5*power))
		}
	}
	for i := range ticks {
		ticks[i].Value = math.Log10(ticks[i].Value)
	}
	return slices.DeleteFunc(ticks, func(t plot.Tick) bool { return t.Value < low || t.Value > high })
}

func tick(value float64) plot.Tick {
	return plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'g', 10, 64)}
}

func finite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }

// cover widens an axis to hold the finite ones of values.
func cover(axis *plot.Axis, values ...float64) {
	for _, value := range values {
		if finite(value) {
			axis.Min, axis.Max = min(axis.Min, value), max(axis.Max, value)
		}
	}
}

// open gives an axis that holds one value, or none, some length.
func open(axis *plot.Axis) {
	if axis.Min > axis.Max {
		axis.Min, axis.Max = 0, 0
	}
	if axis.Min == axis.Max {
		axis.Max += max(1, math.Abs(axis.Max)/10)
	}
}
