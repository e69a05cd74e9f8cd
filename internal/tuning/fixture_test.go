package tuning

import (
	"encoding/binary"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"schedlab/internal/catalog"
	"schedlab/internal/input"
	"schedlab/internal/params"
	"schedlab/internal/problems"
	"schedlab/internal/results"
	"schedlab/internal/solvers"
)

// An instance of the test problem is its bound, and a solution its objective.
type (
	target struct {
		problems.Instance
		bound float64
	}
	answer float64
)

func (t target) Pack() []byte { return answer(t.bound).Pack() }
func (a answer) Pack() []byte {
	return binary.BigEndian.AppendUint64(nil, math.Float64bits(float64(a)))
}

func (target) Check(s problems.Solution) (problems.Score, error) {
	return problems.Score{Objective: float64(s.(answer))}, nil
}

// landscape is an algorithm's deviation from the bound, in percent.
type landscape func(solvers.Task) float64

// bowl is least, at 0, for x = 0.7, size = 30, mode = "b" and depth = 8.
func bowl(task solvers.Task) float64 {
	p := task.Params
	cost := 10*math.Pow(p.Real("x")-0.7, 2) + math.Pow(math.Log10(p.Real("size")/30), 2)
	if p["mode"] != "b" {
		return cost + 2
	}
	return cost + math.Abs(p.Real("depth")-8)/8
}

func noisy(f landscape, width float64) landscape {
	return func(task solvers.Task) float64 { return f(task) + width*task.Rand.Float64()*hashed(task.Params) }
}

// hashed is a number from 0 to 1 that varies wildly with the parameters, so that shared seeds do not cancel the noise.
func hashed(p params.Values) float64 {
	_, fraction := math.Modf(1e4 * math.Abs(math.Sin(p.Real("x")*977+p.Real("size"))))
	return fraction
}

var bowlSpecs = params.Specs{
	{Name: "depth", Kind: params.Integer, Max: 100, Default: "1", Tune: &params.Tuning{Min: 1, Max: 10, If: "mode", Is: []string{"b"}}},
	{Name: "x", Kind: params.Real, Min: -5, Max: 5, Default: "0.1", Tune: &params.Tuning{Max: 1}},
	{Name: "size", Kind: params.Integer, Min: 1, Max: 1e6, Default: "500", Tune: &params.Tuning{Min: 1, Max: 1000, Log: true}},
	{Name: "mode", Kind: params.Choice, Choices: []string{"a", "b", "c"}, Default: "a", Tune: &params.Tuning{}},
	{Name: "spare", Kind: params.Real, Max: 1, Default: "0"},
	{Name: solvers.FillBudget, Kind: params.Choice, Choices: []string{"false", "true"}, Default: "false"},
}

// catalogOf has the problems "low", which is minimised, and "high", each with the algorithm "bowl".
func catalogOf(f landscape) catalog.Catalog {
	var known catalog.Catalog
	for i, name := range []string{"low", "high"} {
		known.Problems = append(known.Problems, &problems.Problem{
			Name: name, Maximise: i == 1,
			Bound: func(in problems.Instance, _ problems.BoundKind) float64 { return in.(target).bound },
			Read: func(file input.File, _ problems.ReadOptions) (problems.Instance, error) {
				return target{bound: Number(string(file.Text))}, nil
			},
		})
		known.Generators = append(known.Generators, problems.Generator{
			Name: "targets", Problem: name, Axes: params.Specs{{Name: "n", Kind: params.Integer, Min: 1, Max: 1000}},
			Normalise: func(cell params.Values) (params.Values, error) { return cell, nil },
			Generate: func(cell params.Values, random *rand.Rand) problems.Instance {
				return target{bound: cell.Real("n") + random.Float64()}
			},
		})
		known.Algorithms = append(known.Algorithms, solvers.Algorithm{
			Name: "bowl", Problem: name, Params: bowlSpecs,
			Validate: func(p params.Values) error {
				if p["mode"] == "c" && p.Real("x") > 0.9 {
					return errors.New("mode c needs a smaller x")
				}
				return nil
			},
			Solve: func(task solvers.Task) (solvers.Result, error) {
				return solvers.Result{Solution: answer(task.Bound * (1 + float64(1-2*i)*f(task)/100))}, nil
			},
		})
	}
	return known
}

const bowlFile = "algorithm = 'bowl'\nevaluations = 10\ninstances = 10\ngrid = { n = [10, 100] }\n"

func parseText(f landscape, text string) (*Plan, error) {
	return parse(input.File{Name: "t.toml", Text: []byte(text)}, catalogOf(f), Overrides{})
}

func planOf(t *testing.T, f landscape, text string) *Plan {
	t.Helper()
	plan, err := parseText(f, text)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

// counter is an Observer that calls onMade, if it has one, at each new run.
type counter struct {
	made, kept, failed int
	onMade             func(made int)
}

func (c *counter) Made() {
	if c.made++; c.onMade != nil {
		c.onMade(c.made)
	}
}
func (c *counter) Kept(*results.Outcome) { c.kept++ }
func (c *counter) Failed(*Candidate)     { c.failed++ }
func (c *counter) RoundEnded(Round)      {}

func tune(t *testing.T, f landscape, text string) *Result {
	t.Helper()
	result, err := Tuner{Jobs: 1, Observer: &counter{}}.Tune(t.Context(), planOf(t, f, text))
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func (r *Result) overall() Comparison {
	return Compare(r.Test.Default.Deviations, r.Test.Tuned.Deviations)
}

func (r *Result) trueCost() float64 { return bowl(solvers.Task{Params: r.Winner.Solver.Params}) }
