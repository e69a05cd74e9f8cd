package chart

import (
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Ranks is a critical-difference diagram: names hang from an axis of mean
// ranks, and a bar joins each group whose ranks do not differ significantly.
//
// Source: Demšar, Statistical comparisons of classifiers over multiple data sets (2006).
type Ranks struct {
	Names     []string  // two or more, in order of rank
	MeanRanks []float64 // ascending
	Critical  float64   // the least gap that is significant
}

// groups lists the first and last member of each maximal group of two or more.
func (r Ranks) groups() [][2]int {
	var groups [][2]int
	last := 0
	for first, rank := range r.MeanRanks {
		reached := last
		for last+1 < len(r.MeanRanks) && r.MeanRanks[last+1]-rank < r.Critical {
			last++
		}
		if last > max(first, reached) {
			groups = append(groups, [2]int{first, last})
		}
	}
	return groups
}

// Chart lays the diagram out, with the better half of the names on the left.
func (r Ranks) Chart() Chart {
	const axisDepth, groupHeight = 44, 6
	names := make([]string, len(r.Names))
	for i, name := range r.Names {
		names[i] = fmt.Sprintf("%s (%.2f)", label(name, 36), r.MeanRanks[i])
	}
	groups, half := r.groups(), (len(names)+1)/2
	margin, width := widest(lettering(normalText, text.XLeft), names)+14, narrow
	if margin > narrow/4 || len(names) > MaxSeries {
		width = wide
	}
	namesDepth := axisDepth + groupHeight*vg.Length(len(groups)) + lineHeight + 2
	return Chart{width, namesDepth + lineHeight*vg.Length(half) + 4, func(c draw.Canvas) {
		left, right, axis := c.Min.X+margin, c.Max.X-margin, c.Max.Y-axisDepth
		worst := math.Ceil(max(float64(len(names)), r.MeanRanks[len(names)-1]))
		toX := func(rank float64) vg.Length { return left + (right-left)*vg.Length((min(rank, worst)-1)/(worst-1)) }

		c.FillText(lettering(smallText, text.XLeft), vg.Point{X: left, Y: axis + 37}, fmt.Sprintf("critical difference %.3g", r.Critical))
		c.StrokeLine2(stroke(vermilion, 2), left, axis+28, toX(1+r.Critical), axis+28)
		c.StrokeLine2(stroke(ink, 0.8), left, axis, right, axis)
		for rank := 1; rank <= int(worst); rank += 1 + int(worst)/20 {
			x := toX(float64(rank))
			c.StrokeLine2(stroke(ink, 0.8), x, axis, x, axis+4)
			c.FillText(lettering(smallText, text.XCenter), vg.Point{X: x, Y: axis + 11}, strconv.Itoa(rank))
		}
		for i, name := range names {
			row, end, gap, align := i, left-8, vg.Length(-3), text.XRight
			if i >= half {
				row, end, gap, align = len(names)-1-i, right+8, 3, text.XLeft
			}
			x, y := toX(r.MeanRanks[i]), c.Max.Y-namesDepth-lineHeight*vg.Length(row)
			c.StrokeLines(stroke(grey, 0.8), []vg.Point{{X: x, Y: axis}, {X: x, Y: y}, {X: end, Y: y}})
			c.FillText(lettering(normalText, align), vg.Point{X: end + gap, Y: y}, name)
		}
		for i, group := range groups {
			y := axis - groupHeight*vg.Length(i+1)
			c.StrokeLine2(stroke(blue, 2.5), toX(r.MeanRanks[group[0]])-2, y, toX(r.MeanRanks[group[1]])+2, y)
		}
	}}
}
