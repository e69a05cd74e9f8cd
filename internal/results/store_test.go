package results

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"schedlab/internal/builtin"
	"schedlab/internal/experiments"
	"schedlab/internal/solvers"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newExperiment(t *testing.T) *experiments.Experiment {
	t.Helper()
	path := filepath.Join(t.TempDir(), "e.toml")
	must(t, os.WriteFile(path, []byte(`name = "it's \"mine\"; --"
		instances = 3
		grid = { m = 2, n = 3, k = 1, times = [1, 9] }
		solver = [{ name = "'); DROP TABLE runs; --", algorithm = "ga", evaluations = 7 }]`), 0o666))
	e, err := experiments.Load(path, builtin.Catalog(), experiments.Options{})
	must(t, err)
	return e
}

// newStore saves a result for each of the experiment's first instances.
func newStore(t *testing.T, e *experiments.Experiment, options WriteOptions, results ...Result) *Store {
	t.Helper()
	s, err := OpenToWrite(t.Context(), filepath.Join(t.TempDir(), "a b?c#d%41.db"), options)
	must(t, err)
	t.Cleanup(s.release)
	must(t, s.Register(e))
	var runs []Finished
	for i, result := range results {
		runs = append(runs, Finished{experiments.Run{Instance: i}, []byte{byte(i)}, result})
	}
	must(t, s.Save(e, runs))
	return s
}

func solved(objective float64) Result {
	return Result{Outcome: Outcome{Status: OK, Objective: objective}}
}

var crashed = Result{Outcome: Outcome{Status: Crash, Bound: 3}, Cause: "exit status 1", Stderr: "it's broken\n"}

func objectives(t *testing.T, s *Store, e *experiments.Experiment) []float64 {
	t.Helper()
	outcomes, err := s.Load(e)
	must(t, err)
	var values []float64
	for _, outcome := range outcomes.All() {
		values = append(values, outcome.Objective)
	}
	return values
}

func TestResultsComeBackWhole(t *testing.T) {
	e := newExperiment(t)
	full := Result{
		Outcome:  Outcome{Status: OK, Objective: 0.1 + 0.2, Bound: 1 << 50, Seconds: 1.5, Evaluations: 7, Metrics: map[string]float64{"front size": 4}},
		Solution: []byte{0, 1, 2},
		Trace:    []solvers.Point{{Elapsed: 12 * time.Microsecond, Evaluations: 1, Objective: 9}},
	}
	s := newStore(t, e, WriteOptions{}, full, crashed)
	outcomes, err := s.Load(e)
	must(t, err)
	for i, want := range []Result{full, crashed} {
		run := experiments.Run{Instance: i}
		result, err := s.Result(e, run)
		must(t, err)
		record, err := s.Find(e.RunID(run)[:8])
		must(t, err)
		diff := cmp.Diff(want, result) + cmp.Diff(want, record.Result) + cmp.Diff(want.Outcome, *outcomes.At(run)) +
			cmp.Diff(e.Solvers[0].Configuration, record.Configuration) + cmp.Diff(e.Solvers[0].Label, record.Label)
		if diff != "" {
			t.Error(diff)
		}
	}
	if got := outcomes.Tally(); got != (Tally{OK: 1, Failed: 1, Missing: 1}) {
		t.Errorf("tally %+v", got)
	}
}

func TestAnInstanceThatDiffersIsRefused(t *testing.T) {
	e := newExperiment(t)
	s := newStore(t, e, WriteOptions{}, solved(5))
	if err := s.Save(e, []Finished{{Instance: []byte("other"), Result: solved(6)}}); err == nil || objectives(t, s, e)[0] != 5 {
		t.Errorf("got %v", err)
	}
}

func TestMigrationKeepsRunsAndIsAllOrNothing(t *testing.T) {
	e := newExperiment(t)
	s := newStore(t, e, WriteOptions{}, solved(5))
	must(t, s.Close())
	released := migrations
	defer func() { migrations = released }()

	migrations = append(slices.Clone(released), "CREATE TABLE notes (text); UPDATE runs SET objective = 0", "not SQL")
	if _, err := OpenToRead(s.path); err == nil {
		t.Fatal("a failed migration went unnoticed")
	}
	migrations = append(slices.Clone(released), "CREATE TABLE notes (text)")
	migrated, err := OpenToRead(s.path)
	must(t, err)
	_, err = migrated.db.Exec("SELECT * FROM notes")
	if got := objectives(t, migrated, e); err != nil || got[0] != 5 {
		t.Errorf("after migration: %v, %v", got, err)
	}
	must(t, migrated.Close())

	migrations = released
	assertRefusedUntouched(t, s.path, "newer schedlab")
}

func assertRefusedUntouched(t *testing.T, path, cause string) {
	t.Helper()
	before, err := os.ReadFile(path)
	must(t, err)
	_, readErr := OpenToRead(path)
	_, writeErr := OpenToWrite(t.Context(), path, WriteOptions{})
	for _, err := range []error{readErr, writeErr} {
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
	if after, err := os.ReadFile(path); err != nil || !bytes.Equal(before, after) {
		t.Errorf("%s was changed", path)
	}
}

func TestForeignFilesAreRefusedUntouched(t *testing.T) {
	path := filepath.Join(t.TempDir(), "foreign.db")
	db, err := connect(path, "mode=rwc")
	must(t, err)
	_, err = db.Exec("CREATE TABLE runs (id); PRAGMA user_version = 1")
	must(t, errors.Join(err, db.Close()))
	assertRefusedUntouched(t, path, "another program's database")

	must(t, os.WriteFile(path, []byte("my thesis"), 0o666))
	assertRefusedUntouched(t, path, "not a database")
}

func TestASecondWriterWaitsAndAReaderDoesNot(t *testing.T) {
	e := newExperiment(t)
	s := newStore(t, e, WriteOptions{}, solved(5))
	ctx, giveUp := context.WithCancel(t.Context())
	defer giveUp()
	if _, err := OpenToWrite(ctx, s.path, WriteOptions{Waiting: giveUp}); !errors.Is(err, context.Canceled) {
		t.Errorf("the second writer got %v", err)
	}

	tx, err := s.db.Begin()
	must(t, err)
	_, err = tx.Exec("UPDATE runs SET objective = 6")
	must(t, err)
	reader, err := OpenToRead(s.path)
	must(t, err)
	defer reader.Close()
	if got := objectives(t, reader, e); got[0] != 5 {
		t.Errorf("the reader saw %v", got)
	}
	must(t, tx.Rollback())
}

func TestAScratchDatabaseIsCopiedWhole(t *testing.T) {
	e, options := newExperiment(t), WriteOptions{Scratch: t.TempDir()}
	s := newStore(t, e, options, solved(5))
	read := func() []float64 {
		reader, err := OpenToRead(s.path)
		must(t, err)
		defer reader.Close()
		if _, err := os.Stat(s.path + "-wal"); err == nil {
			t.Error("there is a live log on the shared disk")
		}
		return objectives(t, reader, e)
	}
	if got := read(); got[0] != 5 {
		t.Errorf("during the run: %v", got)
	}
	must(t, s.Close())

	s, err := OpenToWrite(t.Context(), s.path, options)
	must(t, err)
	must(t, errors.Join(s.Save(e, nil), s.Save(e, []Finished{{experiments.Run{Instance: 2}, []byte{2}, solved(7)}}), s.Close()))
	if left, _ := os.ReadDir(options.Scratch); !slices.Equal(read(), []float64{5, 0, 7}) || len(left) > 0 {
		t.Errorf("after resuming: %v, leaving %v", read(), left)
	}
}

func TestMerge(t *testing.T) {
	e := newExperiment(t)
	target := newStore(t, e, WriteOptions{}, solved(5), crashed)
	retried := newStore(t, e, WriteOptions{}, crashed, solved(6)).path
	further := newStore(t, e, WriteOptions{}, solved(5), solved(6), solved(7)).path
	different := newStore(t, e, WriteOptions{}, solved(4)).path
	for _, step := range []struct {
		name     string
		paths    []string
		replace  bool
		stored   int64
		conflict bool
		want     []float64
	}{
		{name: "a solution replaces a failure", paths: []string{retried}, stored: 1, want: []float64{5, 6, 0}},
		{name: "again", paths: []string{retried, retried, target.path}, want: []float64{5, 6, 0}},
		{name: "shards conflict", paths: []string{further, different}, conflict: true, want: []float64{5, 6, 0}},
		{name: "a shard conflicts with the target", paths: []string{different}, conflict: true, want: []float64{5, 6, 0}},
		{name: "equal runs do not", paths: []string{further}, stored: 1, want: []float64{5, 6, 7}},
		{name: "replace", paths: []string{different}, replace: true, stored: 1, want: []float64{4, 6, 7}},
	} {
		stored, err := target.Merge(t.Context(), step.paths, step.replace)
		if got := objectives(t, target, e); stored != step.stored || (err != nil) != step.conflict || !slices.Equal(got, step.want) {
			t.Errorf("%s: stored %d, %v, leaving %v", step.name, stored, err, got)
		}
	}
}
