// Package problems is all that the harness knows of what is being solved. Each
// problem lives in a folder below it.
package problems

import (
	"io"
	"math"

	"schedlab/internal/input"
)

// Problem describes one kind of optimisation problem.
type Problem struct {
	Name          string
	Objective     string // what the objective is called, such as "makespan"
	Maximise      bool
	DefaultSolver string

	// Read parses an instance, recognising its format by content.
	Read func(input.File, ReadOptions) (Instance, error)
	// Unpack reverses Instance.Pack.
	Unpack func([]byte) (Instance, error)
	// Bound returns an objective that no solution beats. It is deterministic and quick.
	Bound func(Instance, BoundKind) float64
}

// Better reports whether objective a is strictly better than b.
func (p *Problem) Better(a, b float64) bool {
	if p.Maximise {
		return a > b
	}
	return a < b
}

// Tighter returns the stronger of two bounds.
func (p *Problem) Tighter(a, b float64) float64 {
	if p.Better(a, b) {
		return b
	}
	return a
}

// Shortfall is how much worse objective a is than b, in percent of base. Against
// a base of zero, any difference counts as 100%.
func (p *Problem) Shortfall(a, b, base float64) float64 {
	if a == b {
		return 0
	}
	if p.Maximise {
		a, b = b, a
	}
	if base == 0 {
		return math.Copysign(100, a-b)
	}
	return 100 * (a - b) / math.Abs(base)
}

// ReadOptions supplies what some file formats leave out.
type ReadOptions struct {
	Machines int // 0 keeps the file's number
}

// BoundKind chooses the bound that deviations are measured from.
type BoundKind string

// PaperBound is the bound of the problem's published tables. BestBound is the
// strongest one known, which built-in solvers may tighten further.
const (
	PaperBound BoundKind = "paper"
	BestBound  BoundKind = "best"
)

// ParseBoundKind reads the name of a bound.
func ParseBoundKind(name string) (BoundKind, error) {
	if kind := BoundKind(name); kind == BestBound || kind == PaperBound {
		return kind, nil
	}
	return "", input.Unknown("bound", name, []string{string(BestBound), string(PaperBound)})
}

// Instance is one case of a problem. It is immutable, so solvers can share it.
type Instance interface {
	// Pack returns the stored form. Equal instances pack to equal bytes.
	Pack() []byte
	// WriteJSON writes the form that Problem.Read and outside solvers read.
	WriteJSON(io.Writer) error
	// Check scores a solution, or says why it is infeasible.
	Check(Solution) (Score, error)

	ReadSolution(input.File) (Answer, error)
	UnpackSolution([]byte) (Solution, error)
	// WriteSolutionJSON writes the form that ReadSolution reads.
	WriteSolutionJSON(io.Writer, Checked) error
	// WriteSolutionText writes a solution for people.
	WriteSolutionText(io.Writer, Checked) error
	// Draw lays out a checked solution.
	Draw(Solution) Drawing
}

// Solution is a solver's answer, which may be infeasible.
type Solution interface {
	// Pack returns the stored form.
	Pack() []byte
}

// Answer is a solution read from a file, with the objective it claims, if any.
type Answer struct {
	Solution Solution
	Claimed  *float64
}

// Score is what the checker measures of a feasible solution.
type Score struct {
	Objective float64
	Metrics   map[string]float64 // further figures for tables, such as front_size; may be nil
}

// Checked is a feasible solution with its score and the best bound known.
type Checked struct {
	Solution Solution
	Score
	Bound float64
}
