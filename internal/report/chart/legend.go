package chart

import (
	"image/color"
	"strings"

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

// headed puts a title of any number of lines, and a legend, above a chart.
// The legend lies outside the axes so that it hides no data.
func headed(title string, keys []key, body Chart) Chart {
	style := lettering(normalText-0.5, text.XLeft)
	var next vg.Point // from the top left corner
	titles := strings.FieldsFunc(title, func(r rune) bool { return r == '\n' })
	next.Y += (lineHeight + 2) * vg.Length(len(titles))
	places := make([]vg.Point, len(keys))
	for i := range keys {
		keys[i].name = label(keys[i].name, 52)
		width := swatchWidth + style.Width(keys[i].name) + 10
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
		for i, line := range titles {
			at := vg.Point{X: c.Min.X, Y: top - lineHeight*vg.Length(i)}
			c.FillText(lettering(normalText+1, text.XLeft), at, label(line, int(body.width/5.3)))
		}
		for i, entry := range keys {
			x, y := c.Min.X+places[i].X, top-places[i].Y
			entry.swatch(c, vg.Point{X: x + swatchWidth/2, Y: y})
			c.FillText(style, vg.Point{X: x + swatchWidth + 3, Y: y}, entry.name)
		}
		body.paint(draw.Crop(c, 0, 0, 0, -height))
	}}
}
