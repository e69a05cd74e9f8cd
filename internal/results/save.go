package results

import (
	"cmp"
	"database/sql"
	"errors"
	"fmt"

	"schedlab/internal/experiments"
	"schedlab/internal/params"
)

// Register records what an experiment holds, which Save and run_results rely on.
func (s *Store) Register(e *experiments.Experiment) error {
	return s.write(func(tx *sql.Tx) error {
		_, err := tx.Exec(`
			UPDATE experiment_sources SET current = 0 WHERE experiment = ? AND current;
			UPDATE experiment_solvers SET current = 0 WHERE experiment = ? AND current`, e.Name, e.Name)
		if err != nil {
			return err
		}
		// A quick run leaves the rest of its experiment current.
		if err := errors.Join(registerSources(tx, cmp.Or(e.Whole, e)), registerSolvers(tx, e)); err != nil {
			return err
		}
		_, err = tx.Exec(dropOldLabels)
		return err
	})
}

// dropOldLabels keeps a renamed solver's runs from showing under both names.
const dropOldLabels = `
	DELETE FROM main.experiment_solvers AS old WHERE NOT current AND EXISTS (
		SELECT 1 FROM main.experiment_solvers new
		WHERE new.current AND new.experiment = old.experiment AND new.configuration = old.configuration)`

func registerSources(tx *sql.Tx, e *experiments.Experiment) error {
	for _, span := range sourceSpans(e) {
		first := e.Instances[span.first]
		source, cell := first.Source, params.Values{}
		for a, axis := range e.Axes {
			cell[axis] = e.Cells[first.Cell].Values[a]
		}
		_, err := tx.Exec(`
			INSERT OR IGNORE INTO sources VALUES (?,?,?,?,?);
			INSERT INTO experiment_sources VALUES (?,?,?,?,?,?,1) ON CONFLICT DO UPDATE SET
				cell = excluded.cell, instances = iif(current, max(instances, excluded.instances), excluded.instances),
				repeats = excluded.repeats, solver_seed = excluded.solver_seed, current = 1`,
			rowID(source.Key), source.Key, e.Problem.Name, source.Name, source.Generated,
			e.Name, rowID(source.Key), encodeValues(cell), first.Number+span.size, e.Repeats, e.SolverSeed)
		if err != nil {
			return err
		}
	}
	return nil
}

func registerSolvers(tx *sql.Tx, e *experiments.Experiment) error {
	for _, solver := range e.Solvers {
		_, err := tx.Exec(`
			INSERT OR REPLACE INTO configurations VALUES (?,?,nullif(?,''),nullif(?,'null'),nullif(?,'null'),?,?,?,?,?,?,?);
			INSERT OR REPLACE INTO experiment_solvers VALUES (?,?,?,1)`,
			rowID(solver.Key), solver.Key, solver.Algorithm, encodeJSON(solver.Command), encodeJSON(solver.Depends),
			encodeValues(solver.Params), solver.Bound,
			solver.Limits.Time.Seconds(), solver.Limits.Evaluations, solver.Grace.Seconds(), solver.MemoryLimit, solver.OutputLimit,
			e.Name, rowID(solver.Key), solver.Label)
		if err != nil {
			return err
		}
	}
	return nil
}

// span is a stretch of an experiment's instances with one source and consecutive numbers.
type span struct{ first, size int }

func sourceSpans(e *experiments.Experiment) []span {
	var spans []span
	for i, instance := range e.Instances {
		if i == 0 || instance.Source != e.Instances[i-1].Source || instance.Number != e.Instances[i-1].Number+1 {
			spans = append(spans, span{first: i})
		}
		spans[len(spans)-1].size++
	}
	return spans
}

// Finished is a run that is ready to be stored.
type Finished struct {
	Run      experiments.Run
	Instance []byte // packed
	Result
}

// Save stores runs of a registered experiment in one transaction, replacing
// earlier attempts at them. Call it often, even with no runs: it also refreshes
// the copy of a database that lives on a scratch disk.
func (s *Store) Save(e *experiments.Experiment, runs []Finished) error {
	if len(runs) > 0 {
		if err := s.write(func(tx *sql.Tx) error { return s.insertRuns(tx, e, runs) }); err != nil {
			return err
		}
	}
	if s.mirror == nil {
		return nil
	}
	return s.wrap(s.mirror.publishIfDue(s.db))
}

func (s *Store) write(work func(*sql.Tx) error) error {
	if s.mirror != nil {
		s.mirror.behind = true
	}
	return s.wrap(transact(s.db, work))
}

func (s *Store) insertRuns(tx *sql.Tx, e *experiments.Experiment, runs []Finished) error {
	invocation, err := s.invocationOf(tx, e)
	if err != nil {
		return err
	}
	// The update changes nothing. It makes a row count as affected unless its data differs.
	addInstance, err := tx.Prepare(`
		INSERT INTO instances VALUES (?,?,?) ON CONFLICT DO UPDATE SET number = number WHERE data = excluded.data`)
	if err != nil {
		return err
	}
	addRun, err := tx.Prepare(`
		INSERT OR REPLACE INTO runs
		VALUES (?,?,?,?,?,?,?,?,nullif(?,''),?,?,?,?,?,nullif(?,'null'),nullif(?,''),nullif(?,''),nullif(?,''),?)`)
	if err != nil {
		return err
	}
	added := map[int]bool{}
	for _, f := range runs {
		instance, solver := e.Instances[f.Run.Instance], e.Solvers[f.Run.Solver]
		source := rowID(instance.Source.Key)
		if !added[f.Run.Instance] {
			added[f.Run.Instance] = true
			insertion, err := addInstance.Exec(source, instance.Number, f.Instance)
			if err != nil {
				return err
			}
			if affected, _ := insertion.RowsAffected(); affected == 0 {
				return fmt.Errorf("the stored %s differs from the one that this build generates; use another database", instance.Name())
			}
		}
		_, err := addRun.Exec(source, instance.Number, rowID(solver.Key), e.SolverSeed, f.Run.Repeat,
			e.RunID(f.Run), e.Seed(f.Run), invocation, f.Files, f.Status.String(),
			sql.NullFloat64{Float64: f.Objective, Valid: f.Status == OK}, f.Bound, f.Seconds, f.Evaluations,
			encodeJSON(f.Metrics), f.Cause, f.Stderr, encodeTrace(f.Trace), f.Solution)
		if err != nil {
			return err
		}
	}
	return nil
}
