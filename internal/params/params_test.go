package params

import (
	"strings"
	"testing"
)

var specs = Specs{
	{Name: "size", Kind: Integer, Min: 1, Max: 100, Default: "50"},
	{Name: "rate", Kind: Real, Max: 1, Default: "0.5"},
	{Name: "scheme", Kind: Choice, Choices: []string{"serial", "parallel"}, Default: "serial"},
	{Name: "times", Kind: Interval, Max: 99},
}

func TestResolveSpellsValuesOneWay(t *testing.T) {
	values, err := specs.Resolve(Values{"rate": " 1.0", "scheme": "Parallel", "times": "01-1e1"})
	if got, want := values.String(), "rate=1,scheme=parallel,size=50,times=1-10"; got != want || err != nil {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
}

func TestResolveRefuses(t *testing.T) {
	for setting, cause := range map[string]string{
		"sise=3":        `did you mean "size"`,
		"size=0":        "size: 0 is too small",
		"rate=NaN":      "not a number",
		"rate=1.5":      "outside the range 0 to 1",
		"scheme=parall": `did you mean "parallel"`,
		"times=10-1":    "reversed",
		"times=-1-5":    "negative",
		"times=7":       "not an interval",
	} {
		name, value, _ := strings.Cut(setting, "=")
		if _, err := specs.Resolve(Values{name: value}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want %q", setting, err, cause)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range []string{"5", "0.25", "SERIAL", "1-10", "-", "-0"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, spec := range specs {
			if spelled, err := spec.Parse(text); err == nil {
				if again, err := spec.Parse(spelled); again != spelled || err != nil {
					t.Errorf("%s: %q gave %q, which gave %q, %v", spec.Name, text, spelled, again, err)
				}
			}
		}
	})
}
