package gate

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"schedlab/internal/experiments"
	"schedlab/internal/input"
	"schedlab/internal/results"
)

// leastSeeds is the fewest runs of a solver on an instance that a baseline
// holds. They show how far its results move by chance alone.
const leastSeeds = 5

// digestBytes is how much of an instance's SHA-256 a baseline keeps.
const digestBytes = 6

// Baseline is what an experiment's solvers once achieved.
type Baseline struct {
	problem string
	seeds   int
	digests map[string]string  // by instance name
	solvers map[string]*record // by label
}

// record is one solver's part of a baseline.
type record struct {
	settings   string
	seconds    float64               // of a run, on average
	objectives map[string]objectives // by instance name
}

// Record runs an experiment, with more repeats than its own if it has few.
func Record(e *experiments.Experiment, makeRuns MakeRuns) (*Baseline, error) {
	b := &Baseline{problem: e.Problem.Name, seeds: max(e.Repeats, leastSeeds), solvers: map[string]*record{}}
	if total := e.Runs() / e.Repeats * b.seeds; total > experiments.MaxRuns {
		return nil, fmt.Errorf("%s: a baseline of %d seeds takes %d runs; the limit is %d", e.Path, b.seeds, total, experiments.MaxRuns)
	}
	var err error
	if b.digests, err = digestInstances(e); err != nil {
		return nil, err
	}
	var runs []experiments.Run
	samples := make([]*sample, len(e.Solvers))
	for solver := range samples {
		samples[solver] = newSample(e, solver)
		runs = append(runs, samples[solver].extend(0, len(e.Instances), b.seeds)...)
	}
	if err := makeRuns(runs, func(run experiments.Run, result results.Result) { samples[run.Solver].add(run, result) }); err != nil {
		return nil, err
	}
	for solver, s := range samples {
		if s.contradiction != nil {
			return nil, s.contradiction
		}
		r := &record{settings: e.Solvers[solver].Key, seconds: s.meanSeconds(), objectives: map[string]objectives{}}
		for i, instance := range e.Instances {
			r.objectives[instance.Name()] = s.objectives[i]
		}
		b.solvers[e.Solvers[solver].Label] = r
	}
	if err := b.requireSuccesses(); err != nil {
		return nil, err
	}
	return b, nil
}

// requireSuccesses refuses a baseline that would pass a solver whatever it did.
func (b *Baseline) requireSuccesses() error {
	var idle []string
	for label, r := range b.solvers {
		if r.failures() == b.seeds*len(b.digests) {
			idle = append(idle, label)
		}
	}
	return mismatch("a baseline gates nothing for solvers that fail every run; mend or remove them, then record it with --update", idle)
}

func (r *record) failures() (count int) {
	for _, runs := range r.objectives {
		count += len(runs) - len(runs.costs(1))
	}
	return count
}

func digestInstances(e *experiments.Experiment) (map[string]string, error) {
	digests := map[string]string{}
	for _, named := range e.Instances {
		instance, err := named.Load()
		if err != nil {
			return nil, err
		}
		sum := sha256.Sum256(instance.Pack())
		digests[named.Name()] = fmt.Sprintf("%x", sum[:digestBytes])
	}
	return digests, nil
}

// KeepTimes takes from an older baseline the time of each solver whose settings
// and results are the same, so that the clock alone never changes the file.
func (b *Baseline) KeepTimes(older *Baseline) {
	same := func(a, b objectives) bool { return slices.CompareFunc(a, b, cmp.Compare) == 0 } // NaN equals NaN
	for label, r := range b.solvers {
		if old := older.solvers[label]; old != nil && old.settings == r.settings && maps.EqualFunc(old.objectives, r.objectives, same) {
			r.seconds = old.seconds
		}
	}
}

// Warnings says what weakens the baseline as a gate for the experiment that it matches.
func (b *Baseline) Warnings(e *experiments.Experiment) []string {
	var warnings []string
	for _, solver := range e.Solvers {
		if failures := b.solvers[solver.Label].failures(); failures > 0 {
			warnings = append(warnings, fmt.Sprintf("%s failed %d of its %d runs in the baseline, and the gate accepts those failures.",
				solver.Label, failures, b.seeds*len(b.digests)))
		}
		// An outside solver's time limit is often only a guard.
		if solver.BuiltIn != nil && solver.Limits.Time > 0 && solver.Limits.Evaluations == 0 {
			warnings = append(warnings, solver.Label+" runs under a time limit, so a slow or busy machine can fail it; an evaluation limit repeats exactly.")
		}
	}
	return warnings
}

// match says why an experiment cannot be compared with the baseline, if it cannot.
func (b *Baseline) match(e *experiments.Experiment) error {
	if b.problem != e.Problem.Name {
		return fmt.Errorf("the baseline is for the problem %s, not %s", input.Quote(b.problem), e.Problem.Name)
	}
	digests, err := digestInstances(e)
	if err != nil {
		return err
	}
	var changed []string
	for name, digest := range digests {
		if old, ok := b.digests[name]; ok && old != digest {
			changed = append(changed, name)
		}
	}
	labels := map[string]bool{}
	for _, solver := range e.Solvers {
		labels[solver.Label] = true
	}
	return errors.Join(
		mismatch("solvers missing from the experiment", absent(b.solvers, labels)),
		mismatch("solvers missing from the baseline", absent(labels, b.solvers)),
		mismatch("instances missing from the experiment", absent(b.digests, digests)),
		mismatch("instances missing from the baseline", absent(digests, b.digests)),
		mismatch("instances with other contents than in the baseline", changed),
	)
}

// absent lists the keys of these that those lacks.
func absent[A, B any](these map[string]A, those map[string]B) []string {
	var keys []string
	for key := range these {
		if _, ok := those[key]; !ok {
			keys = append(keys, key)
		}
	}
	return keys
}

func mismatch(what string, names []string) error {
	const shown = 3
	if len(names) == 0 {
		return nil
	}
	slices.Sort(names)
	text := strings.Trim(fmt.Sprintf("%q", names[:min(len(names), shown)]), "[]")
	if len(names) > shown {
		text += fmt.Sprintf(" and %d more", len(names)-shown)
	}
	return fmt.Errorf("%s: %s", what, text)
}
