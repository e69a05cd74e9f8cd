package chart

import (
	"image/color"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const swatchWidth vg.Length = 18

// key is an entry of a legend. Its swatch is drawn around the given centre.
type key struct {
	name   string
	swatch func(draw.Canvas, vg.Point)
}

func colorKey(name string, with color.Color) key {
	return key{name, func(c draw.Canvas, at vg.Point) { fill(c, with, box(at.X-3, at.Y-5, at.X+swatchWidth/2, at.Y+4)) }}
}

// headed puts a title, which may be empty, and a legend above a chart. The
// legend lies outside the axes so that it hides no data.
func headed(title string, keys []key, body Chart) Chart {
	style := lettering(normalText, text.XLeft)
	var next vg.Point // from the top left corner
	if title != "" {
		next.Y += lineHeight + 2
	}
	places := make([]vg.Point, len(keys))
	for i := range keys {
		keys[i].name = label(keys[i].name, 52)
		width := swatchWidth + style.Width(keys[i].name) + 12
		if next.X > 0 && next.X+width > body.width {
			next = vg.Point{Y: next.Y + lineHeight}
		}
		places[i] = next
		next.X += width
	}
	height := next.Y + 4
	if len(keys) > 0 {
		height += lineHeight + 2
	}
	return Chart{body.width, body.height + height, func(c draw.Canvas) {
		top := c.Max.Y - lineHeight/2
		if title != "" {
			c.FillText(lettering(normalText+1, text.XLeft), vg.Point{X: c.Min.X, Y: top}, label(title, int(body.width/5.5)))
		}
		for i, entry := range keys {
			x, y := c.Min.X+places[i].X, top-places[i].Y
			entry.swatch(c, vg.Point{X: x + swatchWidth/2, Y: y})
			c.FillText(style, vg.Point{X: x + swatchWidth + 3, Y: y}, entry.name)
		}
		body.paint(draw.Crop(c, 0, 0, 0, -height))
	}}
}
