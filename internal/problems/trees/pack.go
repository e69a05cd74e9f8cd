package trees

import (
	"fmt"

	"schedlab/internal/pack"
	"schedlab/internal/problems"
)

// Pack returns the stored form of the instance.
func (in *Instance) Pack() []byte {
	var w pack.Writer
	w.Count(in.Vertices)
	w.Count(len(in.Edges))
	for _, edge := range in.Edges {
		packLink(&w, edge.Link)
		packCost(&w, edge.Cost)
	}
	return w
}

// Unpack reverses Instance.Pack.
func Unpack(data []byte) (problems.Instance, error) {
	r := pack.NewReader(data)
	vertices := max(1, r.Index(MaxVertices+1))
	edges := make([]Edge, r.Count())
	for i := range edges {
		edges[i] = Edge{Link: unpackLink(r), Cost: unpackCost(r)}
	}
	if err := r.Close(); err != nil {
		return nil, err
	}
	for _, edge := range edges {
		if err := checkEdge(edge, edges[0], vertices); err != nil {
			return nil, fmt.Errorf("the stored data is damaged: %w", err)
		}
	}
	in, err := New(vertices, edges)
	if err != nil {
		return nil, fmt.Errorf("the stored data is damaged: %w", err)
	}
	return in, nil
}

// Pack returns the stored form of the front.
func (f Front) Pack() []byte {
	var w pack.Writer
	complete := 0
	if f.Complete {
		complete = 1
	}
	w.Count(complete)
	w.Count(len(f.Trees))
	for _, tree := range f.Trees {
		packCost(&w, tree.Cost)
		w.Count(len(tree.Links))
		for _, link := range tree.Links {
			packLink(&w, link)
		}
	}
	return w
}

// UnpackSolution reverses Front.Pack.
func (in *Instance) UnpackSolution(data []byte) (problems.Solution, error) {
	r := pack.NewReader(data)
	front := Front{Complete: r.Index(2) == 1, Trees: make([]Tree, r.Count())}
	for t := range front.Trees {
		tree := Tree{Cost: unpackCost(r), Links: make([]Link, r.Count())}
		for i := range tree.Links {
			tree.Links[i] = unpackLink(r)
		}
		front.Trees[t] = tree
	}
	return front, r.Close()
}

func packLink(w *pack.Writer, link Link) {
	w.Int(int64(link[0]))
	w.Int(int64(link[1]))
}

func unpackLink(r *pack.Reader) Link {
	return Link{int32(r.Index(MaxVertices)), int32(r.Index(MaxVertices))}
}

func packCost(w *pack.Writer, cost []int64) {
	w.Count(len(cost))
	for _, c := range cost {
		w.Int(c)
	}
}

func unpackCost(r *pack.Reader) []int64 {
	cost := make([]int64, r.Count())
	for k := range cost {
		cost[k] = r.Int()
	}
	return cost
}
