package cli

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"schedlab/internal/params"
	"schedlab/internal/problems"
	"schedlab/internal/report/chart"
	"schedlab/internal/report/document"
	"schedlab/internal/results"
	"schedlab/internal/spell"
)

type solveOptions struct {
	instance instanceOptions
	solver   solverOptions
	params   params.Values
	seed     int64
	json     bool
	gantt    string
}

func (a *App) solveCommand() *cobra.Command {
	options := solveOptions{params: params.Values{}}
	command := &cobra.Command{
		Use:   "solve FILE",
		Short: "Solve one instance and print the checked solution",
		Long: `Solve one instance and print the checked solution. The file's format is recognised
by its content. Ctrl-C stops the search and prints the best solution so far.`,
		Example: `  schedlab solve jobs.csv --machines 3 --gantt plan.svg
  schedlab solve instance.json --solver ga --param population=100 --json`,
		Args: arguments(1, 1),
		RunE: func(command *cobra.Command, args []string) error { return a.solve(command.Context(), args[0], options) },
	}
	a.addInstanceFlags(command, &options.instance)
	a.addSolverFlags(command, &options.solver)
	addParamFlag(command, options.params)
	flags := command.Flags()
	flags.Int64Var(&options.seed, "seed", 1, "the solver's random seed")
	flags.BoolVar(&options.json, "json", false, "print the solution as JSON, which verify reads")
	flags.StringVar(&options.gantt, "gantt", "", "draw the solution in this SVG or PDF `FILE`")
	return command
}

func (a *App) solve(ctx context.Context, path string, options solveOptions) error {
	if err := protectInputs(options.gantt, path); err != nil {
		return err
	}
	trial, err := a.newTrial(path, options.instance, options.solver, options.params)
	if err != nil {
		return err
	}
	trial.Seed = options.seed
	result := trial.Run(ctx)
	if result.Status == results.Refused {
		return fmt.Errorf("%s: %s does not apply: %s", path, trial.Solver.Label, result.Cause)
	}
	if result.Status != results.OK {
		return verdictf("%s: %s: %s", path, trial.Solver.Label, explainFailure(result))
	}
	checked, err := result.Checked(trial.Instance)
	if err != nil {
		return err
	}

	// The drawing comes first, since a closed pipe ends the process.
	var drawErr error
	if options.gantt != "" {
		title := fmt.Sprintf("%s\n%s %s, bound %s", filepath.Base(path), trial.Problem.Objective, spell.Objective(checked.Objective), spell.Objective(checked.Bound))
		drawErr = saveChart(options.gantt, chart.Solution(title, trial.Instance.Draw(checked.Solution)))
	}
	if options.json {
		return errors.Join(drawErr, trial.Instance.WriteSolutionJSON(a.Stdout, checked))
	}
	a.printf("%s\n%s took %.3fs and %s\n", describeScore(trial.Problem, checked), trial.Solver.Label, result.Seconds, spell.Count(result.Evaluations, "evaluation"))
	return errors.Join(drawErr, trial.Instance.WriteSolutionText(a.Stdout, checked))
}

func saveChart(path string, c chart.Chart) error {
	if strings.EqualFold(filepath.Ext(path), ".pdf") {
		return document.Save(path, c.WritePDF)
	}
	return document.Save(path, c.WriteSVG)
}

// describeScore words a solution's quality, as in "makespan 12, lower bound 12: optimal".
func describeScore(problem *problems.Problem, checked problems.Checked) string {
	text := problem.Objective + " " + spell.Objective(checked.Objective)
	for _, name := range slices.Sorted(maps.Keys(checked.Metrics)) {
		text += ", " + strings.ReplaceAll(name, "_", " ") + " " + spell.Objective(checked.Metrics[name])
	}
	side := "lower"
	if problem.Maximise {
		side = "upper"
	}
	text += fmt.Sprintf(", %s bound %s", side, spell.Objective(checked.Bound))
	if checked.Objective == checked.Bound {
		return text + ": optimal"
	}
	gap := problem.Shortfall(checked.Objective, checked.Bound, checked.Bound)
	return text + fmt.Sprintf(": within %.2f%% of optimal", math.Ceil(100*gap)/100)
}
