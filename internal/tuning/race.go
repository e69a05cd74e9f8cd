package tuning

import (
	"context"
	"slices"

	"schedlab/internal/stats"
)

// significance is the level of every test, in races and on the test instances.
const significance = 0.05

// race runs candidates trial by trial, and drops each as soon as it is shown to
// be worse than the leader.
//
// It takes new trials first, so that elites cannot live on the luck of old
// ones, then the old ones in a random order, then more new ones. An elite is
// safe until the old ones are through, so none is lost to thinner evidence than
// it was chosen on. For the same reason the race cannot end before then.
type race struct {
	*search
	elites   []*Candidate
	seen     int // every elite has run the trials below it
	fresh    int // new trials before the old ones
	limit    int // on Spent
	enough   int // the race ends with this many candidates left
	patience int // or after this many tests in a row that drop none
}

func (r race) run(ctx context.Context, newcomers []*Candidate) (Round, error) {
	order := append(trials(r.seen, r.seen+r.fresh), r.random.Perm(r.seen)...)
	safeUntil := len(order)
	alive := slices.Concat(r.elites, newcomers)
	round := Round{Newcomers: len(newcomers), Steps: []Step{{r.Spent, len(alive)}}}
	done := 0
	for fruitless := 0; len(alive) > 0; {
		next := r.nextStop(done, safeUntil)
		order = append(order, trials(len(order), next)...)
		if done >= max(safeUntil, r.Plan.firstTest) &&
			(len(alive) <= r.enough || fruitless >= r.patience || r.Spent+unpaid(alive, order[done:next]) > r.limit) {
			break
		}
		var err error
		if alive, err = r.evaluate(ctx, alive, order[done:next]); err != nil {
			return round, err
		}
		if done = next; done >= r.Plan.firstTest && len(alive) > 1 {
			before := len(alive)
			alive = r.eliminate(alive, order[:done], done < safeUntil)
			if fruitless++; len(alive) < before || done < safeUntil {
				fruitless = 0
			}
		}
		round.Steps = append(round.Steps, Step{r.Spent, len(alive)})
	}
	round.Trials = max(done, r.seen)
	if len(alive) > 0 {
		round.Elites = r.byMeanDeviation(alive, order[:done])[:min(len(alive), r.enough)]
	}
	return round, nil
}

// nextStop says how many trials the race will have run after its next step.
func (r race) nextStop(done, safeUntil int) int {
	next := done + r.Plan.eachTest
	for _, milestone := range []int{r.Plan.firstTest, safeUntil} {
		if done < milestone {
			next = min(next, milestone)
		}
	}
	return next
}

// eliminate drops the candidates that rank significantly below the leader, and
// whose mean deviation is worse too. Ranks alone are blind to rare, large losses.
func (r race) eliminate(alive []*Candidate, trials []int, sparingElites bool) []*Candidate {
	leader, beaten := compareRanks(r.deviations(alive, trials))
	leading := r.meanDeviation(alive[leader], trials)
	var kept []*Candidate
	for i, c := range alive {
		if !beaten[i] || r.meanDeviation(c, trials) <= leading || sparingElites && slices.Contains(r.elites, c) {
			kept = append(kept, c)
		}
	}
	return kept
}

// compareRanks finds the column that ranks best, and those that Friedman's test
// and then Conover's set apart from it. Two columns get Wilcoxon's test, which is stronger.
func compareRanks(blocks [][]float64) (leader int, beaten []bool) {
	beaten = make([]bool, len(blocks[0]))
	if len(beaten) == 2 {
		differences := make([]float64, len(blocks))
		for i, block := range blocks {
			differences[i] = block[0] - block[1]
		}
		test := stats.Wilcoxon(differences)
		if test.Plus > test.Minus {
			leader = 1
		}
		beaten[1-leader] = test.P < significance
		return leader, beaten
	}
	ranking := stats.Friedman(blocks)
	leader = slices.Index(ranking.MeanRanks, slices.Min(ranking.MeanRanks))
	for i := range beaten {
		beaten[i] = ranking.P < significance && ranking.Conover(leader, i) < significance
	}
	return leader, beaten
}

// deviations has a row for each trial, and a column for each candidate.
func (r race) deviations(candidates []*Candidate, trials []int) [][]float64 {
	blocks := make([][]float64, len(trials))
	for i, trial := range trials {
		for _, c := range candidates {
			blocks[i] = append(blocks[i], r.deviation(c, trial))
		}
	}
	return blocks
}
