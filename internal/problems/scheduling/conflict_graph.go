package scheduling

import "fmt"

// RequireGraph returns an error unless ConflictGraph would take at most about a tenth of a second.
func (in *Instance) RequireGraph() error {
	const mostSteps = 100_000_000
	if len(in.Jobs) > MaxGraphJobs {
		return fmt.Errorf("a conflict graph has at most %d jobs, not %d", MaxGraphJobs, len(in.Jobs))
	}
	needs := 0
	for j := range in.Jobs {
		needs += len(in.Jobs[j].Resources)
	}
	if most := mostSteps / (len(in.Jobs)/64 + 1); needs > most {
		return fmt.Errorf("a conflict graph of %d jobs allows %d needs of resources, not %d", len(in.Jobs), most, needs)
	}
	return nil
}

// ConflictGraph joins the jobs that share a resource or an edge. The instance
// has at most MaxGraphJobs jobs, and the result, which may be its own graph, is
// not to be changed. Each need of a resource takes at most jobs/64 steps.
func (in *Instance) ConflictGraph() *Graph {
	if in.Conflicts != nil && len(in.Resources) == 0 {
		return in.Conflicts
	}
	graph := NewGraph(len(in.Jobs))
	if in.Conflicts != nil {
		copy(graph.rows, in.Conflicts.rows)
	}
	users := make([][]int32, len(in.Resources))
	for j := range in.Jobs {
		for _, r := range in.Jobs[j].Resources {
			users[r] = append(users[r], int32(j))
		}
	}
	set := make([]uint64, graph.words)
	for _, jobs := range users {
		for _, j := range jobs {
			set[j/64] |= 1 << (j % 64)
		}
		for _, j := range jobs {
			row := graph.Row(int(j))
			for w, word := range set {
				row[w] |= word
			}
			row[j/64] &^= 1 << (j % 64)
		}
		for _, j := range jobs {
			set[j/64] = 0
		}
	}
	return graph
}
