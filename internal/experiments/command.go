package experiments

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"time"

	"schedlab/internal/input"
	"schedlab/internal/params"
	"schedlab/internal/solvers"
)

// allParams is an argument that stands for one --name=value a parameter.
const allParams = "{params}"

// placeholder also matches ${name} and {{name}}, which are not placeholders.
var placeholder = regexp.MustCompile(`\{\{[A-Za-z_][\w-]*\}\}|\$?\{[A-Za-z_][\w-]*\}`)

func (e *Experiment) readOutsideSolver(table input.Table, limits solvers.Limits) *Solver {
	command := table.Strings("command")
	if len(command) == 0 || command[0] == "" || !table.IsList("command") {
		table.Fail("command", errors.New(`no shell runs it, so write a list: ["python3", "solver.py", "{instance}"]`))
		return nil
	}
	depends, err := expand(e.Dir(), table.Strings("depends"))
	table.Fail("depends", err)
	return &Solver{
		Label: filepath.Base(command[0]), Dir: e.Dir(),
		Configuration: Configuration{
			Command: command, Depends: depends, Limits: limits, Bound: e.Bound,
			Grace:       table.Duration("grace", 500*time.Millisecond),
			MemoryLimit: table.Bytes("memory_limit", 0),
			OutputLimit: table.Bytes("output_limit", 64<<20),
		},
	}
}

// Arguments returns the command with its placeholders filled in.
func (c *Configuration) Arguments(instancePath string, seed int64) []string {
	values := c.placeholders(instancePath, seed)
	return c.fill(func(name string) string { return values[name] })
}

// Mentions reports whether the command has the named placeholder.
func (c *Configuration) Mentions(name string) bool {
	return slices.ContainsFunc(c.Command, func(argument string) bool {
		return slices.Contains(placeholder.FindAllString(argument, -1), "{"+name+"}")
	})
}

func (c *Configuration) placeholders(instancePath string, seed int64) params.Values {
	values := params.Values{"instance": instancePath, "seed": strconv.FormatInt(seed, 10)}
	if c.Limits.Time > 0 {
		values["time_limit"] = params.FormatReal(c.Limits.Time.Seconds())
	}
	if c.Limits.Evaluations > 0 {
		values["evaluations"] = strconv.FormatInt(c.Limits.Evaluations, 10)
	}
	maps.Copy(values, c.Params)
	return values
}

func (c *Configuration) fill(value func(name string) string) []string {
	var arguments []string
	for _, argument := range c.Command {
		if argument == allParams {
			for _, name := range c.Params.Names() {
				arguments = append(arguments, "--"+name+"="+value(name))
			}
			continue
		}
		arguments = append(arguments, placeholder.ReplaceAllStringFunc(argument, func(match string) string {
			switch inner := match[1 : len(match)-1]; {
			case match[0] == '$':
				return match
			case inner[0] == '{':
				return inner
			default:
				return value(inner)
			}
		}))
	}
	return arguments
}

func (c *Configuration) checkPlaceholders() error {
	var used []string
	c.fill(func(name string) string { used = append(used, name); return "" })
	values := c.placeholders("", 0)
	for _, name := range used {
		switch _, known := values[name]; {
		case known:
		case name == "time_limit" || name == "evaluations":
			return fmt.Errorf("the command has {%s}, but %[1]s is not set", name)
		default:
			return fmt.Errorf("command: %w; {{%s}} passes the braces on", input.Unknown("placeholder", name, values.Names()), name)
		}
	}
	for _, name := range c.Params.Names() {
		if slices.Contains([]string{"instance", "seed", "time_limit", "evaluations", "params"}, name) {
			return fmt.Errorf("params: the name %s is taken by the placeholder {%[1]s}", name)
		}
		if !slices.Contains(used, name) {
			return fmt.Errorf("params: %s never reaches the command; add {%[1]s} or %s to it", name, allParams)
		}
	}
	return nil
}
