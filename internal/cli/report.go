package cli

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"schedlab/internal/experiments"
	"schedlab/internal/report"
	"schedlab/internal/results"
	"schedlab/internal/shell"
)

// reportRequest is one call of `report`.
type reportRequest struct {
	report.Options
	format, out string
}

func (a *App) reportCommand() *cobra.Command {
	var request reportRequest
	command := &cobra.Command{
		Use:   "report EXP.toml",
		Short: "Write an experiment's tables, statistics and plots",
		Long: `Write an experiment's tables, statistics and plots from its stored runs. It runs
no solver, and works during a run.

The measures are best, lb_hits, dev_max, dev_mean, objective, seconds, evaluations,
instances, failed, missing and compared; with best-known values also known_hits,
known_beaten and known_gap; and any that the problem adds, such as front_size.`,
		Example: `  schedlab report demo.toml
  schedlab report demo.toml --out demo.html
  schedlab report demo.toml --rows m,n --columns k,dev_mean --where times=1-10 --format latex
  schedlab report demo.toml --format runs --out runs.csv`,
	}
	addDatabaseFlag(command, &request.Database)
	flags := command.Flags()
	flags.StringVar(&request.format, "format", "", "the `FORMAT`: "+strings.Join(report.FormatNames(), ", ")+" (default: by the extension of --out, or text)")
	flags.StringVar(&request.out, "out", "", "write to this file or folder `PATH`, not to standard output")
	flags.StringSliceVar(&request.Rows, "rows", nil, "the `AXES` that make rows, or solver, or instance; other axes are pooled")
	flags.StringSliceVar(&request.Columns, "columns", nil, "the `NAMES` of the measures to show, and of axes to go across the top")
	flags.StringSliceVar(&request.Pool, "pool", nil, "pool the instances over these `AXES`")
	flags.StringArrayVar(&request.Where, "where", nil, "keep to a `FILTER` such as n=50,100 or solver=GA; may be repeated")
	completeFlag(command, "format", report.FormatNames())
	a.onExperiment(command, func(_ context.Context, e *experiments.Experiment) error {
		return readFrom(request.Database, e, func(store *results.Store, outcomes *results.Outcomes) error {
			return a.report(store, outcomes, request)
		})
	})
	return command
}

func (a *App) report(store *results.Store, outcomes *results.Outcomes, request reportRequest) error {
	e := outcomes.Experiment
	format, err := report.FindFormat(request.format, request.out)
	if err != nil {
		return fmt.Errorf("--format: %w", err)
	}
	if outcomes.Tally().Missing == e.Runs() {
		return fmt.Errorf("%s holds no runs of %s; make them with: %s", request.Database, e.Name, request.commandLine("run", e))
	}
	request.Commands = request.commands(e)
	r, err := report.New(outcomes, store, request.Options)
	if err != nil {
		return err
	}
	toStdout := request.out == "" || request.out == "-"
	if format.Data || !toStdout {
		for _, warning := range r.Warnings() {
			a.warn(warning)
		}
	}
	if toStdout {
		return r.Write(a.Stdout, format)
	}
	path, err := request.outputFile(e, format)
	if err == nil {
		err = r.Save(path, format)
	}
	if err == nil {
		a.notef("Wrote %s", path)
	}
	return err
}

// outputFile refuses to overwrite what the report is made from.
func (request reportRequest) outputFile(e *experiments.Experiment, format report.Format) (string, error) {
	path := request.out
	if info, err := os.Stat(path); err == nil && info.IsDir() || os.IsPathSeparator(path[len(path)-1]) {
		path = filepath.Join(path, fileStem(e)+format.Extension)
	}
	inputs := []string{e.Path, request.Database}
	if e.Published != nil {
		inputs = append(inputs, e.Published.Path)
	}
	return path, protectInputs(path, inputs...)
}

// fileStem names reports after their experiment's file.
func fileStem(e *experiments.Experiment) string {
	return strings.TrimSuffix(filepath.Base(e.Path), filepath.Ext(e.Path))
}

// commands spells the calls that make the runs and write this report again.
func (request reportRequest) commands(e *experiments.Experiment) string {
	var flags []string
	add := func(flag, value string) {
		if value != "" {
			flags = append(flags, flag, value)
		}
	}
	add("--rows", strings.Join(request.Rows, ","))
	add("--columns", strings.Join(request.Columns, ","))
	add("--pool", strings.Join(request.Pool, ","))
	for _, filter := range request.Where {
		add("--where", filter)
	}
	add("--format", request.format)
	add("--out", request.out)
	return request.commandLine("run", e) + "\n" + request.commandLine("report", e, flags...)
}

func (request reportRequest) commandLine(command string, e *experiments.Experiment, flags ...string) string {
	words := []string{"schedlab", command, e.Path, "--db", request.Database}
	if e.Quick() {
		words = append(words, "--quick")
	}
	return shell.Join(slices.Concat(words, flags)...)
}
