package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"schedlab/internal/experiments"
	"schedlab/internal/input"
	"schedlab/internal/results"
)

const defaultDatabase = "schedlab.db"

func addDatabaseFlag(command *cobra.Command, path *string) {
	command.Flags().StringVar(path, "db", defaultDatabase, "the database `FILE`")
	_ = command.MarkFlagFilename("db", "db") // the flag exists
}

func addJobsFlag(command *cobra.Command, jobs *int) {
	addCountFlag(command, jobs, "jobs", 4096, "make `N` runs at a time (default: one a core)")
}

// addCountFlag adds a flag that takes a number from 1 to most.
func addCountFlag[T int | int64](command *cobra.Command, count *T, name string, most int64, usage string) {
	command.Flags().Func(name, usage, func(text string) error {
		value, err := input.Int(text, 1, most)
		*count = T(value)
		return err
	})
}

func addDurationFlag(command *cobra.Command, duration *time.Duration, name, usage string) {
	command.Flags().Func(name, usage, func(text string) (err error) {
		*duration, err = input.Duration(text)
		return err
	})
}

// completeFlag offers a flag's values to shell completion.
func completeFlag(command *cobra.Command, name string, values []string) {
	_ = command.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
}

// onExperiment makes a command take an experiment file as its argument, with --quick.
func (a *App) onExperiment(command *cobra.Command, run func(context.Context, *experiments.Experiment) error) {
	var options experiments.Options
	command.Flags().BoolVar(&options.Quick, "quick", false, "keep to the part of the experiment that its [quick] table names")
	command.Args = arguments(1, 1)
	command.ValidArgsFunction = cobra.FixedCompletions([]string{"toml"}, cobra.ShellCompDirectiveFilterFileExt)
	command.RunE = func(command *cobra.Command, args []string) error {
		e, err := a.loadExperiment(args[0], options)
		if err != nil {
			return err
		}
		return run(command.Context(), e)
	}
}

func (a *App) loadExperiment(path string, options experiments.Options) (*experiments.Experiment, error) {
	e, err := experiments.Load(path, a.Catalog, options)
	if err != nil {
		return nil, err
	}
	for _, warning := range e.Warnings {
		a.warn(warning)
	}
	// Most of a huge experiment's memory stays in use, and by default the heap grows to twice that.
	if e.Runs() > 500_000 && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(40)
	}
	return e, nil
}

// writeTo opens a database for the length of work.
func (a *App) writeTo(ctx context.Context, path, scratch string, work func(*results.Store) error) error {
	store, err := results.OpenToWrite(ctx, path, results.WriteOptions{
		Scratch: scratch,
		Waiting: func() { a.notef("Another schedlab is writing %s; waiting for it to finish.", path) },
	})
	if err != nil {
		return err
	}
	err = work(store)
	if closeErr := store.Close(); closeErr != nil {
		return closeErr // it outranks a verdict or an interruption
	}
	return err
}

// readFrom gives work an experiment's outcomes. If there is no database, all
// are missing and the store is nil.
func readFrom(path string, e *experiments.Experiment, work func(*results.Store, *results.Outcomes) error) error {
	store, err := results.OpenToRead(path)
	if errors.Is(err, results.ErrNoDatabase) {
		return work(nil, results.NewOutcomes(e))
	}
	if err != nil {
		return err
	}
	defer store.Close()
	outcomes, err := store.Load(e)
	if err != nil {
		return err
	}
	return work(store, outcomes)
}

// protectInputs refuses an output path that is one of a command's inputs. An empty one is no output.
func protectInputs(output string, inputs ...string) error {
	for _, path := range inputs {
		if output != "" && (input.SameFile(path, output) || filepath.Clean(path) == filepath.Clean(output)) {
			return fmt.Errorf("%s is an input, and would be overwritten; name another output", path)
		}
	}
	return nil
}
