package trees_test

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"schedlab/internal/generators"
	"schedlab/internal/input"
	"schedlab/internal/params"
	"schedlab/internal/problems"
	"schedlab/internal/problems/trees"
	"schedlab/internal/problems/trees/enumerate"
	"schedlab/internal/seeds"
)

// square is a cycle of four edges. Its trees cost (6, 9), (7, 7), (8, 6) and (9, 11).
const square = "4\n0 1 1 0\n1 2 2 5\n2 3 3 4\n0 3 4 2\n"

const squareJSON = `{"name": "square", "edges": [{"ends": [1, 0], "cost": [1, 0]}, {"ends": [1, 2], "cost": [2, 5]},
	{"ends": [2, 3], "cost": [3, 4]}, {"ends": [0, 3], "cost": [4, 2]}], "vertices": 4}`

func file(text string) input.File { return input.File{Name: "f", Text: []byte(text)} }

func mustRead(t testing.TB, text string) *trees.Instance {
	t.Helper()
	in, err := trees.Read(file(text), problems.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return in.(*trees.Instance)
}

func generate(seed int64, n, objectives int, costs string) *trees.Instance {
	cell := params.Values{"n": strconv.Itoa(n), "density": "1", "objectives": strconv.Itoa(objectives), "costs": costs}
	return generators.Trees.Generate(cell, seeds.Stream(seed)).(*trees.Instance)
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want one with %q", err, want)
	}
}

func TestSpellingsGiveOneInstance(t *testing.T) {
	want := mustRead(t, square).Pack()
	for _, text := range []string{
		squareJSON,
		square + "0\n1\nthe listed front is not read\n",
		square + "3 0 4 2\n2 2 7 7\n", // a repeat and a loop
		"# a comment\n 4 \n\n3\t0\t4.0\t2 # another\n0 1 1 0\n1 2 2 5\n2 3 3 4",
	} {
		if !bytes.Equal(mustRead(t, text).Pack(), want) {
			t.Errorf("%q gives another instance", text)
		}
	}
}

var refusals = map[string]string{
	"":                        "f: the file is empty",
	"p edge 3 2":              "f:1: expected JSON, or the number of vertices alone",
	"5001":                    "f:1: expected JSON, or the number of vertices alone on the first line: 5001 is too large; the limit is 5000",
	"4\n0 1 1 1\n2 3 1 1":     "f: the graph is disconnected, so it has no spanning tree: no path joins vertices 0 and 2",
	"2\n1 2 1 1":              "f:2: there is no vertex 2; vertices are numbered 0 to 1",
	"2\n0 -1 1 1":             "f:2: vertex: -1 is negative",
	"2\n0 1 1":                "f:2: an edge has 2 to 32 costs, not 1",
	"2\n0,1,1,1":              "f:2: expected an edge",
	"2\n0 1 1 1.5":            "f:2: cost 2: 1.5 is not a whole number",
	"2\n0 1 1 2e9":            "f:2: cost 2: 2000000000 is too large",
	"3\n0 1 1 1\n1 2 1 1 1":   "f:3: the first edge has 2 costs, but this one has 3",
	"2\n0 1 1 2\n1 0 2 1":     "edge [0, 1] is given twice, with costs (1, 2) and (2, 1)",
	`{"vertices": 2}`:         `"edges" is missing`,
	`{"vertice": 2}`:          `did you mean "vertices"?`,
	`{"edges": [{"ends": [0]`: "f:1: edges[0].ends: an edge joins two vertices",

	`{"vertices": 2, "edges": [{"ends": [0, 2], "cost": [1, 1]}]}`: "f: edges[0]: there is no vertex 2",
}

func TestReadRefuses(t *testing.T) {
	for text, want := range refusals {
		_, err := trees.Read(file(text), problems.ReadOptions{})
		wantError(t, err, want)
	}
	_, err := trees.Read(file(square), problems.ReadOptions{Machines: 2})
	wantError(t, err, "has no machines")
}

const squareFront = `{"complete": true, "front": [
	{"cost": [6, 9], "edges": [[0, 1], [2, 1], [2, 3]]}, {"cost": [8, 6], "edges": [[0, 1], [2, 3], [0, 3]]}]}`

func check(in *trees.Instance, solution string) (problems.Score, error) {
	answer, err := in.ReadSolution(file(solution))
	if err != nil {
		return problems.Score{}, err
	}
	return in.Check(answer.Solution)
}

func TestCheckScoresAndIgnoresAClaimOfCompleteness(t *testing.T) {
	score, err := check(mustRead(t, square), squareFront)
	if err != nil {
		t.Fatal(err)
	}
	// The box runs from (6, 6) to (10, 12); the points cover 4×3 and 2×6, which share 2×3.
	if got, want := fmt.Sprint(score), "{0.75 map[front_size:2 proved_complete:0 trees:2]}"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestCheckRefuses(t *testing.T) {
	const good = `{"cost": [6, 9], "edges": [[0, 1], [1, 2], [2, 3]]}`
	in := mustRead(t, square)
	for front, want := range map[string]string{
		``: "the front is empty",
		`{"cost": [3, 5], "edges": [[0, 1], [1, 2]]}`:                   "tree 0: it has 2 edges",
		`{"cost": [6, 9], "edges": [[0, 1], [1, 3], [2, 3]]}`:           "tree 0: the graph has no edge [1, 3]",
		`{"cost": [6, 9], "edges": [[0, 1], [1, 2], [-1, 9]]}`:          "tree 0: the graph has no edge [-1, 9]",
		`{"cost": [4, 5], "edges": [[0, 1], [1, 2], [1, 0]]}`:           "tree 0: edge [1, 0] closes a cycle",
		`{"cost": [6, 8], "edges": [[0, 1], [1, 2], [2, 3]]}`:           "tree 0: its edges cost (6, 9), not (6, 8)",
		`{"cost": [6], "edges": [[0, 1], [1, 2], [2, 3]]}`:              "tree 0: its edges cost (6, 9), not (6)",
		good + `, {"cost": [6, 9], "edges": [[3, 2], [0, 1], [1, 2]]}`:  "tree 1 repeats tree 0",
		good + `, {"cost": [9, 11], "edges": [[1, 2], [2, 3], [0, 3]]}`: "tree 1, of cost (9, 11), is dominated by tree 0, of cost (6, 9)",
	} {
		_, err := check(in, `{"front": [`+front+`]}`)
		wantError(t, err, want)
	}
}

func TestCheckFindsAnyDominatedTree(t *testing.T) {
	for seed := range int64(10) {
		in := generate(seed, 5, 2+int(seed%4), "1-6")
		all := enumerate.Trees(in)
		efficient := enumerate.Efficient(all)
		if _, err := in.Check(trees.Front{Trees: efficient}); err != nil {
			t.Fatal(err)
		}
		for _, tree := range all {
			if _, err := in.Check(trees.Front{Trees: append(slices.Clip(efficient), tree)}); err == nil {
				t.Fatalf("seed %d: %v passes beside the efficient trees", seed, tree)
			}
		}
	}
}

func costsOf(list []trees.Tree) (costs [][]int64) {
	for _, tree := range list {
		costs = append(costs, tree.Cost)
	}
	return costs
}

// countedVolume visits each unit cell of the box that the costs of all trees span.
func countedVolume(all, front [][]int64) float64 {
	cells := [][]int64{nil}
	for k := range all[0] {
		byObjective := func(a, b []int64) int { return int(a[k] - b[k]) }
		var longer [][]int64
		for c, most := slices.MinFunc(all, byObjective)[k], slices.MaxFunc(all, byObjective)[k]; c <= most; c++ {
			for _, cell := range cells {
				longer = append(longer, append(slices.Clip(cell), c))
			}
		}
		cells = longer
	}
	covered := 0
	for _, cell := range cells {
		if slices.ContainsFunc(front, func(cost []int64) bool { return slices.Equal(cost, cell) || enumerate.Dominates(cost, cell) }) {
			covered++
		}
	}
	return float64(covered) / float64(len(cells))
}

func TestHypervolumeMatchesCountedCells(t *testing.T) {
	for _, c := range []struct {
		objectives int
		costs      string
		tolerance  float64
	}{{2, "1-40", 1e-12}, {3, "1-9", 1e-12}, {4, "1-4", 1e-12}, {5, "1-3", 1e-12}, {7, "1-2", 0.02}} {
		for seed := range int64(4) {
			in := generate(seed, 5, c.objectives, c.costs)
			all := enumerate.Trees(in)
			front := costsOf(enumerate.Efficient(all))
			got, want := in.Hypervolume(front), countedVolume(costsOf(all), front)
			if math.Abs(got-want) > c.tolerance {
				t.Errorf("%d objectives, seed %d: got %v, want %v", c.objectives, seed, got, want)
			}
			if bound := trees.Bound(in, problems.BestBound); got > bound {
				t.Errorf("%d objectives, seed %d: %v exceeds the bound, %v", c.objectives, seed, got, bound)
			}
			if slices.Reverse(front); in.Hypervolume(front) != got {
				t.Errorf("%d objectives, seed %d: the order of the costs matters", c.objectives, seed)
			}
		}
	}
}

func TestSolutionSurvivesWritingAndPacking(t *testing.T) {
	in := mustRead(t, "3\n0 1 -4 2\n1 2 3 -1\n0 2 0 0")
	front := trees.Front{Trees: enumerate.Efficient(enumerate.Trees(in)), Complete: true}
	if unpacked, err := in.UnpackSolution(front.Pack()); err != nil || fmt.Sprint(unpacked) != fmt.Sprint(front) {
		t.Errorf("unpacked %v, %v; want %v", unpacked, err, front)
	}
	var json, text strings.Builder
	checked := problems.Checked{Solution: front}
	if err := in.WriteSolutionJSON(&json, checked); err != nil {
		t.Fatal(err)
	}
	if answer, err := in.ReadSolution(file(json.String())); err != nil || fmt.Sprint(answer.Solution.(trees.Front).Trees) != fmt.Sprint(front.Trees) {
		t.Errorf("read back %v, %v; want %v", answer.Solution, err, front)
	}
	if err := in.WriteSolutionText(&text, checked); err != nil || !strings.Contains(text.String(), "(-4, 2)  0-1 0-2\n") {
		t.Errorf("wrote %q, %v", text.String(), err)
	}
	if got, want := fmt.Sprint(in.Draw(front)), "{[] [cost 1 cost 2] [[-4 2] [-1 1] [3 -1]]}"; got != want {
		t.Errorf("drew %s, want %s", got, want)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(square)
	f.Add(squareJSON)
	for text := range refusals {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		in, err := trees.Read(file(text), problems.ReadOptions{})
		if err != nil {
			return
		}
		var written strings.Builder
		if err := in.WriteJSON(&written); err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(mustRead(t, written.String()).Pack(), in.Pack()) {
			t.Error("the instance changes when written and read")
		}
		if unpacked, err := trees.Unpack(in.Pack()); err != nil || !bytes.Equal(unpacked.Pack(), in.Pack()) {
			t.Errorf("the instance changes when packed and unpacked: %v", err)
		}
		if bound := trees.Bound(in, problems.BestBound); !(bound > 0 && bound <= 1) {
			t.Errorf("the bound is %v", bound)
		}
	})
}

func FuzzSolution(f *testing.F) {
	in := mustRead(f, square)
	f.Add(squareFront)
	f.Add(string(in.Pack()))
	f.Add(string(trees.Front{Trees: enumerate.Trees(in)}.Pack()))
	f.Fuzz(func(t *testing.T, text string) {
		if score, err := check(in, text); err == nil && !(score.Objective > 0 && score.Objective <= 1) {
			t.Errorf("the hypervolume is %v", score.Objective)
		}
		// Damaged stored data may be refused, but must not crash.
		if solution, err := in.UnpackSolution([]byte(text)); err == nil {
			_, _ = in.Check(solution)
		}
		_, _ = trees.Unpack([]byte(text))
	})
}

// BenchmarkHypervolume measures points spread over a plane, so that none is dominated.
func BenchmarkHypervolume(b *testing.B) {
	for _, c := range []struct{ objectives, points int }{{2, 100_000}, {3, 100_000}, {4, 100_000}, {5, 100_000}, {10, 100_000}} {
		b.Run(fmt.Sprintf("objectives=%d/points=%d", c.objectives, c.points), func(b *testing.B) {
			in := mustRead(b, "3\n0 1"+strings.Repeat(" 0", c.objectives)+"\n1 2"+strings.Repeat(" 0", c.objectives)+"\n0 2"+strings.Repeat(" 1e9", c.objectives))
			random := seeds.Stream(1)
			costs := make([][]int64, c.points)
			for i := range costs {
				left := int64(trees.MaxCost)
				for k := c.objectives - 1; k > 0; k-- {
					kept := int64(float64(left) * math.Pow(random.Float64(), 1/float64(k)))
					costs[i], left = append(costs[i], left-kept), kept
				}
				costs[i] = append(costs[i], left)
			}
			for b.Loop() {
				in.Hypervolume(costs)
			}
		})
	}
}
