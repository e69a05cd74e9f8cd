package chart

import (
	"image/color"
	"math"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// MaxSeries is the number of series that a chart can tell apart.
const MaxSeries = 8

// The palette is Okabe and Ito's, with grey for its yellow, which is faint on white.
var (
	blue       = rgb(0x0072b2)
	vermilion  = rgb(0xd55e00)
	green      = rgb(0x009e73)
	purple     = rgb(0xcc79a7)
	orange     = rgb(0xe69f00)
	sky        = rgb(0x56b4e9)
	grey       = rgb(0x8c8c8c)
	ink        = rgb(0x1f2328)
	faint      = rgb(0xe4e7eb)
	hues       = [MaxSeries]color.RGBA{blue, vermilion, green, purple, orange, sky, ink, grey}
	fillColors = []color.RGBA{sky, orange, purple, green, grey} // light enough for dark text
)

// Series differ in shape and dashes too, for pages printed in grey.
var (
	shapes = [MaxSeries]draw.GlyphDrawer{
		draw.CircleGlyph{}, draw.BoxGlyph{}, polygon{3, 90}, polygon{4, 0},
		polygon{3, 270}, polygon{3, 0}, draw.CrossGlyph{}, polygon{3, 180},
	}
	dashes = [][]vg.Length{nil, {6, 2}, {2, 2}, {7, 2, 2, 2}}
)

// polygon is a filled, regular glyph whose first corner points at an angle.
type polygon struct{ corners, degrees float64 }

func (p polygon) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	var points []vg.Point
	for corner := range int(p.corners) {
		sin, cos := math.Sincos(2 * math.Pi * (p.degrees/360 + float64(corner)/p.corners))
		points = append(points, at.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(1.3*style.Radius)))
	}
	c.FillPolygon(style.Color, points)
}

func rgb(hex uint32) color.RGBA {
	return color.RGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

func seriesLine(series int) draw.LineStyle {
	return draw.LineStyle{Color: hues[series%MaxSeries], Width: 1.5, Dashes: dashes[series%len(dashes)]}
}

func seriesGlyph(series int) draw.GlyphStyle {
	return draw.GlyphStyle{Color: hues[series%MaxSeries], Radius: 2.4, Shape: shapes[series%MaxSeries]}
}

func stroke(c color.Color, width vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: width}
}

func fill(c draw.Canvas, with color.Color, path vg.Path) {
	if len(path) > 0 {
		c.SetColor(with)
		c.Fill(path)
	}
}

func box(left, bottom, right, top vg.Length) vg.Path {
	return vg.Rectangle{Min: vg.Point{X: left, Y: bottom}, Max: vg.Point{X: right, Y: top}}.Path()
}

// Sizes of lettering, and the distance between its lines.
const (
	smallText  vg.Length = 8
	normalText vg.Length = 9.5
	lineHeight vg.Length = 13
)

// lettering is text centred on its height, and placed along its width by align.
func lettering(size vg.Length, align text.XAlignment) text.Style {
	return text.Style{
		Color: ink, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		XAlign: align, YAlign: text.YCenter, Handler: plot.DefaultTextHandler,
	}
}

// label makes a user's text one printable line of at most limit characters. It
// cuts the middle, since names tend to differ at their ends.
func label(name string, limit int) string {
	runes := []rune(strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, name))
	if len(runes) <= limit {
		return string(runes)
	}
	return string(runes[:limit/2]) + "…" + string(runes[len(runes)-(limit-1)/2:])
}

func widest(style text.Style, labels []string) vg.Length {
	var width vg.Length
	for _, text := range labels {
		width = max(width, style.Width(text))
	}
	return width
}
