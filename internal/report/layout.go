package report

import (
	"fmt"
	"slices"

	"schedlab/internal/input"
)

// layout is the shape of a table of results.
type layout struct {
	rows, columns []string // dimensions other than the solver
	solverRows    bool     // solvers go down the side, not across the top
	measures      []measure
}

func (l layout) dimensions() []string { return slices.Concat(l.rows, l.columns) }

// maxSolversAcross is the most solvers that go across the top unless the user asks for it.
const maxSolversAcross = 8

func (r *Report) chooseLayout() (layout, error) {
	placed, err := r.placements()
	if err != nil {
		return layout{}, err
	}
	o := r.options
	l := layout{solverRows: placed[bySolver] == "--rows" || placed[bySolver] == "" && len(r.solvers) > maxSolversAcross}
	l.rows = slices.DeleteFunc(slices.Clone(o.Rows), func(name string) bool { return name == bySolver })
	if len(o.Rows) == 0 {
		l.rows = slices.DeleteFunc(slices.Clone(r.e.Axes), func(axis string) bool { return placed[axis] != "" })
	}
	for _, name := range o.Columns {
		if slices.Contains(r.e.Axes, name) {
			l.columns = append(l.columns, name)
		} else {
			l.measures = append(l.measures, r.measuresNamed(name)...)
		}
	}
	if l.measures == nil {
		l.measures = r.defaultMeasures()
	}
	if len(placed) == 0 && r.lastAxisFitsAcross(l) {
		last := len(l.rows) - 1
		l.rows, l.columns = l.rows[:last], l.rows[last:]
	}
	return l, nil
}

// placements checks the names in the options, and returns the flag that gave each.
func (r *Report) placements() (map[string]string, error) {
	var measureNames []string
	for _, m := range r.allMeasures() {
		measureNames = append(measureNames, m.name)
	}
	placed := map[string]string{}
	for _, choice := range []struct {
		flag         string
		given, extra []string
	}{
		{"--rows", r.options.Rows, []string{bySolver, byInstance}},
		{"--columns", r.options.Columns, append([]string{bySolver}, measureNames...)},
		{"--pool", r.options.Pool, nil},
	} {
		for _, name := range choice.given {
			if valid := slices.Concat(r.e.Axes, choice.extra); !slices.Contains(valid, name) {
				return nil, fmt.Errorf("%s: %w", choice.flag, input.Unknown("name", name, valid))
			}
			if earlier := placed[name]; earlier != "" {
				return nil, fmt.Errorf("%s: %s is already in %s", choice.flag, name, earlier)
			}
			placed[name] = choice.flag
		}
	}
	return placed, nil
}

// lastAxisFitsAcross reports whether a table of one measure has room for its
// last axis across the top, as papers have it.
func (r *Report) lastAxisFitsAcross(l layout) bool {
	if len(l.measures) != 1 || len(l.rows) < 2 || l.solverRows {
		return false
	}
	values := len(r.partition(r.instances, l.rows[len(l.rows)-1]))
	return values*len(r.solvers) <= 2*maxSolversAcross
}

// defaultMeasures are those that the published table has, or else the usual
// four, with whatever else the results call for.
func (r *Report) defaultMeasures() []measure {
	names := r.printedMeasures()
	if names == nil {
		names = append(r.usualMeasures(), r.scores.metrics...)
	}
	if len(r.scores.metrics) > 0 {
		names = append(names, "objective")
	}
	if r.trouble.Missing > 0 {
		names = append(names, "instances")
	}
	if r.trouble.Failed > 0 {
		names = append(names, "failed")
	}
	return r.measuresNamed(names...)
}

func (r *Report) usualMeasures() []string {
	names := []string{"lb_hits", "dev_max", "dev_mean", "known_hits", "known_gap"}
	if len(r.solvers) > 1 {
		names = append(names, "best")
	}
	return names
}
