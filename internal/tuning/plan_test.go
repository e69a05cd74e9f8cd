package tuning

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"schedlab/internal/builtin"
	"schedlab/internal/experiments"
	"schedlab/internal/input"
	"schedlab/internal/params"
	"schedlab/internal/seeds"
)

const commandFile = "command = ['solve', '{params}']\ntime_limit = 1\ngrid = { n = [10] }\n[space]\n"

var refused = map[string]string{
	"algorithm = 'bowl'\ngrid = { n = [1] }":                                        "same effort limit",
	"command = ['solve', '{params}']\nevaluations = 5":                              "same effort limit",
	"[[solver]]\nalgorithm = 'bowl'":                                                "this is an experiment",
	bowlFile + "budget = 29":                                                        "t.toml:5: budget: 29 runs are too few for one race of 5 candidates on 6 instances; the minimum is 30",
	bowlFile + "method = 'grid'\nbudget = 100":                                      "of 16 settings, with 10 runs each; the minimum is 170",
	bowlFile + "method = 'rase'":                                                    `did you mean "race"`,
	bowlFile + "params = { x = [1, 2] }":                                            "go in [space]",
	bowlFile + "params = { x = 1, mode = 'c' }":                                     "mode c needs a smaller x",
	bowlFile + "params = { x = 1, size = 1, mode = 'a' }":                           "nothing to tune",
	bowlFile + "params = { x = 1 }\nspace = { x = {} }":                             "[params] fixes",
	bowlFile + "test = { instance = 3 }":                                            `did you mean "instances"`,
	bowlFile + "[space]\nsise = {}":                                                 `t.toml:6: space.sise: unknown parameter "sise"; did you mean "size"`,
	bowlFile + "[space]\nx = [0, 1]":                                                "{ min = 0, max = 1 }",
	bowlFile + "[space]\nx = 0.5":                                                   "goes in [params]",
	bowlFile + "[space]\nx = { min = 1, max = 1 }":                                  "must be below max",
	bowlFile + "[space]\nx = { max = 6 }":                                           "outside the range",
	bowlFile + "[space]\nx = { max = nan }":                                         "not a number",
	bowlFile + "[space]\nx = { log = true }":                                        "needs min above 0",
	bowlFile + "[space]\nx = { type = 'integer' }":                                  "declares this parameter as real",
	bowlFile + "[space]\nsize = { min = 1.5 }":                                      "not a whole number",
	bowlFile + "[space]\nspare = { min = 0 }":                                       "no range is declared",
	bowlFile + "[space]\nmode = ['a', 'A']":                                         "listed twice",
	bowlFile + "[space]\nmode = ['a', 'd']":                                         `unknown value "d"`,
	bowlFile + "[space]\nmode = ['a']":                                              "needs 2 to",
	bowlFile + "[space]\nmode = { max = 2 }":                                        "only to a range",
	bowlFile + "[space]\ndepth = {}":                                                "no effect unless mode is b",
	bowlFile + "[space]\ndepth = {}\nmode = ['a', 'c']":                             "no effect unless mode is b",
	bowlFile + "[space]\nx = { if = 'mode' }":                                       "both keys",
	bowlFile + "[space]\nx = { if = 'mode', is = 'a' }":                             "unknown tuned parameter",
	bowlFile + "[space]\nmode = {}\nx = { if = 'mode', is = 'z' }":                  "unknown value of mode",
	bowlFile + "[space]\nsize = {}\nx = { if = 'size', is = 2 }":                    "size is a range",
	bowlFile + "[space]\nmode = { if = 'mode', is = 'a' }":                          "circle",
	commandFile + "a = { min = 1, max = 2, default = 1 }":                           `type = "integer" or "real"`,
	commandFile + "a = { type = 'real', min = 1, max = 2 }":                         "default is missing",
	commandFile + "a = { type = 'float' }":                                          "unknown type",
	commandFile + "'a b' = ['x', 'y']":                                              "a parameter's name",
	commandFile + "seed = ['x', 'y']":                                               "taken by the placeholder",
	strings.Replace(commandFile, "{params}", "{a}", 1) + "a = [1,2,3]\nb = [1,2,3]": "space.b: it never reaches the command",
}

func TestBadFilesAreRefused(t *testing.T) {
	for text, want := range refused {
		if _, err := parseText(bowl, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngives %v, want %q", text, err, want)
		}
	}
}

func TestTheDeclaredSpaceFollowsWhatIsFixed(t *testing.T) {
	for fixed, want := range map[string]string{
		"":                    "x size mode depth?mode; fill_budget=true",
		"mode = 'b'":          "depth x size; fill_budget=true,mode=b",
		"mode = 'c'":          "x size; fill_budget=true,mode=c",
		"fill_budget = false": "x size mode depth?mode; fill_budget=false",
	} {
		plan := planOf(t, bowl, bowlFile+"[params]\n"+fixed)
		var names []string
		for _, p := range plan.Space {
			names = append(names, strings.TrimSuffix(p.Name+"?"+p.If, "?"))
		}
		if got := strings.Join(names, " ") + "; " + plan.Fixed.String(); got != want {
			t.Errorf("%q: %s, want %s", fixed, got, want)
		}
	}
}

func TestAnInactiveParameterReachesACommandOnlyByName(t *testing.T) {
	const space = "a = ['x', 'y']\nb = { values = [3, 4], if = 'a', is = 'y' }"
	for arguments, want := range map[string]string{"{params}": "[solve --a=x]", "{a}', '{b}": "[solve x 3]"} {
		plan := planOf(t, bowl, strings.Replace(commandFile, "{params}", arguments, 1)+space)
		if got := fmt.Sprint(plan.Default.Arguments("", 0)); got != want {
			t.Errorf("%s, want %s", got, want)
		}
	}
}

func TestDrawsCoverEachScaleEvenly(t *testing.T) {
	const draws = 6000
	for _, c := range []struct {
		p     Parameter
		below float64
		share float64
	}{
		{Parameter{Kind: params.Integer, Tuning: params.Tuning{Min: 1, Max: 3}}, 2, 1.0 / 3},
		{Parameter{Kind: params.Integer, Tuning: params.Tuning{Min: -2, Max: 1}}, 1, 0.75},
		{Parameter{Kind: params.Real, Tuning: params.Tuning{Min: 1e-9, Max: 1e3, Log: true}}, 1e-6, 0.25},
		{Parameter{Kind: params.Real, Tuning: params.Tuning{Min: 1000, Max: 1000.01}}, 1000.002, 0.2},
	} {
		below := 0.0
		for i := range draws + 1 {
			value := c.p.At(float64(i) / draws)
			if !c.p.Holds(value) || c.p.At(c.p.Position(value)) != value {
				t.Fatalf("%+v gives %s", c.p, value)
			}
			if Number(value) < c.below {
				below++
			}
		}
		if math.Abs(below/draws-c.share) > 0.002 {
			t.Errorf("%+v: %.3f of the draws are below %v, want %.3f", c.p, below/draws, c.below, c.share)
		}
	}
}

func TestGridsAreCountedRight(t *testing.T) {
	space := planOf(t, bowl, commandFile+`a = ['x', 'y', 'z']
		b = { values = ['p', 'q'], if = 'a', is = ['x', 'y'] }
		c = { type = 'integer', min = 1, max = 3, default = 1, if = 'b', is = 'q' }
		d = { type = 'real', min = 0, max = 1, default = 0 }`).Space
	for levels, want := range map[int]int{2: 14, 5: 45} {
		distinct := map[string]bool{}
		for _, setting := range space.grid(levels) {
			distinct[setting.String()] = true
		}
		if len(distinct) != want || space.gridSize(levels) != float64(want) {
			t.Errorf("%d levels: %d listed and %v counted, want %d", levels, len(distinct), space.gridSize(levels), want)
		}
	}
}

// inFolder writes files into a new working directory.
func inFolder(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func TestTestInstancesAreUnseen(t *testing.T) {
	inFolder(t, map[string]string{"a1": "1", "a2": "2", "a3": "3", "a4": "4", "a5": "5", "a6": "6", "a7": "1", "b1": "7", "c1": "2"})
	const files = "algorithm = 'bowl'\nevaluations = 1\nfiles = ['a*']\n"
	for text, want := range map[string][2]int{
		bowlFile:                              {20, 20},
		bowlFile + "test = { instances = 3 }": {20, 6},
		bowlFile + "test = { grid = { n = [5, 10, 20] } }": {20, 30},
		files:                               {4, 2},
		files + "test = { files = ['b*'] }": {7, 1},
	} {
		plan := planOf(t, bowl, text)
		if got := [2]int{len(plan.Training.Instances), len(plan.Test.Instances)}; got != want {
			t.Errorf("%s\nhas %v instances, want %v", text, got, want)
		}
		owners := map[string]*experiments.Experiment{}
		for _, e := range []*experiments.Experiment{plan.Training, plan.Test} {
			for _, named := range e.Instances {
				instance, _ := named.Load()
				if e == plan.Test && owners[string(instance.Pack())] == plan.Training {
					t.Errorf("%s\ntests on the training instance %s", text, named.Name())
				}
				owners[string(instance.Pack())] = e
			}
		}
	}
	for text, want := range map[string]string{
		files + "test = { files = ['c1'] }":   "c1 is the training instance a2",
		strings.Replace(files, "a*", "b*", 1): "one instance cannot serve",
	} {
		if _, err := parseText(bowl, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngives %v, want %q", text, err, want)
		}
	}
}

func TestShortRacesSeeEveryCell(t *testing.T) {
	e := planOf(t, bowl, strings.Replace(bowlFile, "10, 100", "1, 2, 3, 4", 1)).Training
	seen := make([]int, len(e.Cells))
	for turn, i := range shuffleAcrossCells(e, seeds.Stream(1)) {
		if seen[e.Instances[i].Cell]++; seen[e.Instances[i].Cell] != turn/4+1 {
			t.Fatalf("after %d trials, the cells have had %v", turn+1, seen)
		}
	}
}

func TestTheBlockIsTheWinnerWhenPasted(t *testing.T) {
	inFolder(t, nil)
	for _, text := range []string{
		bowlFile + "[space]\nx = { min = 1e-9, max = 1e-7, log = true }\nmode = {}",
		`command = ['my "solver"', 'C:\x', '{params}']` + "\ntime_limit = 1.5\nmemory_limit = '1GB'\ngrid = { n = [10] }\n" +
			"[params]\n'odd key' = \"a\\nb\\u007f\"\n[space]\na = ['1.0', '007', 'true', 'é\"', '', '1e+06', '1234567.5']\nb = { type = 'real', min = 1e6, max = 1e15, default = 0 }",
	} {
		s := &search{Result: &Result{Plan: planOf(t, bowl, text)}, random: seeds.Stream(1), drawn: map[string]bool{}}
		s.drawUniformly(30)
		for _, c := range s.Candidates {
			block := s.Plan.SolverBlock(c)
			if err := os.WriteFile("e.toml", []byte("grid = { n = [1] }\n"+block), 0o666); err != nil {
				t.Fatal(err)
			}
			if e, err := experiments.Load("e.toml", catalogOf(bowl), experiments.Options{}); err != nil || e.Solvers[0].Key != c.Solver.Key {
				t.Fatalf("%s\nis not %s: %v", block, c.Solver.Key, err)
			}
		}
	}
}

// Any algorithm's declared ranges must make a space.
func TestDeclaredRangesAreValid(t *testing.T) {
	known := builtin.Catalog()
	for _, algorithm := range known.Algorithms {
		if !slices.ContainsFunc(algorithm.Params, func(spec params.Spec) bool { return spec.Tune != nil }) {
			continue
		}
		root, _ := input.ParseTOML(input.File{Name: algorithm.Name})
		if space := readSpace(root, &algorithm, nil); root.Err() != nil || len(space) == 0 {
			t.Error(root.Err())
		}
	}
}

func FuzzParse(f *testing.F) {
	for text := range refused {
		f.Add(text)
	}
	f.Add(bowlFile + "test = { instances = 2, ablation = true }\n[space]\nx = { min = 0.5, log = true }\nmode = {}\ndepth = [1, 2, 3]")
	f.Add(commandFile + "a = ['x', 'y']\nb = { type = 'real', min = 1e-3, max = 9, log = true, default = 1, if = 'a', is = 'y' }")
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(text, "files") || strings.Contains(text, "depends") || strings.Contains(text, `\`) {
			t.Skip("it would search the disk")
		}
		plan, err := parseText(bowl, text)
		if err != nil {
			return
		}
		m, random := uniformModel(plan.Space), seeds.Stream(1)
		setting := m.narrowed(plan.Space, plan.Space.Defaults(), 0.5, 0.5).sample(plan.Space, plan.Space.Defaults(), random)
		for _, p := range plan.Space {
			if value, active := setting[p.Name]; active && !p.Holds(value) {
				t.Errorf("%s = %s is outside the space", p.Name, value)
			}
		}
		if _, err := plan.configure("c", setting); err != nil && !errors.As(err, new(experiments.CombinationError)) {
			t.Error(err)
		}
	})
}
