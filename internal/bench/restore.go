package bench

import (
	"os"
	"path/filepath"

	"schedlab/internal/catalog"
	"schedlab/internal/experiments"
	"schedlab/internal/results"
)

// Restore rebuilds the trial of a stored run from the database alone.
func Restore(record results.Record, known catalog.Catalog) (Trial, error) {
	problem, err := known.Problem(record.Problem)
	if err != nil {
		return Trial{}, err
	}
	instance, err := problem.Unpack(record.Instance)
	if err != nil {
		return Trial{}, err
	}
	solver := experiments.Solver{Configuration: record.Configuration, Dir: filepath.Dir(record.Invocation.ExperimentPath)}
	// A database from another machine is replayed beside its solver.
	if _, err := os.Stat(solver.Dir); err != nil {
		solver.Dir = "."
	}
	if solver.Algorithm != "" {
		algorithm, err := known.Algorithm(problem.Name, solver.Algorithm)
		if err != nil {
			return Trial{}, err
		}
		solver.BuiltIn = &algorithm
	}
	trial := NewTrial(problem, instance, solver.Bound)
	trial.Seed = record.Seed
	trial.Solver, err = solver.With(record.Label, solver.Params)
	return trial, err
}
