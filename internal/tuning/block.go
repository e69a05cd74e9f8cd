package tuning

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/BurntSushi/toml"

	"schedlab/internal/experiments"
	"schedlab/internal/input"
)

// SolverBlock spells a candidate as a [[solver]] table for an experiment.
func (p *Plan) SolverBlock(c *Candidate) string {
	lines := append([]string{"[[solver]]", "name = " + quote(cmp.Or(p.Default.Algorithm, p.Training.Name)+"-tuned")}, p.solverKeys...)
	lines = append(lines, "", "[solver.params]")
	given := p.given(c.Setting)
	for _, name := range given.Names() {
		lines = append(lines, toml.Key{name}.String()+" = "+spellValue(given[name]))
	}
	return strings.Join(lines, "\n")
}

// spellSolverKeys repeats what a tuning file says of its solver, parameters apart.
func spellSolverKeys(root input.Table) []string {
	var lines []string
	for _, key := range experiments.SolverKeys {
		switch {
		case root.IsList(key):
			items := root.Strings(key)
			for i, item := range items {
				items[i] = quote(item)
			}
			lines = append(lines, fmt.Sprintf("%s = [%s]", key, strings.Join(items, ", ")))
		case root.Has(key):
			lines = append(lines, key+" = "+spellValue(root.String(key, "")))
		}
	}
	return lines
}

// spellValue writes a value so that an experiment reads back the same text.
func spellValue(value string) string {
	if value == "true" || value == "false" || isNumber(value) {
		return value
	}
	return quote(value)
}

func quote(text string) string {
	quoted, _ := toml.Marshal(text) // any string can be written
	return string(quoted)
}
