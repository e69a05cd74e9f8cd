package slurm

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"schedlab/internal/input"
	"schedlab/internal/shell"
)

// Resources is what each job asks of the cluster. An empty field leaves Slurm's default.
type Resources struct {
	Partition, Account string
	Time               string   // as Slurm writes it, or as 90m
	Memory             string   // such as 4G
	CPUs               int      // of an array task, which makes that many runs at a time
	Scratch            string   // a node-local folder
	Extra              []string // further sbatch options
}

var (
	plainWord   = regexp.MustCompile(`^[\w.,:@/+-]*$`)
	slurmTime   = regexp.MustCompile(`^((\d+-)?\d+(:\d+){0,2})?$`)
	slurmMemory = regexp.MustCompile(`^(?i)(\d+([KMGT]B?)?)?$`)
	notPlain    = regexp.MustCompile(`[^\w.-]+`)
)

// Normalise refuses values that are not safe in a directive, and spells the time for Slurm.
func (r *Resources) Normalise() error {
	if !slurmTime.MatchString(r.Time) {
		limit, err := input.Duration(r.Time)
		if err != nil {
			return fmt.Errorf("--time: %s is neither a Slurm time, such as 2:00:00, nor one such as 2h", input.Quote(r.Time))
		}
		seconds := int(limit.Seconds() + 0.999)
		r.Time = fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	}
	switch {
	case !slurmMemory.MatchString(r.Memory):
		return fmt.Errorf("--mem: %s is not a size such as 500M or 4G", input.Quote(r.Memory))
	case !plainWord.MatchString(r.Partition):
		return fmt.Errorf("--partition: %s is not a partition's name", input.Quote(r.Partition))
	case !plainWord.MatchString(r.Account):
		return fmt.Errorf("--account: %s is not an account's name", input.Quote(r.Account))
	}
	return nil
}

// TasksScript is the job array. With exec, the signal that Slurm sends at the
// time limit reaches schedlab, which then makes a last copy of its database.
func (s Submission) TasksScript() string {
	cpus := max(s.CPUs, 1)
	run := []string{s.Executable, "run", s.Experiment, "--only", filepath.Join(s.Dir, runsFile), "--jobs", fmt.Sprint(cpus)}
	if s.Quick {
		run = append(run, "--quick")
	}
	return s.header("", fmt.Sprintf("--array=1-%d", s.Shards), fmt.Sprintf("--cpus-per-task=%d", cpus), "--output=task-%a.log") +
		fmt.Sprintf("exec %s \\\n  --shard \"$SLURM_ARRAY_TASK_ID/%d\" --db %s\"$SLURM_ARRAY_TASK_ID.db\" \\\n  --scratch %s\n",
			shell.Join(run...), s.Shards, shell.Join(filepath.Join(s.Dir, "shard-")), s.scratch())
}

// MergeScript is the job that follows the array.
func (s Submission) MergeScript() string {
	merge := []string{s.Executable, "merge", "--db", s.Database}
	if s.Replace {
		merge = append(merge, "--replace")
	}
	return s.header("-merge", "--output=merge.log") +
		fmt.Sprintf("set -e\ncd %s\n%s --scratch %s %s\nrm -f %[4]s %[4]s.lock\n", shell.Join(s.Dir), shell.Join(merge...), s.scratch(), shardPattern)
}

func (s Submission) header(suffix string, directives ...string) string {
	directives = append([]string{"--job-name=" + notPlain.ReplaceAllString(s.Name, "_") + suffix}, directives...)
	for _, directive := range []string{"--partition=" + s.Partition, "--account=" + s.Account, "--time=" + s.Time, "--mem=" + s.Memory} {
		if !strings.HasSuffix(directive, "=") {
			directives = append(directives, directive)
		}
	}
	return "#!/bin/sh\n#SBATCH " + strings.Join(directives, "\n#SBATCH ") + "\n"
}

func (s Submission) scratch() string {
	if s.Scratch != "" {
		return shell.Join(s.Scratch)
	}
	return `"${SLURM_TMPDIR:-${TMPDIR:-/tmp}}"`
}
