package summary

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"schedlab/internal/params"
	"schedlab/internal/report/chart"
	"schedlab/internal/report/document"
	"schedlab/internal/spell"
	"schedlab/internal/stats"
	"schedlab/internal/tuning"
)

// A chart cuts a range into parts, and shows the most tried of many choices.
const (
	rangeParts  = 5
	mostChoices = 24
)

// Space lists what a plan searches.
func Space(plan *tuning.Plan) document.Document {
	table := document.Table{Header: []string{"parameter", "searched", "default"}, Keys: 1}
	for _, p := range plan.Space {
		table.Rows = append(table.Rows, document.Row(p.Name, searched(p), p.Default))
	}
	for _, name := range plan.Fixed.Names() {
		table.Rows = append(table.Rows, document.Row(name, "fixed", plan.Fixed[name]))
	}
	return document.Document{Title: plan.Training.Title, Blocks: []document.Block{table}}
}

func (s summary) parameterTable() document.Table {
	table := document.Table{Header: []string{"parameter", "searched", "default", "tuned"}, Keys: 1}
	if len(s.Test.Reverted) > 0 {
		table.Header = append(table.Header, "effect", "95% interval")
		table.Caption = "The effect is the rise in mean deviation on the test instances, in points, when that parameter alone goes back to its default."
	}
	for _, p := range s.Plan.Space {
		row := document.Row(p.Name, searched(p), valueIn(s.Candidates[0], p.Name), valueIn(s.Winner, p.Name))
		if len(s.Test.Reverted) > 0 {
			row = append(row, s.effect(p.Name)...)
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

func searched(p tuning.Parameter) string {
	const shown = 6
	text := params.Spec{Kind: p.Kind, Min: p.Min, Max: p.Max, Choices: p.Choices[:min(len(p.Choices), shown)]}.Range()
	switch {
	case len(p.Choices) > shown:
		text += fmt.Sprintf(" and %d more", len(p.Choices)-shown)
	case p.Log && p.Kind != params.Choice:
		text += ", log"
	}
	if p.If != "" {
		text += fmt.Sprintf(" (if %s is %s)", p.If, strings.Join(p.Is, " or "))
	}
	return text
}

func (s summary) effect(name string) []document.Cell {
	score, tested := s.Test.Reverted[name]
	switch {
	case !tested:
		return document.Row(noValue, noValue)
	case score.Failed > 0:
		return []document.Cell{{Text: noValue}, {Text: "failed on " + spell.Count(score.Failed, "instance"), Mark: document.Alert}}
	}
	gain := tuning.Compare(score.Deviations, s.Test.Tuned.Deviations).Gain
	low, high := gain.Interval(0.95)
	return document.Row(figure(gain.Mean), figure(low)+" to "+figure(high))
}

func (s summary) parameterSection() []document.Block {
	excess := map[*tuning.Candidate]float64{}
	for _, c := range s.Candidates {
		if value := s.Excess(c); c.Failure == nil && !math.IsNaN(value) {
			excess[c] = value
		}
	}
	figure := document.Figure{
		Name: "parameters",
		Caption: "How the candidates with each value did in training: their mean deviation less the winner's on the same runs, " +
			"with a 95% interval, and their number in brackets. Lower is better. A race draws later candidates near its elites, " +
			"so a value may look good for the company it keeps.",
	}
	for _, p := range s.Plan.Space {
		figure.Charts = append(figure.Charts, s.valueChart(p, excess))
	}
	return []document.Block{document.Heading("Parameters"), s.parameterTable(), figure}
}

func (s summary) valueChart(p tuning.Parameter, excess map[*tuning.Candidate]float64) chart.Chart {
	values := map[string][]float64{}
	var tried []string
	for _, c := range s.Candidates {
		value, active := c.Setting[p.Name]
		if _, measured := excess[c]; active && measured {
			if values[value] == nil {
				tried = append(tried, value)
			}
			values[value] = append(values[value], excess[c])
		}
	}
	dots := chart.Dots{Title: p.Name + " (tuned: " + valueIn(s.Winner, p.Name) + ")", YLabel: "points above the winner", Series: []chart.Estimates{{Name: "mean"}}}
	for _, members := range partition(p, tried, values) {
		var excesses []float64
		for _, value := range members {
			excesses = append(excesses, values[value]...)
		}
		name := members[0]
		if len(members) > 1 {
			name += "–" + members[len(members)-1]
		}
		sample := stats.Summarise(excesses)
		low, high := sample.Interval(0.95)
		dots.Categories = append(dots.Categories, fmt.Sprintf("%s (%d)", name, sample.N))
		dots.Series[0].Values = append(dots.Series[0].Values, chart.Estimate{Value: sample.Mean, Low: low, High: high})
	}
	return dots.Chart()
}

// partition orders the values that were tried, and puts together those in one part of a range.
func partition(p tuning.Parameter, tried []string, excesses map[string][]float64) [][]string {
	if p.Kind == params.Choice {
		slices.SortStableFunc(tried, func(a, b string) int { return len(excesses[b]) - len(excesses[a]) })
		tried = tried[:min(len(tried), mostChoices)]
		slices.SortFunc(tried, func(a, b string) int { return slices.Index(p.Choices, a) - slices.Index(p.Choices, b) })
		return slices.Collect(slices.Chunk(tried, 1))
	}
	slices.SortFunc(tried, func(a, b string) int { return cmp.Compare(tuning.Number(a), tuning.Number(b)) })
	parts := make([][]string, rangeParts)
	for _, value := range tried {
		part := min(int(p.Position(value)*rangeParts), rangeParts-1)
		parts[part] = append(parts[part], value)
	}
	return slices.DeleteFunc(parts, func(part []string) bool { return len(part) == 0 })
}
