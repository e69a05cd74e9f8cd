package tuning

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"schedlab/internal/input"
	"schedlab/internal/params"
	"schedlab/internal/solvers"
)

// Limits of a space.
const (
	maxParameters = 200
	maxChoices    = 1000
	maxMagnitude  = 1e15 // whole numbers are still exact
)

var parameterName = regexp.MustCompile(`^[A-Za-z_][\w-]*$`)

// spaceReader reads a [space] table. The algorithm is nil for an outside command.
type spaceReader struct {
	table     input.Table
	algorithm *solvers.Algorithm
	fixed     params.Values
}

// readSpace reads the [space] table, or without one takes the ranges that the algorithm declares.
func readSpace(root input.Table, algorithm *solvers.Algorithm, fixed params.Values) Space {
	r := spaceReader{root.Table("space"), algorithm, fixed}
	names := r.table.Keys()
	if len(names) > maxParameters {
		root.Fail("space", fmt.Errorf("%d parameters; the limit is %d", len(names), maxParameters))
		return nil
	}
	for _, name := range names {
		if root.Table("params").Has(name) {
			r.table.Fail(name, errors.New("[params] fixes this parameter; to tune it from that value, give it a default here instead"))
		}
	}
	if algorithm != nil {
		names = r.declaredNames()
	}
	var space Space
	for _, name := range names {
		if p, matters := r.readParameter(name, names); matters {
			space = append(space, p)
		}
	}
	if len(space) == 0 {
		root.Fail("space", errors.New("there is nothing to tune; list parameters and their values in [space]"))
	}
	if root.Err() != nil {
		return nil
	}
	return r.resolveConditions(space)
}

// declaredNames lists the algorithm's parameters that are to be tuned, in its order.
func (r spaceReader) declaredNames() []string {
	for _, name := range r.table.Keys() {
		_, err := r.algorithm.Params.Find(name)
		r.table.Fail(name, err)
	}
	var names []string
	for _, spec := range r.algorithm.Params {
		_, fixed := r.fixed[spec.Name]
		if r.table.Has(spec.Name) || len(r.table.Keys()) == 0 && spec.Tune != nil && !fixed {
			names = append(names, spec.Name)
		}
	}
	return names
}

// readParameter also reports whether the parameter can have any effect.
func (r spaceReader) readParameter(name string, tuned []string) (Parameter, bool) {
	var entry input.Table
	listTable, listKey := r.table, name
	if r.table.IsTable(name) || !r.table.Has(name) {
		entry = r.table.Table(name)
		entry.Allow("type", "min", "max", "log", "values", "default", "if", "is")
		listTable, listKey = entry, "values"
	} else {
		entry = r.table.Empty(name)
		r.checkShortForm(name)
	}

	spec := r.specOf(name, entry, listTable.Has(listKey))
	p := Parameter{Name: name, Kind: spec.Kind, Choices: spec.Choices, Default: spec.Default}
	if spec.Tune != nil {
		p.Tuning = *spec.Tune
	}
	parse := func(table input.Table, key, text string) string {
		if r.algorithm == nil && spec.Kind == params.Choice {
			return text
		}
		value, err := spec.Parse(text)
		table.Fail(key, err)
		return value
	}
	if listTable.Has(listKey) {
		p.Kind, p.Choices = params.Choice, nil
		for _, text := range listTable.Strings(listKey) {
			p.Choices = append(p.Choices, parse(listTable, listKey, text))
		}
	}
	if p.Kind == params.Choice {
		p.checkChoices(entry)
	} else {
		p.readRange(entry, spec)
	}
	switch {
	case entry.Has("default"):
		p.Default = parse(entry, "default", entry.String("default", ""))
	case p.Default != "":
	case len(p.Choices) > 0:
		p.Default = p.Choices[0]
	default:
		entry.Fail("", errors.New("default is missing; it is the value to beat"))
	}
	matters := r.readCondition(&p, entry, tuned)
	return p, matters
}

func (r spaceReader) checkShortForm(name string) {
	switch values := r.table.Strings(name); {
	case !r.table.IsList(name):
		r.table.Fail(name, errors.New("expected a list of values or { min = …, max = … }; a single value goes in [params]"))
	case len(values) == 2 && isNumber(values[0]) && isNumber(values[1]):
		r.table.Fail(name, fmt.Errorf("two numbers could be a range or a choice; write { min = %s, max = %s } or { values = [%[1]s, %[2]s] }", values[0], values[1]))
	}
}

// specOf returns the algorithm's declaration of a parameter, or makes one for a command.
func (r spaceReader) specOf(name string, entry input.Table, listed bool) params.Spec {
	kind := params.Kind(entry.String("type", ""))
	if kinds := []string{string(params.Integer), string(params.Real), string(params.Choice)}; kind != "" && !slices.Contains(kinds, string(kind)) {
		entry.Fail("type", input.Unknown("type", string(kind), kinds))
	}
	if r.algorithm != nil {
		spec, _ := r.algorithm.Params.Find(name) // declaredNames vouched for it
		if kind != "" && kind != spec.Kind && !listed {
			entry.Fail("type", fmt.Errorf("%s declares this parameter as %s", r.algorithm.Name, spec.Kind))
		}
		return spec
	}
	switch {
	case !parameterName.MatchString(name):
		entry.Fail("", errors.New("a parameter's name is a letter, then letters, digits, _ and -"))
	case kind == "" && !listed:
		entry.Fail("", errors.New(`give values = […], or type = "integer" or "real" with min and max`))
	case kind == "":
		kind = params.Choice
	}
	return params.Spec{Name: name, Kind: kind, Min: -maxMagnitude, Max: maxMagnitude}
}

func (p *Parameter) checkChoices(entry input.Table) {
	for _, key := range []string{"min", "max", "log"} {
		if entry.Has(key) {
			entry.Fail(key, errors.New("this key applies only to a range, and the parameter is a choice among values"))
		}
	}
	switch n := len(p.Choices); {
	case n < 2 || n > maxChoices:
		entry.Fail("", fmt.Errorf("a choice needs 2 to %d values; a single value goes in [params]", maxChoices))
	case len(slices.Compact(slices.Sorted(slices.Values(p.Choices)))) < n:
		entry.Fail("", errors.New("a value is listed twice"))
	}
}

func (p *Parameter) readRange(entry input.Table, spec params.Spec) {
	if spec.Kind == params.Interval || spec.Tune == nil && (!entry.Has("min") || !entry.Has("max")) {
		entry.Fail("", errors.New("no range is declared for this parameter; give min and max, or values"))
		return
	}
	end := func(key string, declared float64) float64 {
		value, err := spec.Parse(entry.String(key, params.FormatReal(declared)))
		entry.Fail(key, err)
		return Number(value)
	}
	p.Min, p.Max = end("min", p.Min), end("max", p.Max)
	switch p.Log = readSwitch(entry, "log", p.Log && p.Min > 0); {
	case p.Min >= p.Max:
		entry.Fail("", fmt.Errorf("min (%s) must be below max (%s)", params.FormatReal(p.Min), params.FormatReal(p.Max)))
	case p.Min < -maxMagnitude || p.Max > maxMagnitude:
		entry.Fail("", fmt.Errorf("a range must lie within ±%g", maxMagnitude))
	case p.Log && p.Min <= 0:
		entry.Fail("log", fmt.Errorf("a logarithmic scale needs min above 0, not %s", params.FormatReal(p.Min)))
	}
}

// readCondition reports whether the parameter can be active. A declared
// condition on a parameter that is not tuned is settled here.
func (r spaceReader) readCondition(p *Parameter, entry input.Table, tuned []string) bool {
	switch {
	case entry.Has("if") != entry.Has("is"):
		entry.Fail("", errors.New(`a condition needs both keys, as in if = "mode", is = ["a", "b"]`))
	case entry.Has("if"):
		p.If, p.Is = entry.String("if", ""), entry.Strings("is")
		if !slices.Contains(tuned, p.If) {
			entry.Fail("if", input.Unknown("tuned parameter", p.If, tuned))
		}
	case p.If != "" && !slices.Contains(tuned, p.If):
		values, _ := r.algorithm.Params.Resolve(r.fixed) // readFixed reports any error
		if !p.activeIn(values) {
			if r.table.Has(p.Name) {
				entry.Fail("", fmt.Errorf("it has no effect unless %s is %s", p.If, strings.Join(p.Is, " or ")))
			}
			return false
		}
		p.If, p.Is = "", nil
	}
	return true
}

// resolveConditions checks the conditions, and puts each parameter after the one it depends on.
func (r spaceReader) resolveConditions(waiting Space) Space {
	var ordered Space
	find := func(name string) int {
		return slices.IndexFunc(ordered, func(p Parameter) bool { return p.Name == name })
	}
	for len(waiting) > 0 {
		next := slices.IndexFunc(waiting, func(p Parameter) bool { return p.If == "" || find(p.If) >= 0 })
		if next < 0 {
			r.table.Fail(waiting[0].Name, errors.New("it can never be active: its condition leads into a circle, or to a parameter that never is"))
			return nil
		}
		p := waiting[next]
		if p.If != "" {
			r.table.Fail(p.Name, r.checkCondition(p, ordered[find(p.If)]))
		}
		ordered, waiting = append(ordered, p), slices.Delete(waiting, next, next+1)
	}
	return ordered
}

func (r spaceReader) checkCondition(p, parent Parameter) error {
	if parent.Kind != params.Choice {
		return fmt.Errorf("a condition must name a choice among values, and %s is a range", parent.Name)
	}
	searched := func(value string) bool { return slices.Contains(parent.Choices, value) }
	if r.table.IsTable(p.Name) && r.table.Table(p.Name).Has("is") {
		for _, value := range p.Is {
			if !searched(value) {
				return input.Unknown("value of "+parent.Name, value, parent.Choices)
			}
		}
	}
	if !slices.ContainsFunc(p.Is, searched) {
		return fmt.Errorf("it has no effect unless %s is %s", p.If, strings.Join(p.Is, " or "))
	}
	return nil
}

func readSwitch(table input.Table, key string, fallback bool) bool {
	spec := params.Spec{Kind: params.Choice, Choices: []string{"true", "false"}}
	value, err := spec.Parse(table.String(key, fmt.Sprint(fallback)))
	table.Fail(key, err)
	return value == "true"
}
