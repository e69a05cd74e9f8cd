package tuning

import (
	"math"
	"slices"
	"strconv"

	"schedlab/internal/params"
)

// Space is the parameters to tune. A parameter follows the one that it depends on.
//
// A setting of a space is a params.Values that holds just the active parameters.
type Space []Parameter

// Parameter is one dimension of a space.
type Parameter struct {
	Name    string
	Kind    params.Kind // Integer, Real or Choice
	Choices []string
	Default string // may lie outside the values that are searched
	params.Tuning
}

// Defaults returns the setting to beat.
func (s Space) Defaults() params.Values { return s.complete(nil) }

// complete makes a setting from values, with defaults for those that are missing.
func (s Space) complete(values params.Values) params.Values {
	return s.build(func(_ int, p Parameter) string {
		if value, given := values[p.Name]; given {
			return value
		}
		return p.Default
	})
}

// build makes a setting by asking for the value of each parameter that turns out to be active.
func (s Space) build(value func(index int, p Parameter) string) params.Values {
	setting := params.Values{}
	for i, p := range s {
		if p.activeIn(setting) {
			setting[p.Name] = value(i, p)
		}
	}
	return setting
}

func (p Parameter) activeIn(setting params.Values) bool {
	value, given := setting[p.If]
	return p.If == "" || given && slices.Contains(p.Is, value)
}

// ends returns the ends of a number's range on its scale. Each integer owns the
// stretch that rounds to it, so the first and last are as likely as the others.
func (p Parameter) ends() (low, high float64) {
	low, high = p.Min, p.Max
	if p.Kind == params.Integer {
		low, high = low-0.5, high+0.5
	}
	if p.Log {
		return math.Log(low), math.Log(high)
	}
	return low, high
}

// At returns the value at a position from 0 to 1 along the parameter's scale.
func (p Parameter) At(position float64) string {
	if p.Kind == params.Choice {
		return p.Choices[min(int(position*float64(len(p.Choices))), len(p.Choices)-1)]
	}
	low, high := p.ends()
	number := low + position*(high-low)
	if p.Log {
		number = math.Exp(number)
	}
	number = Number(strconv.FormatFloat(number, 'f', p.Decimals(number), 64))
	return params.FormatReal(min(max(number, p.Min), p.Max))
}

// Decimals says how finely values near number are drawn: to three digits, which
// keeps settings readable and lets a search notice that it has converged.
func (p Parameter) Decimals(number float64) int {
	if p.Kind != params.Real {
		return 0
	}
	size := p.Max - p.Min
	if p.Log {
		size = min(size, number)
	}
	return max(0, 3-int(math.Ceil(math.Log10(size))))
}

// Position reverses At for a number. One outside the range is put at the nearer end.
func (p Parameter) Position(value string) float64 {
	number := min(max(Number(value), p.Min), p.Max)
	if p.Log {
		number = math.Log(number)
	}
	low, high := p.ends()
	return (number - low) / (high - low)
}

// Holds reports whether a value is among those that are searched.
func (p Parameter) Holds(value string) bool {
	if p.Kind == params.Choice {
		return slices.Contains(p.Choices, value)
	}
	return p.Min <= Number(value) && Number(value) <= p.Max
}

// Number returns the value of a parameter that is a range.
func Number(value string) float64 {
	number, _ := strconv.ParseFloat(value, 64) // it was checked when it was read
	return number
}

// isNumber reports whether a value is a number in its canonical spelling.
func isNumber(value string) bool {
	number, err := strconv.ParseFloat(value, 64)
	return err == nil && math.Abs(number) <= 1<<53 && params.FormatReal(number) == value
}
