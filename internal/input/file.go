// Package input reads the text files that users write. It undoes the encoding
// and line endings they were saved with, and words errors by file and place.
package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/dustin/go-humanize"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxBytes is the size of the largest instance, solution or table that is read.
const MaxBytes = 128 << 20

// File is a named text, in UTF-8 with "\n" line endings.
type File struct {
	Name string
	Text []byte
}

// Read loads and decodes the file at path, refusing one of more than limit bytes.
func Read(path string, limit int64) (File, error) {
	raw, err := readAtMost(path, limit)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return File{}, fmt.Errorf("%s: %w", path, err)
	}
	return Decode(path, raw)
}

func readAtMost(path string, limit int64) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	tooLarge := fmt.Errorf("larger than the limit of %s", humanize.IBytes(uint64(limit)))
	if info, err := f.Stat(); err == nil && info.Size() > limit {
		return nil, tooLarge
	}
	// Pipes and devices have no size to check beforehand.
	raw, err := io.ReadAll(io.LimitReader(f, limit+1))
	if int64(len(raw)) > limit {
		return nil, tooLarge
	}
	return raw, err
}

// Decode turns UTF-8, UTF-16, UTF-32 or Windows-1252 bytes into a File, which
// may share memory with raw.
func Decode(name string, raw []byte) (File, error) {
	text := raw
	if enc := detectEncoding(raw); enc != nil {
		var err error
		if text, err = enc.NewDecoder().Bytes(raw); err != nil {
			return File{}, fmt.Errorf("%s: cannot decode the text: %w", name, err)
		}
	}
	if bytes.HasPrefix(raw, []byte("PK\x03\x04")) {
		return File{}, fmt.Errorf("%s: this is a workbook or a zip archive, not text; save it as CSV or unpack it", name)
	}
	if bytes.IndexByte(text, 0) >= 0 {
		return File{}, fmt.Errorf("%s: not a text file", name)
	}
	text = bytes.TrimLeft(text, "\ufeff")
	text = bytes.TrimSuffix(text, []byte{0x1a}) // the DOS end-of-file mark
	if bytes.IndexByte(text, '\r') >= 0 {
		text = bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
		text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	}
	return File{Name: name, Text: text}, nil
}

// detectEncoding returns nil for UTF-8.
func detectEncoding(raw []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(raw, []byte(mark)) }
	// Without a mark, UTF-16 shows in the zero half of its first ASCII characters.
	wide := func(zero int) bool {
		return len(raw) >= 4 && raw[zero] == 0 && raw[zero+2] == 0 && raw[1-zero] != 0
	}
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), wide(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), wide(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(raw):
		return nil
	}
	return charmap.Windows1252
}

// Errorf words an error at a line, counted from 1. Line 0 means the whole file.
func (f File) Errorf(line int, format string, args ...any) error {
	if line == 0 {
		return fmt.Errorf("%s: %w", f.Name, fmt.Errorf(format, args...))
	}
	return fmt.Errorf("%s:%d: %w", f.Name, line, fmt.Errorf(format, args...))
}

// Lines yields the number and the trimmed text of each line that is not blank.
func (f File) Lines() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range bytes.Lines(f.Text) {
			number++
			if text := strings.TrimSpace(string(line)); text != "" && !yield(number, text) {
				return
			}
		}
	}
}

// LineAt returns the number of the line that holds the byte at offset.
func (f File) LineAt(offset int) int {
	return 1 + bytes.Count(f.Text[:min(offset, len(f.Text))], []byte("\n"))
}

// IsJSON reports whether the text opens like a JSON object, or a list of them.
func (f File) IsJSON() bool {
	return bytes.HasPrefix(bytes.TrimLeft(f.Text, "[ \t\n"), []byte("{"))
}
