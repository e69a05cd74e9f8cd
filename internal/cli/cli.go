// Package cli is schedlab's command line: flags, wiring and messages, a command a file.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/spf13/cobra"

	"schedlab/internal/catalog"
	"schedlab/internal/provenance"
)

// Exit statuses.
const (
	exitSuccess     = 0
	exitVerdict     = 1 // a regression, an infeasible solution, failed runs
	exitFault       = 2 // bad usage, bad input, or a fault
	exitInterrupted = 130
)

// App is one call of the command line. Results go to Stdout; progress and warnings to Stderr.
type App struct {
	Catalog        catalog.Catalog
	Shipped        fs.FS // the experiments folder
	Examples       fs.FS // the examples folder
	Stdout, Stderr io.Writer
}

// verdict is a negative answer from a command that worked.
type verdict struct{ error }

func verdictf(format string, args ...any) error { return verdict{fmt.Errorf(format, args...)} }

// Run runs a command and returns its exit status.
func (a *App) Run(ctx context.Context, args []string) int {
	root := a.rootCommand()
	root.SetArgs(append([]string{}, args...)) // cobra takes nil to mean os.Args
	err := root.ExecuteContext(ctx)
	if err == nil {
		return exitSuccess
	}
	if ctx.Err() != nil && errors.Is(err, context.Canceled) {
		a.notef("schedlab: interrupted")
		return exitInterrupted
	}
	a.notef("schedlab: %s", strings.TrimSpace(err.Error()))
	if errors.As(err, new(verdict)) {
		return exitVerdict
	}
	return exitFault
}

func (a *App) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "schedlab",
		Short: "Run, check and report experiments on scheduling algorithms",
		Example: `  schedlab reproduce --quick
  schedlab init demo.toml && schedlab run demo.toml && schedlab report demo.toml`,
		Version:       provenance.Version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetOut(a.Stdout)
	root.SetErr(a.Stderr)
	root.SetFlagErrorFunc(usageError)
	group := func(title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
		for _, command := range commands {
			command.GroupID = title
			root.AddCommand(command)
		}
	}
	group("Experiments",
		a.reproduceCommand(),
		a.initCommand(),
		a.runCommand(),
		a.statusCommand(),
		a.reportCommand(),
		a.checkCommand(),
		a.replayCommand(),
		a.generateCommand(),
	)
	group("Tuning",
		a.tuneCommand(),
		a.iraceCommand(),
	)
	group("Single instances",
		a.solveCommand(),
		a.verifyCommand(),
		a.solversCommand(),
	)
	group("Clusters",
		a.submitCommand(),
		a.mergeCommand(),
	)
	root.InitDefaultCompletionCmd()
	root.InitDefaultHelpCmd()
	for name, example := range map[string]string{"completion": "  source <(schedlab completion bash)", "help": "  schedlab help run"} {
		if command, _, err := root.Find([]string{name}); err == nil {
			command.Example = example
		}
	}
	return root
}

func usageError(command *cobra.Command, cause error) error {
	return fmt.Errorf("%w\nusage: %s\nSee %s --help.", cause, command.UseLine(), command.CommandPath()) //nolint:revive,staticcheck // it ends the output
}

// arguments accepts from least to most arguments.
func arguments(least, most int) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return usageError(command, errors.New("an argument is missing"))
		case len(args) > most:
			return usageError(command, fmt.Errorf("unexpected argument %q", args[most]))
		}
		return nil
	}
}

// notef writes a line of progress, or a warning.
func (a *App) notef(format string, args ...any) { fmt.Fprintf(a.Stderr, format+"\n", args...) }

func (a *App) warn(warning string) { a.notef("warning: %s", warning) }

// printf writes a line of results.
func (a *App) printf(format string, args ...any) { fmt.Fprintf(a.Stdout, format+"\n", args...) }
