package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"schedlab/internal/bench"
	"schedlab/internal/experiments"
	"schedlab/internal/input"
	"schedlab/internal/report/document"
	"schedlab/internal/report/gate"
	"schedlab/internal/results"
	"schedlab/internal/shell"
	"schedlab/internal/spell"
)

type checkOptions struct {
	gate.Options
	experiment, baseline string
	markdown, junit      string
	jobs                 int
}

func (a *App) checkCommand() *cobra.Command {
	options := checkOptions{Options: gate.Options{Significance: 0.05}}
	var update bool
	command := &cobra.Command{
		Use:   "check EXP.toml",
		Short: "Fail if a solver has become worse than a baseline",
		Long: `Run an experiment afresh and compare each solver with a baseline, which --update
records. Where a solver seems worse, further seeds tell a loss from chance.
The exit status is 0 if no solver is worse, 1 on a regression or a newly failing
run, and 2 if the baseline is missing or has other instances or solvers.`,
		Example: `  schedlab check gate.toml --baseline gate.baseline --update
  schedlab check gate.toml --baseline gate.baseline --markdown gate.md --junit gate.xml`,
		Args:              arguments(1, 1),
		ValidArgsFunction: cobra.FixedCompletions([]string{"toml"}, cobra.ShellCompDirectiveFilterFileExt),
		RunE: func(command *cobra.Command, args []string) error {
			options.experiment, options.GateTime = args[0], command.Flags().Changed("max-slowdown")
			if options.baseline == "" {
				options.baseline = strings.TrimSuffix(args[0], filepath.Ext(args[0])) + ".baseline"
			}
			if update {
				return a.updateBaseline(command.Context(), options)
			}
			return a.check(command.Context(), options)
		},
	}
	addJobsFlag(command, &options.jobs)
	flags := command.Flags()
	flags.StringVar(&options.baseline, "baseline", "", "the baseline `FILE` (default: EXP.baseline)")
	flags.BoolVar(&update, "update", false, "record the baseline instead of comparing with it")
	flags.StringVar(&options.markdown, "markdown", "", "also write the verdict to this `FILE`, for a pull request")
	flags.StringVar(&options.junit, "junit", "", "also write the verdict to this `FILE`, as JUnit XML")
	addPercentFlag(command, &options.Tolerance, "tolerance", "accept a mean loss of up to `PERCENT`, such as 0.5% (default 0%)")
	addPercentFlag(command, &options.Slowdown, "max-slowdown", "fail if a solver's time grows by over `PERCENT`; with --update, record all times afresh")
	flags.Func("significance", "keep the chance of any false alarm below `P` (default 0.05)", func(text string) (err error) {
		options.Significance, err = strconv.ParseFloat(text, 64)
		if p := options.Significance; err == nil && p >= 1e-6 && p <= 0.5 {
			return nil
		}
		return fmt.Errorf("%s is not a probability from 0.000001 to 0.5", input.Quote(text))
	})
	command.MarkFlagsMutuallyExclusive("update", "markdown")
	command.MarkFlagsMutuallyExclusive("update", "junit")
	return command
}

// addPercentFlag insists on the sign, because 0.5 could mean 0.5% or 50%.
func addPercentFlag(command *cobra.Command, share *float64, name, usage string) {
	command.Flags().Func(name, usage, func(text string) error {
		number, signed := strings.CutSuffix(text, "%")
		percent, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
		if err == nil && (percent == 0 || signed && percent > 0) {
			*share = percent / 100
			return nil
		}
		return fmt.Errorf("%s is not a percentage with its sign, such as 0.5%% or 20%%", input.Quote(text))
	})
}

func (a *App) updateBaseline(ctx context.Context, options checkOptions) error {
	e, err := a.loadExperiment(options.experiment, experiments.Options{})
	if err != nil {
		return err
	}
	older, err := gate.ReadToReplace(options.baseline)
	if err != nil {
		return fmt.Errorf("%w\n--update leaves that file alone; name another with --baseline", err)
	}
	baseline, err := gate.Record(e, a.runAfresh(ctx, e, options.jobs))
	if err != nil {
		return err
	}
	if older != nil && !options.GateTime {
		baseline.KeepTimes(older)
	}
	for _, warning := range baseline.Warnings(e) {
		a.warn(warning)
	}
	changed, err := baseline.Save(options.baseline)
	if changed {
		a.printf("Wrote %s: %s on %s.", options.baseline, spell.Count(len(e.Solvers), "solver"), spell.Count(len(e.Instances), "instance"))
	} else if err == nil {
		a.printf("%s is up to date.", options.baseline)
	}
	return err
}

func (a *App) check(ctx context.Context, options checkOptions) error {
	inputs := []string{options.experiment, options.baseline}
	if err := cmp.Or(protectInputs(options.markdown, inputs...), protectInputs(options.junit, inputs...)); err != nil {
		return err
	}
	found, err := a.compareWithBaseline(ctx, options)
	if err != nil {
		return errors.Join(err, options.saveReports(gate.NoVerdict{Name: options.experiment, Cause: err}))
	}
	if err := errors.Join(found.Document().WriteText(a.Stdout), options.saveReports(found)); err != nil {
		return err
	}
	if regressed := found.Regressed(); len(regressed) > 0 {
		return verdictf("%s regressed; if that is intended, record the baseline again with --update", spell.Count(len(regressed), "solver"))
	}
	return nil
}

func (a *App) compareWithBaseline(ctx context.Context, options checkOptions) (*gate.Verdict, error) {
	e, err := a.loadExperiment(options.experiment, experiments.Options{})
	if err != nil {
		return nil, err
	}
	baseline, err := gate.Read(options.baseline)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("there is no baseline %s; record it with\n  %s", options.baseline,
			shell.Join("schedlab", "check", e.Path, "--baseline", options.baseline, "--update"))
	}
	if err != nil {
		return nil, err
	}
	found, err := baseline.Check(e, options.Options, a.runAfresh(ctx, e, options.jobs))
	if err != nil {
		return nil, fmt.Errorf("cannot compare %s with %s:\n%w", e.Path, options.baseline, err)
	}
	return found, nil
}

type checkReport interface {
	Document() document.Document
	WriteJUnit(io.Writer) error
}

func (o checkOptions) saveReports(report checkReport) (err error) {
	if o.markdown != "" {
		err = document.Save(o.markdown, report.Document().WriteMarkdown)
	}
	if o.junit != "" {
		err = errors.Join(err, document.Save(o.junit, report.WriteJUnit))
	}
	return err
}

// runAfresh makes the runs that the gate asks for, with progress, and stores none.
func (a *App) runAfresh(ctx context.Context, e *experiments.Experiment, jobs int) gate.MakeRuns {
	return func(runs []experiments.Run, finished func(experiments.Run, results.Result)) error {
		// The runner holds an outcome for every repeat of every instance, so it
		// gets a copy of the experiment with only the instances concerned.
		part := *e
		part.Instances = nil
		var original []int
		places := map[int]int{}
		renumbered := make([]experiments.Run, len(runs))
		for i, run := range runs {
			if _, known := places[run.Instance]; !known {
				places[run.Instance] = len(original)
				original = append(original, run.Instance)
				part.Instances = append(part.Instances, e.Instances[run.Instance])
			}
			part.Repeats = max(part.Repeats, run.Repeat+1)
			run.Instance = places[run.Instance]
			renumbered[i] = run
		}
		progress := a.newProgress(e.Name, len(runs))
		defer progress.clear()
		watch := progress.watch(e)
		runner := bench.Runner{Jobs: jobs, Finished: func(run experiments.Run, result results.Result) {
			run.Instance = original[run.Instance]
			watch(run, result)
			finished(run, result)
		}}
		return runner.Make(ctx, results.NewOutcomes(&part), renumbered)
	}
}
