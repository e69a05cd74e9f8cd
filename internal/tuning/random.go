package tuning

import (
	"context"
	"fmt"
)

// searchRandomly draws as many settings as the budget allows, uniformly, and
// takes the one with the least mean deviation.
func searchRandomly(ctx context.Context, s *search) (*Candidate, error) {
	s.drawUniformly(s.Plan.Budget/s.Plan.runsPerCandidate - 1)
	return s.compareAll(ctx)
}

func minimumForRandom(p *Plan) (runs float64, purpose string) {
	return float64(2 * p.runsPerCandidate), fmt.Sprintf("2 candidates with %d runs each", p.runsPerCandidate)
}

// compareAll shares the budget equally among the candidates, on the same trials, and returns the best.
func (s *search) compareAll(ctx context.Context) (*Candidate, error) {
	const listed = 5
	alive := s.Candidates
	round := Round{Newcomers: len(alive), Trials: s.Plan.Budget / len(alive), Steps: []Step{{0, len(alive)}}}
	// The first trial goes alone, so that a setting that always fails costs one run.
	for _, step := range [][]int{{0}, trials(1, round.Trials)} {
		var err error
		if alive, err = s.evaluate(ctx, alive, step); err != nil {
			return nil, err
		}
		round.Steps = append(round.Steps, Step{s.Spent, len(alive)})
	}
	round.Elites = s.byMeanDeviation(alive, trials(0, round.Trials))[:min(len(alive), listed)]
	if s.endRound(round); len(alive) == 0 {
		return nil, nil
	}
	return round.Elites[0], nil
}
