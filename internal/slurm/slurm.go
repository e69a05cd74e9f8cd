// Package slurm sends an experiment's runs to a cluster, as a job array and a
// job that merges its databases.
//
// Each task writes a database of its own on node-local disk, and copies it into
// the submission's folder as runs finish. Only the merge job writes the main one.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

// Files in a submission's folder.
const (
	runsFile     = "runs.txt"
	jobsFile     = "jobs.txt"
	replaceFile  = "replace" // present if its runs replace stored ones
	tasksScript  = "tasks.sh"
	mergeScript  = "merge.sh"
	shardPattern = "shard-*.db"
)

// Submission is one batch of runs. Its paths are absolute, and every node must see them.
type Submission struct {
	Name       string
	Executable string
	Experiment string
	Quick      bool
	Database   string
	Dir        string // for its scripts, logs and shards
	RunIDs     []string
	Shards     int
	Replace    bool // its runs replace stored ones
	Resources
}

// NewDir names a fresh folder for a submission to a database.
func NewDir(database string) string {
	return filepath.Join(database+".slurm", time.Now().UTC().Format("20060102-150405.000"))
}

// Jobs are the ids that Slurm gave a submission.
type Jobs struct{ Array, Merge string }

// Send writes the submission's folder and queues its jobs.
func (s Submission) Send(ctx context.Context) (Jobs, error) {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return Jobs{}, errors.New("sbatch is not on the PATH; submit from a Slurm login node, or see the scripts with --dry-run")
	}
	if err := os.MkdirAll(s.Dir, 0o777); err != nil {
		return Jobs{}, err
	}
	write := func(name, text string) error { return os.WriteFile(filepath.Join(s.Dir, name), []byte(text), 0o666) }
	err := errors.Join(write(runsFile, strings.Join(s.RunIDs, "\n")+"\n"), write(tasksScript, s.TasksScript()), write(mergeScript, s.MergeScript()))
	if s.Replace {
		err = errors.Join(err, write(replaceFile, ""))
	}
	if err != nil {
		return Jobs{}, err
	}
	var jobs Jobs
	if jobs.Array, err = s.sbatch(ctx, tasksScript); err != nil {
		return jobs, err
	}
	// afterany: what failed and cancelled tasks finished is merged too.
	jobs.Merge, err = s.sbatch(ctx, mergeScript, "--dependency=afterany:"+jobs.Array)
	if err != nil {
		err = fmt.Errorf("job %s is queued, but its merge job is not; submit again when it ends: %w", jobs.Array, err)
	}
	return jobs, errors.Join(err, write(jobsFile, jobs.Array+"\n"+jobs.Merge+"\n"))
}

var jobID = regexp.MustCompile(`(?m)^(?:Submitted batch job )?(\d+)(;.*)?$`)

func (s Submission) sbatch(ctx context.Context, script string, options ...string) (string, error) {
	arguments := slices.Concat([]string{"--parsable"}, s.Extra, options, []string{filepath.Join(s.Dir, script)})
	output, err := call(ctx, s.Dir, "sbatch", arguments...)
	if err != nil {
		return "", err
	}
	match := jobID.FindStringSubmatch(output)
	if match == nil {
		return "", fmt.Errorf("sbatch printed %q, not a job id", output)
	}
	return match[1], nil
}

func call(ctx context.Context, dir, program string, arguments ...string) (string, error) {
	cmd := exec.CommandContext(ctx, program, arguments...)
	var stderr bytes.Buffer
	cmd.Dir, cmd.Stderr = dir, &stderr
	output, err := cmd.Output()
	if err != nil {
		err = errors.Join(ctx.Err(), fmt.Errorf("%s: %w: %s", program, err, bytes.TrimSpace(stderr.Bytes())))
	}
	return strings.TrimSpace(string(output)), err
}

// Queued returns a job of an earlier submission to the database that has not
// ended, or "" if all have.
func Queued(ctx context.Context, database string) (string, error) {
	if _, err := exec.LookPath("squeue"); err != nil {
		return "", nil // with no Slurm here, nothing is queued
	}
	for _, path := range inSubmissions(database, jobsFile) {
		text, err := os.ReadFile(path)
		if err != nil {
			return "", err
		}
		for id := range strings.FieldsSeq(string(text)) {
			output, err := call(ctx, "", "squeue", "--noheader", "--format=%i", "--jobs="+id)
			// Slurm forgets a job some minutes after it ends.
			if err != nil && !strings.Contains(err.Error(), "Invalid job id") {
				return "", err
			}
			if output != "" {
				return id, nil
			}
		}
		// Ids are reused in time, so those that have ended must not be asked about again.
		if err := os.Remove(path); err != nil {
			return "", err
		}
	}
	return "", nil
}

// Wait returns when every job submitted to the database has ended. It sits out
// a controller that is briefly down.
func Wait(ctx context.Context, database string) error {
	const patience = 10
	failures := 0
	for pause := time.Second; ; pause = min(pause+pause/4, 30*time.Second) {
		switch id, err := Queued(ctx, database); {
		case err == nil && id == "":
			return nil
		case err == nil:
			failures = 0
		default:
			if failures++; failures == patience {
				return err
			}
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
	}
}

// Unmerged lists the shards that the last merge job did not get to, and says
// whether their runs replace stored ones. Each submission merges those before it.
func Unmerged(database string) (shards []string, replace bool) {
	shards = inSubmissions(database, shardPattern)
	if len(shards) == 0 {
		return nil, false
	}
	_, err := os.Stat(filepath.Join(filepath.Dir(shards[0]), replaceFile))
	return shards, err == nil
}

func inSubmissions(database, pattern string) []string {
	root := database + ".slurm"
	paths, _ := fs.Glob(os.DirFS(root), "*/"+pattern) // the pattern is valid
	for i, path := range paths {
		paths[i] = filepath.Join(root, path)
	}
	return paths
}
