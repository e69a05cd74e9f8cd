package cli

import (
	"github.com/spf13/cobra"

	"schedlab/internal/input"
	"schedlab/internal/problems"
	"schedlab/internal/spell"
)

func (a *App) verifyCommand() *cobra.Command {
	var options instanceOptions
	command := &cobra.Command{
		Use:   "verify INSTANCE SOLUTION",
		Short: "Check a solution, and compute its objective",
		Long: `Check a solution, and compute its objective. The exit status is 1 if the solution
is infeasible or states a wrong objective.`,
		Example: `  schedlab solve instance.json --json > solution.json
  schedlab verify instance.json solution.json`,
		Args: arguments(2, 2),
		RunE: func(_ *cobra.Command, args []string) error { return a.verify(args[0], args[1], options) },
	}
	a.addInstanceFlags(command, &options)
	return command
}

func (a *App) verify(instancePath, solutionPath string, options instanceOptions) error {
	problem, err := a.Catalog.Problem(options.problem)
	if err != nil {
		return err
	}
	instance, err := a.readInstance(problem, instancePath, options.ReadOptions)
	if err != nil {
		return err
	}
	file, err := input.Read(solutionPath, input.MaxBytes)
	if err != nil {
		return err
	}
	answer, err := instance.ReadSolution(file)
	if err != nil {
		return err
	}
	score, err := instance.Check(answer.Solution)
	if err != nil {
		a.printf("infeasible: %v", err)
		return verdictf("%s is not a solution of %s", solutionPath, instancePath)
	}
	checked := problems.Checked{Score: score, Bound: problem.Bound(instance, problems.BestBound)}
	a.printf("feasible: %s", describeScore(problem, checked))
	if claimed := answer.Claimed; claimed != nil && *claimed != score.Objective {
		return verdictf("%s states the %s %s, but it is %s", solutionPath, problem.Objective, spell.Objective(*claimed), spell.Objective(score.Objective))
	}
	return nil
}
