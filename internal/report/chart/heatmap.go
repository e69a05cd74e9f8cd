package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// HeatMap shows signed values on a grid of a few dozen rows and columns at most.
type HeatMap struct {
	Title, RowLabel, ColumnLabel string
	Rows, Columns                []string
	Tiles                        [][]Tile // by row, then column
	Limit                        float64  // the size of a value that gets the full colour
	Below, Above, Flag           string   // what the two colours and a flag mean
}

// Tile is one square of a heat map. The zero value is an empty square.
type Tile struct {
	Value   float64
	Text    string // shown where it fits
	Flagged bool
}

// Chart lays the tiles out: blue below zero, vermilion above, and flagged ones boxed.
func (h HeatMap) Chart() Chart {
	keys := []key{colorKey(h.Below, h.color(-h.Limit)), colorKey(h.Above, h.color(h.Limit)), {h.Flag, func(c draw.Canvas, at vg.Point) {
		outlineTile(c, box(at.X-2, at.Y-4.5, at.X+8, at.Y+3.5))
	}}}

	side, foot := lettering(smallText, text.XRight), lettering(smallText, text.XCenter)
	rows, columns := labels(h.Rows), labels(h.Columns)
	left, below := widest(side, rows)+lineHeight+6, 2*lineHeight
	if width := widest(foot, columns); (width+3)*vg.Length(len(columns)) > narrow-left-12 {
		foot.Rotation, foot.XAlign, below = math.Pi/2, text.XRight, width+lineHeight+8
	}
	const tileHeight = 14
	height := max(tileHeight*vg.Length(len(rows)), lettering(normalText, text.XCenter).Width(h.RowLabel))
	return headed(h.Title, keys, Chart{narrow, height + below + 8, func(c draw.Canvas) {
		area := draw.Crop(c, left, 0, below, 0)
		tiles := draw.Tiles{Rows: len(rows), Cols: len(columns), PadX: 1, PadY: 1}
		for row, name := range rows {
			first := tiles.At(area, 0, row)
			c.FillText(side, vg.Point{X: area.Min.X - 4, Y: first.Center().Y}, name)
			for column, tile := range h.Tiles[row] {
				h.paintTile(tiles.At(area, column, row), tile)
			}
		}
		for column, name := range columns {
			first := tiles.At(area, column, 0)
			c.FillText(foot, vg.Point{X: first.Center().X, Y: area.Min.Y - 6}, name)
		}
		axis := lettering(normalText, text.XCenter)
		c.FillText(axis, vg.Point{X: area.Center().X, Y: c.Min.Y + 5}, label(h.ColumnLabel, 50))
		axis.Rotation = math.Pi / 2
		c.FillText(axis, vg.Point{X: c.Min.X + 5, Y: area.Center().Y}, label(h.RowLabel, 50))
	}})
}

func (h HeatMap) paintTile(c draw.Canvas, tile Tile) {
	if tile == (Tile{}) {
		return
	}
	fill(c, h.color(tile.Value), c.Path())
	if style := lettering(smallText-1, text.XCenter); style.Width(tile.Text)+1 < c.Size().X {
		c.FillText(style, c.Center(), tile.Text)
	}
	if tile.Flagged {
		outlineTile(c, c.Path())
	}
}

func outlineTile(c draw.Canvas, path vg.Path) {
	c.SetLineStyle(stroke(ink, 1.2))
	c.Stroke(path)
}

// color blends from near white towards an end that dark text still shows on.
func (h HeatMap) color(value float64) color.RGBA {
	zero, end := rgb(0xf3f4f6), rgb(0xe8833a)
	if value < 0 {
		end = rgb(0x4a9fd8)
	}
	share := min(1, math.Abs(value)/h.Limit)
	blend := func(from, to uint8) uint8 { return uint8(float64(from) + share*(float64(to)-float64(from))) }
	return color.RGBA{R: blend(zero.R, end.R), G: blend(zero.G, end.G), B: blend(zero.B, end.B), A: 0xff}
}

func labels(names []string) []string {
	short := make([]string, len(names))
	for i, name := range names {
		short[i] = label(name, 24)
	}
	return short
}
