package report

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"schedlab/internal/experiments"
	"schedlab/internal/input"
)

// Tables are laid out along an experiment's axes and these two dimensions.
const (
	bySolver   = "solver"
	byInstance = "instance"
)

// selection is the part of an experiment that a report covers, by ascending indices.
type selection struct {
	instances, solvers []int
	cells              int
}

// selectWhere applies filters. Those on one dimension add up, and those on different ones must all hold.
func selectWhere(e *experiments.Experiment, filters []string) (selection, error) {
	allowed := map[string][]string{}
	for _, filter := range filters {
		dimension, values, err := parseFilter(e, filter)
		if err != nil {
			return selection{}, fmt.Errorf("--where: %w", err)
		}
		allowed[dimension] = append(allowed[dimension], values...)
	}
	passes := func(dimension, value string) bool {
		return allowed[dimension] == nil || slices.Contains(allowed[dimension], value)
	}
	var s selection
	for solver := range e.Solvers {
		if passes(bySolver, e.Solvers[solver].Label) {
			s.solvers = append(s.solvers, solver)
		}
	}
	for _, cell := range e.Cells {
		if slices.EqualFunc(e.Axes, cell.Values, passes) {
			s.cells++
			for i := range cell.Size {
				s.instances = append(s.instances, cell.First+i)
			}
		}
	}
	if s.cells == 0 {
		return s, errors.New("--where: no cell passes all the filters")
	}
	return s, nil
}

func parseFilter(e *experiments.Experiment, filter string) (dimension string, values []string, err error) {
	dimension, list, ok := strings.Cut(filter, "=")
	if !ok {
		return "", nil, fmt.Errorf("%s is not a filter; write one as AXIS=VALUE,VALUE or solver=NAME", input.Quote(filter))
	}
	var valid []string
	dimension = strings.TrimSpace(dimension)
	switch axis := slices.Index(e.Axes, dimension); {
	case axis >= 0:
		seen := map[string]bool{}
		for _, cell := range e.Cells {
			if value := cell.Values[axis]; !seen[value] {
				seen[value], valid = true, append(valid, value)
			}
		}
	case dimension == bySolver:
		for _, solver := range e.Solvers {
			valid = append(valid, solver.Label)
		}
	default:
		return "", nil, input.Unknown("axis", dimension, slices.Concat(e.Axes, []string{bySolver}))
	}
	if slices.Contains(valid, list) { // a name may hold a comma
		return dimension, []string{list}, nil
	}
	for value := range strings.SplitSeq(list, ",") {
		if value = strings.TrimSpace(value); !slices.Contains(valid, value) {
			return "", nil, input.Unknown(dimension, value, valid)
		}
		values = append(values, value)
	}
	return dimension, values, nil
}

// group is the instances that share a value on each of some dimensions.
type group struct {
	values    []string
	instances []int
}

// key tells apart the groups of one partition.
func (g group) key() string { return strings.Join(g.values, "\x00") }

// name spells a group as "m=2 n=50".
func (g group) name(dimensions []string) string {
	pairs := make([]string, len(dimensions))
	for i, dimension := range dimensions {
		pairs[i] = dimension + "=" + g.values[i]
	}
	return strings.Join(pairs, " ")
}

// partition groups instances by axes or byInstance, the last varying fastest.
func (r *Report) partition(instances []int, dimensions ...string) []group {
	groups := []group{{instances: instances}}
	for _, dimension := range dimensions {
		var finer []group
		for _, coarse := range groups {
			finer = append(finer, r.divide(coarse, dimension)...)
		}
		groups = finer
	}
	return groups
}

func (r *Report) divide(whole group, dimension string) []group {
	var parts []group
	axis, places := slices.Index(r.e.Axes, dimension), map[string]int{}
	for _, instance := range whole.instances {
		var value string
		if dimension == byInstance {
			value = r.e.Instances[instance].Name()
		} else {
			value = r.e.Cells[r.e.Instances[instance].Cell].Values[axis]
		}
		place, ok := places[value]
		if !ok {
			place, places[value] = len(parts), len(parts)
			parts = append(parts, group{values: slices.Concat(whole.values, []string{value})})
		}
		parts[place].instances = append(parts[place].instances, instance)
	}
	return parts
}

// varyingAxes lists the axes that take several values in the selection.
func (r *Report) varyingAxes() []string {
	var varying []string
	first := r.e.Cells[r.e.Instances[r.instances[0]].Cell]
	for a, axis := range r.e.Axes {
		differs := func(instance int) bool { return r.e.Cells[r.e.Instances[instance].Cell].Values[a] != first.Values[a] }
		if slices.ContainsFunc(r.instances, differs) {
			varying = append(varying, axis)
		}
	}
	return varying
}
