package scheduling

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"schedlab/internal/input"
)

// isComment reports whether a line of a DIMACS or p_cmax file is a comment.
func isComment(line string) bool { return line[0] == 'c' || line[0] == 'C' || line[0] == '#' }

// problemLine returns the number and the lower-case words of the first line that
// is not a comment. It cuts the line short, since it may be in any format.
func problemLine(f input.File) (number int, words []string) {
	const longest = 200
	for number, line := range f.Lines() {
		if !isComment(line) {
			return number, strings.Fields(strings.ToLower(line[:min(len(line), longest)]))
		}
	}
	return 0, nil
}

// isDIMACS also claims a file that opens with an edge, to say what it lacks.
func isDIMACS(f input.File) bool {
	_, words := problemLine(f)
	return len(words) > 1 && words[0] == "p" || len(words) == 3 && words[0] == "e"
}

// readDIMACS parses "p edge VERTICES EDGES" and then "e U V" lines, as the conflict
// graph of unit jobs with a machine each. It ignores loops and repeated edges.
func readDIMACS(f input.File) (*Instance, error) {
	header, words := problemLine(f)
	if len(words) != 4 || words[0] != "p" || !slices.Contains([]string{"edge", "edges", "col"}, words[1]) {
		return nil, f.Errorf(header, `expected "p edge VERTICES EDGES" or "p p_cmax JOBS MACHINES"`)
	}
	vertices, err := input.Int(words[2], 1, MaxGraphJobs)
	if err != nil {
		return nil, f.Errorf(header, "the number of vertices: %w", err)
	}
	announced, err := input.Int(words[3], 0, MaxGraphJobs*MaxGraphJobs)
	if err != nil {
		return nil, f.Errorf(header, "the number of edges: %w", err)
	}

	in := &Instance{Machines: int(vertices), Jobs: make([]Job, vertices), Conflicts: NewGraph(int(vertices))}
	for j := range in.Jobs {
		in.Jobs[j] = Job{Name: strconv.Itoa(j + 1), Prep: 1}
	}
	var listed int64
	for number, line := range f.Lines() {
		if number <= header || isComment(line) {
			continue
		}
		ends, err := parseEdge(line, vertices)
		if err != nil {
			return nil, f.Errorf(number, "%w", err)
		}
		in.Conflicts.Join(ends[0], ends[1])
		listed++
	}
	// A header may count both directions of edges that are listed once.
	if listed < announced && 2*listed != announced {
		return nil, f.Errorf(header, "%d edges are announced, but %d follow; is the file cut short?", announced, listed)
	}
	return in, nil
}

// parseEdge returns the jobs that an "e U V" line joins.
func parseEdge(line string, vertices int64) (ends [2]int, err error) {
	words := strings.Fields(line)
	if len(words) != 3 || !strings.EqualFold(words[0], "e") {
		return ends, fmt.Errorf(`expected an edge, "e U V", not %s`, input.Quote(line))
	}
	for i, word := range words[1:] {
		vertex, err := input.Int(word, 1, vertices)
		if err != nil {
			return ends, fmt.Errorf("vertex: %w", err)
		}
		ends[i] = int(vertex) - 1
	}
	return ends, nil
}
