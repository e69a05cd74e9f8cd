package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"schedlab/internal/bench"
	"schedlab/internal/experiments"
	"schedlab/internal/input"
	"schedlab/internal/results"
	"schedlab/internal/spell"
)

// runOptions says which runs of an experiment to make, and how many at a time.
type runOptions struct {
	bench.Selection
	jobs int
}

func (a *App) runCommand() *cobra.Command {
	var options runOptions
	var database, scratch string
	var dryRun bool
	command := &cobra.Command{
		Use:   "run EXP.toml",
		Short: "Make the runs of an experiment that are not stored yet",
		Long: `Make the runs of an experiment that are not stored yet. Every solution is checked
before it is stored. After an interruption, the same command resumes.
The exit status is 1 if any run of the experiment has failed.`,
		Example: `  schedlab run demo.toml
  schedlab run demo.toml --shard 2/8 --db part2.db`,
	}
	addDatabaseFlag(command, &database)
	addJobsFlag(command, &options.jobs)
	addRedoFlags(command, &options.Selection)
	flags := command.Flags()
	flags.BoolVar(&dryRun, "dry-run", false, "say what would run, and change nothing")
	flags.StringVar(&scratch, "scratch", "", "keep the live database in this local `DIR`, and copy it to --db as runs finish")
	flags.Func("shard", "make part `I/N` of the runs, into schedlab.shard-I-of-N.db unless --db is given", func(text string) (err error) {
		options.Shard, err = bench.ParseShard(text)
		return err
	})
	flags.Func("only", "keep to the runs whose ids this `FILE` lists, one a line", func(path string) (err error) {
		options.Only, err = readRunIDs(path)
		return err
	})
	a.onExperiment(command, func(ctx context.Context, e *experiments.Experiment) error {
		if shard := options.Shard; shard.Count > 0 && !flags.Changed("db") {
			database = fmt.Sprintf("schedlab.shard-%d-of-%d.db", shard.Index, shard.Count)
		}
		if err := a.checkListedRuns(e, options.Only); err != nil {
			return err
		}
		if dryRun {
			return readFrom(database, e, func(_ *results.Store, outcomes *results.Outcomes) error {
				pending, _ := a.plan(outcomes, options.Selection)
				a.printf("%s\nWould make %s into %s.", describeSize(e), spell.Count(len(pending), "run"), database)
				return nil
			})
		}
		return a.writeTo(ctx, database, scratch, func(store *results.Store) error {
			summary, err := a.runExperiment(ctx, store, e, options)
			if summary != "" {
				a.printf("%s", summary)
			}
			return err
		})
	})
	return command
}

func addRedoFlags(command *cobra.Command, selection *bench.Selection) {
	command.Flags().BoolVar(&selection.RetryFailed, "retry-failed", false, "make failed runs again")
	command.Flags().BoolVar(&selection.RerunStale, "rerun-stale", false, "make again the runs of another build, or of an outside solver whose files have changed")
}

func readRunIDs(path string) (map[string]bool, error) {
	file, err := input.Read(path, 18*experiments.MaxRuns)
	ids := map[string]bool{}
	for line, id := range file.Lines() {
		if len(id) != experiments.RunIDLength {
			return nil, file.Errorf(line, "%s is not a run id", input.Quote(id))
		}
		ids[id] = true
	}
	return ids, err
}

// checkListedRuns notices an experiment that was edited while its runs were queued.
func (a *App) checkListedRuns(e *experiments.Experiment, ids map[string]bool) error {
	if len(ids) == 0 {
		return nil
	}
	found := len(bench.Selection{Only: ids}.Runs(e))
	problem := fmt.Sprintf("%d of the %d listed runs are not in %s, which may have been edited since", len(ids)-found, len(ids), e.Path)
	if found == 0 {
		return errors.New(problem)
	}
	if found < len(ids) {
		a.warn(problem)
	}
	return nil
}
