package results

import (
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"
)

// mirror keeps a whole copy of a live, local database on a shared disk. The
// copy is only ever replaced by renaming, so SQLite never writes there in place.
type mirror struct {
	live, shared string
	behind       bool // the live database has changes that the copy lacks
	due          time.Time
}

func newMirror(shared, scratch string) (*mirror, error) {
	dir, err := os.MkdirTemp(scratch, "schedlab-")
	if err != nil {
		return nil, fmt.Errorf("scratch folder: %w", err)
	}
	m := &mirror{live: filepath.Join(dir, "live.db"), shared: shared, behind: true}
	earlier, err := OpenToRead(shared)
	if errors.Is(err, ErrNoDatabase) {
		return m, nil
	}
	if err != nil {
		return m, err
	}
	defer earlier.release()
	// A write-ahead log left beside the path would be applied to the next copy.
	_, err = earlier.db.Exec("PRAGMA journal_mode = DELETE; VACUUM INTO ?", m.live)
	return m, err
}

// publishIfDue spends at most a twentieth of the time on copying.
func (m *mirror) publishIfDue(db *sql.DB) error {
	started := time.Now()
	if !m.behind || started.Before(m.due) {
		return nil
	}
	err := m.publish(db)
	m.due = time.Now().Add(max(time.Second, 20*time.Since(started)))
	return err
}

func (m *mirror) publish(db *sql.DB) error {
	if !m.behind {
		return nil
	}
	snapshot, partial := m.live+".snapshot", m.shared+".partial"
	defer os.Remove(snapshot)
	defer os.Remove(partial)
	if _, err := db.Exec("VACUUM INTO ?", snapshot); err != nil {
		return err
	}
	if err := copyDurably(snapshot, partial); err != nil {
		return err
	}
	err := os.Rename(partial, m.shared)
	m.behind = err != nil
	return err
}

func copyDurably(from, to string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	target, err := os.Create(to)
	if err != nil {
		return err
	}
	_, err = target.ReadFrom(source)
	return errors.Join(err, target.Sync(), target.Close())
}
