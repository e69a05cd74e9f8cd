package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"schedlab/internal/input"
	"schedlab/internal/report/document"
	"schedlab/internal/results"
	"schedlab/internal/spell"
	"schedlab/internal/tuning"
	"schedlab/internal/tuning/summary"
)

func (a *App) tuneCommand() *cobra.Command {
	var tuner tuning.Tuner
	var overrides tuning.Overrides
	var database, page string
	var dryRun bool
	command := &cobra.Command{
		Use:   "tune TUNE.toml",
		Short: "Search for better parameters, and test them on unseen instances",
		Long: `Search for better parameters on training instances, then compare the winner with
the defaults on unseen ones. It prints the verdict and a [[solver]] block to paste,
and writes an HTML report. After an interruption, the same command resumes.
The exit status is 1 if no candidate survives, or the winner fails a test run.`,
		Example: `  schedlab init ga.toml --template tune-ga && schedlab tune ga.toml
  schedlab tune ga.toml --method random --seed 2`,
		Args:              arguments(1, 1),
		ValidArgsFunction: cobra.FixedCompletions([]string{"toml"}, cobra.ShellCompDirectiveFilterFileExt),
		RunE: func(command *cobra.Command, args []string) error {
			plan, err := tuning.Load(args[0], a.Catalog, overrides)
			if err != nil {
				return err
			}
			for _, doubt := range summary.Doubts(plan) {
				a.notef("warning: %s", doubt)
			}
			if dryRun {
				a.printf("%s", describePlan(plan))
				return summary.Space(plan).WriteText(a.Stdout)
			}
			if page == "" {
				page = strings.TrimSuffix(filepath.Base(args[0]), filepath.Ext(args[0])) + ".html"
			}
			if err := protectInputs(page, args[0], database); err != nil {
				return err
			}
			return a.writeTo(command.Context(), database, "", func(store *results.Store) error {
				tuner.Store = store
				return a.tune(command.Context(), tuner, plan, page)
			})
		},
	}
	addDatabaseFlag(command, &database)
	addJobsFlag(command, &tuner.Jobs)
	addRedoFlags(command, &tuner.Redo)
	addCountFlag(command, &overrides.Budget, "budget", tuning.MaxBudget, "spend up to `N` training runs, whatever the file says")
	flags := command.Flags()
	flags.StringVar(&overrides.Method, "method", "", "search by this `METHOD`, whatever the file says: "+strings.Join(tuning.MethodNames(), ", "))
	completeFlag(command, "method", tuning.MethodNames())
	flags.Func("seed", "use `N` as the file's tuning_seed", func(text string) error {
		seed, err := input.Int(text, math.MinInt64, math.MaxInt64)
		overrides.Seed = &seed
		return err
	})
	flags.StringVar(&page, "out", "", "write the HTML report to this `FILE` (default: the tuning file's name, with .html)")
	flags.BoolVar(&dryRun, "dry-run", false, "show the space and the number of runs, and change nothing")
	return command
}

func describePlan(plan *tuning.Plan) string {
	return fmt.Sprintf("%s: %s over %s; up to %s on %s, then up to %s on %s", plan.Training.Name, plan.Method.Title,
		spell.Count(len(plan.Space), "parameter"), spell.Count(plan.Budget, "run"), spell.Count(len(plan.Training.Instances), "training instance"),
		spell.Count(plan.TestRuns(), "run"), spell.Count(len(plan.Test.Instances), "test instance"))
}

func (a *App) tune(ctx context.Context, tuner tuning.Tuner, plan *tuning.Plan, page string) error {
	a.notef("%s", describePlan(plan))
	watcher := &tuningWatcher{progress: a.newProgress(plan.Training.Name, plan.Budget+plan.TestRuns())}
	tuner.Observer = watcher
	result, err := tuner.Tune(ctx, plan)
	watcher.clear()
	warnings := staleWarnings(watcher.kept, "tune")
	for _, warning := range warnings {
		a.warn(warning)
	}
	switch {
	case errors.Is(err, tuning.ErrAllFailed):
		return verdictf("%w, the last %s\nOnce the cause is mended, `tune --retry-failed` makes the failed runs again.", err, locateFailure(watcher.lastFailure))
	case err != nil:
		a.notef("%s: stopped; the same command resumes from the runs stored in %s", plan.Training.Name, tuner.Store.Path())
		return err
	}
	a.notef("%s: made %s, kept %d in %s\n", plan.Training.Name, spell.Count(watcher.done, "run"), watcher.kept.OK+watcher.kept.Failed, tuner.Store.Path())

	if err := summary.Brief(result, warnings).WriteText(a.Stdout); err != nil {
		return err
	}
	a.printf("\n%s", plan.SolverBlock(result.Winner))
	if err := document.Save(page, summary.Full(result, warnings).WriteHTML); err != nil {
		return err
	}
	a.notef("\nWrote %s", page)
	if failure := result.Test.Tuned.Failure; failure != nil {
		return verdictf("the winner failed in the test, %s", locateFailure(failure))
	}
	return nil
}

func locateFailure(f *tuning.Failure) string {
	return fmt.Sprintf("on %s (run %s): %s", f.Instance, f.RunID, explainFailure(f.Result))
}

// tuningWatcher shows a tuning's progress.
type tuningWatcher struct {
	*progress
	kept        results.Tally
	failures    int
	lastFailure *tuning.Failure
}

func (w *tuningWatcher) Made() { w.advance() }

func (w *tuningWatcher) Kept(outcome *results.Outcome) {
	// A long search must not be the first to tell that it rests on old runs.
	if outcome.Stale != results.Fresh && w.kept.OtherBuild+w.kept.ChangedFiles == 0 {
		w.clear()
		w.app.notef("warning: reusing stored runs of another build or an earlier solver; stop and add --rerun-stale to make them again")
	}
	w.kept.Add(outcome)
	w.total--
}

func (w *tuningWatcher) Failed(c *tuning.Candidate) {
	const shown = 5
	w.lastFailure = c.Failure
	w.clear()
	if w.failures++; w.failures <= shown {
		w.app.notef("%s (%s) is eliminated %s", c.Solver.Label, c.Setting, locateFailure(c.Failure))
	} else if w.failures == shown+1 {
		w.app.notef("More candidates fail; their runs are in the database.")
	}
}

func (w *tuningWatcher) RoundEnded(round tuning.Round) {
	if len(round.Elites) > 0 {
		w.clear()
		w.app.notef("round %d: %s; %s leads with a mean deviation of %.3f%% over %s; %s in all", round.Number, spell.Count(round.Newcomers, "new candidate"),
			round.Elites[0].Solver.Label, round.Deviation, spell.Count(round.Trials, "run"), spell.Count(round.Steps[len(round.Steps)-1].Spent, "run"))
	}
}
