package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"schedlab/internal/report/chart"
	"schedlab/internal/report/document"
	"schedlab/internal/spell"
	"schedlab/internal/stats"
)

const (
	significance = 0.05
	confidence   = 1 - significance
	// maxAllPairs is the most rivals that are all set against each other. Of
	// more, only the leader is set against the others.
	maxAllPairs = 8
	// maxRanked is the most names that fit a critical-difference diagram.
	maxRanked = 40
)

// contest is the paired comparison of the rivals, on the instances that they all finished.
type contest struct {
	instances []int
	order     []summary     // of the rivals, by mean deviation, #Best and time; empty without instances
	ranking   stats.Ranking // in that order
	duels     []duel        // the leader's come first
}

// duel sets a solver against one later in the order. Positive differences favour the first.
type duel struct {
	first, second int // places in the order
	test          stats.SignedRank
	lead          stats.Sample // in points of deviation
	adjustedP     float64
}

func (d duel) won() bool { return d.adjustedP < significance && d.test.RankBiserial() > 0 }

func (d duel) drawn() bool { return d.test.Positive+d.test.Negative == 0 }

func (r *Report) compare() contest {
	var c contest
	for _, instance := range r.instances {
		if r.field.standing(instance).compared {
			c.instances = append(c.instances, instance)
		}
	}
	c.order = slices.DeleteFunc(slices.Clone(r.overall), func(s summary) bool { return s.compared == 0 })
	slices.SortStableFunc(c.order, func(a, b summary) int {
		return cmp.Or(cmp.Compare(a.deviation.Mean, b.deviation.Mean), b.best-a.best, cmp.Compare(a.seconds.value(), b.seconds.value()))
	})
	if len(c.order) > 1 {
		c.ranking, c.duels = r.rank(c), r.duels(c)
	}
	return c
}

func (r *Report) rank(c contest) stats.Ranking {
	blocks := make([][]float64, len(c.instances))
	for i, instance := range c.instances {
		blocks[i] = make([]float64, len(c.order))
		for place, s := range c.order {
			blocks[i][place] = r.scores.at(instance, s.solver).objective
			if r.e.Problem.Maximise { // rank 1 goes to the least
				blocks[i][place] *= -1
			}
		}
	}
	return stats.Friedman(blocks)
}

func (r *Report) duels(c contest) []duel {
	rivals := len(c.order)
	challenged := rivals
	if rivals > maxAllPairs {
		challenged = 1
	}
	var duels []duel
	var pValues []float64
	for first := range challenged {
		for second := first + 1; second < rivals; second++ {
			d := r.duel(c, first, second)
			duels, pValues = append(duels, d), append(pValues, d.test.P)
		}
	}
	for i, p := range c.adjust(pValues) {
		duels[i].adjustedP = p
	}
	return duels
}

func (r *Report) duel(c contest, first, second int) duel {
	differences := make([]float64, len(c.instances))
	for i, instance := range c.instances {
		a, b := r.scores.at(instance, c.order[first].solver), r.scores.at(instance, c.order[second].solver)
		// Subtracting two deviations would let rounding break ties.
		differences[i] = r.e.Problem.Shortfall(b.objective, a.objective, r.scores.bounds[instance])
	}
	return duel{first: first, second: second, test: stats.Wilcoxon(differences), lead: stats.Summarise(differences)}
}

// adjust corrects the duels' p-values for their number.
func (c contest) adjust(pValues []float64) []float64 {
	rivals := len(c.order)
	if rivals <= maxAllPairs {
		return stats.Holm(pValues)
	}
	// Only the leader's duels were tested, but the data chose it, so every pair counts.
	adjusted := make([]float64, len(pValues))
	for i, p := range pValues {
		adjusted[i] = min(1, p*float64(rivals*(rivals-1)/2))
	}
	return adjusted
}

// correction names the adjustment of the duels' p-values, to follow the name of the test.
func (c contest) correction() string {
	switch {
	case len(c.order) > maxAllPairs:
		return " with Bonferroni's correction"
	case len(c.order) > 2:
		return " with Holm's correction"
	}
	return ""
}

func (r *Report) statisticsSection() []document.Block {
	c := r.contest
	if len(c.duels) == 0 {
		return nil
	}
	blocks := []document.Block{document.Heading("Statistics"), r.duelTable()}
	if len(c.order) == 2 {
		return blocks
	}
	critical := c.ranking.CriticalDifference(significance)
	return append(blocks,
		document.Paragraph(fmt.Sprintf("Friedman's test that all %d solvers rank alike gives chi-squared = %.1f and %s. "+
			"By Nemenyi's test, mean ranks differ at the 5%% level when they are %.3g or more apart.",
			len(c.order), c.ranking.Statistic, pClause("=", c.ranking.P), critical)),
		r.rankTable(), r.rankFigure(critical))
}

func (r *Report) duelTable() document.Table {
	c := r.contest
	t := document.Table{
		Caption: fmt.Sprintf("Solvers paired on %s. The lead is the mean difference in deviation, in points, with its 95%% confidence interval. "+
			"The effect is the rank-biserial correlation, from -1 (all losses) to 1 (all wins). p is from Wilcoxon's signed-rank test%s.",
			spell.Count(len(c.instances), "instance"), c.correction()),
		Header: []string{"solver", "against", "wins", "ties", "losses", "lead", "interval", "effect", "p", "at 5%"}, Keys: 2,
	}
	for _, d := range c.duels {
		verdict := "undecided"
		if d.won() {
			verdict = "better"
		} else if d.adjustedP < significance {
			verdict = "worse"
		}
		t.Rows = append(t.Rows, document.Row(r.label(c.order[d.first].solver), r.label(c.order[d.second].solver),
			fmt.Sprint(d.test.Positive), fmt.Sprint(d.test.Zero), fmt.Sprint(d.test.Negative),
			fixed(3)(d.lead.Mean), interval(d.lead), fmt.Sprintf("%.2f", d.test.RankBiserial()), pValue(d.adjustedP), verdict))
	}
	if len(c.order) > maxAllPairs { // the first column would repeat one name
		t.Caption, t.Header, t.Keys = r.label(c.order[0].solver)+" against the others. "+t.Caption, t.Header[1:], 1
		for i := range t.Rows {
			t.Rows[i] = t.Rows[i][1:]
		}
	}
	return t
}

func interval(s stats.Sample) string {
	low, high := s.Interval(confidence)
	if math.IsInf(low, 0) {
		return noValue
	}
	return fmt.Sprintf("[%.3f, %.3f]", low, high)
}

// byRank lists places in the order from the least mean rank upwards.
func (c contest) byRank() []int {
	places := make([]int, len(c.order))
	for i := range places {
		places[i] = i
	}
	slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(c.ranking.MeanRanks[a], c.ranking.MeanRanks[b]) })
	return places
}

func (r *Report) rankTable() document.Table {
	c, places := r.contest, r.contest.byRank()
	t := document.Table{
		Caption: "Mean ranks, with Nemenyi's p against the first, and mean deviations with their 95% confidence intervals.",
		Header:  []string{"solver", "mean rank", "p", "mean dev", "interval"}, Keys: 1,
	}
	for _, place := range places {
		s, p := c.order[place], noValue
		if place != places[0] {
			p = pValue(c.ranking.Nemenyi(places[0], place))
		}
		t.Rows = append(t.Rows, document.Row(r.label(s.solver), fixed(2)(c.ranking.MeanRanks[place]), p, fixed(3)(s.deviation.Mean), interval(s.deviation)))
	}
	return t
}

func (r *Report) rankFigure(critical float64) document.Figure {
	c, ranks := r.contest, chart.Ranks{Critical: critical}
	for _, place := range c.byRank()[:min(len(c.order), maxRanked)] {
		ranks.Names = append(ranks.Names, r.label(c.order[place].solver))
		ranks.MeanRanks = append(ranks.MeanRanks, c.ranking.MeanRanks[place])
	}
	caption := "Critical-difference diagram. Rank 1 is best, and a bar joins solvers whose mean ranks do not differ significantly."
	return document.Figure{Name: "ranks", Caption: caption + r.onlyBest(len(ranks.Names)), Charts: []chart.Chart{ranks.Chart()}}
}

// onlyBest returns a sentence for the caption of a figure that has no room for all the rivals.
func (r *Report) onlyBest(shown int) string {
	if shown >= len(r.contest.order) {
		return ""
	}
	return fmt.Sprintf(" Only the best %s are shown.", outOf(shown, len(r.contest.order), "solver"))
}
