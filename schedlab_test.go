package schedlab_test

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"schedlab"
)

func TestAnotherModuleAddsASolver(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a program")
	}
	binary, database := filepath.Join(t.TempDir(), "mysolver.exe"), filepath.Join(t.TempDir(), "e.db")
	var output []byte
	for _, words := range [][]string{
		{"go", "build", "-o", binary, "."},
		{binary, "run", "descent.toml", "--db", database},
		{binary, "report", "descent.toml", "--db", database, "--format", "csv"},
	} {
		cmd := exec.Command(words[0], words[1:]...)
		cmd.Dir = "examples/go"
		var err error
		if output, err = cmd.CombinedOutput(); err != nil {
			t.Fatalf("%v: %v\n%s", words, err, output)
		}
	}
	if !strings.Contains(string(output), "5,20,3,1-10,descent steps=1000,10,0,") {
		t.Errorf("the report lacks ten checked runs of the new solver:\n%s", output)
	}
}

func TestAddedSolvers(t *testing.T) {
	instance := filepath.Join(t.TempDir(), "jobs.csv")
	if err := os.WriteFile(instance, []byte("prep,exec,resources\n2,3,crane\n2,1,crane\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	delayed := func(task *schedlab.Task) ([]schedlab.Slot, error) {
		return []schedlab.Slot{{}, {Machine: 1, Start: int64(task.Int("delay"))}}, nil
	}
	cheating := func(task *schedlab.Task) ([]schedlab.Slot, error) {
		task.Jobs[0].Prep = 0
		return []schedlab.Slot{{}, {Machine: 1}}, nil
	}
	delay := func(fallback int) []schedlab.Param {
		return []schedlab.Param{schedlab.IntParam("delay", "", 0, math.MaxInt, fallback)}
	}
	for _, c := range []struct {
		solver schedlab.Solver
		status int
		output string
	}{
		{schedlab.Solver{Name: "mine", Params: delay(4), Solve: delayed}, 0, "makespan 7"},
		{schedlab.Solver{Name: "mine", Solve: cheating}, 1, "infeasible"},
		{schedlab.Solver{Name: "mine", Solve: delayed}, 1, `panic: the parameter "delay" is not declared`},
		{schedlab.Solver{Name: "mine", Params: delay(-1), Solve: delayed}, 2, "-1 is negative"},
		{schedlab.Solver{Name: "ga", Solve: delayed}, 2, "the name is taken"},
	} {
		var output strings.Builder
		status := schedlab.Run(t.Context(), []string{"solve", instance, "--machines", "2", "--solver", c.solver.Name}, &output, &output, c.solver)
		if status != c.status || !strings.Contains(output.String(), c.output) {
			t.Errorf("want %d and %q, got %d:\n%s", c.status, c.output, status, &output)
		}
	}
}

func TestImportsFollowTheData(t *testing.T) {
	particular := []string{"problems/", "solvers/", "generators", "builtin", "studies", "cli"}
	for layer, forbidden := range map[string][]string{
		"experiments":         append([]string{"bench", "results", "report"}, particular...),
		"results":             append([]string{"bench", "report"}, particular...),
		"bench":               append([]string{"report"}, particular...),
		"report/...":          append([]string{"bench"}, particular...),
		"tuning/...":          particular,
		"problems/scheduling": {"solvers"}, // the checkers share no code with any solver
		"problems/trees":      {"solvers"},
	} {
		imports, err := exec.Command("go", "list", "-deps", "./internal/"+layer).Output()
		if err != nil {
			t.Fatalf("%s: %v", layer, err)
		}
		for _, name := range forbidden {
			if strings.Contains(string(imports), "schedlab/internal/"+name) {
				t.Errorf("%s depends on %s", layer, name)
			}
		}
	}
}
