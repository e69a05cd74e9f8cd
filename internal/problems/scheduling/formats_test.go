package scheduling_test

import (
	"bytes"
	"math/rand/v2"
	"strings"
	"testing"

	"schedlab/internal/input"
	"schedlab/internal/problems"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/schedtest"
)

func parseInstance(text string) (*scheduling.Instance, error) {
	instance, err := scheduling.Read(input.File{Name: "f", Text: []byte(text)}, problems.ReadOptions{Machines: 2})
	in, _ := instance.(*scheduling.Instance)
	return in, err
}

// assertSameProblem ignores how resources are numbered.
func assertSameProblem(t *testing.T, got, want *scheduling.Instance) {
	t.Helper()
	if len(got.Jobs) != len(want.Jobs) {
		t.Fatalf("%d jobs, want %d", len(got.Jobs), len(want.Jobs))
	}
	for a, job := range want.Jobs {
		if other := got.Jobs[a]; other.Name != job.Name || other.Prep != job.Prep || other.Exec != job.Exec ||
			other.Release != job.Release || len(other.Resources) != len(job.Resources) {
			t.Fatalf("job %d is %+v, want %+v", a, other, job)
		}
		for b := range min(a, 100) {
			if got.Conflict(a, b) != want.Conflict(a, b) {
				t.Fatalf("jobs %d and %d: conflict is %v", a, b, got.Conflict(a, b))
			}
		}
	}
}

func assertSurvivesStorage(t *testing.T, in *scheduling.Instance) {
	t.Helper()
	unpacked, err := scheduling.Unpack(in.Pack())
	if err != nil || !bytes.Equal(unpacked.Pack(), in.Pack()) {
		t.Fatalf("unpacking %+v: %v", in, err)
	}
	assertSameProblem(t, unpacked.(*scheduling.Instance), in)
	var text strings.Builder
	if err := in.WriteJSON(&text); err != nil {
		t.Fatal(err)
	}
	reread, err := parseInstance(text.String())
	if err != nil {
		t.Fatalf("%v\n%s", err, &text)
	}
	assertSameProblem(t, reread, in)
}

func TestInstancesSurviveJSONAndPacking(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		in := schedtest.Random(random, 12)
		in.Jobs[0].Name = `"</b> \ é`
		assertSurvivesStorage(t, in)
	}
}

const cleanJobList = "name,prep,exec,resources,release\na,3,2,crane;oven,0\nb,1,4,crane,5\nc,2,0,,0\nd,2,7,oven,0\n"

func TestJobListsAsPeopleSaveThem(t *testing.T) {
	want, err := parseInstance(`{"jobs": [{"name": "a", "prep": 3, "exec": 2, "resources": ["crane", "oven"]},
		{"name": "b", "prep": 1, "exec": 4, "release": 5, "resources": ["crane"]}, {"name": "c", "prep": 2, "exec": 0},
		{"name": "d", "prep": 2, "exec": 7, "resources": ["oven"]}]}`)
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"clean":                 cleanJobList,
		"title and blank rows":  "[Week 12] jobs,,,,\n,,,,\n\n" + strings.ReplaceAll(cleanJobList, "0\n", "0\n,,,,\n"),
		"semicolons":            "sep=;\nNAME;Prep;Exec;Resources;Release\na;3,0;2;crane, oven;\nb;1;4;Crane;5\nc;2;0;-;\nd;2;7;oven;",
		"tabs, order and units": "Release\tExec (min)\tnote\tJob\tPrep time\tResource\n\t2\t\ta\t3\tcrane|oven\n5\t4\tlate\tb\t1\tcrane\n\t0\t\tc\t2\n\t7\t\td\t2\toven\n",
		"spaces":                "name, prep, exec, resources, release\na, 3, 2, crane oven, 0\nb, 1, 4, \"crane\", 5\nc, 2, 0\nd, 2, 7, oven,,,\n",
	} {
		t.Run(name, func(t *testing.T) {
			got, err := parseInstance(text)
			if err != nil {
				t.Fatal(err)
			}
			assertSameProblem(t, got, want)
		})
	}
}

var badInstances = map[string]string{
	"name,prep,exec\na,1,2\n\nb,2.5,1":                          "f:4: row 4: prep: 2.5 is not a whole number",
	"name,prep,exec\na,1,-2":                                    "row 2: exec: -2 is negative",
	"name,prep,exec\na,,2":                                      "row 2: prep: the value is missing",
	"name;prep;exec\na;1.000;2":                                 "thousands separator",
	"name,prep,exec\na,1,2000000000":                            "the limit is 1000000000",
	"name,prep,exec,resources\na,1,2,crane,oven":                "5 fields under a header of 4",
	"name,prep,exec,resources\na,1,2,big crane\nb,1,1,crane":    "one resource or several",
	"name,prep,exec,resorces\na,1,2,crane":                      `did you mean "resources"`,
	"name,prep,setup,exec\na,1,2,3":                             `two columns are named "prep"`,
	"prep (min),exec (h)\n5,1":                                  "use one unit",
	"prep,exec,resources\n1,1,x/y\n1,1,y":                       "one resource or several",
	"name,prep\na,1":                                            "the column exec is missing",
	"name,prep,exec\na,1,2\nb,1,3\nTotal,2,5":                   "row of totals",
	"name,prep,exec\n\"a,1,2\nb,1,2":                            "row 2",
	"name,prep,exec\n":                                          "there are no jobs",
	"{\"jobs\": [\n{\"prep\": 1, \"exec\": 1.5}]}":              "f:2: jobs[0].exec: 1.5 is not a whole number",
	`{"jobs": [{"prep": 1, "exce": 1}]}`:                        `did you mean "exec"`,
	`{"jobs": [{"prep": 1}]}`:                                   `"exec" is missing`,
	`{"machines": 0, "jobs": []}`:                               "machines: 0 is too small",
	`{"jobs": [{"prep": 1, "exec": 1}], "conflicts": [[0, 1]]}`: "there is no job 1",
	`{"jobs": [], "conflicts": [], "agreements": []}`:           "not both",
	`{"jobs": [{"prep": 1, "prep": 2, "exec": 1}]}`:             "duplicate",
	`{"jobs": [{"prep": 1, "exec": 1}]} {}`:                     "text follows",
	`{"jobs": [{"prep": 1, "exec": 1}`:                          "ends too early",
	"hello":                                                     "not an instance",
}

func TestBadInstancesNameTheirPlaceAndCause(t *testing.T) {
	for text, cause := range badInstances {
		if _, err := parseInstance(text); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: got %v, want %q", text, err, cause)
		}
	}
}

func FuzzInstance(f *testing.F) {
	f.Add(cleanJobList)
	f.Add(`{"jobs": [{"prep": 1, "exec": 1, "resources": ["a"]}, {"prep": 0, "exec": 1}], "agreements": [[0, 1]]}`)
	for text := range badInstances {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if in, err := parseInstance(strings.ToValidUTF8(text, "")); err == nil && len(in.Jobs) < 1000 {
			assertSurvivesStorage(t, in)
		}
	})
}

func FuzzSolution(f *testing.F) {
	in, err := parseInstance(cleanJobList)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(`{"makespan": 17, "jobs": [{"machine": 0, "start": 0}, {"machine": 0, "start": 5}, {"machine": 1, "start": 0}, {"machine": 1, "start": 8}]}`)
	f.Fuzz(func(t *testing.T, text string) {
		answer, err := in.ReadSolution(input.File{Name: "f", Text: []byte(text)})
		if err != nil {
			return
		}
		if _, err := in.Check(answer.Solution); err == nil && !feasibleByPairs(in, answer.Solution.(scheduling.Schedule)) {
			t.Errorf("accepted %v", answer.Solution)
		}
	})
}

func FuzzUnpack(f *testing.F) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 8 {
		f.Add(schedtest.Random(random, 4).Pack())
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if in, err := scheduling.Unpack(data); err == nil {
			if _, err := scheduling.Unpack(in.Pack()); err != nil {
				t.Error(err)
			}
		}
	})
}
