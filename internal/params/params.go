// Package params declares the parameters of algorithms and the axes of
// generators. One declaration serves validation, help, docs and tuning.
package params

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"schedlab/internal/input"
)

// Kind is the type of a parameter.
type Kind string

// The kinds of parameter. An Interval is a pair of whole numbers, spelled "1-10".
const (
	Integer  Kind = "integer"
	Real     Kind = "real"
	Choice   Kind = "choice"
	Interval Kind = "interval"
)

// Spec declares one parameter.
type Spec struct {
	Name     string
	Summary  string
	Kind     Kind
	Min, Max float64  // inclusive limits of numbers and of an interval's ends
	Choices  []string // of a Choice; a switch has "false" and "true"
	Default  string   // in canonical spelling; empty when there is none
	Tune     *Tuning  // nil keeps the parameter out of the default tuning space
}

// Tuning is the part of a parameter's range that is worth searching.
type Tuning struct {
	Min, Max float64 // unused for a Choice
	Log      bool    // sample on a logarithmic scale; needs Min > 0
	// The parameter has an effect only while the parameter named If has one of
	// the values in Is. An empty If means always.
	If string
	Is []string
}

// Parse checks a value and returns its canonical spelling.
func (s Spec) Parse(text string) (string, error) {
	text = strings.TrimSpace(text)
	switch s.Kind {
	case Integer:
		value, err := input.Int(text, int64(s.Min), int64(s.Max))
		return strconv.FormatInt(value, 10), err
	case Real:
		value, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(value) {
			return "", fmt.Errorf("%s is not a number", input.Quote(text))
		}
		if value < s.Min || value > s.Max {
			return "", fmt.Errorf("%s is outside the range %s", FormatReal(value), s.Range())
		}
		return FormatReal(value), nil
	case Interval:
		return s.parseInterval(text)
	case Choice:
		for _, choice := range s.Choices {
			if strings.EqualFold(choice, text) {
				return choice, nil
			}
		}
	}
	return "", input.Unknown("value", text, s.Choices)
}

func (s Spec) parseInterval(text string) (string, error) {
	// The dash is sought from the second character on, past any minus sign.
	dash := strings.Index(text[min(1, len(text)):], "-") + 1
	if dash == 0 {
		return "", fmt.Errorf("%s is not an interval; write one as [low, high]", input.Quote(text))
	}
	var ends [2]int64
	for i, end := range []string{text[:dash], text[dash+1:]} {
		var err error
		if ends[i], err = input.Int(strings.TrimSpace(end), int64(s.Min), int64(s.Max)); err != nil {
			return "", err
		}
	}
	if ends[0] > ends[1] {
		return "", fmt.Errorf("the interval [%d, %d] is reversed; did you mean [%[2]d, %[1]d]?", ends[0], ends[1])
	}
	return fmt.Sprintf("%d-%d", ends[0], ends[1]), nil
}

// Range words the values that the parameter accepts.
func (s Spec) Range() string {
	if s.Kind == Choice {
		return strings.Join(s.Choices, ", ")
	}
	return FormatReal(s.Min) + " to " + FormatReal(s.Max)
}

// FormatReal spells a number canonically: exactly, and briefly.
func FormatReal(value float64) string {
	if value == math.Trunc(value) && math.Abs(value) <= 1<<53 {
		return strconv.FormatInt(int64(value), 10)
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
}

// Specs is the parameter list of an algorithm or a generator.
type Specs []Spec

// Names lists the parameters in their declared order.
func (specs Specs) Names() []string {
	names := make([]string, len(specs))
	for i, spec := range specs {
		names[i] = spec.Name
	}
	return names
}

// Find returns the named parameter, or an error that offers the nearest name.
func (specs Specs) Find(name string) (Spec, error) {
	for _, spec := range specs {
		if spec.Name == name {
			return spec, nil
		}
	}
	return Spec{}, input.Unknown("parameter", name, specs.Names())
}

// Resolve checks the given values and adds the defaults of the others.
func (specs Specs) Resolve(given Values) (Values, error) {
	values := make(Values, len(specs))
	for _, spec := range specs {
		if spec.Default != "" {
			values[spec.Name] = spec.Default
		}
	}
	for _, name := range given.Names() {
		spec, err := specs.Find(name)
		if err != nil {
			return nil, err
		}
		if values[name], err = spec.Parse(given[name]); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	return values, nil
}

// Values maps parameters to their values, in canonical spelling. Its typed
// accessors parse on each call, and return zero for an absent parameter.
type Values map[string]string

// Names lists the parameters in alphabetical order.
func (v Values) Names() []string { return slices.Sorted(maps.Keys(v)) }

// Int returns an Integer parameter.
func (v Values) Int(name string) int { return int(v.Real(name)) }

// Real returns a Real parameter.
func (v Values) Real(name string) float64 {
	value, _ := strconv.ParseFloat(v[name], 64) // Parse vouched for it
	return value
}

// Interval returns the ends of an Interval parameter.
func (v Values) Interval(name string) (low, high int64) {
	first, second, _ := strings.Cut(v[name], "-")
	low, _ = strconv.ParseInt(first, 10, 64)
	high, _ = strconv.ParseInt(second, 10, 64)
	return low, high
}

// String spells the values as "a=1,b=2", in alphabetical order.
func (v Values) String() string {
	pairs := v.Names()
	for i, name := range pairs {
		pairs[i] = name + "=" + v[name]
	}
	return strings.Join(pairs, ",")
}
