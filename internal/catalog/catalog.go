// Package catalog finds problems, generators and algorithms by name.
package catalog

import (
	"schedlab/internal/input"
	"schedlab/internal/problems"
	"schedlab/internal/solvers"
)

// Catalog is what experiments and commands can name. The first problem is the
// default one, and so is a problem's first generator.
type Catalog struct {
	Problems   []*problems.Problem
	Generators []problems.Generator
	Algorithms []solvers.Algorithm
}

// Problem finds a problem by name. An empty name means the default.
func (c Catalog) Problem(name string) (*problems.Problem, error) {
	var names []string
	for _, problem := range c.Problems {
		if name == "" || problem.Name == name {
			return problem, nil
		}
		names = append(names, problem.Name)
	}
	return nil, input.Unknown("problem", name, names)
}

// Generator finds one of a problem's generators. An empty name means the default.
func (c Catalog) Generator(problem, name string) (problems.Generator, error) {
	var names []string
	for _, generator := range c.Generators {
		if generator.Problem != problem {
			continue
		}
		if name == "" || generator.Name == name {
			return generator, nil
		}
		names = append(names, generator.Name)
	}
	return problems.Generator{}, input.Unknown("generator", name, names)
}

// Algorithm finds one of a problem's algorithms.
func (c Catalog) Algorithm(problem, name string) (solvers.Algorithm, error) {
	var names []string
	for _, algorithm := range c.Algorithms {
		if algorithm.Problem != problem {
			continue
		}
		if algorithm.Name == name {
			return algorithm, nil
		}
		names = append(names, algorithm.Name)
	}
	return solvers.Algorithm{}, input.Unknown("algorithm", name, names)
}
