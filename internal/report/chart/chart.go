// Package chart draws the figures of reports as SVG or PDF, a kind of chart a
// file. Colours can be told apart by colour-blind readers, and the size of a
// file is bounded whatever the size of the data.
package chart

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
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

// WriteSVG writes an svg element, which serves as a file or inside HTML.
func (c Chart) WriteSVG(w io.Writer) error {
	canvas := vgsvg.New(c.width, c.height)
	c.paintOn(canvas)
	var svg bytes.Buffer
	if _, err := canvas.WriteTo(&svg); err != nil {
		return err
	}
	// vgsvg names one font on every label. Readers may lack it, so the labels
	// inherit a list of fonts with the same widths instead.
	_, element, _ := strings.Cut(svg.String(), "<svg ")
	element = strings.ReplaceAll(element, `style="font-family:Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal;`, `style="`)
	_, err := fmt.Fprint(w, `<svg font-family="Liberation Sans, Arial, Helvetica, sans-serif" `, element)
	return err
}

// WritePDF writes a one-page PDF file.
func (c Chart) WritePDF(w io.Writer) error {
	canvas := vgpdf.New(c.width, c.height)
	c.paintOn(unicodePDF{canvas})
	_, err := canvas.WriteTo(w)
	return err
}

func (c Chart) paintOn(target vg.CanvasSizer) {
	canvas := draw.New(target)
	fill(canvas, color.White, canvas.Rectangle.Path())
	c.paint(draw.Crop(canvas, 4, -8, 4, -4))
}
