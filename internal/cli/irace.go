package cli

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"

	"github.com/spf13/cobra"

	"schedlab/internal/experiments"
	"schedlab/internal/params"
	"schedlab/internal/results"
	"schedlab/internal/shell"
	"schedlab/internal/tuning"
	"schedlab/internal/tuning/irace"
)

func (a *App) iraceCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "irace",
		Short:   "Let the irace package tune schedlab's algorithms",
		Example: "  schedlab irace export ga.toml --out scenario",
		Args:    arguments(0, 0),
		RunE: func(command *cobra.Command, _ []string) error {
			return usageError(command, errors.New("say export or run"))
		},
	}
	command.AddCommand(a.iraceExportCommand(), a.iraceRunCommand())
	return command
}

func (a *App) iraceExportCommand() *cobra.Command {
	var dir string
	command := &cobra.Command{
		Use:   "export TUNE.toml",
		Short: "Print a tuning file's space as parameters.txt, or write a whole scenario",
		Example: `  schedlab irace export ga.toml > parameters.txt
  schedlab irace export ga.toml --out scenario`,
		Args: arguments(1, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			plan, err := tuning.Load(args[0], a.Catalog, tuning.Overrides{})
			if err != nil {
				return err
			}
			if dir == "" {
				text, err := irace.Parameters(plan.Space)
				fmt.Fprint(a.Stdout, text)
				return err
			}
			program, err := os.Executable()
			if err != nil {
				return err
			}
			if err := irace.Export(plan, dir, program); err != nil {
				return err
			}
			a.printf("Wrote a scenario to %s. Next:\n  cd %s && Rscript -e 'irace::irace.cmdline()'", dir, shell.Join(dir))
			return nil
		},
	}
	command.Flags().StringVar(&dir, "out", "", "write the space, defaults, instances, scenario and target runner into this `DIR`")
	return command
}

func (a *App) iraceRunCommand() *cobra.Command {
	var instance instanceOptions
	var solver solverOptions
	fixed := params.Values{}
	command := &cobra.Command{
		Use:   "run [flags] CONFIGURATION-ID INSTANCE-ID SEED INSTANCE [--NAME=VALUE...]",
		Short: "Be irace's target runner: make one checked run, and print only its cost",
		Long: `Be irace's target runner: make one checked run, and print only its cost. That is
the objective, negated if it is maximised. It is Inf, on which irace discards the
configuration, if the run fails or the algorithm refuses the combination of values.
Flags go before irace's arguments, and the algorithm's parameters after them.`,
		Example: "  schedlab irace run --solver ga --evaluations 1000 1 1 42 instance.json --population=20",
		RunE: func(command *cobra.Command, args []string) error {
			call, err := irace.ParseCall(args)
			if err != nil {
				return usageError(command, err)
			}
			maps.Copy(fixed, call.Params)
			call.Params = fixed
			cost, err := a.costOf(command.Context(), call, instance, solver)
			if err == nil {
				a.printf("%s", cost)
			}
			return err
		},
	}
	a.addInstanceFlags(command, &instance)
	a.addSolverFlags(command, &solver)
	addParamFlag(command, fixed)
	command.Flags().SetInterspersed(false)
	return command
}

func (a *App) costOf(ctx context.Context, call irace.Call, instance instanceOptions, solver solverOptions) (string, error) {
	const discard = "Inf"
	trial, err := a.newTrial(call.Instance, instance, solver, call.Params)
	if errors.As(err, new(experiments.CombinationError)) {
		return discard, nil
	}
	if err != nil {
		return "", err
	}
	trial.Seed = call.Seed
	switch result := trial.Run(ctx); {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case result.Status == results.Refused:
		return "", fmt.Errorf("%s: %s does not apply: %s", call.Instance, trial.Solver.Label, result.Cause)
	case result.Status != results.OK:
		return discard, nil
	case trial.Problem.Maximise:
		return params.FormatReal(-result.Objective), nil
	default:
		return params.FormatReal(result.Objective), nil
	}
}
