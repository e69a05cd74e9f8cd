// Package experiments reads the TOML files that say what to run: which
// instances, which solvers, and which published values to compare with.
package experiments

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"schedlab/internal/catalog"
	"schedlab/internal/input"
	"schedlab/internal/problems"
	"schedlab/internal/seeds"
)

// Limits of an experiment. A run's outcome takes about 60 bytes of memory.
const (
	MaxRuns    = 10_000_000
	maxCells   = 100_000
	maxSolvers = 10_000
)

// Experiment is a checked experiment file. Every solver runs Repeats times on
// every instance.
type Experiment struct {
	Name  string
	Title string // the name, if the file gives no title
	Path  string // of the file, as the user gave it
	Text  string // of the file

	Problem    *problems.Problem
	Bound      problems.BoundKind
	Repeats    int
	SolverSeed int64

	Axes      []string   // the grid's keys, in the generator's order; "folder" for files
	Cells     []Cell     // the last axis varies fastest
	Instances []Instance // cell by cell
	Solvers   []*Solver  // with sweeps expanded

	Published *Published  // nil if the file names none
	Whole     *Experiment // what a quick experiment is part of; else nil
	Warnings  []string    // about the files that it names
}

// Cell is one row of a table: one value of each axis.
type Cell struct {
	Values      []string // in the order of Axes
	First, Size int      // its span of Instances
}

// Options adjusts an experiment as it is loaded.
type Options struct {
	Quick bool // apply the [quick] table
}

// CommonKeys are the top-level keys that ReadCommon and ReadInstances read.
var CommonKeys = []string{
	"name", "title", "problem", "bound", "seed", "solver_seed",
	"generator", "grid", "instances", "files", "machines", "best_known", "best_known_column",
}

// Load reads and checks an experiment, and every file that it names.
func Load(path string, known catalog.Catalog, options Options) (*Experiment, error) {
	file, err := input.Read(path, input.MaxTOMLBytes)
	if err != nil {
		return nil, err
	}
	return parse(file, known, options)
}

func parse(file input.File, known catalog.Catalog, options Options) (*Experiment, error) {
	root, err := input.ParseTOML(file)
	if err != nil {
		return nil, err
	}
	if !root.Has("solver") && (root.Has("algorithm") || root.Has("command")) {
		return nil, file.Errorf(0, "there is no [[solver]]; if this is a tuning file, it is for `schedlab tune`")
	}
	root.Allow(slices.Concat(CommonKeys, []string{"repeats", "solver", "published", "published_instances", "quick"})...)
	e, err := ReadCommon(file, root, known)
	if err != nil {
		return nil, err
	}
	e.Repeats = int(root.Int("repeats", 1, MaxRuns, 1))
	e.readSolvers(root, known)
	e.ReadInstances(root, known)
	// Files leave the seed nothing to decide but the solvers' streams.
	if root.Has("files") && !root.Has("solver_seed") {
		e.SolverSeed = root.Int("seed", math.MinInt64, math.MaxInt64, 0)
	}
	if root.Err() != nil {
		return nil, root.Err()
	}
	if runs := float64(len(e.Instances)) * float64(len(e.Solvers)*e.Repeats); runs > MaxRuns {
		root.Fail("instances", fmt.Errorf("%d instances × %d solvers × %d repeats is %.0f runs; the limit is %d",
			len(e.Instances), len(e.Solvers), e.Repeats, runs, MaxRuns))
	}
	printedSize := int(root.Int("published_instances", 1, MaxRuns, int64(e.Cells[0].Size)))
	// An unused [quick] table is checked too, so that its typos show at once.
	if quick := e.quickened(root.Table("quick")); options.Quick {
		e = quick
	}
	if root.Has("published") && root.Err() == nil {
		e.Published, err = e.readPublished(e.Resolve(root.String("published", "")), printedSize)
		root.Fail("published", err)
	}
	return e, root.Err()
}

// ReadCommon starts an experiment that has no instances or solvers yet.
func ReadCommon(file input.File, root input.Table, known catalog.Catalog) (*Experiment, error) {
	base := filepath.Base(file.Name)
	e := &Experiment{Path: file.Name, Text: string(file.Text), Repeats: 1}
	e.Name = readLabel(root, strings.TrimSuffix(base, filepath.Ext(base)))
	e.Title = root.String("title", e.Name)
	e.SolverSeed = root.Int("solver_seed", math.MinInt64, math.MaxInt64, 0)

	var err error
	e.Bound, err = problems.ParseBoundKind(root.String("bound", string(problems.BestBound)))
	root.Fail("bound", err)
	e.Problem, err = known.Problem(root.String("problem", ""))
	root.Fail("problem", err)
	return e, root.Err()
}

// ReadInstances sets the axes, cells and instances from a table's grid or files.
func (e *Experiment) ReadInstances(table input.Table, known catalog.Catalog) {
	e.Axes, e.Cells, e.Instances = nil, nil, nil
	switch {
	case table.Has("grid") == table.Has("files"):
		table.Fail("", errors.New("give the instances either as a [grid] or as files = […]"))
	case table.Has("grid"):
		refuseKeys(table, "files", "machines", "best_known", "best_known_column")
		e.readGrid(table, known)
	default:
		refuseKeys(table, "a grid", "generator")
		e.readFiles(table)
	}
}

func refuseKeys(table input.Table, appliesTo string, keys ...string) {
	for _, key := range keys {
		if table.Has(key) {
			table.Fail(key, fmt.Errorf("this key applies only to %s", appliesTo))
		}
	}
}

func (e *Experiment) warn(warning string) {
	const most = 5
	if len(e.Warnings) < most {
		e.Warnings = append(e.Warnings, warning)
	}
}

// Quick reports whether the [quick] table was applied.
func (e *Experiment) Quick() bool { return e.Whole != nil }

// Dir is the folder that the experiment's paths and commands start from.
func (e *Experiment) Dir() string { return filepath.Dir(e.Path) }

// Resolve locates a path that the experiment gives.
func (e *Experiment) Resolve(path string) string { return resolve(e.Dir(), path) }

func resolve(dir, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(dir, path)
}

// CellName spells a cell as "m=2 n=50".
func (e *Experiment) CellName(cell int) string {
	pairs := make([]string, len(e.Axes))
	for i, axis := range e.Axes {
		pairs[i] = axis + "=" + e.Cells[cell].Values[i]
	}
	return strings.Join(pairs, " ")
}

// Run places one run in an experiment, by indices from 0.
type Run struct{ Instance, Solver, Repeat int }

// Runs counts the experiment's runs.
func (e *Experiment) Runs() int { return len(e.Instances) * len(e.Solvers) * e.Repeats }

// Seed is a run's solver seed. All solvers share it, which pairs their runs.
func (e *Experiment) Seed(run Run) int64 {
	instance := e.Instances[run.Instance]
	return seeds.ForSolver(instance.Source.content, int64(instance.Number), e.SolverSeed, int64(run.Repeat))
}

// RunIDLength is the number of hexadecimal digits in a run's id.
const RunIDLength = 16

// RunID names a run by its content.
func (e *Experiment) RunID(run Run) string {
	instance := e.Instances[run.Instance]
	content := instance.Source.Key + "\n" + e.Solvers[run.Solver].Key
	return fmt.Sprintf("%0*x", RunIDLength, seeds.Hash(content, int64(instance.Number), e.SolverSeed, int64(run.Repeat)))
}

// Describe words a run for a message.
func (e *Experiment) Describe(run Run) string {
	text := e.Solvers[run.Solver].Label + " on " + e.Instances[run.Instance].Name()
	if e.Repeats > 1 {
		text += fmt.Sprintf(", repeat %d", run.Repeat)
	}
	return text
}
