package tuning

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"schedlab/internal/params"
)

// maxRedraws is how many unusable draws in a row show that a space is used up.
const maxRedraws = 200

// model is the distribution that a candidate's children are drawn from. They
// inherit it, so it is never changed in place.
type model struct {
	spread  float64     // standard deviation of a number, as a share of its scale
	weights [][]float64 // by parameter, the probabilities of its choices
}

func uniformModel(space Space) model {
	m := model{spread: 0.5}
	for _, p := range space {
		m.weights = append(m.weights, slices.Repeat([]float64{1 / float64(len(p.Choices))}, len(p.Choices)))
	}
	return m
}

// drawUniformly admits up to count candidates from all over the space.
func (s *search) drawUniformly(count int) {
	m := uniformModel(s.Plan.Space)
	s.draw(count, func(int) *Candidate { return s.admit(m.sample(s.Plan.Space, nil, s.random), nil, m) })
}

// drawAround admits up to count children of the elites, the better ones having
// more. Progress, from 0 to 1, says how far the planned races have got.
func (s *search) drawAround(elites []*Candidate, count int, progress float64) []*Candidate {
	if count <= 0 {
		return nil
	}
	space := s.Plan.Space
	// The volume that is searched shrinks by the number of candidates that search it.
	shrink := math.Pow(float64(count), -1/float64(len(space)))
	odds := make([]float64, len(elites))
	for rank, elite := range elites {
		elite.model = elite.model.narrowed(space, elite.Setting, shrink, progress)
		odds[rank] = float64(len(elites) - rank)
	}
	return s.draw(count, func(redraws int) *Candidate {
		parent := elites[pick(odds, s.random)]
		if redraws > 0 && redraws%3 == 0 {
			parent.model = parent.model.widened(shrink)
		}
		return s.admit(parent.model.sample(space, parent.Setting, s.random), parent, parent.model)
	})
}

// draw calls attempt, with the number of times in a row that it has returned nil, until it has count candidates.
func (s *search) draw(count int, attempt func(redraws int) *Candidate) []*Candidate {
	var drawn []*Candidate
	for redraws := 0; len(drawn) < count && redraws < maxRedraws; redraws++ {
		if c := attempt(redraws); c != nil {
			drawn, redraws = append(drawn, c), -1
		}
	}
	return drawn
}

// sample draws a setting near centre. A number that centre lacks is drawn uniformly.
func (m model) sample(space Space, centre params.Values, random *rand.Rand) params.Values {
	return space.build(func(i int, p Parameter) string {
		switch value, active := centre[p.Name]; {
		case p.Kind == params.Choice:
			return p.Choices[pick(m.weights[i], random)]
		case active:
			// A truncated normal does not pile draws up at the ends, as clipping would.
			normal := distuv.Normal{Mu: p.Position(value), Sigma: m.spread}
			low, high := normal.CDF(0), normal.CDF(1)
			return p.At(min(max(normal.Quantile(low+random.Float64()*(high-low)), 0), 1))
		default:
			return p.At(random.Float64())
		}
	})
}

// narrowed closes the model in on a setting.
func (m model) narrowed(space Space, setting params.Values, shrink, progress float64) model {
	// Capping each choice leaves a fair chance that a child differs in one of them.
	most := math.Pow(0.2, 1/float64(len(space)))
	return m.reweighted(m.spread*shrink, func(i int, weights []float64) {
		value, active := setting[space[i].Name]
		if chosen := slices.Index(space[i].Choices, value); active && chosen >= 0 {
			floats.Scale(1-progress, weights)
			weights[chosen] = min(weights[chosen]+progress, most)
		}
	})
}

// widened is the soft restart, for a model that keeps drawing known settings.
func (m model) widened(shrink float64) model {
	return m.reweighted(min(2*m.spread/shrink, 0.5), func(_ int, weights []float64) {
		highest := slices.Max(weights)
		floats.Scale(0.9, weights)
		floats.AddConst(0.1*highest, weights)
	})
}

// reweighted returns a model with a new spread, and each choice's weights changed and normalised.
func (m model) reweighted(spread float64, change func(parameter int, weights []float64)) model {
	next := model{spread: spread, weights: make([][]float64, len(m.weights))}
	for i, weights := range m.weights {
		if len(weights) > 0 {
			next.weights[i] = slices.Clone(weights)
			change(i, next.weights[i])
			floats.Scale(1/floats.Sum(next.weights[i]), next.weights[i])
		}
	}
	return next
}

// pick returns an index with probability in proportion to its weight.
func pick(weights []float64, random *rand.Rand) int {
	return int(distuv.NewCategorical(weights, random).Rand())
}
