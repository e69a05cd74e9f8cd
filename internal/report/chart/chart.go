// Package chart draws the figures of reports as SVG or PDF, a kind of chart a
// file. Colours can be told apart by colour-blind readers, and the size of a
// file is bounded whatever the size of the data.
package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Two narrow charts fit side by side where one wide chart does.
const (
	narrow vg.Length = 340
	wide   vg.Length = 700
)

// Chart is a picture that is drawn when it is written.
type Chart struct {
	width, height vg.Length
	paint         func(draw.Canvas)
}

// Wide reports whether the chart needs the full width of a page rather than half.
func (c Chart) Wide() bool { return c.width > narrow }

func (c Chart) paintOn(target vg.CanvasSizer) {
	canvas := draw.New(target)
	fill(canvas, color.White, canvas.Path())
	c.paint(draw.Crop(canvas, 4, -8, 4, -4))
}
