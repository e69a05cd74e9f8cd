package cli

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"schedlab/internal/bench"
	"schedlab/internal/experiments"
	"schedlab/internal/results"
	"schedlab/internal/spell"
)

func describeSize(e *experiments.Experiment) string {
	return fmt.Sprintf("%s: %s in %s × %s × %s = %s", e.Name, spell.Count(len(e.Instances), "instance"), spell.Count(len(e.Cells), "cell"),
		spell.Count(len(e.Solvers), "solver"), spell.Count(e.Repeats, "repeat"), spell.Count(e.Runs(), "run"))
}

// plan lists the selected runs that are to be made, and counts those that are
// kept. It warns of the stale ones among them.
func (a *App) plan(outcomes *results.Outcomes, selection bench.Selection) (pending []experiments.Run, kept results.Tally) {
	pending = slices.DeleteFunc(selection.Runs(outcomes.Experiment), func(run experiments.Run) bool {
		wanted := selection.Wants(outcomes.At(run))
		if !wanted {
			kept.Add(outcomes.At(run))
		}
		return !wanted
	})
	for _, warning := range staleWarnings(kept, "run") {
		a.warn(warning)
	}
	if other := otherExperimentFile(outcomes); other != "" && kept.ChangedFiles > 0 {
		a.warn("some runs were made from " + other + "; if that is another solver under the same command, give this experiment its own --db")
	}
	return pending, kept
}

// otherExperimentFile names an experiment in another folder that made some of these runs.
func otherExperimentFile(outcomes *results.Outcomes) string {
	here, _ := filepath.Abs(outcomes.Experiment.Dir()) // without it, every folder counts as another
	for _, invocation := range outcomes.Invocations {
		if filepath.Dir(invocation.ExperimentPath) != here {
			return invocation.ExperimentPath
		}
	}
	return ""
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
	pending, kept := a.plan(outcomes, options.Selection)
	a.notef("%s; %s to make", describeSize(e), spell.Count(len(pending), "run"))
	progress := a.newProgress(e.Name, len(pending))
	defer a.watchSolverFiles(e)()
	err = bench.Runner{Store: store, Jobs: options.jobs, Finished: progress.watch(e)}.Make(ctx, outcomes, pending)
	progress.clear()
	if err != nil {
		a.notef("%s: stopped; the same command resumes from the runs stored in %s", e.Name, store.Path())
		return "", err
	}

	tally := kept
	for _, run := range pending {
		tally.Add(outcomes.At(run))
	}
	summary = fmt.Sprintf("%s: made %s in %s, kept %d; %d ok and %d failed in %s", e.Name, spell.Count(len(pending), "run"),
		time.Since(progress.started).Round(10*time.Millisecond), kept.OK+kept.Failed, tally.OK, tally.Failed, store.Path())
	err = contradictions(outcomes)
	if tally.Failed > 0 {
		err = errors.Join(err, verdictf("%s failed; `status` shows why, and `run --retry-failed` makes them again", spell.Count(tally.Failed, "run")))
	}
	return summary, err
}

// watchSolverFiles returns a function that warns of the solvers edited in the meantime.
func (a *App) watchSolverFiles(e *experiments.Experiment) func() {
	var before []string
	for _, solver := range e.Solvers {
		before = append(before, solver.Files())
	}
	return func() {
		for i, solver := range e.Solvers {
			if solver.Files() != before[i] {
				a.warn("the files of " + solver.Label + " changed during the run; `status` counts the stale runs")
			}
		}
	}
}

// contradictions is a verdict on the first few runs that beat a proved optimum, or nil.
func contradictions(outcomes *results.Outcomes) error {
	const most = 10
	var errs []error
	for run, outcome := range outcomes.All() {
		if err := outcome.Contradiction(outcomes.Experiment, run); err != nil && len(errs) < most {
			errs = append(errs, verdict{err})
		}
	}
	return errors.Join(errs...)
}
