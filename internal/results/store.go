// Package results keeps checked runs in SQLite. One process writes a database
// at a time, and any number read it meanwhile.
package results

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"
	_ "github.com/mattn/go-sqlite3" // the driver
)

// Store is an open database. One goroutine uses it at a time.
type Store struct {
	path        string
	db          *sql.DB
	lock        *flock.Flock // nil for a reader
	mirror      *mirror      // nil unless the live database is on a scratch disk
	invocations map[string]int64
}

// WriteOptions says how a database is opened for writing.
type WriteOptions struct {
	// Scratch is a local folder for the live database, which is then copied to
	// its path from time to time. SQLite is not safe on network file systems.
	Scratch string
	// Waiting, if not nil, is called when another writer must finish first.
	Waiting func()
}

// ErrNoDatabase says that nothing has been stored at a path.
var ErrNoDatabase = errors.New("no such database")

// OpenToWrite creates or migrates a database, and holds it against other writers.
func OpenToWrite(ctx context.Context, path string, options WriteOptions) (*Store, error) {
	s := &Store{path: path, invocations: map[string]int64{}}
	if err := s.openToWrite(ctx, options); err != nil {
		s.release()
		return nil, s.wrap(err)
	}
	return s, nil
}

func (s *Store) openToWrite(ctx context.Context, options WriteOptions) error {
	if s.path == "" {
		return errors.New("the database's path is empty")
	}
	if _, err := checkHeader(s.path); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(s.path), 0o777); err != nil {
		return err
	}
	if err := s.acquire(ctx, options); err != nil {
		return err
	}
	live := s.path
	var err error
	if options.Scratch != "" {
		if s.mirror, err = newMirror(s.path, options.Scratch); err != nil {
			return err
		}
		live = s.mirror.live
	}
	if s.db, err = connect(live, "mode=rwc&_txlock=immediate"); err != nil {
		return err
	}
	// The schema comes before the write-ahead log, so that the header is never behind it.
	if err := migrate(s.db); err != nil {
		return err
	}
	_, err = s.db.Exec("PRAGMA journal_mode = WAL; PRAGMA cache_size = -32000")
	return err
}

func (s *Store) acquire(ctx context.Context, options WriteOptions) error {
	s.lock = flock.New(s.path+".lock", flock.SetPermissions(0o666))
	locked, err := s.lock.TryLock()
	if err != nil && options.Scratch != "" && errors.Is(err, errors.ErrUnsupported) {
		return nil // some cluster file systems have no locks
	}
	if locked || err != nil {
		return err
	}
	if options.Waiting != nil {
		options.Waiting()
	}
	_, err = s.lock.TryLockContext(ctx, 100*time.Millisecond)
	return err
}

// OpenToRead opens an existing database. It neither waits for a writer nor holds one up.
func OpenToRead(path string) (*Store, error) {
	s := &Store{path: path}
	if err := s.openToRead(); err != nil {
		s.release()
		return nil, s.wrap(err)
	}
	return s, nil
}

func (s *Store) openToRead() error {
	exists, err := checkHeader(s.path)
	if err != nil {
		return err
	}
	if !exists {
		return ErrNoDatabase
	}
	// Write access lets SQLite recover after a kill, and remove its log on closing.
	if s.db, err = connect(s.path, "mode=rw"); err != nil {
		// In a read-only folder SQLite cannot make its log's index; with no log it needs none.
		if _, noLog := os.Stat(s.path + "-wal"); noLog != nil {
			s.db, err = connect(s.path, "mode=ro&immutable=1")
		}
	}
	if err != nil {
		return err
	}
	return migrate(s.db)
}

func connect(path, options string) (*sql.DB, error) {
	if !haveSQLite {
		return nil, errors.New("this schedlab was built without cgo, which SQLite needs; install a C compiler and build it with CGO_ENABLED=1")
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	location := url.URL{
		Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/"),
		RawQuery: options + "&_busy_timeout=60000&_synchronous=NORMAL&_mutex=no",
	}
	db, err := sql.Open("sqlite3", location.String())
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(1) // pragmas and attachments belong to a connection
	if _, err := schemaVersion(db.QueryRow); err != nil {
		db.Close()
		return nil, err
	}
	return db, nil
}

// Path returns the database's path as it was given.
func (s *Store) Path() string { return s.path }

// Close releases the database, after a last copy from the scratch disk.
func (s *Store) Close() error {
	var err error
	if s.mirror != nil {
		if err = s.mirror.publish(s.db); err != nil {
			err = fmt.Errorf("%w; the runs are kept in %s", err, s.mirror.live)
			s.mirror = nil
		}
	}
	s.release()
	return s.wrap(err)
}

// release cannot lose anything: every run is committed by then.
func (s *Store) release() {
	if s.db != nil {
		s.db.Close()
	}
	if s.mirror != nil {
		os.RemoveAll(filepath.Dir(s.mirror.live))
	}
	if s.lock != nil {
		s.lock.Close()
	}
}

func (s *Store) wrap(err error) error {
	if err == nil || s.path == "" {
		return err
	}
	return fmt.Errorf("%s: %w", s.path, err)
}

// eachRow calls scan for each row of a query's result.
func eachRow(rows *sql.Rows, scan func() error) error {
	defer rows.Close()
	for rows.Next() {
		if err := scan(); err != nil {
			return err
		}
	}
	return rows.Err()
}
