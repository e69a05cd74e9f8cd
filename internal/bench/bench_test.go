package bench

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"schedlab/internal/builtin"
	"schedlab/internal/experiments"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/results"
	"schedlab/internal/solvers"
)

type solveFunc = func(solvers.Task) (solvers.Result, error)

// load reads an experiment in which the algorithm "fake" calls solve.
func load(tb testing.TB, text string, solve solveFunc) *experiments.Experiment {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "e.toml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		tb.Fatal(err)
	}
	known := builtin.Catalog()
	known.Algorithms = append(known.Algorithms, solvers.Algorithm{Name: "fake", Problem: scheduling.Name, Solve: solve})
	e, err := experiments.Load(path, known, experiments.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return e
}

func openStore(tb testing.TB) *results.Store {
	tb.Helper()
	store, err := results.OpenToWrite(tb.Context(), filepath.Join(tb.TempDir(), "e.db"), results.WriteOptions{})
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { store.Close() })
	return store
}

func makeAll(ctx context.Context, r Runner, e *experiments.Experiment) (*results.Outcomes, error) {
	outcomes := results.NewOutcomes(e)
	return outcomes, r.Make(ctx, outcomes, Selection{}.Runs(e))
}

// oneJob has instances whose optimum and bound are 10.
const oneJob = "grid = { m = 1, n = 1, k = 0, times = [5, 5] }\n"

func startAt(start int64, bound float64) solveFunc {
	return func(solvers.Task) (solvers.Result, error) {
		return solvers.Result{Solution: scheduling.Schedule{{Start: start}}, Bound: bound}, nil
	}
}

func TestWhateverASolverDoesEndsAsAStatus(t *testing.T) {
	defer func(was time.Duration) { overrun = was }(overrun)
	for _, c := range []struct {
		solve  solveFunc
		status results.Status
		cause  string
		bound  float64
	}{
		{startAt(2, 0), results.OK, "", 10},
		{startAt(2, 11), results.OK, "", 11},
		{startAt(2, 13), results.WrongBound, "12 beats the bound 13", 10},
		{startAt(-1, 0), results.Infeasible, "before its release", 10},
		{func(solvers.Task) (solvers.Result, error) { return solvers.Result{}, nil }, results.Infeasible, "not a schedule", 10},
		{func(solvers.Task) (solvers.Result, error) { return solvers.Result{}, errors.New("not split") }, results.Refused, "not split", 10},
		{func(solvers.Task) (solvers.Result, error) { panic("boom") }, results.Panic, "boom", 10},
		{func(solvers.Task) (solvers.Result, error) { runtime.Goexit(); panic("unreachable") }, results.Panic, "panic", 10},
		{func(solvers.Task) (solvers.Result, error) { <-t.Context().Done(); return solvers.Result{}, nil }, results.Timeout, "abandoned", 10},
	} {
		if overrun = time.Minute; c.status == results.Timeout {
			overrun = time.Millisecond
		}
		e, store := load(t, "instances = 1\n"+oneJob+"[[solver]]\nalgorithm = 'fake'\ntime_limit = '1ms'", c.solve), openStore(t)
		if _, err := makeAll(t.Context(), Runner{Store: store}, e); err != nil {
			t.Fatal(err)
		}
		got, err := store.Result(e, experiments.Run{})
		if err != nil || got.Status != c.status || !strings.Contains(got.Cause, c.cause) || got.Bound != c.bound {
			t.Errorf("want %s (%s), got %+v, %v", c.status, c.cause, got, err)
		}
		if c.status == results.Panic && !strings.Contains(got.Stderr, "bench_test.go") {
			t.Errorf("the stack is missing: %q", got.Stderr)
		}
	}
}

func TestARunCutShortIsNotStored(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	calls := 0
	e := load(t, oneJob+"[[solver]]\nalgorithm = 'fake'", func(task solvers.Task) (solvers.Result, error) {
		if calls++; calls == 4 {
			interrupt()
		}
		return startAt(0, 0)(task)
	})
	store := openStore(t)
	_, err := makeAll(ctx, Runner{Store: store, Jobs: 1}, e)
	outcomes, loadErr := store.Load(e)
	if !errors.Is(err, context.Canceled) || loadErr != nil || outcomes.Tally() != (results.Tally{OK: 3, Missing: 7}) {
		t.Errorf("got %v, %v, %+v", err, loadErr, outcomes.Tally())
	}
}

// Under the race detector, this also shows that no solver writes to the instance that it shares.
func TestWorkersChangeNoResult(t *testing.T) {
	grids := map[string][]string{
		scheduling.Name: {
			"grid = { m = 3, n = 25, k = [0, 4], times = [1, 9], release = [[0, 0], [0, 30]] }",
			"generator = 'agreements'\ngrid = { n = 20, graph = ['random', 'split', 'cobipartite'] }",
		},
		"trees": {"grid = { n = 6, objectives = [2, 3] }"},
	}
	for problem, list := range grids {
		var solverTables strings.Builder
		for _, algorithm := range builtin.Catalog().Algorithms {
			if algorithm.Problem == problem {
				fmt.Fprintf(&solverTables, "\n[[solver]]\nalgorithm = %q\nevaluations = 300", algorithm.Name)
			}
		}
		if runtime.GOOS != "windows" {
			solverTables.WriteString("\n[[solver]]\ncommand = ['sh', '-c', 'cat; echo log >&2']\nmemory_limit = '1GB'")
		}
		for _, grid := range list {
			e := load(t, fmt.Sprintf("problem = %q\ninstances = 1\nrepeats = 2\n%s%s", problem, grid, &solverTables), nil)
			var stored [2][]results.Result
			for i, jobs := range []int{1, 8} {
				store := openStore(t)
				outcomes, err := makeAll(t.Context(), Runner{Store: store, Jobs: jobs}, e)
				if err != nil || outcomes.Tally().OK < e.Runs()/2 {
					t.Fatalf("%s: %v, %+v", grid, err, outcomes.Tally())
				}
				for run := range outcomes.All() {
					result, err := store.Result(e, run)
					if err != nil {
						t.Fatal(err)
					}
					result.Seconds, result.Trace = 0, nil
					stored[i] = append(stored[i], result)
				}
			}
			if diff := cmp.Diff(stored[0], stored[1]); diff != "" {
				t.Errorf("%s:\n%s", grid, diff)
			}
		}
	}
}

func TestLabelsWithOneConfigurationShareItsRuns(t *testing.T) {
	e := load(t, oneJob+"solver = [{ name = 'a', algorithm = 'fake' }, { name = 'b', algorithm = 'fake' }]", startAt(0, 0))
	made := 0
	outcomes, err := makeAll(t.Context(), Runner{Finished: func(experiments.Run, results.Result) { made++ }}, e)
	if err != nil || made != 10 || outcomes.Tally().OK != 20 {
		t.Errorf("made %d: %v, %+v", made, err, outcomes.Tally())
	}
}

func TestShardsPartitionRunsAndBalanceEverySolverInEveryCell(t *testing.T) {
	e := load(t, `instances = 7
		repeats = 2
		grid = { m = [1, 2], n = [5, 500], k = 1, times = [1, 9] }
		solver = [{ algorithm = "cj" }, { algorithm = "ga" }, { algorithm = "sa" }]`, nil)
	for _, count := range []int{1, 2, 3, 6, 14, 200} {
		seen, sizes := map[experiments.Run]bool{}, make([]int, count)
		for index := range count {
			shares := map[[2]int]int{}
			for _, run := range (Selection{Shard: Shard{index + 1, count}}).Runs(e) {
				seen[run] = true
				sizes[index]++
				group := [2]int{run.Solver, e.Instances[run.Instance].Cell}
				if shares[group]++; shares[group] > (14+count-1)/count {
					t.Fatalf("shard %d/%d has %d runs of one solver in one cell", index+1, count, shares[group])
				}
			}
		}
		if len(seen) != e.Runs() || slices.Min(sizes) != e.Runs()/count || slices.Max(sizes) != (e.Runs()+count-1)/count {
			t.Errorf("%d shards cover %d of %d runs, in sizes %v", count, len(seen), e.Runs(), sizes)
		}
	}
}

// BenchmarkTrivialRuns generates, solves, checks and stores runs on 10 jobs, then loads them.
func BenchmarkTrivialRuns(b *testing.B) {
	for _, runs := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint("runs=", runs), func(b *testing.B) {
			e := load(b, fmt.Sprintf(`instances = %d
				grid = { m = [2, 5], n = 10, k = [1, 2], times = [1, 10] }
				solver = [{ algorithm = "cj" }, { algorithm = "er" }]`, runs/8), nil)
			for b.Loop() {
				store, started := openStore(b), time.Now()
				if _, err := makeAll(b.Context(), Runner{Store: store}, e); err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(runs)/time.Since(started).Seconds(), "runs/s")
				started = time.Now()
				_, err := store.Load(e)
				b.ReportMetric(time.Since(started).Seconds(), "load-s")
				err = errors.Join(err, store.Close())
				info, statErr := os.Stat(store.Path())
				if err = errors.Join(err, statErr); err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(info.Size())/float64(runs), "disk-B/run")
			}
		})
	}
}
