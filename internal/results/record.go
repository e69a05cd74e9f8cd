package results

import (
	"database/sql"
	"errors"
	"fmt"
	"strings"

	"schedlab/internal/experiments"
	"schedlab/internal/input"
	"schedlab/internal/problems"
)

const resultColumns = `r.status, coalesce(r.objective, 0), r.lower_bound, r.seconds, r.evaluations,
	coalesce(r.metrics, ''), coalesce(r.cause, ''), coalesce(r.stderr, ''), coalesce(r.trace, ''), r.solution,
	coalesce(r.solver_files, '')`

// scanResult reads resultColumns, then any further columns.
func scanResult(row *sql.Row, r *Result, further ...any) error {
	var status, metrics, trace string
	columns := []any{&status, &r.Objective, &r.Bound, &r.Seconds, &r.Evaluations, &metrics, &r.Cause, &r.Stderr, &trace, &r.Solution, &r.Files}
	err := row.Scan(append(columns, further...)...)
	if err != nil {
		return err
	}
	r.Status = parseStatus(status)
	r.Trace, err = decodeTrace(trace)
	return errors.Join(err, decodeJSON(metrics, &r.Metrics))
}

// Result returns all that a stored run left, except its staleness.
func (s *Store) Result(e *experiments.Experiment, run experiments.Run) (Result, error) {
	instance := e.Instances[run.Instance]
	var result Result
	err := scanResult(s.db.QueryRow("SELECT "+resultColumns+`
		FROM runs r WHERE source = ? AND number = ? AND configuration = ? AND solver_seed = ? AND repeat = ?`,
		rowID(instance.Source.Key), instance.Number, rowID(e.Solvers[run.Solver].Key), e.SolverSeed, run.Repeat), &result)
	return result, s.wrap(err)
}

// Instance returns the stored copy of an instance that has a run.
func (s *Store) Instance(e *experiments.Experiment, index int) (problems.Instance, error) {
	var data []byte
	err := s.db.QueryRow("SELECT data FROM instances WHERE source = ? AND number = ?",
		rowID(e.Instances[index].Source.Key), e.Instances[index].Number).Scan(&data)
	if err != nil {
		return nil, s.wrap(err)
	}
	instance, err := e.Problem.Unpack(data)
	return instance, s.wrap(err)
}

// Record is a stored run with all that is needed to make it again.
type Record struct {
	ID, Problem, Label string
	InstanceName       string
	Instance           []byte // packed
	Seed               int64
	Configuration      experiments.Configuration
	Invocation         Invocation
	Result
}

// Find returns the run whose id is, or alone starts with, the given text.
func (s *Store) Find(id string) (Record, error) {
	record, err := s.find(strings.ToLower(id))
	return record, s.wrap(err)
}

func (s *Store) find(id string) (Record, error) {
	var r Record
	var matches int
	var row sql.NullInt64
	err := s.db.QueryRow("SELECT count(*), min(rowid) FROM runs WHERE substr(id, 1, ?) = ?", len(id), id).Scan(&matches, &row)
	switch {
	case err != nil:
		return r, err
	case matches == 0:
		return r, fmt.Errorf("no run has the id %s; ids are in the view run_results", input.Quote(id))
	case matches > 1:
		return r, fmt.Errorf("the ids of %d runs start with %s; give more digits", matches, input.Quote(id))
	}

	instance := experiments.Instance{Source: &experiments.Source{}}
	c := &r.Configuration
	var command, depends, values string
	var timeLimit, grace float64
	var invocation int64
	err = scanResult(s.db.QueryRow("SELECT "+resultColumns+`,
			r.id, r.seed, r.invocation, s.problem, s.name, s.generated, r.number, i.data,
			(SELECT label FROM experiment_solvers WHERE configuration = c.id ORDER BY current DESC, label),
			c.key, coalesce(c.algorithm, ''), coalesce(c.command, ''), coalesce(c.depends, ''), c.params, c.bound,
			c.time_limit, c.evaluation_limit, c.grace, c.memory_limit, c.output_limit
		FROM runs r JOIN sources s ON s.id = r.source JOIN instances i USING (source, number)
		JOIN configurations c ON c.id = r.configuration WHERE r.rowid = ?`, row), &r.Result,
		&r.ID, &r.Seed, &invocation, &r.Problem, &instance.Source.Name, &instance.Source.Generated, &instance.Number, &r.Instance,
		&r.Label, &c.Key, &c.Algorithm, &command, &depends, &values, &c.Bound,
		&timeLimit, &c.Limits.Evaluations, &grace, &c.MemoryLimit, &c.OutputLimit)
	if err != nil {
		return r, err
	}
	r.InstanceName, c.Limits.Time, c.Grace = instance.Name(), fromSeconds(timeLimit), fromSeconds(grace)
	if c.Params, err = decodeValues(values); err != nil {
		return r, err
	}
	r.Invocation, err = s.invocation(invocation)
	return r, errors.Join(err, decodeJSON(command, &c.Command), decodeJSON(depends, &c.Depends))
}
