package tuning

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"schedlab/internal/params"
)

// maxLevels is the most values that a grid takes from one range.
const maxLevels = 100

// searchGrid tries every combination of the choices and of evenly spaced
// numbers, as many a range as the budget allows, and takes the one with the
// least mean deviation.
func searchGrid(ctx context.Context, s *search) (*Candidate, error) {
	levels := 2
	for levels < maxLevels && s.Plan.gridRuns(levels+1) <= float64(s.Plan.Budget) {
		levels++
	}
	for _, setting := range s.Plan.Space.grid(levels) {
		s.admit(setting, nil, model{})
	}
	return s.compareAll(ctx)
}

func minimumForGrid(p *Plan) (runs float64, purpose string) {
	return p.gridRuns(2), fmt.Sprintf("the default and the coarsest grid, of %s settings, with %d runs each",
		params.FormatReal(p.Space.gridSize(2)), p.runsPerCandidate)
}

func (p *Plan) gridRuns(levels int) float64 {
	return (1 + p.Space.gridSize(levels)) * float64(p.runsPerCandidate)
}

// levels returns the choices, or the middles of count equal parts of the range.
func (p Parameter) levels(count int) []string {
	if p.Kind == params.Choice {
		return p.Choices
	}
	values := make([]string, count)
	for i := range values {
		values[i] = p.At((float64(i) + 0.5) / float64(count))
	}
	return slices.Compact(values)
}

func (s Space) grid(levels int) []params.Values {
	settings := []params.Values{{}}
	for _, p := range s {
		var longer []params.Values
		for _, setting := range settings {
			if !p.activeIn(setting) {
				longer = append(longer, setting)
				continue
			}
			for _, value := range p.levels(levels) {
				setting[p.Name] = value
				longer = append(longer, maps.Clone(setting))
			}
		}
		settings = longer
	}
	return settings
}

// gridSize counts, without listing them, the settings of a grid.
func (s Space) gridSize(levels int) float64 {
	below := map[string]float64{} // by parameter, the settings of it and all that depend on it
	product := func(parent, value string) float64 {
		size := 1.0
		for _, p := range s {
			if p.If == parent && p.activeIn(params.Values{parent: value}) {
				size *= below[p.Name]
			}
		}
		return size
	}
	for _, p := range slices.Backward(s) {
		for _, value := range p.levels(levels) {
			below[p.Name] += product(p.Name, value)
		}
	}
	return product("", "")
}
