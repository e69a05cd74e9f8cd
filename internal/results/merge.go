package results

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"schedlab/internal/input"
)

// Merge adds the runs of other databases, and returns how many it stored. A
// checked solution replaces a failure. Two checked solutions of one run with
// different objectives conflict, unless replace lets the other databases' one
// win over ours. After an error nothing has been added.
func (s *Store) Merge(ctx context.Context, paths []string, replace bool) (int64, error) {
	// SQLite attaches only ten databases to a transaction, so they are gathered first.
	dir, err := os.MkdirTemp("", "schedlab-")
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(dir)
	gathered, err := OpenToWrite(ctx, filepath.Join(dir, "gathered.db"), WriteOptions{})
	if err != nil {
		return 0, err
	}
	defer gathered.release()
	for _, path := range paths {
		if err := errors.Join(ctx.Err(), gathered.gather(path, s.path)); err != nil {
			return 0, err
		}
	}
	if s.mirror != nil {
		s.mirror.behind = true
	}
	stored, err := s.absorb(gathered.path, replace)
	return stored, s.wrap(err)
}

// gather absorbs a snapshot of the database at path, which may be live or read-only.
func (s *Store) gather(path, target string) error {
	if input.SameFile(path, target) {
		return nil
	}
	shard, err := OpenToRead(path)
	if err != nil {
		return err
	}
	defer shard.release()
	snapshot := s.path + ".snapshot"
	defer os.Remove(snapshot)
	if _, err = shard.db.Exec("VACUUM INTO ?", snapshot); err == nil {
		_, err = s.absorb(snapshot, false)
	}
	return shard.wrap(err)
}

func (s *Store) absorb(path string, replace bool) (stored int64, err error) {
	if _, err := s.db.Exec("ATTACH ? AS other", path); err != nil {
		return 0, err
	}
	err = transact(s.db, func(tx *sql.Tx) error {
		if err := findConflict(tx, replace); err != nil {
			return err
		}
		if _, err := tx.Exec(mergeDescriptions + dropOldLabels); err != nil {
			return err
		}
		insertion, err := tx.Exec(`
			INSERT OR REPLACE INTO main.runs
			SELECT theirs.* FROM other.runs theirs LEFT JOIN main.runs ours USING (`+runKey+`)
			WHERE ours.id IS NULL OR ours.invocation != theirs.invocation AND (? OR ours.status != 'ok' AND theirs.status = 'ok')`, replace)
		if err == nil {
			stored, err = insertion.RowsAffected()
		}
		return err
	})
	_, detachErr := s.db.Exec("DETACH other")
	return stored, errors.Join(err, detachErr)
}

const runKey = "source, number, configuration, solver_seed, repeat"

// mergeDescriptions takes the other database's word for what each experiment holds now.
const mergeDescriptions = `
	INSERT OR IGNORE INTO main.sources SELECT * FROM other.sources;
	INSERT OR IGNORE INTO main.instances SELECT * FROM other.instances;
	INSERT OR IGNORE INTO main.invocations SELECT * FROM other.invocations;
	INSERT OR REPLACE INTO main.configurations SELECT * FROM other.configurations;
	UPDATE main.experiment_sources SET current = 0 WHERE experiment IN (SELECT experiment FROM other.experiment_sources);
	UPDATE main.experiment_solvers SET current = 0 WHERE experiment IN (SELECT experiment FROM other.experiment_solvers);
	INSERT OR REPLACE INTO main.experiment_sources SELECT * FROM other.experiment_sources;
	INSERT OR REPLACE INTO main.experiment_solvers SELECT * FROM other.experiment_solvers;`

func findConflict(tx *sql.Tx, replace bool) error {
	var conflict string
	err := tx.QueryRow(`
		SELECT printf('instance %d of %s has other data', number, (SELECT name FROM other.sources WHERE id = source))
		FROM other.instances theirs JOIN main.instances ours USING (source, number) WHERE ours.data != theirs.data
		UNION ALL
		SELECT printf('run %s has the objectives %.15g and %.15g', ours.id, ours.objective, theirs.objective)
		FROM other.runs theirs JOIN main.runs ours USING (`+runKey+`) WHERE NOT ? AND ours.objective != theirs.objective
		LIMIT 1`, replace).Scan(&conflict)
	if errors.Is(err, sql.ErrNoRows) {
		return nil
	}
	if err != nil {
		return err
	}
	return fmt.Errorf("conflicting results: %s; nothing was merged. To let a shard win, merge it alone with --replace", conflict)
}
