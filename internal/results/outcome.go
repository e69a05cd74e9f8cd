package results

import (
	"fmt"
	"iter"
	"slices"

	"schedlab/internal/experiments"
	"schedlab/internal/problems"
	"schedlab/internal/solvers"
	"schedlab/internal/spell"
)

// Status says how a run ended.
type Status uint8

// A run is Missing until it ends. Every status after OK is a failure.
const (
	Missing       Status = iota
	OK                   // the checker accepted its solution
	Panic                // of a solver in Go
	Timeout              // it ran past its time limit
	Crash                // it could not start, was killed, or exited with an error
	OutOfMemory          // it passed its memory limit
	TooMuchOutput        // it passed its output limit
	Unreadable           // its output is not a solution
	Infeasible           // the checker refused its solution
	Refused              // the algorithm returned an error, as when it does not apply
	WrongBound           // its solution beats a bound that was said to be proved
)

var statusNames = []string{
	"missing", "ok", "panic", "timeout", "crash", "memory", "output", "unreadable", "infeasible", "refused", "bound",
}

func (s Status) String() string { return statusNames[s] }

// Failed reports whether the run ended without a checked solution.
func (s Status) Failed() bool { return s > OK }

func parseStatus(name string) Status {
	if found := slices.Index(statusNames, name); found > 0 {
		return Status(found)
	}
	return Crash
}

// Staleness says why a stored run might not repeat today.
type Staleness uint8

// The reasons for staleness.
const (
	Fresh        Staleness = iota
	OtherBuild             // another schedlab binary made it
	ChangedFiles           // its outside solver's files have changed since
)

// Outcome is the figures of one run.
type Outcome struct {
	Status      Status
	Stale       Staleness
	Objective   float64 // when OK
	Bound       float64 // the instance's, or a tighter one that a built-in solver proved
	Seconds     float64
	Evaluations int64
	Metrics     map[string]float64 // may be nil
}

// Result is all that a run leaves.
type Result struct {
	Outcome
	Solution []byte // packed, when OK
	Trace    []solvers.Point
	Files    string // the digest of an outside solver's files as it started
	Cause    string // of a failure
	Stderr   string // the end of a failed solver's error output
}

// Checked unpacks the solution of a run that is OK.
func (r Result) Checked(instance problems.Instance) (problems.Checked, error) {
	solution, err := instance.UnpackSolution(r.Solution)
	return problems.Checked{Solution: solution, Score: problems.Score{Objective: r.Objective, Metrics: r.Metrics}, Bound: r.Bound}, err
}

// Outcomes holds an Outcome for every run of an experiment.
type Outcomes struct {
	Experiment  *experiments.Experiment
	Invocations []Invocation // that made the stored runs, oldest first
	all         []Outcome
}

// NewOutcomes returns the outcomes of an experiment that has not run: all Missing.
func NewOutcomes(e *experiments.Experiment) *Outcomes {
	return &Outcomes{Experiment: e, all: make([]Outcome, e.Runs())}
}

// Repeats returns one solver's outcomes on one instance, sharing their memory.
func (o *Outcomes) Repeats(instance, solver int) []Outcome {
	e := o.Experiment
	return o.all[(instance*len(e.Solvers)+solver)*e.Repeats:][:e.Repeats]
}

// At returns a run's outcome.
func (o *Outcomes) At(run experiments.Run) *Outcome {
	return &o.Repeats(run.Instance, run.Solver)[run.Repeat]
}

// All yields every run, by instance, then solver, then repeat.
func (o *Outcomes) All() iter.Seq2[experiments.Run, *Outcome] {
	return func(yield func(experiments.Run, *Outcome) bool) {
		solvers, repeats := len(o.Experiment.Solvers), o.Experiment.Repeats
		for i := range o.all {
			run := experiments.Run{Instance: i / repeats / solvers, Solver: i / repeats % solvers, Repeat: i % repeats}
			if !yield(run, &o.all[i]) {
				return
			}
		}
	}
}

// Contradiction words a checked solution that beats a proved optimum, or is nil.
func (o Outcome) Contradiction(e *experiments.Experiment, run experiments.Run) error {
	known := e.Instances[run.Instance].Source.Known
	if o.Status != OK || known == nil || !known.Proved || !e.Problem.Better(o.Objective, known.Objective) {
		return nil
	}
	return fmt.Errorf("%s: the checked %s %s beats the proved optimum %s, so the best-known table is wrong or describes another instance",
		e.Describe(run), e.Problem.Objective, spell.Objective(o.Objective), spell.Objective(known.Objective))
}

// Tally counts runs.
type Tally struct {
	OK, Failed, Missing      int // these add up to all runs
	OtherBuild, ChangedFiles int
}

// Add counts one more run.
func (t *Tally) Add(outcome *Outcome) {
	switch outcome.Status {
	case Missing:
		t.Missing++
	case OK:
		t.OK++
	default:
		t.Failed++
	}
	switch outcome.Stale {
	case OtherBuild:
		t.OtherBuild++
	case ChangedFiles:
		t.ChangedFiles++
	}
}

// Tally counts all the experiment's runs.
func (o *Outcomes) Tally() Tally {
	var tally Tally
	for i := range o.all {
		tally.Add(&o.all[i])
	}
	return tally
}
