package experiments

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"schedlab/internal/input"
	"schedlab/internal/params"
)

// Published holds printed values for reports to compare with. Nothing else reads them.
type Published struct {
	Path      string
	Rows      []PublishedRow // in the file's order
	Unmatched int            // rows for cells or solvers that the experiment lacks
	// OtherSolvers are printed for the experiment's cells, but are not among its solvers.
	OtherSolvers []string
}

// PublishedRow is what is printed for one solver in one cell. A value that is not printed is nil.
type PublishedRow struct {
	Cell, Solver    int
	Instances       int // behind the printed values
	Best, LBHits    *Printed
	DevMax, DevMean *Printed // in percent
	Note            string
}

// Printed is a number as a paper gives it.
type Printed struct {
	Text  string
	Value float64
	Unit  float64 // of its last digit: 0.01 for 1.25
}

func (e *Experiment) readPublished(location string, instances int) (*Published, error) {
	file, err := input.Read(location, input.MaxBytes)
	if err != nil {
		return nil, err
	}
	var solverColumn string
	sheet, ok := input.FindSheet(file, func(columns []string) bool {
		solverColumn = firstShared([]string{"solver", "rule", "algorithm"}, columns)
		return solverColumn != "" && firstShared([]string{"best", "lb_hits", "dev_max", "dev_mean"}, columns) != ""
	})
	if !ok {
		return nil, file.Errorf(0, "no header has a solver column and one of best, lb_hits, dev_max and dev_mean")
	}
	findCell, err := e.cellFinder(sheet)
	if err != nil {
		return nil, err
	}

	published, seen := &Published{Path: location}, map[[2]int]int{}
	err = sheet.Each(func(row input.Row) error {
		cell, found, err := findCell(row)
		solver := e.findSolver(row.Text(solverColumn))
		if !found || solver < 0 {
			published.Unmatched++
			if label := row.Text(solverColumn); found && len(published.OtherSolvers) < 100 && !slices.Contains(published.OtherSolvers, label) {
				published.OtherSolvers = append(published.OtherSolvers, label)
			}
			return err
		}
		if line, twice := seen[[2]int{cell, solver}]; twice {
			return fmt.Errorf("row %d is also for %s at %s", line, e.Solvers[solver].Label, e.CellName(cell))
		}
		seen[[2]int{cell, solver}] = row.Line
		printed := PublishedRow{Cell: cell, Solver: solver, Instances: instances, Note: row.Text("note")}
		err = printed.readValues(row)
		published.Rows = append(published.Rows, printed)
		return err
	})
	return published, err
}

func (e *Experiment) findSolver(label string) int {
	if exact := slices.IndexFunc(e.Solvers, func(s *Solver) bool { return s.Label == label }); exact >= 0 {
		return exact
	}
	return slices.IndexFunc(e.Solvers, func(s *Solver) bool { return strings.EqualFold(s.Label, label) })
}

// cellFinder matches rows to cells on the axes that the sheet has.
func (e *Experiment) cellFinder(sheet *input.Sheet) (func(input.Row) (int, bool, error), error) {
	cells := make(map[string]int, len(e.Cells))
	for c, cell := range e.Cells {
		var key []string
		for a, axis := range e.Axes {
			if sheet.Has(axis) {
				key = append(key, cell.Values[a])
			} else if cell.Values[a] != e.Cells[0].Values[a] {
				return nil, sheet.HeaderError(fmt.Errorf("the column %s is missing", axis))
			}
		}
		cells[strings.Join(key, "\n")] = c
	}
	specs := e.Instances[0].Source.axes
	asInterval := strings.NewReplacer("[", "", "]", "", " ", "", ",", "-", ";", "-", "–", "-")
	return func(row input.Row) (int, bool, error) {
		var key []string
		for _, axis := range e.Axes {
			if !sheet.Has(axis) {
				continue
			}
			value := row.Text(axis)
			if spec, err := specs.Find(axis); err == nil {
				if spec.Kind == params.Interval {
					value = asInterval.Replace(value)
				}
				if value, err = spec.Parse(strings.Replace(value, ",", ".", 1)); err != nil {
					return 0, false, fmt.Errorf("%s: %w", axis, err)
				}
			}
			key = append(key, value)
		}
		cell, found := cells[strings.Join(key, "\n")]
		return cell, found, nil
	}, nil
}

func (p *PublishedRow) readValues(row input.Row) error {
	var errs [5]error
	if row.Text("instances") != "" {
		var instances int64
		instances, errs[0] = row.Int("instances", 1, MaxRuns)
		p.Instances = int(instances)
	}
	p.Best, errs[1] = p.readCount(row, "best")
	p.LBHits, errs[2] = p.readCount(row, "lb_hits")
	p.DevMax, errs[3] = readPrinted(row, "dev_max")
	p.DevMean, errs[4] = readPrinted(row, "dev_mean")
	return errors.Join(errs[:]...)
}

func (p *PublishedRow) readCount(row input.Row, column string) (*Printed, error) {
	printed, err := readPrinted(row, column)
	if printed == nil {
		return nil, err
	}
	count, err := row.Int(column, 0, MaxRuns)
	if int(count) > p.Instances {
		err = fmt.Errorf("%s: %d is more than the %d instances of a cell; give the paper's number as published_instances", column, count, p.Instances)
	}
	return printed, err
}

func readPrinted(row input.Row, column string) (*Printed, error) {
	text := row.Text(column)
	if text == "" || text == "-" {
		return nil, nil
	}
	value, err := row.Real(column)
	if err != nil {
		return nil, err
	}
	text = strings.Replace(text, ",", ".", 1)
	digits, power, _ := strings.Cut(strings.ToLower(text), "e")
	_, decimals, _ := strings.Cut(digits, ".")
	exponent, _ := strconv.Atoi(power) // 0 when there is none
	return &Printed{Text: text, Value: value, Unit: math.Pow10(exponent - len(decimals))}, nil
}
