package gate

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding/unicode"

	"schedlab/internal/input"
)

// version1 must open in every later version. Never edit it.
const version1 = "testdata/version1.baseline"

func contents(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func saved(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "b")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func difference(want, got *Baseline) string {
	return cmp.Diff(want, got, cmp.AllowUnexported(Baseline{}, record{}), cmpopts.EquateNaNs())
}

func TestVersion1OpensHoweverItWasSaved(t *testing.T) {
	const file, generated = "data/première: copy.json", "m2_n30_i000"
	five := func(objective float64) objectives { return slices.Repeat(objectives{objective}, 5) }
	want := &Baseline{
		problem: "scheduling", seeds: 5,
		digests: map[string]string{file: "0123456789ab", generated: "73eeb52a6042"},
		solvers: map[string]*record{
			"GA population=10": {
				`ga population="10"; time=0s evaluations=0 bound=best`, 0.00498,
				map[string]objectives{file: five(174), generated: {921, 922, 920.5, math.NaN(), 924}},
			},
			`"mine"`: {
				`["python3" "solver.py"]; time=10s evaluations=0 bound=best`, 1.5,
				map[string]objectives{file: five(math.NaN()), generated: five(950)},
			},
		},
	}
	text := contents(t, version1)
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	for name, variant := range map[string]string{
		"as written": text, "UTF-16": wide, "byte-order mark": "\ufeff" + text, "no last newline": strings.TrimSpace(text),
		"CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "padded": strings.ReplaceAll(text, "\n", " \n\t"), "commented": "# ours\n" + text,
	} {
		path := saved(t, variant)
		got, err := Read(path)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if diff := difference(want, got); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
		if changed, err := want.Save(path); changed || err != nil || contents(t, path) != variant {
			t.Errorf("%s: saving the same baseline changed the file (%v)", name, err)
		}
	}
}

func TestDamageIsPlaced(t *testing.T) {
	for _, c := range []struct {
		old, new, want string
		replaceable    bool
	}{
		{"baseline 1", "baseline 2", "b:1: the baseline has version 2", false},
		{"schedlab baseline 1", "seed = 1", "b:1: not a baseline", false},
		{"schedlab", "<<<<<<< HEAD\nschedlab", "b:1: an unresolved merge conflict", true},
		{"seconds 1.5", "=======\nseconds 1.5", "b:17: an unresolved merge conflict", true},
		{"seeds 5", "seeds 1", "b:4: the baseline is damaged", true},
		{"seeds 5", "seeds 10000000", "b:9: the baseline is damaged: it has more than", true},
		{"73eeb52a6042", "73ee", `b:7: the baseline is damaged: "73ee" is not a digest`, true},
		{"seconds 1.5\n", "", "b:17: the baseline is damaged: expected a line that starts with seconds", true},
		{"seconds 1.5", "seconds -1", "b:17: the baseline is damaged: the time is negative", true},
		{" 922", "", "b:13: the baseline is damaged: expected 1 or 5 objectives, not 4", true},
		{"950", "NaN", `b:19: the baseline is damaged: "NaN" is not a number`, true},
		{"950", "950\non m2_n30_i000: 951", "b:20: the baseline is damaged: a second result", true},
		{"i000: 950", "i001: 950", `b:19: the baseline is damaged: the instance "m2_n30_i001" is not listed`, true},
		{"on m2_n30_i000: 950\n", "", `b:20: the baseline is damaged: above this line, "\"mine\"" has no result on: "m2_n30_i000"`, true},
		{`"\"mine\""`, "GA population=10", "b:15: the baseline is damaged: the solver", true},
		{"50\n\nend\n", "", "b:19: the baseline is cut short", true},
		{"\nend\n", "\nend\nend\n", "b:22: the baseline is damaged: there is text after", true},
	} {
		path := saved(t, strings.Replace(contents(t, version1), c.old, c.new, 1))
		if _, err := Read(path); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q for %q: got %v, want %s", c.new, c.old, err, c.want)
		}
		if _, err := ReadToReplace(path); (err == nil) != c.replaceable {
			t.Errorf("%q for %q: replacing it gives %v", c.new, c.old, err)
		}
	}
}

func TestTimesChangeOnlyWithResults(t *testing.T) {
	e := shape{1, 2, 2, 1}.load(t)
	before := constant(100).plus(math.NaN(), 0, 1)
	older := before.record(t, e)
	for objective, want := range map[float64]float64{0: 1, 1: 7} {
		b, err := Record(e, before.plus(objective, 1, 2).taking(7))
		if err != nil {
			t.Fatal(err)
		}
		b.KeepTimes(older)
		if first, second := b.solvers["s0"].seconds, b.solvers["s1"].seconds; first != want || second != 1 {
			t.Errorf("after a change of %g the times are %g and %g, want %g and 1", objective, first, second, want)
		}
	}
}

func TestSaveKeepsALinkAndPermissions(t *testing.T) {
	target := saved(t, "")
	link := target + "-link"
	if err := os.Symlink(target, link); err != nil {
		t.Skip(err)
	}
	b := constant(1).record(t, shape{1, 1, 1, 1}.load(t))
	if _, err := b.Save(link); err != nil {
		t.Fatal(err)
	}
	info, _ := os.Stat(target)
	files, _ := os.ReadDir(filepath.Dir(target))
	if contents(t, target) != string(b.text()) || info.Mode().Perm() != 0o600 || len(files) != 2 {
		t.Errorf("mode %v, files %v, text:\n%s", info.Mode(), files, contents(t, target))
	}
}

// FuzzRead checks that whatever is read is written in a form that reads back the same.
func FuzzRead(f *testing.F) {
	text := contents(f, version1)
	f.Add([]byte(text))
	f.Add([]byte(strings.ReplaceAll(text, "m2_n30_i000", `" a\n\xff"`)))
	f.Add([]byte("<<<<<<< HEAD\n" + text[:200]))
	read := func(raw []byte) (*Baseline, error) {
		file, err := input.Decode("b", raw)
		if err != nil {
			return nil, err
		}
		return parse(file)
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		first, err := read(raw)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "b:") {
				t.Fatalf("the error names no file: %v", err)
			}
			return
		}
		second, err := read(first.text())
		if err != nil || !bytes.Equal(first.text(), second.text()) {
			t.Fatalf("%v on reading back:\n%s", err, first.text())
		}
	})
}
