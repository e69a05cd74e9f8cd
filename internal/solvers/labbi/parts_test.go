package labbi

import (
	"context"
	"slices"
	"strings"
	"testing"

	"schedlab/internal/params"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/conflicts"
	"schedlab/internal/problems/scheduling/schedtest"
	"schedlab/internal/seeds"
	"schedlab/internal/solvers"
)

func newSearch(t *testing.T, in *scheduling.Instance) *search {
	budget, release := solvers.NewBudget(context.Background(), solvers.Limits{})
	t.Cleanup(release)
	return &search{Task: solvers.Task{Budget: budget}, in: in, classes: conflicts.Classify(in)}
}

// plainChain is the walk as the paper words it.
func plainChain(in *scheduling.Instance, list []int32, compatible bool) {
	for next := 1; next < len(list); next++ {
		found := slices.IndexFunc(list[next:], func(j int32) bool { return conflicts.Exclude(in, list[next-1], j) != compatible })
		if found > 0 {
			list[next], list[next+found] = list[next+found], list[next]
		}
	}
}

func TestListRulesMatchThePlainWalk(t *testing.T) {
	random := seeds.Stream(1)
	instances := []*scheduling.Instance{generate(t, 2, 700, 1), generate(t, 2, 700, 7), generate(t, 2, mostChainClasses+300, 16)}
	for range 300 {
		instances = append(instances, schedtest.Random(random, 60))
	}
	for _, in := range instances {
		s := newSearch(t, in)
		for _, name := range []string{"cj", "cji", "icj", "icji"} {
			got, want := s.given(), s.given()
			listRules[name](s, got)
			if plainChain(in, want, strings.HasPrefix(name, "cj")); strings.HasSuffix(name, "i") {
				slices.Reverse(want)
			}
			if !slices.Equal(got, want) {
				t.Fatalf("%s gave %v, want %v", name, got, want)
			}
		}
	}
}

func TestPriorityRules(t *testing.T) {
	s := newSearch(t, &scheduling.Instance{Machines: 2, Resources: []string{"a", "b"}, Jobs: []scheduling.Job{
		{Prep: 2, Exec: 9, Resources: []int32{0}},
		{Prep: 5, Exec: 1},
		{Prep: 1, Exec: 3, Resources: []int32{0, 1}},
		{Prep: 5, Exec: 4, Resources: []int32{1}},
	}})
	want := map[string][]int32{
		"longest": {0, 3, 1, 2}, "shortest": {2, 1, 3, 0},
		"longest-prep": {1, 3, 0, 2}, "shortest-prep": {2, 0, 1, 3},
		"longest-exec": {0, 3, 2, 1}, "shortest-exec": {1, 2, 3, 0},
		"most-conflicts": {2, 0, 3, 1}, "fewest-conflicts": {1, 0, 3, 2},
	}
	for _, rule := range priorityRules {
		if got := rule.list(s); !slices.Equal(got, want[rule.name]) {
			t.Errorf("%s gave %v, want %v", rule.name, got, want[rule.name])
		}
	}
}

func TestCrossoverKeepsTheZoneAndTheParentsOrder(t *testing.T) {
	parent, other := []int32{0, 1, 2, 3, 4, 5}, []int32{3, 5, 0, 4, 2, 1}
	for _, c := range []struct {
		from, to int
		want     []int32
	}{
		{0, 0, parent},
		{0, 6, other},
		{2, 4, []int32{1, 2, 0, 4, 3, 5}},
		{4, 6, []int32{0, 3, 4, 5, 2, 1}},
	} {
		b := &breeder{inZone: make([]bool, len(parent))}
		if got := b.cross(parent, other[c.from:c.to], c.from); !slices.Equal(got, c.want) {
			t.Errorf("zone %d to %d: got %v, want %v", c.from, c.to, got, c.want)
		}
	}
}

func TestOnlyShortUnblockedJobsOfTheLatestMachineCanMove(t *testing.T) {
	crane := []int32{0}
	in := &scheduling.Instance{Machines: 2, Resources: []string{"crane"}, Jobs: []scheduling.Job{
		{Prep: 1, Exec: 1},                   // can move
		{Prep: 1, Exec: 1, Resources: crane}, // job 4 has the crane at time 7
		{Prep: 1, Exec: 1, Release: 4},       // can move
		{Prep: 3, Exec: 4},                   // on the earliest machine
		{Prep: 2, Exec: 4, Resources: crane}, // longer than the gap
	}}
	current := solution{
		list:     []int32{3, 0, 1, 4, 2},
		schedule: scheduling.Schedule{{Start: 0}, {Start: 2}, {Start: 4}, {Machine: 1}, {Start: 6}},
		makespan: 12,
	}
	if got := newBalancer(in).movable(current); !slices.Equal(got, []int{1}) {
		t.Errorf("with job 2 last already, the movable positions are %v, want [1]", got)
	}
	current.list = []int32{3, 0, 1, 2, 4}
	if got := newBalancer(in).movable(current); !slices.Equal(got, []int{1, 3}) {
		t.Errorf("the movable positions are %v, want [1 3]", got)
	}
}

func TestAPopulationTooLargeIsRefused(t *testing.T) {
	task := solvers.Task{Instance: generate(t, 2, 5000, 1), Params: params.Values{"population": "100000"}}
	if _, err := GA.Solve(task); err == nil || !strings.Contains(err.Error(), "population") {
		t.Errorf("got the error %v", err)
	}
}
