package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"schedlab/internal/bench"
	"schedlab/internal/experiments"
	"schedlab/internal/input"
	"schedlab/internal/params"
	"schedlab/internal/problems"
	"schedlab/internal/report/chart"
	"schedlab/internal/report/document"
	"schedlab/internal/results"
	"schedlab/internal/solvers"
)

// instanceOptions says how to read an instance file.
type instanceOptions struct {
	problem string
	problems.ReadOptions
}

func (a *App) addInstanceFlags(command *cobra.Command, options *instanceOptions) {
	var names []string
	for _, problem := range a.Catalog.Problems {
		names = append(names, problem.Name)
	}
	command.Flags().StringVar(&options.problem, "problem", names[0], "the kind of instance: "+strings.Join(names, " or "))
	completeFlag(command, "problem", names)
	addCountFlag(command, &options.Machines, "machines", math.MaxInt32, "use `M` machines, whatever the file says")
}

// solverOptions says which algorithm to run, and for how long.
type solverOptions struct {
	algorithm string
	limits    solvers.Limits
	bound     string
}

func (a *App) addSolverFlags(command *cobra.Command, options *solverOptions) {
	command.Flags().StringVar(&options.algorithm, "solver", "", "the `ALGORITHM` (default: the problem's best, auto for scheduling)")
	completeFlag(command, "solver", a.algorithmNames())
	addDurationFlag(command, &options.limits.Time, "time", "stop after this `TIME`, such as 500ms or 2m (default: the algorithm's own)")
	addCountFlag(command, &options.limits.Evaluations, "evaluations", math.MaxInt64, "stop after `N` evaluations, which repeats exactly")
	command.Flags().StringVar(&options.bound, "bound", string(problems.BestBound), "the bound to stop at and compare with: best or paper")
}

func addParamFlag(command *cobra.Command, values params.Values) {
	command.Flags().Func("param", "set a parameter, as `NAME=VALUE`; may be repeated", func(text string) error {
		name, value, ok := strings.Cut(text, "=")
		if !ok {
			return fmt.Errorf("%s is not NAME=VALUE", input.Quote(text))
		}
		values[strings.TrimSpace(name)] = value
		return nil
	})
}

// newTrial checks the options before it reads the instance, which may be large.
func (a *App) newTrial(path string, instance instanceOptions, solver solverOptions, given params.Values) (bench.Trial, error) {
	problem, err := a.Catalog.Problem(instance.problem)
	if err != nil {
		return bench.Trial{}, err
	}
	algorithm, err := a.Catalog.Algorithm(problem.Name, cmp.Or(solver.algorithm, problem.DefaultSolver))
	if err != nil {
		return bench.Trial{}, err
	}
	bound, err := problems.ParseBoundKind(solver.bound)
	if err != nil {
		return bench.Trial{}, err
	}
	configured, err := experiments.NewSolver(algorithm, solver.limits, bound).With(algorithm.Name, given)
	if err != nil {
		return bench.Trial{}, fmt.Errorf("%s: %w", algorithm.Name, err)
	}
	read, err := problem.ReadFile(path, instance.ReadOptions)
	if err != nil {
		return bench.Trial{}, err
	}
	trial := bench.NewTrial(problem, read, bound)
	trial.Solver = configured
	return trial, nil
}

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

	summary := describeScore(trial.Problem, checked)
	write := trial.Instance.WriteSolutionJSON
	if !options.json {
		write = trial.Instance.WriteSolutionText
		a.printf("%s\n%s took %.3fs and %s\n", summary, trial.Solver.Label, result.Seconds, count(result.Evaluations, "evaluation"))
	}
	if err := write(a.Stdout, checked); err != nil || options.gantt == "" {
		return err
	}
	drawing := chart.Solution(filepath.Base(path)+": "+summary, trial.Instance.Draw(checked.Solution))
	return document.Save(options.gantt, func(w io.Writer) error {
		if strings.EqualFold(filepath.Ext(options.gantt), ".pdf") {
			return drawing.WritePDF(w)
		}
		return drawing.WriteSVG(w)
	})
}

// describeScore words a solution's quality, as in "makespan 12, lower bound 12: optimal".
func describeScore(problem *problems.Problem, checked problems.Checked) string {
	text := problem.Objective + " " + figure(checked.Objective)
	for _, name := range slices.Sorted(maps.Keys(checked.Metrics)) {
		text += ", " + strings.ReplaceAll(name, "_", " ") + " " + figure(checked.Metrics[name])
	}
	side := "lower"
	if problem.Maximise {
		side = "upper"
	}
	text += fmt.Sprintf(", %s bound %s", side, figure(checked.Bound))
	if checked.Objective == checked.Bound {
		return text + ": optimal"
	}
	return text + fmt.Sprintf(": gap %.2f%%", 100*math.Abs(checked.Objective-checked.Bound)/checked.Bound)
}
