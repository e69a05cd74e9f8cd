// Package tuning searches for an algorithm's best parameters on training
// instances, and then compares them with the defaults on unseen ones.
//
// A search decides from its seed and from the runs' objectives alone. Repeating
// it over stored runs therefore retraces it, and that is all there is to resuming.
package tuning

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"schedlab/internal/catalog"
	"schedlab/internal/experiments"
	"schedlab/internal/input"
	"schedlab/internal/params"
	"schedlab/internal/solvers"
)

// MaxBudget is the most runs that a search may be given.
const MaxBudget = 200_000

// Plan is a checked tuning file.
type Plan struct {
	// Training and Test share no instance. They hold no solvers.
	Training, Test *experiments.Experiment
	Ablation       bool // also test the winner with each parameter back at its default

	Default *experiments.Solver // the setting to beat
	Fixed   params.Values       // what every candidate is given
	Space   Space

	Method Method
	Budget int // runs on training instances
	Seed   int64

	firstTest, eachTest int // instances before a race's first test, and between its tests
	runsPerCandidate    int // in grid and random search

	solverKeys []string // the file's lines that describe the solver
}

// Overrides replaces keys of a tuning file. Its zero value replaces none.
type Overrides struct {
	Method string
	Budget int
	Seed   *int64
}

var planKeys = []string{"params", "space", "test", "method", "budget", "tuning_seed", "first_test", "each_test", "runs_per_candidate"}

// Load reads and checks a tuning file, and every file that it names.
func Load(path string, known catalog.Catalog, overrides Overrides) (*Plan, error) {
	file, err := input.Read(path, input.MaxTOMLBytes)
	if err != nil {
		return nil, err
	}
	return parse(file, known, overrides)
}

func parse(file input.File, known catalog.Catalog, overrides Overrides) (*Plan, error) {
	root, err := input.ParseTOML(file)
	if err != nil {
		return nil, err
	}
	if root.Has("solver") {
		root.Fail("solver", errors.New("this is an experiment; a tuning file names one algorithm or command at its top level"))
	}
	root.Allow(slices.Concat(experiments.CommonKeys, experiments.SolverKeys, planKeys)...)
	p := &Plan{}
	if p.Training, err = experiments.ReadCommon(file, root, known); err != nil {
		return nil, err
	}
	if p.readSolver(root, known); root.Err() != nil {
		return nil, root.Err()
	}
	if err := p.readSearch(root, overrides); err != nil {
		return nil, err
	}
	p.readInstances(root, known)
	return p, root.Err()
}

func (p *Plan) readSolver(root input.Table, known catalog.Catalog) {
	base := p.Training.ReadSolver(root, known)
	if base == nil {
		return
	}
	if !root.Has("time_limit") && (!root.Has("evaluations") || base.BuiltIn == nil && !base.Mentions("evaluations")) {
		root.Fail("", errors.New("every run needs the same effort limit, or searching longer would win: "+
			"set time_limit, or evaluations (which a command takes as {evaluations})"))
	}
	p.solverKeys = spellSolverKeys(root)
	p.Default, p.Fixed = base, readFixed(root.Table("params"), base.BuiltIn)
	if p.Space = readSpace(root, base.BuiltIn, p.Fixed); root.Err() != nil {
		return
	}
	for _, parameter := range p.Space {
		delete(p.Fixed, parameter.Name) // fill_budget may be tuned
		if base.BuiltIn == nil && !base.Mentions("params") && !base.Mentions(parameter.Name) {
			root.Table("space").Fail(parameter.Name, fmt.Errorf("it never reaches the command; add {%s} or {params} to it", parameter.Name))
		}
	}
	var err error
	p.Default, err = p.configure("default", p.Space.Defaults())
	root.Fail("", err)
}

func readFixed(table input.Table, algorithm *solvers.Algorithm) params.Values {
	fixed := params.Values{}
	if algorithm != nil && slices.Contains(algorithm.Params.Names(), solvers.FillBudget) {
		fixed[solvers.FillBudget] = "true"
	}
	for _, name := range table.Keys() {
		if table.IsList(name) || table.IsTable(name) {
			table.Fail(name, errors.New("a fixed parameter has one value; values to choose from go in [space]"))
		}
		if fixed[name] = table.String(name, ""); algorithm != nil {
			spec, err := algorithm.Params.Find(name)
			if err == nil {
				fixed[name], err = spec.Parse(fixed[name])
			}
			table.Fail(name, err)
		}
	}
	return fixed
}

func (p *Plan) readSearch(root input.Table, overrides Overrides) error {
	p.Budget = cmp.Or(overrides.Budget, int(root.Int("budget", 1, MaxBudget, 1000)))
	p.Seed = *cmp.Or(overrides.Seed, new(root.Int("tuning_seed", math.MinInt64, math.MaxInt64, 1)))
	p.firstTest = int(root.Int("first_test", 2, 1000, 5))
	p.eachTest = int(root.Int("each_test", 1, 1000, 1))
	p.runsPerCandidate = int(root.Int("runs_per_candidate", 1, MaxBudget, 10))
	var err error
	p.Method, err = findMethod(root.String("method", methods[0].Name))
	if root.Fail("method", err); root.Err() != nil {
		return root.Err()
	}
	if overrides.Method != "" {
		if p.Method, err = findMethod(overrides.Method); err != nil {
			return err
		}
	}
	if least, purpose := p.Method.minimum(p); float64(p.Budget) < least {
		root.Fail("budget", fmt.Errorf("%d runs are too few for %s; the minimum is %s", p.Budget, purpose, params.FormatReal(least)))
	}
	return root.Err()
}

// configure returns the solver with the fixed parameters and a setting of the tuned ones.
func (p *Plan) configure(label string, setting params.Values) (*experiments.Solver, error) {
	return p.Default.With(label, p.given(setting))
}

func (p *Plan) given(setting params.Values) params.Values {
	given := maps.Clone(p.Fixed)
	for _, parameter := range p.Space {
		if value, active := setting[parameter.Name]; active {
			given[parameter.Name] = value
		} else if p.Default.Mentions(parameter.Name) {
			given[parameter.Name] = parameter.Default // its place in the command must be filled
		}
	}
	return given
}
