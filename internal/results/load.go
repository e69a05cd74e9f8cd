package results

import (
	"cmp"
	"database/sql"
	"slices"
	"strconv"
	"strings"

	"schedlab/internal/experiments"
	"schedlab/internal/provenance"
)

// Load returns the stored outcomes of an experiment's runs, whichever experiment made them.
func (s *Store) Load(e *experiments.Experiment) (*Outcomes, error) {
	l := loader{outcomes: NewOutcomes(e), solvers: map[int64][]int{}, builds: map[int64]string{}, used: map[int64]bool{}}
	for i, solver := range e.Solvers {
		l.solvers[rowID(solver.Key)] = append(l.solvers[rowID(solver.Key)], i)
		l.files = append(l.files, solver.Files())
	}
	if err := l.read(s.db); err != nil {
		return nil, s.wrap(err)
	}
	for id := range l.used {
		invocation, err := s.invocation(id)
		if err != nil {
			return nil, s.wrap(err)
		}
		l.outcomes.Invocations = append(l.outcomes.Invocations, invocation)
	}
	slices.SortFunc(l.outcomes.Invocations, func(a, b Invocation) int {
		return cmp.Or(cmp.Compare(a.Started, b.Started), slices.Compare(a.Arguments, b.Arguments))
	})
	return l.outcomes, nil
}

type loader struct {
	outcomes *Outcomes
	solvers  map[int64][]int  // by configuration; two labels may share one
	files    []string         // by solver
	builds   map[int64]string // by invocation
	used     map[int64]bool   // invocations
}

// read takes one snapshot, so a writer may go on meanwhile.
func (l *loader) read(db *sql.DB) error {
	return transact(db, func(tx *sql.Tx) error {
		if err := l.readBuilds(tx); err != nil {
			return err
		}
		var configurations []string
		for id := range l.solvers {
			configurations = append(configurations, strconv.FormatInt(id, 10))
		}
		// Each column costs two calls into C a row, so the rare ones share a single column.
		query, err := tx.Prepare(`
			SELECT number, configuration, repeat, invocation, coalesce(objective, 0.0), lower_bound, seconds, evaluations,
			       iif(status = 'ok' AND solver_files IS NULL AND metrics IS NULL, NULL,
			           status || ' ' || coalesce(solver_files, '') || ' ' || coalesce(metrics, ''))
			FROM runs
			WHERE source = ? AND number BETWEEN ? AND ? AND solver_seed = ? AND repeat < ?
			  AND configuration IN (` + strings.Join(configurations, ",") + ")")
		if err != nil {
			return err
		}
		for _, span := range sourceSpans(l.outcomes.Experiment) {
			if err := l.readSpan(query, span); err != nil {
				return err
			}
		}
		return nil
	})
}

func (l *loader) readBuilds(tx *sql.Tx) error {
	rows, err := tx.Query("SELECT id, build FROM invocations")
	if err != nil {
		return err
	}
	return eachRow(rows, func() error {
		var id int64
		var build string
		err := rows.Scan(&id, &build)
		l.builds[id] = build
		return err
	})
}

func (l *loader) readSpan(query *sql.Stmt, span span) error {
	e := l.outcomes.Experiment
	first := e.Instances[span.first]
	rows, err := query.Query(rowID(first.Source.Key), first.Number, first.Number+span.size-1, e.SolverSeed, e.Repeats)
	if err != nil {
		return err
	}
	var number, configuration, repeat, invocation int64
	var rare sql.NullString
	var o Outcome
	columns := []any{&number, &configuration, &repeat, &invocation, &o.Objective, &o.Bound, &o.Seconds, &o.Evaluations, &rare}
	return eachRow(rows, func() error {
		o = Outcome{Status: OK}
		if err := rows.Scan(columns...); err != nil {
			return err
		}
		status, rest, _ := strings.Cut(rare.String, " ")
		files, metrics, _ := strings.Cut(rest, " ")
		if rare.Valid {
			o.Status = parseStatus(status)
		}
		l.used[invocation] = true
		err := decodeJSON(metrics, &o.Metrics)
		for _, solver := range l.solvers[configuration] {
			o.Stale = staleness(l.builds[invocation], files, l.files[solver])
			l.outcomes.Repeats(span.first+int(number)-first.Number, solver)[repeat] = o
		}
		return err
	})
}

func staleness(build, filesThen, filesNow string) Staleness {
	switch {
	case filesThen != filesNow:
		return ChangedFiles
	case build != provenance.Here().Build:
		return OtherBuild
	}
	return Fresh
}
