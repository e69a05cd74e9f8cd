package cli

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"schedlab/internal/bench"
	"schedlab/internal/experiments"
	"schedlab/internal/input"
	"schedlab/internal/provenance"
	"schedlab/internal/report/document"
	"schedlab/internal/results"
	"schedlab/internal/spell"
)

func (a *App) replayCommand() *cobra.Command {
	var database, experiment, saveTo string
	command := &cobra.Command{
		Use:   "replay RUN-ID",
		Short: "Make one stored run again, and compare",
		Long: `Make one stored run again, and compare. The exit status is 1 if its status or
objective differs. The first digits of an id will do. Nothing is stored.`,
		Example: `  schedlab replay 3fa85f64 --save case
  schedlab replay 3fa85f64 --experiment gate.toml`,
		Args: arguments(1, 1),
		RunE: func(command *cobra.Command, args []string) error {
			if experiment != "" {
				return a.replayFromExperiment(command.Context(), args[0], experiment, saveTo)
			}
			return a.replayStored(command.Context(), args[0], database, saveTo)
		},
	}
	addDatabaseFlag(command, &database)
	command.Flags().StringVar(&experiment, "experiment", "", "find the run in this experiment `FILE`, with no database")
	command.Flags().StringVar(&saveTo, "save", "", "write instance.json, solution.json and stored.json into this `DIR`")
	command.MarkFlagsMutuallyExclusive("db", "experiment")
	return command
}

func (a *App) replayStored(ctx context.Context, id, database, saveTo string) error {
	store, err := results.OpenToRead(database)
	if err != nil {
		return err
	}
	record, err := store.Find(id)
	store.Close()
	if err != nil {
		return err
	}
	trial, err := bench.Restore(record, a.Catalog)
	if err != nil {
		return fmt.Errorf("run %s: %w", record.ID, err)
	}
	if record.Invocation.Build != provenance.Here().Build {
		a.warn("another build of schedlab (" + record.Invocation.Version + ") made this run")
	}
	if record.Files != trial.Solver.Files() {
		a.warn("the solver's files have changed since this run")
	}
	a.printf("run %s: %s on %s, seed %d", record.ID, record.Label, record.InstanceName, record.Seed)
	if err := a.showResult("stored", trial, record.Result, saveTo, "stored.json"); err != nil {
		return err
	}
	again, err := a.replay(ctx, trial, saveTo)
	switch {
	case err != nil:
		return err
	case again.Status == record.Status && bytes.Equal(again.Solution, record.Solution):
		a.printf("The runs are identical.")
	case again.Status == record.Status && again.Objective == record.Objective:
		a.printf("The runs have the same %s, with other solutions.", trial.Problem.Objective)
	case trial.Solver.Limits.Time > 0:
		return verdictf("the runs differ, as runs under a time limit may; an evaluation limit repeats exactly")
	default:
		return verdictf("the runs differ")
	}
	return nil
}

func (a *App) replayFromExperiment(ctx context.Context, id, path, saveTo string) error {
	e, err := experiments.Load(path, a.Catalog, experiments.Options{})
	if err != nil {
		return err
	}
	var matches []experiments.Run
	for _, run := range (bench.Selection{}).Runs(e) {
		if strings.HasPrefix(e.RunID(run), strings.ToLower(id)) {
			matches = append(matches, run)
		}
	}
	if len(matches) != 1 {
		return fmt.Errorf("%s: %s have an id that starts with %s", path, spell.Count(len(matches), "run"), input.Quote(id))
	}
	run := matches[0]
	instance, err := e.Instances[run.Instance].Load()
	if err != nil {
		return err
	}
	trial := bench.NewTrial(e.Problem, instance, e.Bound)
	trial.Solver, trial.Seed = e.Solvers[run.Solver], e.Seed(run)
	a.printf("run %s: %s, seed %d", e.RunID(run), e.Describe(run), trial.Seed)
	result, err := a.replay(ctx, trial, saveTo)
	if err == nil && result.Status.Failed() {
		return verdictf("the run failed")
	}
	return err
}

func (a *App) replay(ctx context.Context, trial bench.Trial, saveTo string) (results.Result, error) {
	result := trial.Run(ctx)
	if ctx.Err() != nil {
		return result, ctx.Err()
	}
	if result.Status == results.Missing {
		return result, errors.New(result.Cause)
	}
	err := a.showResult("now", trial, result, saveTo, "solution.json")
	if saveTo != "" {
		err = errors.Join(err, document.Save(filepath.Join(saveTo, "instance.json"), trial.Instance.WriteJSON))
	}
	return result, err
}

// showResult prints a result, and saves its solution unless dir is empty.
func (a *App) showResult(when string, trial bench.Trial, result results.Result, dir, name string) error {
	if result.Status.Failed() {
		a.printf("%-7s %s", when+":", explainFailure(result))
		return nil
	}
	checked, err := result.Checked(trial.Instance)
	if err != nil {
		return err
	}
	a.printf("%-7s %s; %s, %.3fs", when+":", describeScore(trial.Problem, checked), spell.Count(result.Evaluations, "evaluation"), result.Seconds)
	if dir == "" {
		return nil
	}
	return document.Save(filepath.Join(dir, name), func(w io.Writer) error { return trial.Instance.WriteSolutionJSON(w, checked) })
}
