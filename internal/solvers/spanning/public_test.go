package spanning

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"schedlab/internal/input"
	"schedlab/internal/problems/trees"
	"schedlab/internal/solvers"
)

// public is an instance with a published front size.
type public struct {
	name, path     string
	vertices, size int
}

func publicInstances(t testing.TB) []public {
	data := os.Getenv("SCHEDLAB_DATA")
	if data == "" {
		t.Skip("SCHEDLAB_DATA does not name the folder of public instances")
	}
	var all []public
	for _, set := range []string{"bomst-lopes", "momst-fernandes"} {
		text, err := os.ReadFile(filepath.Join(data, set, "known.csv"))
		if err != nil {
			t.Fatal(err)
		}
		rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		for _, row := range rows[1:] {
			number := func(column string) int {
				value, err := strconv.Atoi(row[slices.Index(rows[0], column)])
				if err != nil {
					t.Fatal(err)
				}
				return value
			}
			all = append(all, public{set + "/" + row[0], filepath.Join(data, set, row[0]), number("n"), number("front_size")})
		}
	}
	return all
}

func (p public) read(t testing.TB) input.File {
	f, err := input.Read(p.path, input.MaxBytes)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// compare checks a front against the published size, and against the published
// costs if the file lists them.
func (p public) compare(t testing.TB, f input.File, front trees.Front) {
	if !front.Complete || len(front.Trees) != p.size {
		t.Fatalf("%s: complete is %t with %d trees, want %d", p.name, front.Complete, len(front.Trees), p.size)
	}
	_, listed, found := strings.Cut(string(f.Text), "\n0\n")
	if !found {
		return
	}
	want := strings.Split(strings.TrimSpace(listed), "\n")[1:]
	var got []string
	for _, tree := range front.Trees {
		got = append(got, strings.Trim(fmt.Sprint(tree.Cost), "[]"))
	}
	slices.Sort(want)
	slices.Sort(got)
	if !slices.Equal(got, want) {
		t.Errorf("%s: the costs differ from the published front", p.name)
	}
}

func TestPublicFronts(t *testing.T) {
	for _, p := range publicInstances(t) {
		if p.size > 2000 {
			continue
		}
		f := p.read(t)
		p.compare(t, f, solve(t, Ranking, newTask(t, parse(t, f), solvers.Limits{})))
		if p.vertices <= 7 {
			p.compare(t, f, solve(t, Cycles, newTask(t, parse(t, f), solvers.Limits{})))
		}
	}
}

// BenchmarkPublic times Ranking on every public instance, and fails on one whose
// published front it misses within its default time.
func BenchmarkPublic(b *testing.B) {
	for _, p := range publicInstances(b) {
		b.Run(p.name, func(b *testing.B) {
			f := p.read(b)
			in := parse(b, f)
			var result solvers.Result
			for b.Loop() {
				var err error
				if result, err = Ranking.Solve(newTask(b, in, solvers.Limits{Time: Ranking.DefaultTime})); err != nil {
					b.Fatal(err)
				}
			}
			if _, err := in.Check(result.Solution); err != nil {
				b.Fatal(err)
			}
			p.compare(b, f, result.Solution.(trees.Front))
			b.ReportMetric(float64(p.size), "trees")
		})
	}
}
