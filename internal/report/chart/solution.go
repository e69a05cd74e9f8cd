package chart

import (
	"fmt"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"schedlab/internal/problems"
)

// Solution draws a solution: lanes as a Gantt chart, or points as a scatter
// plot for each pair of their axes. The title may be empty.
func Solution(title string, drawing problems.Drawing) Chart {
	if len(drawing.Axes) >= 2 {
		return scatter(title, drawing.Axes, drawing.Points)
	}
	return gantt(title, drawing.Lanes)
}

// Beyond these limits a scatter plot leaves axes out, and merges close points.
const (
	maxScatterAxes   = 5
	maxScatterPoints = 1000
)

func scatter(title string, axes []string, points [][]float64) Chart {
	if len(axes) > maxScatterAxes {
		title = fmt.Sprintf("%s (the first %d of %d axes)", title, maxScatterAxes, len(axes))
		axes = axes[:maxScatterAxes]
	}
	var panels []*plot.Plot
	for x := range axes {
		for y := x + 1; y < len(axes); y++ {
			panels = append(panels, projection(axes, points, x, y))
		}
	}
	tiles, width := draw.Tiles{Cols: 1, Rows: 1}, narrow
	if len(panels) > 1 {
		tiles, width = draw.Tiles{Cols: 3, Rows: (len(panels) + 2) / 3, PadX: 14, PadY: 10}, wide
	}
	return headed(title, nil, Chart{width, vg.Length(tiles.Rows) * plotHeight, func(c draw.Canvas) {
		for i, panel := range panels {
			panel.Draw(tiles.At(c, i%tiles.Cols, i/tiles.Cols))
		}
	}})
}

func projection(axes []string, points [][]float64, x, y int) *plot.Plot {
	p := newPlot(axes[x], axes[y])
	for _, point := range points {
		cover(&p.X, point[x])
		cover(&p.Y, point[y])
	}
	open(&p.X)
	open(&p.Y)
	p.Add(verticalGrid(), painter(func(c draw.Canvas, p *plot.Plot) {
		toX, toY := p.Transforms(&c)
		const pixel = 2
		covered := map[[2]int]bool{}
		var crowd vg.Path
		for _, point := range points {
			at := vg.Point{X: toX(point[x]), Y: toY(point[y])}
			if len(points) <= maxScatterPoints {
				c.DrawGlyphNoClip(draw.GlyphStyle{Color: blue, Radius: 1.8, Shape: draw.CircleGlyph{}}, at)
			} else if spot := [2]int{int(at.X / pixel), int(at.Y / pixel)}; !covered[spot] {
				covered[spot] = true
				left, bottom := vg.Length(spot[0]*pixel), vg.Length(spot[1]*pixel)
				crowd = append(crowd, box(left, bottom, left+pixel, bottom+pixel)...)
			}
		}
		fill(c, blue, crowd)
	}))
	return p
}
