package results

import (
	"bytes"
	"database/sql"
	_ "embed" // for the migrations
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// applicationID is "SLAB", and marks a SQLite file as ours.
const applicationID = 0x534c4142

//go:embed migrations/001_tables.sql
var createTables string

// migrations[v] takes the schema from version v to v+1. A released one never changes.
var migrations = []string{createTables}

// checkHeader refuses a foreign or newer file before SQLite can touch it.
func checkHeader(path string) (exists bool, err error) {
	f, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	defer f.Close()
	var header [100]byte
	_, err = io.ReadFull(f, header[:])
	switch {
	case errors.Is(err, io.EOF):
		return false, nil
	case err != nil && !errors.Is(err, io.ErrUnexpectedEOF):
		return false, err
	case err != nil || !bytes.HasPrefix(header[:], []byte("SQLite format 3\x00")):
		return false, errors.New("not a database; it was left untouched")
	case binary.BigEndian.Uint32(header[68:]) != applicationID:
		return false, errors.New("another program's database, not schedlab's; it was left untouched")
	}
	return true, checkVersion(int(binary.BigEndian.Uint32(header[60:])))
}

func checkVersion(version int) error {
	if version < 0 || version > len(migrations) {
		return fmt.Errorf("made by a newer schedlab (schema version %d; this one knows up to %d); it was left untouched", version, len(migrations))
	}
	return nil
}

// migrate brings the schema up to date in one transaction. It writes nothing to
// a database that is up to date.
func migrate(db *sql.DB) error {
	if version, err := schemaVersion(db.QueryRow); err != nil || version == len(migrations) {
		return err
	}
	return transact(db, func(tx *sql.Tx) error {
		// Another process may have migrated in the meantime.
		version, err := schemaVersion(tx.QueryRow)
		if err != nil {
			return err
		}
		for ; version < len(migrations); version++ {
			if _, err := tx.Exec(migrations[version]); err != nil {
				return fmt.Errorf("migrating to schema version %d: %w", version+1, err)
			}
		}
		_, err = tx.Exec(fmt.Sprintf("PRAGMA application_id = %d; PRAGMA user_version = %d", applicationID, version))
		return err
	})
}

func schemaVersion(queryRow func(string, ...any) *sql.Row) (int, error) {
	var version int
	if err := queryRow("PRAGMA user_version").Scan(&version); err != nil {
		return 0, err
	}
	return version, checkVersion(version)
}

// transact commits all that work does, or nothing.
func transact(db *sql.DB, work func(*sql.Tx) error) error {
	tx, err := db.Begin()
	if err != nil {
		return err
	}
	if err := work(tx); err != nil {
		_ = tx.Rollback() // SQLite may have rolled back already
		return err
	}
	return tx.Commit()
}
