package input

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got the error %v, want one with %q", err, part)
	}
}

func TestDecodeUndoesEncodingsAndLineEndings(t *testing.T) {
	const clean = "name,prep\ncafé €,3\n"
	for name, enc := range map[string]encoding.Encoding{
		"UTF-8":                 unicode.UTF8,
		"UTF-8 with a mark":     unicode.UTF8BOM,
		"UTF-16LE":              unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":              unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE with no mark": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"Windows-1252":          charmap.Windows1252,
	} {
		for _, ending := range []string{"\n", "\r\n", "\r"} {
			raw, err := enc.NewEncoder().String(strings.ReplaceAll(clean, "\n", ending))
			if err != nil {
				t.Fatal(err)
			}
			if f, err := Decode("f", []byte(raw)); err != nil || string(f.Text) != clean {
				t.Errorf("%s with %q: got %q, %v", name, ending, f.Text, err)
			}
		}
	}
}

func TestReadRefusesWhatIsNotText(t *testing.T) {
	path := filepath.Join(t.TempDir(), "jobs.csv")
	for content, cause := range map[string]string{
		"PK\x03\x04":             "jobs.csv: this is a workbook",
		"a\n\xc2\xee\xe3\xe5":    "jobs.csv:2: the encoding is mixed, or neither",
		"é\né\n\xe9":             "jobs.csv:3: the encoding is mixed",
		"abc\x00\x01\x02":        "jobs.csv: not a text file",
		strings.Repeat("a", 101): "jobs.csv: larger than the limit of 100 B",
	} {
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		_, err := Read(path, 100)
		wantError(t, err, cause)
	}
}

func TestInt(t *testing.T) {
	for text, want := range map[string]int64{"7": 7, "+7": 7, "007": 7, "7.0": 7, "3e2": 300} {
		if got, err := Int(text, 0, 1000); got != want || err != nil {
			t.Errorf("Int(%q) = %d, %v", text, got, err)
		}
	}
	for text, cause := range map[string]string{
		"": "missing", "2.5": "not a whole number", "-1": "negative", "1001": "the limit is 1000",
		"NaN": "not a number", "ten": "not a number", "1e999": "outside the limits", "99999999999999999999": "outside the limits",
	} {
		_, err := Int(text, 0, 1000)
		wantError(t, err, cause)
	}
}

func TestDuration(t *testing.T) {
	for text, want := range map[string]time.Duration{"1.5s": 1500 * time.Millisecond, "10": 10 * time.Second, "2 m": 2 * time.Minute, "1e-3": time.Millisecond} {
		if got, err := Duration(text); got != want || err != nil {
			t.Errorf("Duration(%q) = %s, %v", text, got, err)
		}
	}
	for text, cause := range map[string]string{"soon": "not a time", "0": "outside", "-1s": "outside", "9000h": "outside"} {
		_, err := Duration(text)
		wantError(t, err, cause)
	}
}

func TestTOMLErrorsNameTheirLine(t *testing.T) {
	const text = "# size = 1\n[[part]]\nsize = 1\n\n[[part]]\nname = 'b'\nsize = -4\n[[part]]\nsize = 2\n"
	root, err := ParseTOML(File{Name: "f.toml", Text: []byte(text)})
	if err != nil {
		t.Fatal(err)
	}
	for _, part := range root.Tables("part") {
		part.Int("size", 0, 9, 0)
	}
	wantError(t, root.Err(), "f.toml:7: part[2].size: -4 is negative")

	for text, cause := range map[string]string{
		"a = 1\nb = “x”":                  "f.toml:2: not valid TOML",
		"b = “x”":                         "curly quotes",
		`a = "C:\data"`:                   "single quotes",
		"a = " + strings.Repeat("[", 999): "nested deeper",
		strings.Repeat("a.", 999) + "a=1": "nested deeper",
	} {
		_, err := ParseTOML(File{Name: "f.toml", Text: []byte(text)})
		wantError(t, err, cause)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xff\xfea\x00\r\x00\n\x00"))
	f.Add([]byte("caf\xe9\r\n\x1a"))
	f.Fuzz(func(t *testing.T, raw []byte) {
		file, err := Decode("f", raw)
		if text := string(file.Text); err == nil && (strings.ToValidUTF8(text, "") != text || strings.ContainsAny(text, "\r\x00")) {
			t.Errorf("decoded to %q", text)
		}
	})
}
