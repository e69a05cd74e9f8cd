package report

import (
	"math"
	"slices"

	"schedlab/internal/experiments"
	"schedlab/internal/report/document"
	"schedlab/internal/spell"
)

// sense says which values of a measure are best.
type sense int

const (
	neither sense = iota
	most          // of a count, so zero is never best
	highest
	lowest
)

// measure is a figure of a summary that a table can show.
type measure struct {
	name, header string // in options and CSV, and for people
	meaning      string // for a caption; may be empty
	sense        sense
	value        func(*summary) float64
	format       func(float64) string
}

func counting(name, header, meaning string, sense sense, value func(*summary) int) measure {
	return measure{name, header, meaning, sense, func(s *summary) float64 { return float64(value(s)) }, fixed(0)}
}

// allMeasures lists the measures in the order of the CSV's columns.
func (r *Report) allMeasures() []measure {
	boundHeader, bound, objective := "#LB", "lower bound", lowest
	if r.e.Problem.Maximise {
		boundHeader, bound, objective = "#UB", "upper bound", highest
	}
	measures := []measure{
		counting("instances", "instances", "", neither, func(s *summary) int { return s.instances }),
		counting("failed", "failed", "", neither, func(s *summary) int { return s.failed }),
		counting("best", "#Best", "#Best counts the instances where no solver did better, ties counting for all.",
			most, func(s *summary) int { return s.best }),
		counting("lb_hits", boundHeader, boundHeader+" counts the instances where the solver reached the "+bound+".",
			most, func(s *summary) int { return s.boundHits }),
		{"dev_max", "max dev", "Deviations are in percent of the " + bound + ".", lowest, func(s *summary) float64 { return s.maxDeviation }, fixed(2)},
		{"dev_mean", "mean dev", "Deviations are in percent of the " + bound + ".", lowest, func(s *summary) float64 { return s.deviation.Mean }, fixed(3)},
		counting("compared", "compared", "", neither, func(s *summary) int { return s.compared }),
		counting("missing", "missing", "", neither, func(s *summary) int { return s.missing }),
		{"objective", r.e.Problem.Objective, "", objective, func(s *summary) float64 { return s.objective.value() }, padded},
		{"seconds", "time", "", neither, func(s *summary) float64 { return s.seconds.value() }, spell.Seconds},
		{"evaluations", "evaluations", "", neither, func(s *summary) float64 { return s.evaluations.value() }, fixed(0)},
	}
	if r.withKnownValues() > 0 {
		measures = append(measures,
			counting("known_hits", "#Known", "#Known counts the instances where it reached or beat the best-known value.",
				most, func(s *summary) int { return s.knownHits }),
			counting("known_beaten", "#Beaten", "#Beaten counts the instances where it beat the best-known value.",
				most, func(s *summary) int { return s.knownBeaten }),
			measure{"known_gap", "mean gap", "Gaps are in percent of the best-known value.", lowest, func(s *summary) float64 { return s.knownGap.value() }, fixed(3)})
	}
	for m, name := range r.scores.metrics {
		measures = append(measures, measure{name, name, "", neither, func(s *summary) float64 { return s.metrics[m].value() }, figure})
	}
	return measures
}

// measuresNamed returns those of the named measures that exist, each once.
func (r *Report) measuresNamed(names ...string) []measure {
	return slices.DeleteFunc(r.allMeasures(), func(m measure) bool { return !slices.Contains(names, m.name) })
}

// withKnownValues counts the selected instances that have a best-known value.
func (r *Report) withKnownValues() int {
	n := 0
	for _, instance := range r.instances {
		n += one(r.known(instance) != nil)
	}
	return n
}

func (r *Report) known(instance int) *experiments.KnownValue {
	return r.e.Instances[instance].Source.Known
}

func (m measure) text(s *summary) string { return orNoValue(m.value(s), m.format) }

// cells returns a cell for each summary, with the best ones and failures marked.
func (m measure) cells(summaries []summary) []document.Cell {
	best := math.NaN()
	for i := range summaries {
		if value := m.value(&summaries[i]); math.IsNaN(best) || m.sense == lowest && value < best || m.sense != lowest && value > best {
			best = value
		}
	}
	marksBest := len(summaries) > 1 && m.sense != neither && (m.sense != most || best > 0)
	cells := make([]document.Cell, len(summaries))
	for i := range summaries {
		cells[i].Text = m.text(&summaries[i])
		switch value := m.value(&summaries[i]); {
		case marksBest && value == best:
			cells[i].Mark = document.Best
		case m.name == "failed" && value > 0:
			cells[i].Mark = document.Alert
		}
	}
	return cells
}
