package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"schedlab/internal/bench"
	"schedlab/internal/experiments"
	"schedlab/internal/results"
	"schedlab/internal/slurm"
	"schedlab/internal/spell"
)

type submitOptions struct {
	bench.Selection
	slurm.Resources
	database     string
	shards       int
	wait, dryRun bool
}

func (a *App) submitCommand() *cobra.Command {
	var options submitOptions
	command := &cobra.Command{
		Use:   "submit EXP.toml --shards N",
		Short: "Make an experiment's missing runs on a Slurm cluster",
		Long: `Make an experiment's missing runs on a Slurm cluster, as a job array and a job
that merges its results into the database. The nodes must see this binary, the
experiment and the database's folder. Scripts and logs go to DATABASE.slurm.`,
		Example: "  schedlab submit big.toml --shards 64 --partition cpu --time 4h --mem 2G",
	}
	addDatabaseFlag(command, &options.database)
	addCountFlag(command, &options.shards, "shards", bench.MaxShards, "cut the runs into `N` array tasks")
	addCountFlag(command, &options.CPUs, "cpus", 4096, "give each task `N` cores (default 1)")
	addRedoFlags(command, &options.Selection)
	flags := command.Flags()
	flags.StringVar(&options.Partition, "partition", "", "the Slurm partition")
	flags.StringVar(&options.Account, "account", "", "the Slurm account")
	flags.StringVar(&options.Time, "time", "", "each job's time limit, such as 4h or 1-12:00:00")
	flags.StringVar(&options.Memory, "mem", "", "each job's memory, such as 2G")
	flags.StringVar(&options.Scratch, "scratch", "", "a node-local `DIR` (default: $SLURM_TMPDIR, $TMPDIR or /tmp)")
	flags.StringArrayVar(&options.Extra, "sbatch", nil, "pass an `OPTION` to sbatch, as in --sbatch=--qos=long; may be repeated")
	flags.BoolVar(&options.wait, "wait", false, "wait for the jobs, then print the experiment's status")
	flags.BoolVar(&options.dryRun, "dry-run", false, "print the scripts, and change nothing")
	a.onExperiment(command, func(ctx context.Context, e *experiments.Experiment) error {
		if options.shards == 0 {
			return usageError(command, errors.New("--shards is missing"))
		}
		if err := options.Normalise(); err != nil {
			return err
		}
		return a.submit(ctx, e, options)
	})
	return command
}

func (a *App) submit(ctx context.Context, e *experiments.Experiment, options submitOptions) error {
	if !options.dryRun {
		if err := a.settleEarlierSubmissions(ctx, options); err != nil {
			return err
		}
	}
	s, err := a.newSubmission(e, options)
	switch {
	case err != nil:
		return err
	case len(s.RunIDs) == 0:
		a.printf("%s: nothing to submit; every run is in %s.", e.Name, options.database)
	case options.dryRun:
		a.notef("Would submit %s as %s.", spell.Count(len(s.RunIDs), "run"), spell.Count(s.Shards, "task"))
		a.printf("# sbatch tasks.sh\n%s\n# sbatch --dependency=afterany:ARRAY_JOB merge.sh\n%s", s.TasksScript(), s.MergeScript())
	default:
		jobs, err := s.Send(ctx)
		if err != nil {
			return err
		}
		a.printf("Submitted %s as array job %s with %s, and merge job %s. Logs go to %s.",
			spell.Count(len(s.RunIDs), "run"), jobs.Array, spell.Count(s.Shards, "task"), jobs.Merge, s.Dir)
	}
	if !options.wait || options.dryRun {
		return nil
	}
	if err := slurm.Wait(ctx, s.Database); err != nil {
		return err
	}
	return readFrom(options.database, e, func(store *results.Store, outcomes *results.Outcomes) error {
		err := a.printStatus(store, outcomes)
		if tally := outcomes.Tally(); err == nil && tally.Missing+tally.Failed > 0 {
			return verdictf("%d runs are missing and %d failed; see the logs in %s.slurm, then submit again", tally.Missing, tally.Failed, options.database)
		}
		return err
	})
}

// settleEarlierSubmissions keeps two merge jobs from writing one database, and
// collects what a cancelled merge job left.
func (a *App) settleEarlierSubmissions(ctx context.Context, options submitOptions) error {
	id, err := slurm.Queued(ctx, options.database)
	if err != nil {
		return err
	}
	if id != "" {
		return fmt.Errorf("job %s of an earlier submission to %s has not ended; wait for it, or cancel it with scancel", id, options.database)
	}
	shards, replace := slurm.Unmerged(options.database)
	if len(shards) == 0 {
		return nil
	}
	err = a.merge(ctx, shards, mergeOptions{database: options.database, scratch: os.TempDir(), replace: replace})
	for _, shard := range shards {
		if err == nil {
			err = os.Remove(shard)
		}
	}
	return err
}

func (a *App) newSubmission(e *experiments.Experiment, options submitOptions) (slurm.Submission, error) {
	s := slurm.Submission{Name: e.Name, Quick: e.Quick(), Replace: options.RerunStale, Resources: options.Resources}
	var errs [4]error
	s.Executable, errs[0] = os.Executable()
	s.Experiment, errs[1] = filepath.Abs(e.Path)
	s.Database, errs[2] = filepath.Abs(options.database)
	errs[3] = readFrom(options.database, e, func(_ *results.Store, outcomes *results.Outcomes) error {
		pending, _ := a.plan(outcomes, options.Selection)
		for _, run := range pending {
			s.RunIDs = append(s.RunIDs, e.RunID(run))
		}
		return nil
	})
	s.Dir, s.Shards = slurm.NewDir(s.Database), min(options.shards, len(s.RunIDs))
	return s, errors.Join(errs[:]...)
}
