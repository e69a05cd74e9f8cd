package bench

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"schedlab/internal/experiments"
	"schedlab/internal/input"
	"schedlab/internal/results"
)

// MaxShards is the most parts that an experiment is cut into.
const MaxShards = 100_000

// Shard is part Index, from 1, of Count. The zero Shard is the whole.
type Shard struct{ Index, Count int }

// ParseShard reads "I/N".
func ParseShard(text string) (Shard, error) {
	first, second, _ := strings.Cut(text, "/")
	count, errCount := input.Int(second, 1, MaxShards)
	index, errIndex := input.Int(first, 1, count)
	if errCount != nil || errIndex != nil {
		return Shard{}, fmt.Errorf("%s is not I/N, with I from 1 to N and N up to %d", input.Quote(text), MaxShards)
	}
	return Shard{int(index), int(count)}, nil
}

// Selection narrows an experiment's runs, and says which stored ones to make again.
type Selection struct {
	Shard       Shard
	Only        map[string]bool // run ids; nil means all
	RetryFailed bool
	RerunStale  bool
}

// Runs lists the selected runs. Labels that share a configuration share its
// runs, which are listed under the first of them.
//
// Dealing runs to shards in turn, solver by solver and cell by cell, gives
// each shard the same mix of cheap and costly ones.
func (s Selection) Runs(e *experiments.Experiment) []experiments.Run {
	runs := make([]experiments.Run, 0, e.Runs()/max(s.Shard.Count, 1)+1)
	dealt := 0
	for solver, labels := range twins(e) {
		if labels[0] != solver {
			continue
		}
		for i := range len(e.Instances) * e.Repeats {
			run := experiments.Run{Instance: i / e.Repeats, Solver: solver, Repeat: i % e.Repeats}
			if s.Only != nil && !s.Only[e.RunID(run)] {
				continue
			}
			if s.Shard.Count == 0 || dealt%s.Shard.Count == s.Shard.Index-1 {
				runs = append(runs, run)
			}
			dealt++
		}
	}
	return runs
}

// Wants reports whether a run with this outcome is still to be made.
func (s Selection) Wants(outcome *results.Outcome) bool {
	return outcome.Status == results.Missing ||
		s.RetryFailed && outcome.Status.Failed() || s.RerunStale && outcome.Stale != results.Fresh
}

// twins lists, for each solver, all the solvers with its configuration.
func twins(e *experiments.Experiment) [][]int {
	byKey := map[string][]int{}
	for i, solver := range e.Solvers {
		byKey[solver.Key] = append(byKey[solver.Key], i)
	}
	labels := make([][]int, len(e.Solvers))
	for i, solver := range e.Solvers {
		labels[i] = byKey[solver.Key]
	}
	return labels
}

// sortAcrossCells takes the first instance of every cell, then the second, and
// so on. The time left is then predictable, and partial results cover the grid.
func sortAcrossCells(e *experiments.Experiment, runs []experiments.Run) {
	round := func(run experiments.Run) int { return run.Instance - e.Cells[e.Instances[run.Instance].Cell].First }
	slices.SortFunc(runs, func(a, b experiments.Run) int {
		return cmp.Or(round(a)-round(b), a.Instance-b.Instance, a.Repeat-b.Repeat, a.Solver-b.Solver)
	})
}
