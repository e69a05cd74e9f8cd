package decode

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"schedlab/internal/generators"
	"schedlab/internal/params"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/bounds"
	"schedlab/internal/problems/scheduling/conflicts"
	"schedlab/internal/problems/scheduling/schedtest"
	"schedlab/internal/seeds"
)

func patient(in *scheduling.Instance) *Decoder {
	d := New(in, conflicts.Classify(in), func() bool { return false })
	d.Watch(bounds.Critical(in))
	return d
}

func shuffled(random *rand.Rand, n int) []int32 {
	list := make([]int32, n)
	for i, j := range random.Perm(n) {
		list[i] = int32(j)
	}
	return list
}

func generate(tb testing.TB, m, n, k int, release string) *scheduling.Instance {
	tb.Helper()
	cell, err := generators.Preparation.Axes.Resolve(params.Values{
		"m": fmt.Sprint(m), "n": fmt.Sprint(n), "k": fmt.Sprint(k), "times": "10-50", "release": release,
	})
	if err != nil {
		tb.Fatal(err)
	}
	return generators.Preparation.Generate(cell, seeds.Stream(1)).(*scheduling.Instance)
}

// compare holds every scheme to the textbook: without a limit, with one that
// is just met, and with one that is just missed.
func compare(t *testing.T, in *scheduling.Instance, d *Decoder, list []int32) {
	t.Helper()
	for _, scheme := range []Scheme{Serial, Parallel, Both} {
		want, makespan := textbookParallel(in, list)
		if serial, end := textbookSerial(in, list); scheme == Serial || scheme == Both && end < makespan {
			want, makespan = serial, end
		}
		for _, limit := range []int64{Unlimited, makespan} {
			if got := d.Makespan(scheme, list, limit); got != makespan {
				t.Fatalf("%s, limit %d: makespan %d, want %d\n%v\n%+v", scheme, limit, got, makespan, list, in)
			}
		}
		if got := d.Makespan(scheme, list, makespan-1); got != Unlimited {
			t.Fatalf("%s: makespan %d met a limit of %d", scheme, got, makespan-1)
		}
		if score, err := in.Check(d.Schedule()); err != nil || int64(score.Objective) != makespan {
			t.Fatalf("%s: the checker says %v, %v; want makespan %d", scheme, score.Objective, err, makespan)
		}
		for j, slot := range d.Schedule() {
			if slot.Start != want[j].Start {
				t.Fatalf("%s: job %d starts at %d, want %d\n%v\n%+v", scheme, j, slot.Start, want[j].Start, list, in)
			}
		}
	}
}

func TestMatchesTheTextbookOnOddInstances(t *testing.T) {
	random := seeds.Stream(1)
	for i := range 1500 {
		in := schedtest.Random(random, []int{5, 12, 30, 12, 5, 200}[i%6])
		if i%7 == 0 {
			in.Machines = 1 + random.IntN(40)
		}
		d := patient(in)
		for range 2 {
			compare(t, in, d, shuffled(random, len(in.Jobs)))
		}
	}
}

func TestMatchesTheTextbookOnGeneratedInstances(t *testing.T) {
	random := seeds.Stream(2)
	for _, m := range []int{2, 5, compactMachines, compactMachines + 1} {
		for _, k := range []int{1, 7, 8, 30} {
			for _, release := range []string{"0-0", "0-5000"} {
				in := generate(t, m, 600, k, release)
				compare(t, in, patient(in), shuffled(random, len(in.Jobs)))
			}
		}
	}
}

func TestAHurriedPassStillGivesASchedule(t *testing.T) {
	in := generate(t, 5, 3000, 30, "0-0")
	list := shuffled(seeds.Stream(3), len(in.Jobs))
	d := New(in, conflicts.Classify(in), func() bool { return true })
	_, want := textbookSerial(in, list)
	if got := d.Makespan(Parallel, list, Unlimited); got != want {
		t.Errorf("makespan %d, want the serial scheme's %d", got, want)
	}
	if _, err := in.Check(d.Schedule()); err != nil {
		t.Error(err)
	}
}

func TestDecodingDoesNotAllocate(t *testing.T) {
	for _, k := range []int{7, 30} {
		in := generate(t, 5, 200, k, "0-0")
		d, list := patient(in), shuffled(seeds.Stream(4), len(in.Jobs))
		if allocations := testing.AllocsPerRun(5, func() { d.Makespan(Both, list, Unlimited) }); allocations > 0 {
			t.Errorf("k = %d: %v allocations a list", k, allocations)
		}
	}
}

// measure cycles through many lists, so that the branch predictor cannot learn them.
func measure(b *testing.B, in *scheduling.Instance, decode func(list []int32)) {
	random := seeds.Stream(5)
	lists := make([][]int32, 1+200_000/len(in.Jobs))
	for i := range lists {
		lists[i] = shuffled(random, len(in.Jobs))
	}
	for i := 0; b.Loop(); i++ {
		decode(lists[i%len(lists)])
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(in.Jobs)), "ns/job")
}

func BenchmarkDecode(b *testing.B) {
	for _, c := range []struct {
		m, n, k int
		release string
	}{
		{2, 500, 7, "0-0"}, {5, 500, 2, "0-0"}, {5, 500, 7, "0-0"}, {5, 5000, 7, "0-0"}, {5, 100_000, 7, "0-0"},
		{5, 100_000, 7, "0-1000000"}, {5, 100_000, 30, "0-0"},
	} {
		for _, scheme := range []Scheme{Serial, Parallel} {
			b.Run(fmt.Sprintf("m=%d/n=%d/k=%d/release=%s/%s", c.m, c.n, c.k, c.release, scheme), func(b *testing.B) {
				in := generate(b, c.m, c.n, c.k, c.release)
				d := patient(in)
				measure(b, in, func(list []int32) { d.Makespan(scheme, list, Unlimited) })
			})
		}
	}
}

func BenchmarkTextbook(b *testing.B) {
	for _, n := range []int{500, 5000} {
		in := generate(b, 5, n, 7, "0-0")
		b.Run(fmt.Sprintf("m=5/n=%d/k=7/serial", n), func(b *testing.B) {
			measure(b, in, func(list []int32) { textbookSerial(in, list) })
		})
		b.Run(fmt.Sprintf("m=5/n=%d/k=7/parallel", n), func(b *testing.B) {
			measure(b, in, func(list []int32) { textbookParallel(in, list) })
		})
	}
}
