package labbi

import (
	"testing"

	"schedlab/internal/params"
	"schedlab/internal/problems/scheduling/schedtest"
	"schedlab/internal/seeds"
	"schedlab/internal/solvers"
)

// Stored runs are reused, so a change to any of these schedules changes the
// meaning of results that people already have.
func TestRandomStreamsArePinned(t *testing.T) {
	in := generate(t, 3, 60, 5)
	for _, c := range []struct {
		algorithm                   solvers.Algorithm
		params                      params.Values
		makespan, evaluations, hash int64
	}{
		{CJ, nil, 1541, 1, 956611050},
		{CJI, nil, 1496, 1, 1165245961},
		{ICJ, nil, 1511, 1, 1168019724},
		{ICJI, nil, 1497, 1, 1295890013},
		{ER, nil, 1476, 1, 1439787050},
		{Rule, nil, 1440, 8, 1349175867},
		{SA, nil, 1427, 47, 1115147099},
		{SA, params.Values{"start": "longest-prep", "scheme": "parallel", "walk": "false"}, 1425, 40, 223073268},
		{SA, params.Values{"neighbourhood": "mixed", "steps": "5", "result": "last"}, 1413, 203, 842392157},
		{GA, nil, 1363, 3687, 291307473},
		{GA, params.Values{"population": "6", "mutate": "each", "mutation": "0.9", "move": "insert", "tournament": "2", "ties": "children"}, 1393, 577, 144044942},
		{HGA, nil, 1363, 3727, 291307473},
		{GA, params.Values{"population": "6", "rewrite": "0.5"}, 1403, 344, 667324447},
		{HGA, params.Values{"ties": "children", "stream": "own", "later_scheme": "parallel"}, 1365, 3742, 1538369631},
		{HGA, params.Values{"list_rule": "icj", "apply": "always"}, 1410, 3727, 913069156},
	} {
		got := schedtest.Solve(t, c.algorithm, in, schedtest.Call{Params: c.params, Seed: 7})
		spent, hash := got.Budget.Evaluations(), seeds.ForSolver(string(got.Schedule.Pack()))
		if got.Makespan != c.makespan || spent != c.evaluations || hash != c.hash {
			t.Errorf("%s %v: got %d, %d, %d; want %d, %d, %d", c.algorithm.Name, c.params, got.Makespan, spent, hash, c.makespan, c.evaluations, c.hash)
		}
	}
}
