package tuning

import (
	"context"
	"fmt"
	"math"
)

// A race ends after this many tests in a row that drop no candidate.
const (
	racePatience   = 2
	runOffPatience = 100
)

// iterateRaces is elitist iterated racing. Each race pits the elites of the
// last one against newcomers drawn around them, ever more closely.
//
// Source: López-Ibáñez, Dubois-Lacoste, Pérez Cáceres, Birattari and Stützle,
// "The irace package: Iterated racing for automatic algorithm configuration",
// Operations Research Perspectives 3 (2016). Departures:
//   - Elites are chosen by mean deviation, not by rank, and a race opens with
//     several new trials, not one. On mixed instances, a setting that is slightly
//     better on most and far worse on a few would otherwise win.
//   - Trials are spread evenly over the cells.
//   - No setting is drawn twice, and a model is widened as soon as it keeps drawing known ones.
//   - Runs too few for another race go to a run-off among the elites.
func iterateRaces(ctx context.Context, s *search) (*Candidate, error) {
	p := s.Plan
	least, _ := minimumForRace(p)
	planned := min(p.survivors(), p.Budget/int(least))
	var last Round
	for number := 1; ; number++ {
		planned = max(planned, number) // runs that races leave unspent pay for more races
		budget := (p.Budget - s.Spent) / (planned - number + 1)
		// Later races have fewer candidates, and more runs for each. Every
		// newcomer must be able to afford the trials that the elites have run.
		runsEach := max(p.firstTest+p.eachTest*min(5, number), last.Trials+p.freshTrials())
		size := (budget + len(last.Elites)*last.Trials) / runsEach

		var newcomers []*Candidate
		if number == 1 {
			s.drawUniformly(size - 1)
			newcomers = s.Candidates
		} else {
			newcomers = s.drawAround(last.Elites, size-len(last.Elites), float64(number-1)/float64(planned))
		}
		if len(newcomers) == 0 && number < planned && size <= len(last.Elites) {
			continue // this race's share goes to the next
		}
		r := race{search: s, elites: last.Elites, seen: last.Trials, fresh: p.freshTrials(), limit: s.Spent + budget, enough: p.survivors(), patience: racePatience}
		if len(newcomers) == 0 {
			r.fresh, r.limit, r.enough, r.patience = p.eachTest, p.Budget, 1, runOffPatience
			if len(r.elites) == 1 || s.Spent+len(r.elites)*p.eachTest > p.Budget {
				return r.elites[0], nil
			}
		}
		var err error
		if last, err = r.run(ctx, newcomers); err != nil {
			return nil, err
		}
		switch s.endRound(last); {
		case len(last.Elites) == 0:
			return nil, nil
		case len(newcomers) == 0:
			return last.Elites[0], nil
		}
	}
}

// survivors is the number of candidates that a race narrows down to, and of races planned.
func (p *Plan) survivors() int { return 2 + int(math.Log2(float64(len(p.Space)))) }

// freshTrials is the number of new trials that open a race. It grows with the
// budget, which would otherwise buy only more candidates than the trials can tell apart.
func (p *Plan) freshTrials() int { return max(p.firstTest, min(p.Budget/200, 50)) }

func minimumForRace(p *Plan) (runs float64, purpose string) {
	candidates, instances := p.survivors()+1, p.firstTest+p.eachTest
	return float64(candidates * instances), fmt.Sprintf("one race of %d candidates on %d instances", candidates, instances)
}
