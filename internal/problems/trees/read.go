package trees

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"schedlab/internal/input"
	"schedlab/internal/problems"
)

var (
	instanceKeys = input.Keys{Required: []string{"vertices", "edges"}, Optional: []string{"name"}}
	edgeKeys     = input.Keys{Required: []string{"ends", "cost"}}
	// Solvers may print whatever else they like. That includes "complete", which
	// is a claim that cannot be checked.
	solutionKeys = input.Keys{Required: []string{"front"}, SkipOthers: true}
	treeKeys     = input.Keys{Required: []string{"cost", "edges"}, SkipOthers: true}
)

// Read parses an instance, given as JSON or as an edge list.
func Read(f input.File, options problems.ReadOptions) (problems.Instance, error) {
	if options.Machines != 0 {
		return nil, f.Errorf(0, "a spanning tree instance has no machines")
	}
	read := readEdgeList
	if f.IsJSON() {
		read = readJSON
	}
	vertices, edges, err := read(f)
	if err != nil {
		return nil, err
	}
	in, err := New(vertices, edges)
	if err != nil {
		return nil, f.Errorf(0, "%w", err)
	}
	return in, nil
}

// readEdgeList reads the number of vertices, then "u v cost cost…" for each
// edge. A line "0" ends the edges; the front that may follow is not read.
func readEdgeList(f input.File) (vertices int, edges []Edge, err error) {
	for number, line := range f.Lines() {
		line, _, _ = strings.Cut(line, "#")
		switch fields := strings.Fields(line); {
		case len(fields) == 0:
		case vertices == 0:
			count, err := input.Int(strings.Join(fields, " "), 1, MaxVertices)
			if err != nil {
				return 0, nil, f.Errorf(number, "expected JSON, or the number of vertices alone on the first line: %w", err)
			}
			vertices = int(count)
		case len(fields) == 1 && fields[0] == "0":
			return vertices, edges, nil
		case len(edges) == MaxEdges:
			return 0, nil, f.Errorf(number, "more edges than the limit of %d", MaxEdges)
		default:
			edge, err := parseEdge(fields)
			if err == nil {
				edges = append(edges, edge)
				err = checkEdge(edge, edges[0], vertices)
			}
			if err != nil {
				return 0, nil, f.Errorf(number, "%w", err)
			}
		}
	}
	if vertices == 0 {
		return 0, nil, f.Errorf(0, "the file is empty")
	}
	return vertices, edges, nil
}

func parseEdge(fields []string) (Edge, error) {
	var edge Edge
	if len(fields) < len(edge.Link) {
		return Edge{}, fmt.Errorf("expected an edge, as two vertices and their costs separated by spaces; found %s", input.Quote(fields[0]))
	}
	for i := range edge.Link {
		vertex, err := input.Int(fields[i], 0, MaxVertices)
		if err != nil {
			return Edge{}, fmt.Errorf("vertex: %w", err)
		}
		edge.Link[i] = int32(vertex)
	}
	edge.Cost = make([]int64, len(fields)-len(edge.Link))
	for k, field := range fields[len(edge.Link):] {
		var err error
		if edge.Cost[k], err = input.Int(field, -MaxCost, MaxCost); err != nil {
			return Edge{}, fmt.Errorf("cost %d: %w", k+1, err)
		}
	}
	return edge, nil
}

// checkEdge refuses an edge that does not fit the graph or its first edge.
func checkEdge(edge, first Edge, vertices int) error {
	switch last, costs := edge.Link.ordered()[1], len(edge.Cost); {
	case int(last) >= vertices:
		return fmt.Errorf("there is no vertex %d; vertices are numbered 0 to %d", last, vertices-1)
	case costs != len(first.Cost):
		return fmt.Errorf("the first edge has %d costs, but this one has %d", len(first.Cost), costs)
	case costs < MinObjectives || costs > MaxObjectives:
		return fmt.Errorf("an edge has %d to %d costs, not %d", MinObjectives, MaxObjectives, costs)
	}
	return nil
}

func readJSON(f input.File) (vertices int, edges []Edge, err error) {
	doc := input.NewJSON(f)
	doc.Object(instanceKeys, func(key string) {
		switch key {
		case "name":
			_ = doc.String() // a title for people
		case "vertices":
			vertices = int(doc.Int(1, MaxVertices))
		case "edges":
			doc.List(MaxEdges, func(int) { edges = append(edges, readEdge(doc)) })
		}
	})
	if err := doc.Close(); err != nil {
		return 0, nil, err
	}
	for i, edge := range edges {
		if err := checkEdge(edge, edges[0], vertices); err != nil {
			return 0, nil, f.Errorf(0, "edges[%d]: %w", i, err)
		}
	}
	return vertices, edges, nil
}

func readEdge(doc *input.JSON) Edge {
	var edge Edge
	doc.Object(edgeKeys, func(key string) {
		if key == "ends" {
			edge.Link = readLink(doc, 0)
		} else {
			edge.Cost = readCost(doc, MaxCost)
		}
	})
	return edge
}

func readLink(doc *input.JSON, least int64) Link {
	var link Link
	if doc.List(len(link), func(i int) { link[i] = int32(doc.Int(least, math.MaxInt32)) }) != len(link) {
		doc.Fail(errors.New("an edge joins two vertices"))
	}
	return link
}

func readCost(doc *input.JSON, limit int64) []int64 {
	var cost []int64
	doc.List(MaxObjectives, func(int) { cost = append(cost, doc.Int(-limit, limit)) })
	return cost
}

// ReadSolution parses a front. Whether it is feasible is for Check to say.
func (in *Instance) ReadSolution(f input.File) (problems.Answer, error) {
	doc := input.NewJSON(f)
	var front Front
	doc.Object(solutionKeys, func(string) {
		doc.List(math.MaxInt32, func(int) {
			var tree Tree
			doc.Object(treeKeys, func(key string) {
				if key == "cost" {
					tree.Cost = readCost(doc, math.MaxInt64)
				} else {
					doc.List(MaxEdges, func(int) { tree.Links = append(tree.Links, readLink(doc, math.MinInt32)) })
				}
			})
			front.Trees = append(front.Trees, tree)
		})
	})
	return problems.Answer{Solution: front}, doc.Close()
}
