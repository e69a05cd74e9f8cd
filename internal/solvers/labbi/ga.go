package labbi

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	"schedlab/internal/params"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/bounds"
	"schedlab/internal/solvers"
	"schedlab/internal/solvers/decode"
)

// GA is the genetic algorithm of section 2.2. The population starts as the
// priority rules' lists and random ones. In each generation, half as many pairs
// as there are members are crossed at two points and mutated, and the best of
// parents and children survive. That is about population × generations decodings
// at most; a child that repeats one of its parents needs none.
//
// The paper does not say in which order a parent's other jobs fill a child; here
// they keep their own. It speaks both of one mutated child a pair and of halving
// parents and children to the population's size, which takes two; see children.
var GA = solvers.Algorithm{
	Name:    "ga",
	Summary: "genetic algorithm (the paper's AG)",
	Problem: scheduling.Name,
	Params:  slices.Concat(geneticSpecs, params.Specs{schemeSpec, fillBudgetSpec}),
	Solve:   geneticSolver(func(s *search) { s.evolve(s.fillsBudget()) }),
}

var geneticSpecs = params.Specs{
	{
		Name: "population", Summary: "lists in the population", Kind: params.Integer, Min: 2, Max: 100_000, Default: "50",
		Tune: &params.Tuning{Min: 2, Max: 200, Log: true},
	},
	{Name: "generations", Summary: "generations bred", Kind: params.Integer, Max: 1e9, Default: "100"},
	{
		Name: "crossover", Summary: "probability that a pair is crossed", Kind: params.Real, Max: 1, Default: "0.8",
		Tune: &params.Tuning{Max: 1},
	},
	{
		Name: "mutation", Summary: "probability that the first child is mutated", Kind: params.Real, Max: 1, Default: "0.1",
		Tune: &params.Tuning{Max: 1},
	},
	{
		Name: "mutate", Summary: "either mutates the second child whenever it spares the first; each treats the second like the first",
		Kind: params.Choice, Choices: []string{"either", "each"}, Default: "either", Tune: &params.Tuning{},
	},
	{
		Name: "move", Summary: "what a mutation does; mixed swaps or inserts",
		Kind: params.Choice, Choices: []string{"swap", "insert", "mixed"}, Default: "swap", Tune: &params.Tuning{},
	},
	{
		Name: "children", Summary: "the children of a pair that may survive, when mutate is either",
		Kind: params.Choice, Choices: []string{"both", "mutated"}, Default: "both",
		Tune: &params.Tuning{If: "mutate", Is: []string{"either"}},
	},
	{
		Name: "tournament", Summary: "a parent is the best of this many members; 1 is uniform selection", Kind: params.Integer, Min: 1, Max: 1000, Default: "1",
		Tune: &params.Tuning{Min: 1, Max: 8},
	},
	{
		Name: "ties", Summary: "who survives when a parent and a child are equally good",
		Kind: params.Choice, Choices: []string{"parents", "children"}, Default: "parents", Tune: &params.Tuning{},
	},
	{
		Name: "rewrite", Summary: "probability that a decoded list is sorted by its jobs' start times; the paper has no such step",
		Kind: params.Real, Max: 1, Default: "0", Tune: &params.Tuning{Max: 1},
	},
	{
		Name: "rules", Summary: "priority rules in the first population; times leaves out those on conflicts",
		Kind: params.Choice, Choices: []string{"all", "times", "none"}, Default: "all", Tune: &params.Tuning{},
	},
}

// geneticSolver is solver, but refuses a population too large for memory.
func geneticSolver(run func(*search)) func(solvers.Task) (solvers.Result, error) {
	const mostGenes = 200_000_000
	return func(task solvers.Task) (solvers.Result, error) {
		if genes := task.Params.Int("population") * len(task.Instance.(*scheduling.Instance).Jobs); genes > mostGenes {
			return solvers.Result{}, fmt.Errorf("population × jobs is %d; the limit is %d", genes, mostGenes)
		}
		return solver(run)(task)
	}
}

type member struct {
	list     []int32
	makespan int64
}

// breeder holds a population, best first, and the parameters of a generation.
type breeder struct {
	*search
	move                                func(*rand.Rand, []int32)
	size, tournament                    int
	crossover, mutation, rewrite        float64
	mutateEach, keepBoth, childrenFirst bool

	members, children []member
	spare             [][]int32
	inZone            []bool // by job, during a crossover
}

// evolve runs the genetic algorithm.
func (s *search) evolve(endless bool) {
	p := s.Params
	b := &breeder{
		search: s, size: p.Int("population"), tournament: p.Int("tournament"),
		crossover: p.Real("crossover"), mutation: p.Real("mutation"), rewrite: p.Real("rewrite"), move: moves[p["move"]],
		mutateEach: p["mutate"] == "each", keepBoth: p["children"] == "both", childrenFirst: p["ties"] == "children",
		inZone: make([]bool, len(s.in.Jobs)),
	}
	if b.populate(); !s.over() {
		s.decoder.Watch(bounds.Critical(s.in))
	}
	for left := p.Int("generations"); (left > 0 || endless) && !s.over(); left-- {
		spent := s.Budget.Evaluations()
		for pair := 0; pair < b.size/2 && !s.over(); pair++ {
			b.breed()
		}
		b.survive()
		if s.Budget.Evaluations() == spent {
			s.Budget.Spend(1) // or a population of clones would never use up its budget
		}
	}
}

// populate tries every rule, even if the population has no room for them all.
func (b *breeder) populate() {
	rules := map[string][]priorityRule{"all": priorityRules, "times": timeRules}[b.Params["rules"]]
	for i := 0; i < max(b.size, len(rules)) && !b.over(); i++ {
		var list []int32
		if i < len(rules) {
			list = rules[i].list(b.search)
		} else {
			list = b.given()
			b.Rand.Shuffle(len(list), func(x, y int) { list[x], list[y] = list[y], list[x] })
		}
		b.offer(list, decode.Unlimited)
	}
	b.survive()
}

// breed offers the children of one pair. Without a crossover, the zone is empty.
func (b *breeder) breed() {
	parents := [2]member{b.choose(), b.choose()}
	from, to := 0, 0
	if b.Rand.Float64() < b.crossover {
		x, y := twoPositions(b.Rand, len(b.in.Jobs))
		from, to = min(x, y), max(x, y)+1
	}
	mutated := [2]bool{b.Rand.Float64() < b.mutation}
	if mutated[1] = !mutated[0]; b.mutateEach {
		mutated[1] = b.Rand.Float64() < b.mutation
	}
	limit := b.members[len(b.members)-1].makespan
	if !b.childrenFirst {
		limit--
	}
	for i := range parents {
		if kept := mutated[i] || b.keepBoth || b.mutateEach; !kept || b.over() {
			continue
		}
		child := b.cross(parents[i].list, parents[1-i].list[from:to], from)
		if mutated[i] {
			b.move(b.Rand, child)
		}
		b.offer(child, limit, parents[:]...)
	}
}

func (b *breeder) choose() member {
	best := b.Rand.IntN(len(b.members))
	for range b.tournament - 1 {
		best = min(best, b.Rand.IntN(len(b.members)))
	}
	return b.members[best]
}

// cross makes a child that has zone at the given position, and around it the
// parent's other jobs in their order.
func (b *breeder) cross(parent, zone []int32, at int) []int32 {
	var child []int32
	if last := len(b.spare) - 1; last >= 0 {
		child, b.spare = b.spare[last], b.spare[:last]
	} else {
		child = make([]int32, len(parent))
	}
	clear(b.inZone)
	for _, j := range zone {
		b.inZone[j] = true
	}
	others := 0
	for _, j := range parent {
		child[others] = j
		if !b.inZone[j] {
			others++
		}
	}
	copy(child[at+len(zone):], child[at:others])
	copy(child[at:], zone)
	return child
}

// offer makes a list one of the children, if its makespan is within limit.
func (b *breeder) offer(list []int32, limit int64, parents ...member) {
	child := member{list: list}
	if same := slices.IndexFunc(parents, func(parent member) bool { return slices.Equal(parent.list, list) }); same >= 0 {
		child.makespan = parents[same].makespan
	} else {
		child.makespan = b.evaluate(list, limit)
		if child.makespan <= limit && b.rewrite > 0 && b.Rand.Float64() < b.rewrite {
			sortByStart(list, b.decoder.Schedule())
		}
	}
	if child.makespan <= limit {
		b.children = append(b.children, child)
	} else {
		b.spare = append(b.spare, list)
	}
}

// sortByStart writes a schedule back into its list. Either scheme then starts
// from the same schedule, so one can refine what the other found.
func sortByStart(list []int32, schedule scheduling.Schedule) {
	slices.SortStableFunc(list, func(a, b int32) int { return cmp.Compare(schedule[a].Start, schedule[b].Start) })
}

// survive keeps the best of parents and children.
func (b *breeder) survive() {
	at := len(b.members)
	if b.childrenFirst {
		at = 0
	}
	all := slices.Insert(b.members, at, b.children...)
	slices.SortStableFunc(all, func(x, y member) int { return cmp.Compare(x.makespan, y.makespan) })
	b.members, b.children = all[:min(b.size, len(all))], b.children[:0]
	for _, dead := range all[len(b.members):] {
		b.spare = append(b.spare, dead.list)
	}
}
