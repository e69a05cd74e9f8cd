// Package irace lets the irace package for R tune schedlab's algorithms. It
// writes a tuning plan as an irace scenario, and reads the arguments that irace
// passes to a target runner.
package irace

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"schedlab/internal/experiments"
	"schedlab/internal/params"
	"schedlab/internal/report/document"
	"schedlab/internal/shell"
	"schedlab/internal/tuning"
)

// Export writes into a folder all that irace needs to tune a plan's algorithm:
// the same space, defaults, instances, limits and budget. Its target runner calls program.
func Export(plan *tuning.Plan, dir, program string) error {
	if plan.Default.BuiltIn == nil {
		return fmt.Errorf("%s tunes an outside command, which irace can call by itself; without --out, this prints its parameters.txt", plan.Training.Path)
	}
	parameters, err := Parameters(plan.Space)
	if err != nil {
		return err
	}
	training, err := writeInstances(dir, "training", plan.Training)
	if err != nil {
		return err
	}
	test, err := writeInstances(dir, "test", plan.Test)
	if err != nil {
		return err
	}
	for name, text := range map[string]string{
		"parameters.txt": parameters, "defaults.txt": defaults(plan.Space), "training.txt": training, "test.txt": test,
		"scenario.txt": scenario(plan), "target-runner": targetRunner(plan, program),
	} {
		if err := document.Save(filepath.Join(dir, name), func(w io.Writer) error { _, err := io.WriteString(w, text); return err }); err != nil {
			return err
		}
	}
	return os.Chmod(filepath.Join(dir, "target-runner"), 0o755)
}

// plainValue matches what irace's files can hold, and its shell commands pass on, unchanged.
var plainValue = regexp.MustCompile(`^[\w.+:/@=-]+$`)

// Parameters spells a space as irace's parameters.txt.
func Parameters(space tuning.Space) (string, error) {
	var text strings.Builder
	text.WriteString("# name  switch  type  values  | condition\n")
	for _, p := range space {
		kind, values := map[params.Kind]string{params.Integer: "i", params.Real: "r"}[p.Kind], decimal(p.Min)+", "+decimal(p.Max)
		if p.Kind == params.Choice {
			kind, values = "c", quoteAll(p.Choices)
		} else if p.Log {
			kind += ",log"
		}
		for _, choice := range p.Choices {
			if !plainValue.MatchString(choice) {
				return "", fmt.Errorf("%s: irace passes values through a shell, so it cannot take %q", p.Name, choice)
			}
		}
		fmt.Fprintf(&text, "%-18s %-22s %-6s (%s)", nameInR(p.Name), `"--`+p.Name+`="`, kind, values)
		if p.If != "" {
			fmt.Fprintf(&text, " | %s %%in%% c(%s)", nameInR(p.If), quoteAll(p.Is))
		}
		text.WriteString("\n")
	}
	return text.String(), nil
}

// nameInR makes a name that R reads as one. No parameter has a dot, so names stay apart.
func nameInR(name string) string {
	if name[0] == '_' {
		name = "." + name
	}
	return strings.ReplaceAll(name, "-", ".")
}

func decimal(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

func quoteAll(values []string) string { return `"` + strings.Join(values, `", "`) + `"` }

// defaults spells irace's first configuration. It is empty if the defaults lie outside the space, where irace refuses them.
func defaults(space tuning.Space) string {
	setting := space.Defaults()
	var names, values []string
	for _, p := range space {
		value, active := setting[p.Name]
		switch {
		case !active:
			value = "NA"
		case !p.Holds(value):
			return ""
		case p.Kind == params.Choice:
			value = `"` + value + `"`
		}
		names, values = append(names, nameInR(p.Name)), append(values, value)
	}
	return strings.Join(names, " ") + "\n" + strings.Join(values, " ") + "\n"
}

func scenario(plan *tuning.Plan) string {
	// irace rounds every real to one number of decimal places.
	digits := 4
	for _, p := range plan.Space {
		digits = max(digits, p.Decimals(math.Abs(p.Min)))
	}
	lines := []string{
		`parameterFile = "parameters.txt"`, `targetRunner = "./target-runner"`,
		`trainInstancesDir = "."`, `trainInstancesFile = "training.txt"`,
		`# To have irace test its winner on unseen instances:`, `# testInstancesDir = "."`, `# testInstancesFile = "test.txt"`,
		fmt.Sprint("maxExperiments = ", plan.Budget), fmt.Sprint("digits = ", min(digits, 15)),
	}
	if defaults(plan.Space) != "" {
		lines = append(lines, `configurationsFile = "defaults.txt"`)
	}
	return strings.Join(lines, "\n") + "\n"
}

func targetRunner(plan *tuning.Plan, program string) string {
	solver := plan.Default
	words := []string{program, "irace", "run", "--problem", plan.Training.Problem.Name, "--solver", solver.Algorithm, "--bound", string(solver.Bound)}
	if solver.Limits.Time > 0 {
		words = append(words, "--time", solver.Limits.Time.String())
	}
	if solver.Limits.Evaluations > 0 {
		words = append(words, "--evaluations", fmt.Sprint(solver.Limits.Evaluations))
	}
	for _, name := range plan.Fixed.Names() {
		words = append(words, "--param", name+"="+plan.Fixed[name])
	}
	return "#!/bin/sh\nexec " + shell.Join(words...) + ` "$@"` + "\n"
}

// writeInstances returns the list of the files. They are numbered, since irace passes their names through a shell.
func writeInstances(dir, folder string, e *experiments.Experiment) (string, error) {
	var list strings.Builder
	for i, named := range e.Instances {
		instance, err := named.Load()
		if err != nil {
			return "", err
		}
		name := fmt.Sprintf("%s/%04d.json", folder, i+1)
		if err := document.Save(filepath.Join(dir, name), instance.WriteJSON); err != nil {
			return "", err
		}
		fmt.Fprintln(&list, name)
	}
	return list.String(), nil
}
