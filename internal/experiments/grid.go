package experiments

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"schedlab/internal/catalog"
	"schedlab/internal/input"
	"schedlab/internal/params"
	"schedlab/internal/problems"
	"schedlab/internal/seeds"
)

// axis is a key of a grid, or a parameter of a solver, with the values it takes.
type axis struct {
	name   string
	values []string
}

// readAxes checks a table against the specs, and returns its keys in their order.
func readAxes(table input.Table, specs params.Specs, kind string) []axis {
	for _, key := range table.Keys() {
		if !slices.Contains(specs.Names(), key) {
			table.Fail(key, input.Unknown(kind, key, specs.Names()))
		}
	}
	var axes []axis
	for _, spec := range specs {
		if !table.Has(spec.Name) {
			continue
		}
		read := table.Strings
		if spec.Kind == params.Interval {
			read = table.Intervals
		}
		values := read(spec.Name)
		for i := range values {
			var err error
			values[i], err = spec.Parse(values[i])
			table.Fail(spec.Name, err)
		}
		axes = append(axes, newAxis(table, spec.Name, values))
	}
	return axes
}

func newAxis(table input.Table, name string, values []string) axis {
	seen := map[string]bool{}
	for _, value := range values {
		if seen[value] {
			table.Fail(name, fmt.Errorf("%s is listed twice", input.Quote(value)))
		}
		seen[value] = true
	}
	return axis{name, values}
}

// size counts the combinations of the axes' values, without overflow.
func size(axes []axis) float64 {
	product := 1.0
	for _, a := range axes {
		product *= float64(len(a.values))
	}
	return product
}

// combinations yields each choice of a value an axis, the last axis varying fastest.
func combinations(axes []axis) iter.Seq[params.Values] {
	return func(yield func(params.Values) bool) {
		for number := range int(size(axes)) {
			chosen := make(params.Values, len(axes))
			for _, a := range slices.Backward(axes) {
				chosen[a.name] = a.values[number%len(a.values)]
				number /= len(a.values)
			}
			if !yield(chosen) {
				return
			}
		}
	}
}

func (e *Experiment) readGrid(table input.Table, known catalog.Catalog) {
	generator, err := known.Generator(e.Problem.Name, table.String("generator", ""))
	table.Fail("generator", err)
	seed := table.Int("seed", math.MinInt64, math.MaxInt64, 1)
	perCell := int(table.Int("instances", 1, MaxRuns, 10))
	grid := table.Table("grid")
	axes := readAxes(grid, generator.Axes, "axis")
	if cells := size(axes); cells > maxCells {
		grid.Fail("", fmt.Errorf("%.0f cells; the limit is %d", cells, maxCells))
	} else if total := cells * float64(perCell); total > MaxRuns {
		table.Fail("instances", fmt.Errorf("%.0f instances in all; the limit is %d runs", total, MaxRuns))
	}
	if table.Err() != nil {
		return
	}

	for _, a := range axes {
		e.Axes = append(e.Axes, a.name)
	}
	e.Instances = make([]Instance, 0, int(size(axes))*perCell)
	for chosen := range combinations(axes) {
		source, err := generatedSource(generator, chosen, seed)
		if err != nil {
			grid.Fail("", err)
			return
		}
		cell := Cell{First: len(e.Instances), Size: perCell}
		for _, name := range e.Axes {
			cell.Values = append(cell.Values, chosen[name])
		}
		for number := range perCell {
			e.Instances = append(e.Instances, Instance{source, number, len(e.Cells)})
		}
		e.Cells = append(e.Cells, cell)
	}
}

func generatedSource(generator problems.Generator, chosen params.Values, seed int64) (*Source, error) {
	cell, err := generator.Axes.Resolve(chosen)
	if err == nil {
		cell, err = generator.Normalise(cell)
	}
	if err != nil {
		return nil, err
	}
	// Leaving defaults out keeps a cell's instances when a generator gains an axis.
	stated := withoutDefaults(cell, generator.Axes)
	var parts []string
	for _, spec := range generator.Axes {
		if value, ok := stated[spec.Name]; ok && spec.Kind == params.Choice {
			parts = append(parts, spec.Name+"-"+value)
		} else if ok {
			parts = append(parts, spec.Name+value)
		}
	}
	key := fmt.Sprintf("%s/%s %s seed=%d", generator.Problem, generator.Name, stated, seed)
	return &Source{
		Key: key, Name: strings.Join(parts, "_"), Generated: true, content: key, axes: generator.Axes,
		make: func(number int) (problems.Instance, error) {
			return generator.Generate(cell, seeds.Stream(seeds.Hash(key, int64(number)))), nil
		},
	}, nil
}

func withoutDefaults(values params.Values, specs params.Specs) params.Values {
	stated := params.Values{}
	for _, spec := range specs {
		if value, ok := values[spec.Name]; ok && value != spec.Default {
			stated[spec.Name] = value
		}
	}
	return stated
}
