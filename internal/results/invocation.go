package results

import (
	"database/sql"
	"os"
	"path/filepath"
	"time"

	"schedlab/internal/experiments"
	"schedlab/internal/provenance"
	"schedlab/internal/seeds"
)

// Invocation is one call of schedlab that stored runs.
type Invocation struct {
	Started        string // in RFC 3339, UTC
	Experiment     string
	ExperimentPath string // absolute
	ExperimentText string
	Arguments      []string
	provenance.Origin
}

// invocationOf returns the id under which this process stores an experiment's runs.
func (s *Store) invocationOf(tx *sql.Tx, e *experiments.Experiment) (int64, error) {
	origin, now := provenance.Here(), time.Now()
	id, known := s.invocations[e.Name+"\n"+e.Text]
	if !known {
		id = seeds.Hash(origin.Host+"\n"+e.Name, now.UnixNano(), int64(os.Getpid()))
		s.invocations[e.Name+"\n"+e.Text] = id
	}
	path, err := filepath.Abs(e.Path)
	if err != nil {
		return 0, err
	}
	_, err = tx.Exec("INSERT OR IGNORE INTO invocations VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?)",
		id, now.UTC().Format(time.RFC3339), e.Name, path, e.Text, encodeJSON(os.Args[1:]),
		origin.Build, origin.Version, origin.GoVersion, origin.Platform, origin.CPU, origin.Cores, origin.Host)
	return id, err
}

func (s *Store) invocation(id int64) (Invocation, error) {
	var v Invocation
	var arguments string
	err := s.db.QueryRow(`
		SELECT started, experiment, experiment_path, experiment_text, arguments,
		       build, version, go_version, platform, cpu, cores, host
		FROM invocations WHERE id = ?`, id).Scan(
		&v.Started, &v.Experiment, &v.ExperimentPath, &v.ExperimentText, &arguments,
		&v.Build, &v.Version, &v.GoVersion, &v.Platform, &v.CPU, &v.Cores, &v.Host)
	if err != nil {
		return v, err
	}
	return v, decodeJSON(arguments, &v.Arguments)
}
