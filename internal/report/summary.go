package report

import (
	"math"
	"slices"

	"schedlab/internal/stats"
)

// field is a set of solvers that are set against each other.
type field struct {
	*scores
	solvers []int
	// rivals are the solvers that finished any instance. The others are not
	// compared, or they would leave no instance to compare on.
	rivals []int
}

func (s *scores) field(instances, solvers []int) field {
	f := field{scores: s, solvers: solvers}
	for _, solver := range solvers {
		if slices.ContainsFunc(instances, func(instance int) bool { return s.at(instance, solver).state == finished }) {
			f.rivals = append(f.rivals, solver)
		}
	}
	return f
}

// standing is how the rivals did on one instance.
type standing struct {
	settled  bool    // none of them is missing, so the best is known
	compared bool    // all of them finished
	best     float64 // objective; NaN if none finished
	quickest float64 // seconds; infinite if none finished
}

func (f field) standing(instance int) standing {
	s := standing{settled: true, compared: len(f.rivals) > 0, best: math.NaN(), quickest: math.Inf(1)}
	for _, solver := range f.rivals {
		score := f.at(instance, solver)
		s.settled = s.settled && score.state != missing
		s.compared = s.compared && score.state == finished
		if score.state != finished {
			continue
		}
		if math.IsNaN(s.best) || f.e.Problem.Better(score.objective, s.best) {
			s.best = score.objective
		}
		s.quickest = min(s.quickest, score.seconds)
	}
	return s
}

// summary is one solver's results on a group of instances. Counts are over the
// settled instances, where a failure is a loss. Means and maxima are over the
// compared instances, and NaN when there are none.
type summary struct {
	solver                               int
	instances, failed, missing, compared int
	everFailed                           int // on unsettled instances too
	best, boundHits                      int
	knownHits, knownBeaten               int
	deviation                            stats.Sample
	maxDeviation                         float64
	objective, seconds, evaluations      mean
	knownGap                             mean
	metrics                              []mean // in the order of scores.metrics
}

// mean averages the values that are not NaN.
type mean struct{ sum, n float64 }

func (m *mean) add(value float64) {
	if !math.IsNaN(value) {
		m.sum += value
		m.n++
	}
}

func (m mean) value() float64 { return m.sum / m.n }

// summarise returns a summary for each of the field's solvers, in their order.
func (f field) summarise(instances []int) []summary {
	standings := make([]standing, len(instances))
	for i, instance := range instances {
		standings[i] = f.standing(instance)
	}
	summaries := make([]summary, len(f.solvers))
	deviations := make([]float64, 0, len(instances))
	for place, solver := range f.solvers {
		s := summary{solver: solver, maxDeviation: math.NaN(), metrics: make([]mean, len(f.metrics))}
		deviations = deviations[:0]
		for i, instance := range instances {
			f.addToCounts(&s, instance, standings[i])
			if standings[i].compared && f.at(instance, solver).state == finished {
				f.addToMeans(&s, instance)
				deviations = append(deviations, f.deviation(instance, solver))
			}
		}
		if s.deviation = stats.Summarise(deviations); s.compared > 0 {
			s.maxDeviation = slices.Max(deviations)
		}
		summaries[place] = s
	}
	return summaries
}

// deviations lists a rival's deviations on those of the instances that are compared.
func (f field) deviations(instances []int, solver int) []float64 {
	var deviations []float64
	for _, instance := range instances {
		if f.standing(instance).compared {
			deviations = append(deviations, f.deviation(instance, solver))
		}
	}
	return deviations
}

func (f field) addToCounts(s *summary, instance int, standing standing) {
	score := f.at(instance, s.solver)
	s.everFailed += one(score.state == failed)
	s.missing += one(score.state == missing)
	if !standing.settled || score.state == missing {
		return
	}
	s.instances++
	if score.state == failed {
		s.failed++
		return
	}
	better := f.e.Problem.Better
	s.best += one(score.objective == standing.best)
	s.boundHits += one(!better(f.bounds[instance], score.objective))
	if known := f.e.Instances[instance].Source.Known; known != nil {
		s.knownHits += one(!better(known.Objective, score.objective))
		s.knownBeaten += one(better(score.objective, known.Objective))
	}
}

func (f field) addToMeans(s *summary, instance int) {
	score := f.at(instance, s.solver)
	s.compared++
	s.objective.add(score.objective)
	s.seconds.add(score.seconds)
	s.evaluations.add(score.evaluations)
	if known := f.e.Instances[instance].Source.Known; known != nil {
		s.knownGap.add(f.gap(score.objective, known.Objective))
	}
	for m, name := range f.metrics {
		s.metrics[m].add(f.metric(instance, s.solver, name))
	}
}

func one(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
