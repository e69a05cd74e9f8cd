//go:build unix

package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// lab is a folder with an experiment, in which real schedlab processes run.
type lab struct {
	*testing.T
	dir string
}

func newLab(t *testing.T, experiment string) lab {
	t.Helper()
	l := lab{t, t.TempDir()}
	l.write("e.toml", experiment)
	return l
}

func (l lab) write(name, text string) {
	if err := os.WriteFile(filepath.Join(l.dir, name), []byte(text), 0o666); err != nil {
		l.Fatal(err)
	}
}

func (l lab) start(words ...string) *exec.Cmd {
	cmd := exec.CommandContext(l.Context(), words[0], words[1:]...)
	cmd.Dir, cmd.Stderr, cmd.Env = l.dir, &bytes.Buffer{}, append(os.Environ(), "TMPDIR="+l.dir)
	if err := cmd.Start(); err != nil {
		l.Fatal(err)
	}
	return cmd
}

func (l lab) wait(cmd *exec.Cmd, want int) {
	l.Helper()
	if got := exitStatus(cmd.Wait()); got != want {
		l.Fatalf("%v: exit status %d, want %d\n%s", cmd.Args, got, want, cmd.Stderr)
	}
}

func (l lab) schedlab(args ...string) {
	l.Helper()
	l.wait(l.start(append([]string{"schedlab"}, args...)...), 0)
}

func (l lab) query(database, statement string) string {
	l.Helper()
	rows, err := query(filepath.Join(l.dir, database), statement)
	if err != nil {
		l.Fatal(err)
	}
	return strings.TrimSpace(rows)
}

// eventually waits for an event. Its deadline only keeps a failure from hanging.
func (l lab) eventually(event string, happened func() bool) {
	l.Helper()
	for deadline := time.Now().Add(time.Minute); !happened(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			l.Fatalf("gave up waiting until %s", event)
		}
	}
}

// assertSameAsUninterrupted compares schedlab.db with a run of the experiment from scratch.
func (l lab) assertSameAsUninterrupted() {
	l.Helper()
	const everything = "SELECT id, seed, status, objective, lower_bound, evaluations, hex(solution) FROM runs ORDER BY id"
	l.schedlab("run", "e.toml", "--db", "whole.db")
	if l.query("schedlab.db", "PRAGMA integrity_check") != "ok" || l.query("schedlab.db", everything) != l.query("whole.db", everything) {
		l.Error("the database differs from that of an uninterrupted run")
	}
}

// holdingSolver answers at once, but its fourth call starts a child and hangs
// for as long as the file hold exists.
const holdingSolver = `echo >> calls
if [ -e hold ] && [ "$(wc -l < calls)" -eq 4 ]; then
  sleep 600 &
  echo $$ $! > pids.partial; mv pids.partial pids
  while [ -e hold ]; do sleep 0.05; done
fi
echo '{"jobs": [{"machine": 0, "start": '$1'}]}'
`

// startHeldRun returns when three solver runs have been stored and the fourth hangs.
func startHeldRun(t *testing.T) (l lab, run *exec.Cmd, pids []string) {
	t.Helper()
	l = newLab(t, `instances = 6
		grid = { m = 1, n = 1, k = 1, times = [1, 9] }
		solver = [{ name = "held", command = ["sh", "solver.sh", "{seed}"] }, { algorithm = "ga" }]`)
	l.write("solver.sh", holdingSolver)
	l.write("hold", "")
	run = l.start("schedlab", "run", "e.toml", "--jobs", "1")
	l.eventually("the solver hangs", func() bool {
		text, _ := os.ReadFile(filepath.Join(l.dir, "pids"))
		pids = strings.Fields(string(text))
		return len(pids) == 2
	})
	l.eventually("the finished runs are stored", func() bool { return l.query("schedlab.db", "SELECT count(*) FROM run_results") == "6" })
	return l, run, pids
}

func alive(pid string) bool {
	if stat, err := os.ReadFile("/proc/" + pid + "/stat"); err == nil && bytes.Contains(stat, []byte(") Z ")) {
		return false // a container may have no init to reap it
	}
	number, _ := strconv.Atoi(pid)
	return syscall.Kill(number, 0) == nil
}

func TestASignalLeavesNoOrphanAndTheRunResumes(t *testing.T) {
	t.Parallel()
	for signal, status := range map[syscall.Signal]int{syscall.SIGINT: 130, syscall.SIGTERM: 130, syscall.SIGHUP: 130, syscall.SIGKILL: -1} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			l, run, pids := startHeldRun(t)
			if err := run.Process.Signal(signal); err != nil {
				t.Fatal(err)
			}
			l.wait(run, status)
			l.eventually("the solver, its child and its instance file are gone", func() bool {
				left, _ := filepath.Glob(filepath.Join(l.dir, "schedlab-*"))
				return !alive(pids[0]) && !alive(pids[1]) && len(left) == 0
			})
			if got := l.query("schedlab.db", "SELECT status, count(*) FROM run_results GROUP BY status"); got != "ok|6" {
				t.Errorf("stored %s", got)
			}
			l.schedlab("run", "e.toml")
			l.assertSameAsUninterrupted()
		})
	}
}

func TestOtherCommandsWorkDuringARun(t *testing.T) {
	t.Parallel()
	l, first, pids := startHeldRun(t)
	second := l.start("schedlab", "run", "e.toml")
	l.schedlab("status", "e.toml")
	l.schedlab("report", "e.toml")
	if err := os.Remove(filepath.Join(l.dir, "hold")); err != nil {
		t.Fatal(err)
	}
	l.wait(first, 0)
	l.wait(second, 0)
	l.eventually("the child that the solver left is gone", func() bool { return !alive(pids[1]) })
	if calls, _ := os.ReadFile(filepath.Join(l.dir, "calls")); len(calls) != 6 {
		t.Errorf("the solver was called %d times for 6 runs", len(calls))
	}
	l.assertSameAsUninterrupted()
}

const manyRuns = `instances = 1500
	grid = { m = [2, 3], n = 30, k = 2, times = [1, 9] }
	bound = "paper"
	solver = [{ algorithm = "er" }, { algorithm = "cj" }]`

func TestKillsAtAnyMomentLeaveTheDatabaseWhole(t *testing.T) {
	t.Parallel()
	l := newLab(t, manyRuns)
	for pause := 10 * time.Millisecond; pause < 400*time.Millisecond; pause += pause / 2 {
		run := l.start("schedlab", "run", "e.toml")
		time.Sleep(pause)
		_, _ = run.Process.Kill(), run.Wait() // it may have finished
		l.schedlab("status", "e.toml")
	}
	l.schedlab("run", "e.toml")
	l.assertSameAsUninterrupted()
}

func TestAFullDiskLeavesTheDatabaseWhole(t *testing.T) {
	t.Parallel()
	l := newLab(t, manyRuns)
	// A limit on file size fails writes as a full disk does, and needs no privilege.
	run := l.start("sh", "-c", "ulimit -f 400; exec schedlab run e.toml")
	l.wait(run, 2)
	if message := fmt.Sprint(run.Stderr); !strings.Contains(message, "schedlab.db: disk") {
		t.Errorf("the message names no file and cause: %s", message)
	}
	l.schedlab("run", "e.toml")
	l.assertSameAsUninterrupted()
}
