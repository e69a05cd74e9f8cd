package generators

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"schedlab/internal/params"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/seeds"
)

func drawAgreements(given params.Values) (*scheduling.Instance, error) {
	cell, err := Agreements.Axes.Resolve(given)
	if err == nil {
		cell, err = Agreements.Normalise(cell)
	}
	if err != nil {
		return nil, err
	}
	return Agreements.Generate(cell, seeds.Stream(1)).(*scheduling.Instance), nil
}

func mustDrawAgreements(t *testing.T, given params.Values) *scheduling.Instance {
	t.Helper()
	in, err := drawAgreements(given)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// Stored results depend on these streams.
func TestAgreementsStreamsArePinned(t *testing.T) {
	for graph, want := range map[string]string{
		"random":      "8183d3be9e9020c1",
		"bipartite":   "a7adaad28b0598be",
		"split":       "fa5b7f2d1a18f104",
		"cobipartite": "6bd0690d2b9cee3c",
	} {
		in := mustDrawAgreements(t, params.Values{"graph": graph, "n": "70", "times": "1-9", "release": "0-20"})
		if got := fmt.Sprintf("%.8x", sha256.Sum256(in.Pack())); got != want {
			t.Errorf("%s: the digest is %s, want %s", graph, got, want)
		}
	}
}

// With no agreement across the sides, or with all, the degrees show each side's inner edges.
func TestAgreementsGraphClasses(t *testing.T) {
	const n = 40
	conflicts := func(graph, density string) int {
		return mustDrawAgreements(t, params.Values{"graph": graph, "n": "40", "density": density}).Conflicts.Edges()
	}
	pairs := func(size int) int { return size * (size - 1) / 2 }
	for _, c := range []struct {
		graph, density string
		want           func(side int) int
	}{
		{"random", "0", func(int) int { return pairs(n) }},
		{"random", "1", func(int) int { return 0 }},
		{"bipartite", "0", func(int) int { return pairs(n) }},
		{"bipartite", "1", func(side int) int { return pairs(side) + pairs(n-side) }},
		{"split", "0", func(side int) int { return pairs(n) - pairs(side) }},
		{"split", "1", pairs},
		{"cobipartite", "0", func(side int) int { return side * (n - side) }},
		{"cobipartite", "1", func(int) int { return 0 }},
	} {
		got, possible := conflicts(c.graph, c.density), false
		for side := n / 4; side <= 3*n/4; side++ {
			possible = possible || got == c.want(side)
		}
		if !possible {
			t.Errorf("%s at density %s: no two sides give %d conflicts", c.graph, c.density, got)
		}
	}
}

func TestAgreementsTimes(t *testing.T) {
	distinct := func(cell params.Values, of func(scheduling.Job) int64) []int64 {
		cell["n"] = "100"
		seen := map[int64]bool{}
		for _, job := range mustDrawAgreements(t, cell).Jobs {
			seen[of(job)] = true
		}
		return slices.Sorted(maps.Keys(seen))
	}
	release := func(job scheduling.Job) int64 { return job.Release }
	length := func(job scheduling.Job) int64 { return job.Length() }
	for _, c := range []struct {
		cell params.Values
		of   func(scheduling.Job) int64
		want []int64
	}{
		{params.Values{"release": "2-5"}, release, []int64{2, 3, 4, 5}},
		{params.Values{"release": "2-5", "release_values": "odd"}, release, []int64{3, 5}},
		{params.Values{"release": "1-5", "release_values": "even"}, release, []int64{2, 4}},
		{params.Values{"release": "0-7", "release_values": "ends"}, release, []int64{0, 7}},
		{params.Values{"graph": "split", "times": "4-5"}, length, []int64{1, 4, 5}},
		{params.Values{"graph": "split", "times": "4-5", "clique_times": "2-2"}, length, []int64{2, 4, 5}},
	} {
		if got := distinct(c.cell, c.of); !slices.Equal(got, c.want) {
			t.Errorf("%v: drew %v, want %v", c.cell, got, c.want)
		}
	}
}

func TestAgreementsRefusals(t *testing.T) {
	for want, cell := range map[string]params.Values{
		"n is missing":       {"m": "2"},
		"clique_times needs": {"n": "5", "clique_times": "1-2"},
		"holds no odd time":  {"n": "5", "release_values": "odd"},
	} {
		if _, err := drawAgreements(cell); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", cell, err, want)
		}
	}
}
