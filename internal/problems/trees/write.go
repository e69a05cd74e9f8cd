package trees

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"schedlab/internal/input"
	"schedlab/internal/problems"
)

// WriteJSON writes the instance, an edge a line.
func (in *Instance) WriteJSON(out io.Writer) error {
	w := bufio.NewWriter(out)
	fmt.Fprintf(w, `{"vertices": %d, "edges": [`, in.Vertices)
	separator := "\n"
	for _, edge := range in.Edges {
		fmt.Fprintf(w, `%s  {"ends": %v, "cost": [%s]}`, separator, edge.Link, appendCost(nil, edge.Cost))
		separator = ",\n"
	}
	fmt.Fprint(w, "\n]}\n")
	return w.Flush()
}

// WriteSolutionJSON writes a front, a tree a line.
func (in *Instance) WriteSolutionJSON(out io.Writer, checked problems.Checked) error {
	front := checked.Solution.(Front)
	w := bufio.NewWriter(out)
	fmt.Fprintf(w, `{"complete": %t, "front_size": %.0f, "hypervolume": %v, "upper_bound": %v, "ideal": [%s], "reference": [%s], "front": [`,
		front.Complete, checked.Metrics["front_size"], checked.Objective, checked.Bound, appendCost(nil, in.ideal), appendCost(nil, in.reference))
	separator := "\n"
	for _, tree := range front.Trees {
		fmt.Fprintf(w, "%s%s", separator, appendTreeJSON(nil, tree))
		separator = ",\n"
	}
	fmt.Fprint(w, "\n]}\n")
	return w.Flush()
}

func appendTreeJSON(text []byte, tree Tree) []byte {
	text = append(appendCost(append(text, `  {"cost": [`...), tree.Cost), `], "edges": [`...)
	for i, link := range tree.Links {
		if i > 0 {
			text = append(text, ',')
		}
		text = append(appendLink(append(text, '['), link, ','), ']')
	}
	return append(text, "]}"...)
}

// MaxTrees returns the most trees that a solver should hold: as many as surely
// fit in a solution file that can be read back.
func (in *Instance) MaxTrees() int {
	const heading = 4096
	longest := Tree{Links: make([]Link, in.Vertices-1)}
	for i := range longest.Links {
		longest.Links[i] = Link{int32(in.Vertices - 1), int32(in.Vertices - 1)}
	}
	for k := range in.Objectives {
		longest.Cost = append(longest.Cost, min(in.ideal[k], -in.reference[k]))
	}
	return (input.MaxBytes - heading) / len(appendTreeJSON([]byte(",\n"), longest))
}

// WriteSolutionText writes a front, a tree a line.
func (in *Instance) WriteSolutionText(out io.Writer, checked problems.Checked) error {
	front := checked.Solution.(Front)
	w := bufio.NewWriter(out)
	if front.Complete {
		fmt.Fprintln(w, "The front is complete.")
	} else {
		fmt.Fprintln(w, "The front is incomplete: trees may be missing, and missing trees may dominate these.")
	}
	width := len("cost")
	for _, tree := range front.Trees {
		width = max(width, len(FormatCost(tree.Cost)))
	}
	fmt.Fprintf(w, "%-*s  edges\n", width, "cost")
	for _, tree := range front.Trees {
		var line []byte
		for _, link := range tree.Links {
			line = appendLink(append(line, ' '), link, '-')
		}
		fmt.Fprintf(w, "%-*s %s\n", width, FormatCost(tree.Cost), line)
	}
	return w.Flush()
}

// Draw lays out a point for each tree's cost.
func (in *Instance) Draw(solution problems.Solution) problems.Drawing {
	var drawing problems.Drawing
	for k := range in.Objectives {
		drawing.Axes = append(drawing.Axes, "cost "+strconv.Itoa(k+1))
	}
	for _, tree := range solution.(Front).Trees {
		point := make([]float64, len(tree.Cost))
		for k, c := range tree.Cost {
			point[k] = float64(c)
		}
		drawing.Points = append(drawing.Points, point)
	}
	return drawing
}

// FormatCost spells a cost as "(5, 9, 7)".
func FormatCost(cost []int64) string { return "(" + string(appendCost(nil, cost)) + ")" }

func appendCost(text []byte, cost []int64) []byte {
	for k, c := range cost {
		if k > 0 {
			text = append(text, ", "...)
		}
		text = strconv.AppendInt(text, c, 10)
	}
	return text
}

func appendLink(text []byte, link Link, between byte) []byte {
	text = append(strconv.AppendInt(text, int64(link[0]), 10), between)
	return strconv.AppendInt(text, int64(link[1]), 10)
}
