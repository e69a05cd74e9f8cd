package cli

import (
	"context"
	"fmt"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"schedlab/internal/experiments"
	"schedlab/internal/results"
	"schedlab/internal/spell"
)

func (a *App) statusCommand() *cobra.Command {
	var database string
	command := &cobra.Command{
		Use:     "status EXP.toml",
		Short:   "Count an experiment's finished, failed, missing and stale runs",
		Long:    "Count an experiment's finished, failed, missing and stale runs. It works during a run.",
		Example: "  schedlab status demo.toml",
	}
	addDatabaseFlag(command, &database)
	a.onExperiment(command, func(_ context.Context, e *experiments.Experiment) error {
		return readFrom(database, e, func(store *results.Store, outcomes *results.Outcomes) error {
			if store == nil {
				a.notef("warning: there is no database %s yet", database)
			}
			return a.printStatus(store, outcomes)
		})
	})
	return command
}

func (a *App) printStatus(store *results.Store, outcomes *results.Outcomes) error {
	e, total := outcomes.Experiment, outcomes.Tally()
	tallies := make([]results.Tally, len(e.Solvers))
	type kind struct {
		solver int
		status results.Status
	}
	failures := map[kind]int{}
	var examples []experiments.Run
	for run, outcome := range outcomes.All() {
		tallies[run.Solver].Add(outcome)
		if k := (kind{run.Solver, outcome.Status}); outcome.Status.Failed() {
			if failures[k]++; failures[k] == 1 {
				examples = append(examples, run)
			}
		}
	}

	a.printf("%s\n%d ok, %d failed, %d missing\n", describeSize(e), total.OK, total.Failed, total.Missing)
	table := tabwriter.NewWriter(a.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "solver\tok\tfailed\tmissing\tstale")
	for i, t := range tallies {
		fmt.Fprintf(table, "%s\t%d\t%d\t%d\t%d\n", e.Solvers[i].Label, t.OK, t.Failed, t.Missing, t.OtherBuild+t.ChangedFiles)
	}
	if err := table.Flush(); err != nil {
		return err
	}
	for _, warning := range staleWarnings(total, "run") {
		a.printf("\n%s", warning)
	}
	if err := contradictions(outcomes); err != nil {
		a.printf("\n%v", err)
	}
	for _, run := range examples {
		result, err := store.Result(e, run)
		if err != nil {
			return err
		}
		a.printf("\n%s like this one:\n%s", spell.Count(failures[kind{run.Solver, outcomes.At(run).Status}], "failure"), describeFailure(e, run, result))
	}
	return nil
}
