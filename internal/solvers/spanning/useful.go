package spanning

import "slices"

// usefulEdges leaves out each edge whose ends are joined by earlier edges that
// cost no more in any objective: one of those can replace it in any tree.
func (s *search) usefulEdges() []int32 {
	work := 1 << 26 // on a huge graph, the remaining edges are kept untested
	var useful []int32
	var spanning []vector // costs below which the edges span the graph
	sorted := s.weigh(s.allEdges(), s.evenWeights())
	slices.SortFunc(sorted, byWeight)
	for _, next := range sorted {
		edge := s.edges[next.edge]
		if work > 0 && !s.stopped() {
			work -= len(spanning)
			if slices.ContainsFunc(spanning, func(cost vector) bool { return atMost(cost, edge.Cost) }) {
				continue
			}
			work -= len(useful) + s.vertices
			s.parts.reset()
			parts := s.vertices
			for _, e := range useful {
				if other := s.edges[e]; atMost(other.Cost, edge.Cost) && s.parts.join(other.Link) {
					parts--
				}
			}
			if parts == 1 {
				spanning = append(spanning, edge.Cost)
			}
			if s.parts.joined(edge.Link) {
				continue
			}
		}
		useful = append(useful, next.edge)
	}
	return useful
}
