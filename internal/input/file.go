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

	"github.com/dustin/go-humanize"
)

// MaxBytes is the size of the largest instance, solution or table that is read.
const MaxBytes = 128 << 20

// File is a named text, in UTF-8 with "\n" line endings.
type File struct {
	Name string
	Text []byte
	Warn func(string) // hears what a reader had to guess or ignore; may be nil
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

// SameFile reports whether two paths lead to one file that exists.
func SameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

// Errorf words an error at a line, counted from 1. Line 0 means the whole file.
func (f File) Errorf(line int, format string, args ...any) error {
	if line == 0 {
		return fmt.Errorf("%s: %w", f.Name, fmt.Errorf(format, args...))
	}
	return fmt.Errorf("%s:%d: %w", f.Name, line, fmt.Errorf(format, args...))
}

// Warnf words a warning about the whole file.
func (f File) Warnf(format string, args ...any) {
	if f.Warn != nil {
		f.Warn(f.Errorf(0, format, args...).Error())
	}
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
