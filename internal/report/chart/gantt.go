package chart

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"schedlab/internal/problems"
)

const (
	laneHeight = 19
	maxLanes   = 64  // of more, the first and the last ones are shown
	maxBars    = 250 // a fuller lane is drawn as this many slices of time
)

// gantt draws lanes from the top down, with a colour for each kind of bar.
func gantt(title string, lanes []problems.Lane) Chart {
	p := newPlot("time", "")
	cover(&p.X, 0)
	seen := map[string]bool{}
	for _, lane := range lanes {
		for _, bar := range lane.Bars {
			cover(&p.X, bar.From, bar.To)
			seen[bar.Kind] = true
		}
	}
	open(&p.X)
	kinds := slices.Sorted(maps.Keys(seen))
	var keys []key
	for i, kind := range kinds {
		keys = append(keys, colorKey(kind, fillColors[i%len(fillColors)]))
	}

	lanes = elide(lanes)
	var names plot.ConstantTicks
	for i, lane := range lanes {
		names = append(names, plot.Tick{Value: -float64(i), Label: label(lane.Name, 28) + " "})
		if len(lane.Bars) > maxBars {
			p.X.Label.Text = "time (a crowded lane shows each kind's share of each slice of time)"
		}
	}
	p.Y.Min, p.Y.Max = 0.5-float64(max(1, len(lanes))), 0.5
	p.Y.Tick.Marker, p.Y.Tick.Length, p.Y.Width, p.Y.Padding = names, 0, 0, 2
	p.Add(verticalGrid(), painter(func(c draw.Canvas, p *plot.Plot) {
		toX, toY := p.Transforms(&c)
		for i, lane := range lanes {
			row := ganttRow{c, kinds, toX, toY(-float64(i) - 0.4), toY(-float64(i) + 0.4)}
			if len(lane.Bars) > maxBars {
				row.paintShares(lane.Bars, p.X.Min, p.X.Max)
			} else {
				row.paintBars(lane.Bars)
			}
		}
	}))
	return headed(title, keys, Chart{wide, 44 + laneHeight*vg.Length(max(1, len(lanes))), p.Draw})
}

// elide replaces the middle of a long list of lanes with a count of them.
func elide(lanes []problems.Lane) []problems.Lane {
	if len(lanes) <= maxLanes {
		return lanes
	}
	const last = maxLanes / 3
	const first = maxLanes - last - 1
	gap := problems.Lane{Name: fmt.Sprintf("(%d more)", len(lanes)-first-last)}
	return slices.Concat(lanes[:first], []problems.Lane{gap}, lanes[len(lanes)-last:])
}

// ganttRow is where one lane is drawn.
type ganttRow struct {
	canvas      draw.Canvas
	kinds       []string
	toX         func(float64) vg.Length
	bottom, top vg.Length
}

func (r ganttRow) paintBars(bars []problems.Bar) {
	paths := make([]vg.Path, len(r.kinds))
	for _, bar := range bars {
		left, right := r.toX(bar.From), r.toX(bar.To)
		// A gap parts neighbours of one kind, and the shortest bar still shows.
		right = max(left+0.3, right-min(0.6, (right-left)/5))
		kind := slices.Index(r.kinds, bar.Kind)
		paths[kind] = append(paths[kind], box(left, r.bottom, right, r.top)...)
	}
	r.fillKinds(paths)
	style := lettering(smallText, text.XCenter)
	for _, bar := range bars {
		left, right := r.toX(bar.From), r.toX(bar.To)
		if name := label(bar.Label, 24); style.Width(name)+3 < right-left {
			r.canvas.FillText(style, vg.Point{X: (left + right) / 2, Y: (r.bottom + r.top) / 2}, name)
		}
	}
}

// paintShares stacks the time that each kind takes of each slice, so that idle
// time still shows when single bars are too thin to see.
func (r ganttRow) paintShares(bars []problems.Bar, start, end float64) {
	slice := (end - start) / maxBars
	shares := make([][maxBars]float64, len(r.kinds))
	for _, bar := range bars {
		from, to := (bar.From-start)/slice, (bar.To-start)/slice
		share := &shares[slices.Index(r.kinds, bar.Kind)]
		for i := math.Floor(from); i < min(to, maxBars); i++ {
			share[int(i)] += min(to, i+1) - max(from, i)
		}
	}
	paths := make([]vg.Path, len(r.kinds))
	for i := range maxBars {
		left, right := r.toX(start+float64(i)*slice), r.toX(start+float64(i+1)*slice)
		bottom := r.bottom
		for kind := range r.kinds {
			if top := min(r.top, bottom+vg.Length(shares[kind][i])*(r.top-r.bottom)); top > bottom {
				paths[kind] = append(paths[kind], box(left, bottom, right, top)...)
				bottom = top
			}
		}
	}
	r.fillKinds(paths)
}

func (r ganttRow) fillKinds(paths []vg.Path) {
	for kind, path := range paths {
		fill(r.canvas, fillColors[kind%len(fillColors)], path)
	}
}
