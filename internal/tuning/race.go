package tuning

import (
	"cmp"
	"context"
	"slices"

	"schedlab/internal/stats"
)

// Significance is the level of every test, in races and on the test instances.
const Significance = 0.05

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
	limit    int // on Spent
	enough   int // the race ends with this many candidates left
	patience int // or after this many tests in a row that drop none
}

func (r race) run(ctx context.Context, newcomers []*Candidate) (Round, error) {
	order := append(trials(r.seen, r.seen+r.Plan.eachTest), r.random.Perm(r.seen)...)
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
		round.Elites = r.rank(alive, order[:done])[:min(len(alive), r.enough)]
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

// eliminate drops the candidates that Friedman's test, and then Conover's, sets
// apart from the best. Two candidates get Wilcoxon's test, which is stronger.
func (r race) eliminate(alive []*Candidate, trials []int, sparingElites bool) []*Candidate {
	blocks := r.deviations(alive, trials)
	worse := make([]bool, len(alive))
	if len(alive) == 2 {
		differences := make([]float64, len(blocks))
		for i, block := range blocks {
			differences[i] = block[0] - block[1]
		}
		if test := stats.Wilcoxon(differences, stats.TwoSided); test.P < Significance {
			worse[0], worse[1] = test.Plus > test.Minus, test.Plus < test.Minus
		}
	} else if ranking := stats.Friedman(blocks); ranking.P < Significance {
		best := slices.Index(ranking.MeanRanks, slices.Min(ranking.MeanRanks))
		for i := range alive {
			worse[i] = ranking.Conover(best, i) < Significance
		}
	}
	var kept []*Candidate
	for i, c := range alive {
		if !worse[i] || sparingElites && slices.Contains(r.elites, c) {
			kept = append(kept, c)
		}
	}
	return kept
}

// rank orders candidates by mean rank, then by mean deviation. Among equals the
// older stays ahead, so the default yields only to something better.
func (r race) rank(alive []*Candidate, trials []int) []*Candidate {
	ranks := map[*Candidate]float64{}
	for i, rank := range stats.Friedman(r.deviations(alive, trials)).MeanRanks {
		ranks[alive[i]] = rank
	}
	ranked := r.byMeanDeviation(alive, trials)
	slices.SortStableFunc(ranked, func(a, b *Candidate) int { return cmp.Compare(ranks[a], ranks[b]) })
	return ranked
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
