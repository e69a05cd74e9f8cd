package cli

import (
	"context"
	"errors"
	"fmt"
	"time"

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
		if dryRun {
			return readFrom(database, e, func(_ *results.Store, outcomes *results.Outcomes) error {
				a.printf("%s", describeSize(e))
				a.printf("Would make %s into %s.", spell.Count(len(a.plan(outcomes, options.Selection).pending), "run"), database)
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

func describeSize(e *experiments.Experiment) string {
	return fmt.Sprintf("%s: %s in %s × %s × %s = %s", e.Name, spell.Count(len(e.Instances), "instance"), spell.Count(len(e.Cells), "cell"),
		spell.Count(len(e.Solvers), "solver"), spell.Count(e.Repeats, "repeat"), spell.Count(e.Runs(), "run"))
}

// plan divides the selected runs into those to make and those to keep.
type plan struct{ pending, kept []experiments.Run }

// plan warns of the stale runs that it keeps.
func (a *App) plan(outcomes *results.Outcomes, selection bench.Selection) plan {
	var p plan
	var kept results.Tally
	for _, run := range selection.Runs(outcomes.Experiment) {
		if outcome := outcomes.At(run); selection.Wants(outcome) {
			p.pending = append(p.pending, run)
		} else {
			p.kept = append(p.kept, run)
			kept.Add(outcome)
		}
	}
	for _, warning := range staleWarnings(kept, "run") {
		a.notef("warning: %s", warning)
	}
	return p
}

func staleWarnings(tally results.Tally, command string) []string {
	remedy := "; `" + command + " --rerun-stale` makes them again"
	var warnings []string
	if tally.OtherBuild > 0 {
		warnings = append(warnings, spell.Count(tally.OtherBuild, "stored run")+" came from another build of schedlab"+remedy)
	}
	if tally.ChangedFiles > 0 {
		warnings = append(warnings, spell.Count(tally.ChangedFiles, "stored run")+" came from an outside solver whose files have changed since"+remedy)
	}
	return warnings
}

// runExperiment makes the pending runs, with progress, and sums up in a line.
// Its error is a verdict if any selected run has failed, now or earlier.
func (a *App) runExperiment(ctx context.Context, store *results.Store, e *experiments.Experiment, options runOptions) (summary string, err error) {
	outcomes, err := store.Load(e)
	if err != nil {
		return "", err
	}
	p := a.plan(outcomes, options.Selection)
	a.notef("%s; %s to make", describeSize(e), spell.Count(len(p.pending), "run"))
	progress := a.newProgress(e.Name, len(p.pending))
	err = bench.Runner{Store: store, Jobs: options.jobs, Finished: progress.watch(e)}.Make(ctx, outcomes, p.pending)
	progress.clear()
	if err != nil {
		a.notef("%s: stopped; the same command resumes from the runs stored in %s", e.Name, store.Path())
		return "", err
	}

	var tally results.Tally
	var contradictions []error
	for _, runs := range [][]experiments.Run{p.kept, p.pending} {
		for _, run := range runs {
			tally.Add(outcomes.At(run))
			if outcomes.BeatsProvedOptimum(run) {
				contradictions = append(contradictions, verdictf("%s: the checked %s %s beats the proved optimum %s, so the best-known table is wrong or describes another instance",
					e.Describe(run), e.Problem.Objective, spell.Objective(outcomes.At(run).Objective), spell.Objective(e.Instances[run.Instance].Source.Known.Objective)))
			}
		}
	}
	summary = fmt.Sprintf("%s: made %s in %s, kept %d; %d ok and %d failed in %s", e.Name, spell.Count(len(p.pending), "run"),
		time.Since(progress.started).Round(10*time.Millisecond), len(p.kept), tally.OK, tally.Failed, store.Path())
	err = errors.Join(contradictions[:min(len(contradictions), 10)]...)
	if tally.Failed > 0 {
		err = errors.Join(err, verdictf("%s failed; `status` shows why, and `run --retry-failed` makes them again", spell.Count(tally.Failed, "run")))
	}
	return summary, err
}
