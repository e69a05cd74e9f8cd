package scheduling_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"schedlab/internal/input"
	"schedlab/internal/problems"
	"schedlab/internal/problems/scheduling"
)

func readNamed(name, text string) (*scheduling.Instance, error) {
	f, err := input.Decode(name, []byte(text))
	if err != nil {
		return nil, err
	}
	instance, err := scheduling.Read(f, problems.ReadOptions{})
	in, _ := instance.(*scheduling.Instance)
	return in, err
}

func TestReadPublicFormats(t *testing.T) {
	times := &scheduling.Instance{Machines: 2, Jobs: []scheduling.Job{{Exec: 5}, {Exec: 0}, {Exec: 7}}}
	path := &scheduling.Instance{
		Machines: 3, Jobs: []scheduling.Job{{Name: "1", Prep: 1}, {Name: "2", Prep: 1}, {Name: "3", Prep: 1}},
		Conflicts: scheduling.NewGraph(3),
	}
	path.Conflicts.Join(0, 1)
	path.Conflicts.Join(1, 2)
	exams := func(names ...string) *scheduling.Instance {
		return &scheduling.Instance{Machines: 3, Resources: []string{"student 1", "student 2"}, Jobs: []scheduling.Job{
			{Name: names[0], Prep: 1, Resources: []int32{1}},
			{Name: names[1], Prep: 1, Resources: []int32{0, 1}},
			{Name: names[2], Prep: 1, Resources: []int32{0}},
		}}
	}
	for _, c := range []struct {
		name, text string
		want       *scheduling.Instance
	}{
		{"plain", "p p_cmax 3 2\n5 0 7 0\n", times},
		{"unclosed", "c times\nP P_CMAX 3 2\n5\t0\nc more\n\n7", times},
		{"plain", "c a path\np edge 3 2\ne 1 2\ne 2 3\n", path},
		{"repeats and loops", "p col 3 2\r\ne 1 2\r\ne 2 1\r\ne 3 3\r\nc\r\ne 3 2\r\n", path},
		{"both directions counted", "p edge 3 4\ne 1 2\ne 2 3\n", path},
		{"padded", "0010 0002 \r\n\r\n0001 0002 0002 \r\n", exams("0001", "0002", "0010")},
		{"unpadded.STU", "10 2\n1 2\n", exams("1", "2", "10")},
	} {
		got, err := readNamed(c.name, c.text)
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
		} else if diff := cmp.Diff(c.want, got, cmp.AllowUnexported(scheduling.Graph{})); diff != "" {
			t.Errorf("%q:\n%s", c.text, diff)
		}
	}
}

func TestPublicFormatErrors(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"f", "p p_cmax 3\n", `f:1: expected "p p_cmax JOBS MACHINES"`},
		{"f", "p p_cmax 2000000 2\n", "f:1: the number of jobs: 2000000 is too large"},
		{"f", "p p_cmax 2 0\n1 2 0", "f:1: the number of machines: 0 is too small"},
		{"f", "p p_cmax 3 2\n5 7 0\n", "f:1: 3 jobs are announced, but 2 times follow"},
		{"f", "p p_cmax 1 2\n5\n7 0\n", "f:3: more times than the 1 that line 1 announces"},
		{"f", "p p_cmax 2 2\n5 -7 0\n", "f:2: time 2 of 2: -7 is negative"},
		{"f", "p cnf 3 1\n1 2 0\n", `f:1: expected "p edge VERTICES EDGES"`},
		{"f", "c no header\ne 1 2\n", `f:2: expected "p edge VERTICES EDGES"`},
		{"f", "p edge 20001 0\n", "f:1: the number of vertices: 20001 is too large"},
		{"f", "p edge 3 x\n", `f:1: the number of edges: "x" is not a number`},
		{"f", "p edge 3 1\ne 1 4\n", "f:2: vertex: 4 is too large; the limit is 3"},
		{"f", "p edge 3 1\ne 0 1\n", "f:2: vertex: 0 is too small"},
		{"f", "p edge 3 1\nn 1 5\n", "f:2: expected an edge"},
		{"f", "p edge 3 3\ne 1 2\n", "f:1: 3 edges are announced, but 1 follow"},
		{"f.stu", "0001\n0002 maths\n", `f.stu:2: exam number: "maths" is not a number`},
		{"f.crs", "0001 19\n", "give the .stu file"},
		{"f", "3\n0 1 5 7\n", "not an instance"},
		{"f", "1200\n3400\n", "not an instance"},
	} {
		if _, err := readNamed(c.name, c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %s", c.text, err, c.want)
		}
	}
}

func FuzzReadPCmax(f *testing.F) {
	fuzzFormat(f, "f", "p p_cmax 3 2\n5 0 7 0\n", "c\np p_cmax 1 1\n1e3")
}

func FuzzReadDIMACS(f *testing.F) {
	fuzzFormat(f, "f", "c\np edge 3 2\ne 1 2\ne 3 3\n", "p col 70 1\ne 70 1")
}

func FuzzReadToronto(f *testing.F) { fuzzFormat(f, "f.stu", "0010 0002 \r\n0002\r\n", "7 7 07") }

// fuzzFormat requires an error that names the file, or a well-formed instance.
func fuzzFormat(f *testing.F, name string, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		in, err := readNamed(name, text)
		if err != nil {
			if !strings.HasPrefix(err.Error(), name+":") {
				t.Fatalf("the error does not name the file: %v", err)
			}
			return
		}
		schedule := make(scheduling.Schedule, len(in.Jobs))
		var now int64
		for j, job := range in.Jobs {
			if !slices.IsSorted(job.Resources) || min(job.Prep, job.Exec) < 0 {
				t.Fatalf("job %d is %+v", j, job)
			}
			schedule[j].Start = max(now, job.Release)
			now = schedule[j].Start + job.Length()
		}
		if _, err := in.Check(schedule); err != nil {
			t.Fatalf("running the jobs one by one is infeasible: %v", err)
		}
	})
}
