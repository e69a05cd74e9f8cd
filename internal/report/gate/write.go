package gate

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"schedlab/internal/input"
)

// The first line of a baseline is its signature and its version.
const (
	signature = "schedlab baseline"
	version   = 1
)

const failedWord = "failed"

// text sorts solvers and instances by name, so that reordering an experiment changes nothing.
func (b *Baseline) text() []byte {
	text := fmt.Appendf(nil, "%s %d\n", signature, version)
	text = append(text, "# Written by `schedlab check --update`. A result is one objective a seed, or one for all.\n"...)
	text = fmt.Appendf(text, "problem %s\nseeds %d\n\n", spellName(b.problem), b.seeds)
	names := slices.Sorted(maps.Keys(b.digests))
	for _, name := range names {
		text = fmt.Appendf(text, "instance %s: %s\n", spellName(name), b.digests[name])
	}
	for _, label := range slices.Sorted(maps.Keys(b.solvers)) {
		r := b.solvers[label]
		text = fmt.Appendf(text, "\nsolver %s\nsettings %s\nseconds %.3g\n", spellName(label), spellName(r.settings), r.seconds)
		for _, name := range names {
			text = fmt.Appendf(text, "on %s: %s\n", spellName(name), r.objectives[name])
		}
	}
	return append(text, "\nend\n"...)
}

// spellName quotes a name only if it would not read back otherwise.
func spellName(name string) string {
	plain := name != "" && name[0] != '"' && name == strings.TrimSpace(name) && strconv.CanBackquote(name)
	if plain {
		return name
	}
	return strconv.Quote(name)
}

func (o objectives) String() string {
	words := make([]string, len(o))
	for i, objective := range o {
		words[i] = spellObjective(objective)
	}
	if len(slices.Compact(slices.Clone(words))) == 1 {
		return words[0]
	}
	return strings.Join(words, " ")
}

func spellObjective(objective float64) string {
	if failed(objective) {
		return failedWord
	}
	return strconv.FormatFloat(objective, 'f', -1, 64)
}

// Save writes the baseline, whole or not at all. A file that already says the
// same, in whatever encoding, is left alone.
func (b *Baseline) Save(path string) (changed bool, err error) {
	text := b.text()
	if len(text) > input.MaxBytes {
		return false, fmt.Errorf("%s: the baseline would be too large to read back; gate on fewer instances", path)
	}
	if old, err := Read(path); err == nil && bytes.Equal(old.text(), text) {
		return false, nil
	}
	if err := replaceFile(path, text); err != nil {
		return false, fmt.Errorf("cannot write %s: %w", path, err)
	}
	return true, nil
}

// replaceFile keeps a symbolic link, and the permissions of the file that it replaces.
func replaceFile(path string, text []byte) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	// os.CreateTemp would hide a new baseline from other users.
	draft, err := os.Create(filepath.Join(filepath.Dir(path), ".baseline-"+rand.Text()))
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	if old, err := os.Stat(path); err == nil {
		_ = draft.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	_, err = draft.Write(text)
	if err := errors.Join(err, draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), path)
}
