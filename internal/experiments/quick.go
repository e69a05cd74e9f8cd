package experiments

import (
	"fmt"
	"slices"

	"schedlab/internal/input"
)

// quickened returns the part of the experiment that a [quick] table keeps. Its
// instances are those of the whole experiment, so their runs are shared.
func (e *Experiment) quickened(table input.Table) *Experiment {
	table.Allow("instances", "repeats", "grid", "time_limit")
	perCell := int(table.Int("instances", 1, MaxRuns, 2))
	quick := *e
	quick.Cells, quick.Instances, quick.Solvers = nil, nil, nil
	quick.Whole, quick.Repeats = e, min(e.Repeats, int(table.Int("repeats", 1, MaxRuns, 1)))

	cells, grid := slices.Clone(e.Cells), table.Table("grid")
	for _, kept := range readAxes(grid, e.Instances[0].Source.axes, "axis") {
		a := slices.Index(e.Axes, kept.name)
		for _, value := range kept.values {
			if a < 0 || !slices.ContainsFunc(e.Cells, func(cell Cell) bool { return cell.Values[a] == value }) {
				grid.Fail(kept.name, fmt.Errorf("%s is not in the experiment's grid", input.Quote(value)))
				return e
			}
		}
		cells = slices.DeleteFunc(cells, func(cell Cell) bool { return !slices.Contains(kept.values, cell.Values[a]) })
	}
	for c, cell := range cells {
		size := min(cell.Size, perCell)
		quick.Cells = append(quick.Cells, Cell{cell.Values, len(quick.Instances), size})
		for _, instance := range e.Instances[cell.First:][:size] {
			instance.Cell = c
			quick.Instances = append(quick.Instances, instance)
		}
	}

	timeLimit := table.Duration("time_limit", 0)
	for _, solver := range e.Solvers {
		if timeLimit > 0 && solver.Limits.Time > timeLimit {
			shortened := *solver
			shortened.Limits.Time = timeLimit
			shortened.identify()
			solver = &shortened
		}
		quick.Solvers = append(quick.Solvers, solver)
	}
	return &quick
}
