package irace

import (
	"strings"
	"testing"

	"schedlab/internal/params"
	"schedlab/internal/tuning"
)

func TestParametersKeepScalesAndConditions(t *testing.T) {
	space := tuning.Space{
		{Name: "tabu-list", Kind: params.Choice, Choices: []string{"on", "off"}, Default: "off"},
		{Name: "size", Kind: params.Integer, Default: "5", Tuning: params.Tuning{Min: 1, Max: 1e6, Log: true, If: "tabu-list", Is: []string{"on"}}},
		{Name: "rate", Kind: params.Real, Default: "0.5", Tuning: params.Tuning{Min: 1e-7, Max: 1}},
	}
	text, err := Parameters(space)
	_, body, _ := strings.Cut(text, "\n")
	want := `tabu.list "--tabu-list=" c ("on", "off") size "--size=" i,log (1, 1000000) | tabu.list %in% c("on") rate "--rate=" r (0.0000001, 1)`
	if got := strings.Join(strings.Fields(body), " "); got != want || err != nil {
		t.Errorf("%s, %v", got, err)
	}
	if got := defaults(space); got != "tabu.list size rate\n\"off\" NA 0.5\n" {
		t.Errorf("the defaults are %q", got)
	}
	if space[2].Default = "2"; defaults(space) != "" {
		t.Error("a default outside the space is exported")
	}
	space[0].Choices[0] = "$(date)"
	if _, err := Parameters(space); err == nil {
		t.Error("a value that the shell would expand is exported")
	}
}

func TestCallsAreRead(t *testing.T) {
	for line, want := range map[string]string{
		"1 2 3 in.json":                      "",
		"1 2 3 in.json --a=1 --b -2 c=x=y":   "a=1,b=-2,c=x=y",
		"1 2 3 in.json --a=1 2":              "is not a parameter",
		"1 2 3":                              "there are 3 arguments",
		"1 2 x in.json":                      "the seed",
		"1 2 3 in.json --a":                  "has no value",
		"1 2 3 in.json 60.5 --population=20": "turn capping off",
	} {
		call, err := ParseCall(strings.Fields(line))
		if err == nil && (call.Params.String() != want || call.Seed != 3 || call.Instance != "in.json") || err != nil && (want == "" || !strings.Contains(err.Error(), want)) {
			t.Errorf("%s: %+v, %v; want %q", line, call, err, want)
		}
	}
}

func TestAPathWithSpacesIsPutTogether(t *testing.T) {
	call, err := ParseCall(strings.Fields("1 2 3 /my 2 files/in.json --a 1"))
	if err != nil || call.Instance != "/my 2 files/in.json" || call.Params.String() != "a=1" {
		t.Errorf("%+v, %v", call, err)
	}
}

func FuzzParseCall(f *testing.F) {
	f.Add("1 2 3 in.json --a=1 --b -2 c=x")
	f.Fuzz(func(t *testing.T, line string) {
		args := strings.Split(line, " ")
		if call, err := ParseCall(args); err == nil && (!strings.Contains(line, call.Instance) || len(call.Params) > len(args)-4) {
			t.Errorf("%+v", call)
		}
	})
}
