package experiments

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"time"
	"unicode"

	"schedlab/internal/catalog"
	"schedlab/internal/input"
	"schedlab/internal/params"
	"schedlab/internal/problems"
	"schedlab/internal/solvers"
)

// Configuration is everything about a solver that a run is repeated from.
type Configuration struct {
	// Key spells what decides the answer: the algorithm or command, parameters
	// that differ from their defaults, effort limits and bound. It leaves out
	// the label and the guards, so changing those keeps stored runs.
	Key string

	Algorithm string   // empty for an outside solver
	Command   []string // with its placeholders
	Depends   []string // further files of an outside solver
	Params    params.Values
	Limits    solvers.Limits
	Bound     problems.BoundKind

	// Guards on an outside solver.
	Grace       time.Duration // past the time limit, before it is killed
	MemoryLimit int64         // in bytes; 0 means none
	OutputLimit int64         // in bytes
}

// Solver is one column of an experiment's tables.
type Solver struct {
	Label string
	Configuration
	BuiltIn *solvers.Algorithm // nil for an outside solver
	Dir     string             // where an outside solver runs
}

// SolverKeys are the keys that ReadSolver reads.
var SolverKeys = []string{"algorithm", "command", "time_limit", "evaluations", "grace", "memory_limit", "output_limit", "depends"}

// NewSolver returns an algorithm with its default parameters.
func NewSolver(algorithm solvers.Algorithm, limits solvers.Limits, bound problems.BoundKind) *Solver {
	if limits == (solvers.Limits{}) {
		limits.Time = algorithm.DefaultTime
	}
	return &Solver{
		Label: algorithm.Name, BuiltIn: &algorithm,
		Configuration: Configuration{Algorithm: algorithm.Name, Limits: limits, Bound: bound},
	}
}

// CombinationError is an algorithm's refusal of parameters that are each in range.
type CombinationError struct{ error }

// With returns a copy of the solver with a label and checked parameters, ready to run.
func (s Solver) With(label string, given params.Values) (*Solver, error) {
	s.Label, s.Params = label, given
	var err error
	if s.BuiltIn == nil {
		err = s.checkPlaceholders()
	} else if s.Params, err = s.BuiltIn.Params.Resolve(given); err == nil && s.BuiltIn.Validate != nil {
		if err = s.BuiltIn.Validate(s.Params); err != nil {
			err = CombinationError{err}
		}
	}
	s.identify()
	return &s, err
}

func (s *Solver) identify() {
	what, stated := fmt.Sprintf("%q", s.Command), s.Params
	if s.BuiltIn != nil {
		what, stated = s.Algorithm, withoutDefaults(s.Params, s.BuiltIn.Params)
	}
	for _, name := range stated.Names() {
		what += fmt.Sprintf(" %s=%q", name, stated[name])
	}
	s.Key = fmt.Sprintf("%s; time=%s evaluations=%d bound=%s", what, s.Limits.Time, s.Limits.Evaluations, s.Bound)
}

// ReadSolver reads all of a solver but its label and parameters, which With
// supplies. It returns nil after an error.
func (e *Experiment) ReadSolver(table input.Table, known catalog.Catalog) *Solver {
	limits := solvers.Limits{Time: table.Duration("time_limit", 0), Evaluations: table.Int("evaluations", 1, math.MaxInt64, 0)}
	var solver *Solver
	switch {
	case table.Has("algorithm") == table.Has("command"):
		table.Fail("", errors.New("give either an algorithm or a command"))
	case table.Has("command"):
		solver = e.readOutsideSolver(table, limits)
	default:
		refuseKeys(table, "a command", "grace", "memory_limit", "output_limit", "depends")
		algorithm, err := known.Algorithm(e.Problem.Name, table.String("algorithm", ""))
		table.Fail("algorithm", err)
		solver = NewSolver(algorithm, limits, e.Bound)
	}
	if table.Err() != nil {
		return nil
	}
	return solver
}

func (e *Experiment) readSolvers(root input.Table, known catalog.Catalog) {
	tables := root.Tables("solver")
	if len(tables) == 0 {
		root.Fail("", errors.New("there is no [[solver]]"))
	}
	labels := map[string]bool{}
	for _, table := range tables {
		table.Allow(append([]string{"name", "params"}, SolverKeys...)...)
		base := e.ReadSolver(table, known)
		if base == nil {
			return
		}
		name, axes := readLabel(table, base.Label), base.readSweep(table.Table("params"))
		if total := size(axes) + float64(len(e.Solvers)); total > maxSolvers {
			table.Fail("params", fmt.Errorf("the sweep makes %.0f solvers; the limit is %d", total, maxSolvers))
			return
		}
		for chosen := range combinations(axes) {
			solver, err := base.With(sweptLabel(name, axes, chosen), chosen)
			table.Fail("", err)
			if labels[solver.Label] {
				table.Fail("name", fmt.Errorf("duplicate name: two solvers are named %s", input.Quote(solver.Label)))
			}
			labels[solver.Label] = true
			e.Solvers = append(e.Solvers, solver)
		}
	}
}

func (s *Solver) readSweep(table input.Table) []axis {
	if s.BuiltIn != nil {
		return readAxes(table, s.BuiltIn.Params, "parameter")
	}
	var axes []axis
	for _, name := range table.Keys() {
		axes = append(axes, newAxis(table, name, table.Strings(name)))
	}
	return axes
}

func sweptLabel(name string, axes []axis, chosen params.Values) string {
	for _, a := range axes {
		if len(a.values) > 1 {
			name += " " + a.name + "=" + chosen[a.name]
		}
	}
	return name
}

func readLabel(table input.Table, fallback string) string {
	const longest = 200
	label := strings.TrimSpace(table.String("name", fallback))
	if label == "" || len(label) > longest || strings.ContainsFunc(label, unicode.IsControl) {
		table.Fail("name", fmt.Errorf("a name is one line of 1 to %d bytes", longest))
	}
	return label
}
