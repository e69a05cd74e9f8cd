// Package builtin lists the problems, generators and algorithms that schedlab
// ships. It is the one place where the harness meets them.
package builtin

import (
	"schedlab/internal/catalog"
	"schedlab/internal/generators"
	"schedlab/internal/problems"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/bounds"
	"schedlab/internal/problems/trees"
	"schedlab/internal/solvers"
	"schedlab/internal/solvers/agreements"
	"schedlab/internal/solvers/auto"
	"schedlab/internal/solvers/colouring"
	"schedlab/internal/solvers/exact"
	"schedlab/internal/solvers/labbi"
	"schedlab/internal/solvers/packing"
	"schedlab/internal/solvers/spanning"
)

// Catalog returns a fresh list, which the caller may extend.
func Catalog() catalog.Catalog {
	return catalog.Catalog{
		Problems: []*problems.Problem{
			{
				Name: scheduling.Name, Objective: "makespan", DefaultSolver: "auto",
				Read: scheduling.Read, Unpack: scheduling.Unpack, Bound: bounds.Of,
			},
			{
				Name: trees.Name, Objective: "hypervolume", Maximise: true, DefaultSolver: spanning.Ranking.Name,
				Read: trees.Read, Unpack: trees.Unpack, Bound: trees.Bound,
			},
		},
		Generators: []problems.Generator{
			generators.Preparation,
			generators.Agreements,
			generators.Trees,
		},
		Algorithms: []solvers.Algorithm{
			auto.Algorithm, exact.Algorithm, packing.Algorithm, colouring.Algorithm,
			labbi.CJ, labbi.CJI, labbi.ICJ, labbi.ICJI, labbi.ER, labbi.Rule, labbi.SA, labbi.GA, labbi.HGA,
			agreements.Split, agreements.Parity, agreements.TwoReleases, agreements.Approximate,
			spanning.Ranking, spanning.Cycles,
		},
	}
}
