//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// TestReleasedFilesStillOpen reads what each released version stored. A
// release with a new format adds a folder; no folder ever changes.
func TestReleasedFilesStillOpen(t *testing.T) {
	t.Parallel()
	releases, _ := filepath.Glob("testdata/released/*")
	if len(releases) == 0 {
		t.Fatal("no fixtures")
	}
	for _, release := range releases {
		l := lab{t, t.TempDir()}
		if err := os.CopyFS(l.dir, os.DirFS(release)); err != nil {
			t.Fatal(err)
		}
		// The experiments still name the stored runs, so running them adds nothing.
		for experiment, status := range map[string]int{"grid.toml": 0, "trees.toml": 0, "files.toml": 1} {
			l.wait(l.start("schedlab", "run", experiment, "--db", "runs.db"), status)
			l.schedlab("report", experiment, "--db", "runs.db", "--out", "report.html")
		}
		want, err := os.ReadFile(filepath.Join(release, "rows.txt"))
		got := l.query("runs.db", `
			SELECT id, experiment, instance, solver, repeat, seed, status, printf('%.9g', objective), printf('%.9g', lower_bound),
			       evaluations, params, metrics, cause
			FROM run_results ORDER BY id`)
		if diff := cmp.Diff(strings.TrimSpace(string(want)), got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", release, err, diff)
		}

		for id := range strings.FieldsSeq(l.query("runs.db", "SELECT min(id) FROM run_results WHERE status = 'ok' GROUP BY instance")) {
			problem := l.query("runs.db", "SELECT problem FROM runs r JOIN sources s ON s.id = r.source WHERE r.id = '"+id+"'")
			l.schedlab("replay", id, "--db", "runs.db", "--save", "case")
			l.schedlab("verify", "case/instance.json", "case/stored.json", "--problem", problem)
		}
		l.schedlab("check", "grid.toml", "--baseline", "grid.baseline")
	}
}
