package cli

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"schedlab/internal/bench"
	"schedlab/internal/experiments"
	"schedlab/internal/input"
	"schedlab/internal/params"
	"schedlab/internal/problems"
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

// readInstance points out a file that belongs to another problem.
func (a *App) readInstance(problem *problems.Problem, path string, options problems.ReadOptions) (problems.Instance, error) {
	file, err := input.Read(path, input.MaxBytes)
	if err != nil {
		return nil, err
	}
	file.Warn = a.warn
	instance, err := problem.Read(file, options)
	for _, other := range a.Catalog.Problems {
		if err == nil || other == problem {
			continue
		}
		if _, otherErr := other.Read(file, options); otherErr == nil {
			return nil, fmt.Errorf("%w; it does read with --problem %s", err, other.Name)
		}
	}
	return instance, err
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
	read, err := a.readInstance(problem, path, instance.ReadOptions)
	if err != nil {
		return bench.Trial{}, err
	}
	trial := bench.NewTrial(problem, read, bound)
	trial.Solver = configured
	return trial, nil
}
