package cli

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"schedlab/internal/input"
	"schedlab/internal/params"
)

func (a *App) solversCommand() *cobra.Command {
	var generators bool
	command := &cobra.Command{
		Use:   "solvers [ALGORITHM]",
		Short: "List the algorithms and their parameters",
		Example: `  schedlab solvers
  schedlab solvers ga
  schedlab solvers --generators`,
		Args:      arguments(0, 1),
		ValidArgs: a.algorithmNames(),
		RunE:      func(_ *cobra.Command, args []string) error { return a.list(generators, args) },
	}
	command.Flags().BoolVar(&generators, "generators", false, "list the generators and their axes instead")
	return command
}

func (a *App) algorithmNames() []string {
	var names []string
	for _, algorithm := range a.Catalog.Algorithms {
		names = append(names, algorithm.Name)
	}
	return names
}

func (a *App) list(generators bool, wanted []string) error {
	var names, entries []string
	add := func(name, problem, summary string, specs params.Specs) {
		if names = append(names, name); len(wanted) == 0 || slices.Contains(wanted, name) {
			entries = append(entries, fmt.Sprintf("%s (%s): %s\n%s", name, problem, summary, tabulate(specs)))
		}
	}
	if generators {
		for _, generator := range a.Catalog.Generators {
			add(generator.Name, generator.Problem, generator.Summary, generator.Axes)
		}
	} else {
		for _, algorithm := range a.Catalog.Algorithms {
			if algorithm.DefaultTime > 0 {
				algorithm.Summary += fmt.Sprintf("; stops after %s unless given a limit", algorithm.DefaultTime)
			}
			add(algorithm.Name, algorithm.Problem, algorithm.Summary, algorithm.Params)
		}
	}
	if len(entries) == 0 {
		return input.Unknown("name", wanted[0], names)
	}
	_, err := fmt.Fprint(a.Stdout, strings.Join(entries, "\n"))
	return err
}

func tabulate(specs params.Specs) string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, spec := range specs {
		setting := spec.Name
		if spec.Default != "" {
			setting += " = " + spec.Default
		}
		fmt.Fprintf(table, "  %s\t%s (%s: %s)\n", setting, spec.Summary, spec.Kind, spec.Range())
	}
	table.Flush()
	return text.String()
}
