package spanning

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"schedlab/internal/generators"
	"schedlab/internal/input"
	"schedlab/internal/params"
	"schedlab/internal/problems"
	"schedlab/internal/problems/trees"
	"schedlab/internal/problems/trees/enumerate"
	"schedlab/internal/seeds"
	"schedlab/internal/solvers"
)

var algorithms = []solvers.Algorithm{Ranking, Cycles}

func generate(seed int64, n int, density float64, objectives int, correlation float64, costs string) *trees.Instance {
	cell := params.Values{
		"n": strconv.Itoa(n), "density": fmt.Sprint(density), "objectives": strconv.Itoa(objectives),
		"correlation": fmt.Sprint(correlation), "costs": costs,
	}
	return generators.Trees.Generate(cell, seeds.Stream(seed)).(*trees.Instance)
}

func parse(t testing.TB, f input.File) *trees.Instance {
	t.Helper()
	in, err := trees.Read(f, problems.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return in.(*trees.Instance)
}

func newTask(t testing.TB, in *trees.Instance, limits solvers.Limits) solvers.Task {
	budget, release := solvers.NewBudget(t.Context(), limits)
	t.Cleanup(release)
	return solvers.Task{Instance: in, Rand: seeds.Stream(1), Budget: budget}
}

// solve returns a front that has passed the checker, with the right bound.
func solve(t testing.TB, algorithm solvers.Algorithm, task solvers.Task) trees.Front {
	t.Helper()
	result, err := algorithm.Solve(task)
	if err != nil {
		t.Fatal(err)
	}
	score, err := task.Instance.Check(result.Solution)
	if err != nil {
		t.Fatalf("%s: %v", algorithm.Name, err)
	}
	front, proved := result.Solution.(trees.Front), 0.0
	if front.Complete {
		proved = score.Objective
	}
	if result.Bound != proved {
		t.Errorf("%s proves a bound of %v, want %v", algorithm.Name, result.Bound, proved)
	}
	if bound := trees.Bound(task.Instance, problems.BestBound); score.Objective > bound {
		t.Errorf("%s reaches %v, above the bound of %v", algorithm.Name, score.Objective, bound)
	}
	return front
}

func costsOf(list []trees.Tree) []vector {
	var costs []vector
	for _, tree := range list {
		costs = append(costs, tree.Cost)
	}
	return costs
}

// smallInstances starts with degenerate cases. The random ones range from
// nothing but ties to costs at the limit.
func smallInstances(t *testing.T) []*trees.Instance {
	var all []*trees.Instance
	for _, text := range []string{
		"1",
		"2\n0 1 0 0",
		"3\n0 1 5 5\n1 2 5 5\n0 2 5 5",
		"4\n0 1 1 9\n1 2 9 1\n2 3 4 4",
		"4\n0 1 -30 7\n1 2 10 7\n2 3 -10 7\n0 3 50 7\n0 2 -30 7",
		"4\n0 1 -1000000000 1000000000\n1 2 1000000000 -1000000000\n2 3 0 1\n0 3 1 0\n0 2 -1 2\n1 3 2 -1",
	} {
		all = append(all, parse(t, input.File{Text: []byte(text)}))
	}
	random, count := seeds.Stream(1), int64(150)
	if testing.Short() {
		count = 15
	}
	for seed := range count {
		n, d := 3+random.IntN(7), []int{2, 2, 3, 3, 4, 5, 7}[random.IntN(7)]
		density := min(1, float64(n+random.IntN(8))/float64(n*(n-1)/2))
		costs := []string{"0-1", "1-3", "1-10", "1-100", "0-1000000000"}[random.IntN(5)]
		all = append(all, generate(seed, n, density, d, float64(random.IntN(3)-2)/float64(2*d-2), costs))
	}
	return all
}

func TestSolversMatchEnumeration(t *testing.T) {
	for i, in := range smallInstances(t) {
		efficient := enumerate.Efficient(enumerate.Trees(in))
		costs := slices.CompactFunc(costsOf(efficient), slices.Equal)
		for _, algorithm := range algorithms {
			front := solve(t, algorithm, newTask(t, in, solvers.Limits{}))
			if got := costsOf(front.Trees); !front.Complete || !slices.EqualFunc(got, costs, slices.Equal) {
				t.Fatalf("instance %d, %s: complete is %t, and the costs are\n%v, want\n%v", i, algorithm.Name, front.Complete, got, costs)
			}
		}
		task := newTask(t, in, solvers.Limits{})
		task.Params = params.Values{"all": "true"}
		if got := solve(t, Cycles, task).Trees; fmt.Sprint(got) != fmt.Sprint(efficient) {
			t.Fatalf("instance %d, every efficient tree (-want +got):\n%s", i, cmp.Diff(efficient, got, cmpopts.EquateEmpty()))
		}
	}
}

func TestSolversAgreeBeyondEnumeration(t *testing.T) {
	if testing.Short() {
		t.Skip("the paper's method is slow at this size")
	}
	for seed := range int64(6) {
		in := generate(seed, 14, 0.27, 2+int(seed%2), -0.3, []string{"1-5", "1-30", "1-1000"}[seed%3])
		want := costsOf(solve(t, Cycles, newTask(t, in, solvers.Limits{})).Trees)
		if got := costsOf(solve(t, Ranking, newTask(t, in, solvers.Limits{})).Trees); !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("seed %d: ranking finds %d costs and cycles %d, or they differ", seed, len(got), len(want))
		}
	}
}

func TestListerVisitsEachLightTreeOnce(t *testing.T) {
	for i, in := range smallInstances(t) {
		g := newGraph(in)
		weights := g.evenWeights()
		var all []int64
		for _, tree := range enumerate.Trees(&trees.Instance{Vertices: g.vertices, Objectives: g.objectives, Edges: g.edges}) {
			all = append(all, dot(weights, tree.Cost))
		}
		slices.Sort(all)
		l := newLister(g, g.allEdges(), weights)
		for _, limit := range []int64{all[0], all[len(all)/3], all[len(all)-1]} {
			var got []int64
			l.list(limit, func(int64) bool {
				got = append(got, dot(weights, g.cost(l.tree)))
				return true
			})
			slices.Sort(got)
			count, _ := slices.BinarySearch(all, limit+1)
			if next := append(all, math.MaxInt64)[count]; !slices.Equal(got, all[:count]) || l.next != next {
				t.Fatalf("instance %d: listed %d trees with %d next, want %d with %d next", i, len(got), l.next, count, next)
			}
		}
	}
}

func TestRankingCompletesAmongTies(t *testing.T) {
	for _, in := range []*trees.Instance{
		generate(1, 12, 1, 2, -1, "1-100"), // every tree is efficient
		generate(1, 25, 1, 2, -0.8, "1-5"),
	} {
		if front := solve(t, Ranking, newTask(t, in, solvers.Limits{Evaluations: 5e6})); !front.Complete {
			t.Errorf("%d vertices: the front of %d is incomplete", in.Vertices, len(front.Trees))
		}
	}
}

func TestStoppedSearchIsIncompleteAndRepeatable(t *testing.T) {
	in := generate(1, 30, 1, 3, -0.3, "1-100")
	for _, algorithm := range algorithms {
		for _, evaluations := range []int64{1, 500, 20_000} {
			limits := solvers.Limits{Evaluations: evaluations}
			task := newTask(t, in, limits)
			front := solve(t, algorithm, task)
			if spent := task.Budget.Evaluations(); front.Complete || spent > evaluations+int64(len(in.Edges)) {
				t.Errorf("%s, %d evaluations: complete is %t after %d", algorithm.Name, evaluations, front.Complete, spent)
			}
			if again := solve(t, algorithm, newTask(t, in, limits)); !slices.Equal(front.Pack(), again.Pack()) {
				t.Errorf("%s, %d evaluations: two runs differ", algorithm.Name, evaluations)
			}
		}
	}
}

func TestCancelledSearchReturns(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, algorithm := range algorithms {
		budget, release := solvers.NewBudget(ctx, solvers.Limits{})
		task := solvers.Task{Instance: generate(1, 100, 1, 4, 0, "1-100"), Rand: seeds.Stream(1), Budget: budget}
		if solve(t, algorithm, task).Complete {
			t.Errorf("%s claims a complete front", algorithm.Name)
		}
		release()
	}
}

func TestFullFrontIsIncomplete(t *testing.T) {
	const capacity = 20
	in := generate(1, 8, 1, 3, -0.3, "1-100")
	r := &ranking{search: newSearch(newTask(t, in, solvers.Limits{}))}
	r.capacity, r.useful = capacity, r.allEdges()
	if complete := r.run(); complete || r.front.size > capacity {
		t.Errorf("ranking: complete is %t with %d trees", complete, r.front.size)
	}
	c := &cycles{search: newSearch(newTask(t, in, solvers.Limits{}))}
	c.capacity = capacity
	if complete := c.explore(node{free: c.allEdges()}); complete || c.front.size > capacity {
		t.Errorf("cycles: complete is %t with %d trees", complete, c.front.size)
	}
}
