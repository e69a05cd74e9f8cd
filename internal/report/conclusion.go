package report

import (
	"fmt"
	"slices"

	"schedlab/internal/report/document"
	"schedlab/internal/spell"
)

// conclusion says who wins, whether that is significant and how much of the
// published table reproduces, followed by any warnings.
func (r *Report) conclusion() []document.Block {
	points := slices.DeleteFunc(document.List{r.winner() + r.winnersFailures(), r.significance(), r.againstKnown(), r.reproduction()},
		func(point string) bool { return point == "" })
	blocks := []document.Block{points}
	for _, warning := range r.Warnings() {
		blocks = append(blocks, document.Warning(warning))
	}
	return blocks
}

func (r *Report) winner() string {
	order := r.contest.order
	if len(order) == 0 {
		return "There is nothing to compare: no instance was finished by all the solvers."
	}
	leader := order[0]
	name, deviation := r.label(leader.solver), fixed(3)(leader.deviation.Mean)
	if len(order) == 1 && leader.boundHits == leader.instances {
		return fmt.Sprintf("%s reaches the bound on %s, in %s a run on average.",
			name, outOf(leader.boundHits, leader.instances, "instance"), spell.Seconds(leader.seconds.value()))
	}
	if len(order) == 1 {
		return fmt.Sprintf("%s deviates from the bound by %s%% on average and %s%% at most, and reaches it on %s.",
			name, deviation, fixed(2)(leader.maxDeviation), outOf(leader.boundHits, leader.instances, "instance"))
	}
	if equals := r.leadersWhere(duel.drawn); len(equals) > 0 {
		return fmt.Sprintf("%s tie on %s, with a mean deviation from the bound of %s%%. %s",
			enumerate(append([]string{name}, equals...)), r.comparedInstances(), deviation, r.tieBreak())
	}
	return fmt.Sprintf("%s has the least mean deviation from the bound: %s%%, against %s%% for %s. It is best on %s and reaches the bound on %s.",
		name, deviation, fixed(3)(order[1].deviation.Mean), r.label(order[1].solver),
		outOf(leader.best, leader.instances, "instance"), spell.Whole(leader.boundHits))
}

// tieBreak says why the leader is ahead of the solvers that it ties with. Their
// #Best differs only by instances that some solver failed on.
func (r *Report) tieBreak() string {
	leader := r.contest.order[0]
	if len(r.leadersWhere(func(d duel) bool { return d.drawn() && r.contest.order[d.second].best < leader.best })) > 0 {
		return fmt.Sprintf("Counting failures as losses, %s leads: it is best on %s.", r.label(leader.solver), outOf(leader.best, leader.instances, "instance"))
	}
	return fmt.Sprintf("%s is the quickest of them, at %s a run.", r.label(leader.solver), spell.Seconds(leader.seconds.value()))
}

// comparedInstances words the instances behind the means, which may be few of them all.
func (r *Report) comparedInstances() string {
	if compared := len(r.contest.instances); compared < len(r.instances) {
		return "the " + outOf(compared, len(r.instances), "instance") + " that all compared solvers finished"
	}
	return "every instance"
}

// winnersFailures keeps a solver from looking good by failing on the hard instances.
func (r *Report) winnersFailures() string {
	if order := r.contest.order; len(order) > 0 && order[0].everFailed > 0 {
		return fmt.Sprintf(" But %s failed on %s, which no mean or test includes.", r.label(order[0].solver), spell.Count(order[0].everFailed, "instance"))
	}
	return ""
}

// leadersWhere names the opponents in those of the leader's duels that meet a condition.
func (r *Report) leadersWhere(condition func(duel) bool) []string {
	var names []string
	for _, d := range r.contest.duels {
		if d.first == 0 && condition(d) {
			names = append(names, r.label(r.contest.order[d.second].solver))
		}
	}
	return names
}

// opponents names solvers, or counts them if the names would swamp a sentence.
func opponents(names []string) string {
	if named := enumerate(names); len(names) == 1 || len(named) <= 80 {
		return named
	}
	return fmt.Sprintf("%d of the other solvers", len(names))
}

func (r *Report) significance() string {
	c := r.contest
	if len(c.duels) == 0 {
		return ""
	}
	name, test := r.label(c.order[0].solver), "Wilcoxon's signed-rank test"+c.correction()
	beaten, unbeaten := r.leadersWhere(duel.won), r.leadersWhere(func(d duel) bool { return !d.won() && !d.drawn() })
	relation, largestP := "≤", 0.0
	if len(beaten) == 1 {
		relation = "="
	}
	for _, d := range c.duels[:len(c.order)-1] {
		if d.won() {
			largestP = max(largestP, d.adjustedP)
		}
	}
	if len(beaten)+len(unbeaten) == 0 {
		return ""
	}
	if len(beaten) == 0 {
		return fmt.Sprintf("%s is not significantly better than %s (%s, at the 5%% level).", name, opponents(unbeaten), test)
	}
	text := fmt.Sprintf("%s is significantly better than %s (%s, %s)", name, opponents(beaten), test, pClause(relation, largestP))
	if len(unbeaten) > 0 {
		text += ", but not than " + opponents(unbeaten)
	}
	return text + "."
}

func (r *Report) againstKnown() string {
	known := r.withKnownValues()
	if known == 0 || len(r.contest.order) == 0 {
		return ""
	}
	leader := r.contest.order[0]
	text := fmt.Sprintf("%s reaches the best-known value on %s", r.label(leader.solver), outOf(leader.knownHits, known, "instance"))
	if leader.knownBeaten > 0 {
		text += ", and beats it on " + spell.Whole(leader.knownBeaten)
	}
	return text + "."
}

func (r *Report) reproduction() string {
	var parts []string
	var all agreement
	for _, m := range r.measuresNamed(r.printedMeasures()...) {
		if a := r.agreement(func(v verdict) bool { return v.measure == m.name }); a.tested > 0 {
			parts = append(parts, fmt.Sprintf("%s for %s", a, m.header))
			all = agreement{all.agreeing + a.agreeing, all.tested + a.tested}
		}
	}
	if all.tested == 0 {
		return ""
	}
	text := fmt.Sprintf("%s published values agree with the regenerated ones at the 1%% level", all)
	if len(parts) > 1 {
		text += ": " + enumerate(parts)
	}
	return text + "."
}
