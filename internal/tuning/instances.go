package tuning

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"schedlab/internal/catalog"
	"schedlab/internal/experiments"
	"schedlab/internal/input"
	"schedlab/internal/seeds"
)

// maxInstances limits the training instances, and the runs of a setting in the test.
const maxInstances = 100_000

// readInstances reads the training instances and sets unseen ones apart for the test.
func (p *Plan) readInstances(root input.Table, known catalog.Catalog) {
	if p.Training.ReadInstances(root, known); root.Err() != nil {
		return
	}
	if n := len(p.Training.Instances); n > maxInstances {
		root.Fail("instances", fmt.Errorf("%d training instances; the limit is %d", n, maxInstances))
		return
	}
	p.Test = new(*p.Training)
	p.Test.Name += "-test"
	table := root.Table("test")
	keys := []string{"instances", "repeats", "ablation"}
	switch {
	case table.Has("grid") || table.Has("files"):
		table.Allow(append(keys, "grid", "generator", "seed", "files", "machines")...)
		p.Test.ReadInstances(table, known)
	case root.Has("grid"):
		table.Allow(append(keys, "grid", "files")...)
		p.redraw(table)
	default:
		table.Allow("repeats", "ablation", "grid", "files")
		p.holdOut(root)
	}
	p.Test.Repeats = int(table.Int("repeats", 1, maxInstances, 1))
	p.Ablation = readSwitch(table, "ablation", false)
	if runs := len(p.Test.Instances) * p.Test.Repeats; runs > maxInstances {
		table.Fail("", fmt.Errorf("%d test runs a setting; the limit is %d", runs, maxInstances))
	}
	p.separate(table)
}

// redraw gives the test the cells of the training grid.
func (p *Plan) redraw(table input.Table) {
	cells := p.Training.Cells
	perCell := int(table.Int("instances", 1, int64(maxInstances/len(cells)), int64(cells[0].Size)))
	var instances []experiments.Instance
	for c, cell := range cells {
		for number := range perCell {
			instances = append(instances, experiments.Instance{Source: p.Training.Instances[cell.First].Source, Number: number, Cell: c})
		}
	}
	p.Test = withInstances(p.Test, instances)
}

// holdOut moves a third of the files to the test, whatever the tuning's seed.
// Copies of a file count once.
func (p *Plan) holdOut(root input.Table) {
	var training, test []experiments.Instance
	seen := map[string]bool{}
	for _, i := range shuffleAcrossCells(p.Training, seeds.Stream(0)) {
		instance := p.Training.Instances[i]
		if seen[instance.Source.Content()] {
			continue
		}
		if seen[instance.Source.Content()] = true; len(seen)%3 == 2 {
			test = append(test, instance)
		} else {
			training = append(training, instance)
		}
	}
	if len(test) == 0 {
		root.Fail("files", errors.New("one instance cannot serve both training and the test; add files, or a [test] table with its own"))
	}
	p.Training, p.Test = withInstances(p.Training, training), withInstances(p.Test, test)
}

// separate numbers generated test instances after the training ones, and refuses a file that is in both sets.
func (p *Plan) separate(table input.Table) {
	trained := map[string]experiments.Instance{} // the last of each source
	for _, instance := range p.Training.Instances {
		trained[instance.Source.Content()] = instance
	}
	for i, instance := range p.Test.Instances {
		switch last, shared := trained[instance.Source.Content()]; {
		case !shared:
		case instance.Source.Generated:
			p.Test.Instances[i].Number += last.Number + 1
		default:
			table.Fail("files", fmt.Errorf("%s is the training instance %s; the test needs unseen ones", instance.Name(), last.Name()))
			return
		}
	}
}

// withInstances returns a copy of an experiment with other instances of its
// cells. Those of a cell keep their order, and empty cells are left out.
func withInstances(e *experiments.Experiment, instances []experiments.Instance) *experiments.Experiment {
	part := *e
	part.Cells, part.Instances = nil, slices.Clone(instances)
	slices.SortStableFunc(part.Instances, func(a, b experiments.Instance) int { return a.Cell - b.Cell })
	previous := -1
	for i, instance := range part.Instances {
		if instance.Cell != previous {
			previous = instance.Cell
			part.Cells = append(part.Cells, experiments.Cell{Values: e.Cells[previous].Values, First: i})
		}
		part.Cells[len(part.Cells)-1].Size++
		part.Instances[i].Cell = len(part.Cells) - 1
	}
	return &part
}

// shuffleAcrossCells orders the instances at random, but so that every stretch
// of the order holds each cell's fair share. A short race then sees all kinds.
func shuffleAcrossCells(e *experiments.Experiment, random *rand.Rand) []int {
	var order []int
	places := make([]float64, len(e.Instances))
	for _, cell := range e.Cells {
		for turn, i := range random.Perm(cell.Size) {
			order = append(order, cell.First+i)
			places[cell.First+i] = (float64(turn) + random.Float64()) / float64(cell.Size)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(places[a], places[b]) })
	return order
}
