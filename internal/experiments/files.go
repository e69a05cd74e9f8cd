package experiments

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"math"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/bmatcuk/doublestar/v4"

	"schedlab/internal/input"
	"schedlab/internal/problems"
)

// readFiles makes a cell of each folder that holds instance files.
func (e *Experiment) readFiles(table input.Table) {
	options := problems.ReadOptions{Machines: int(table.Int("machines", 1, math.MaxInt32, 0))}
	names, err := expand(e.Dir(), table.Strings("files"))
	table.Fail("files", err)
	if table.Err() != nil {
		return
	}
	// A pattern such as data/* also matches the table that describes the data.
	knownPath := e.Resolve(table.String("best_known", ""))
	names = slices.DeleteFunc(names, func(name string) bool { return e.Resolve(name) == knownPath })
	if len(names) == 0 || len(names) > maxCells {
		table.Fail("files", fmt.Errorf("%d instance files; the limits are 1 and %d", len(names), maxCells))
		return
	}

	e.Axes = []string{"folder"}
	for _, name := range names {
		source, err := e.fileSource(name, options)
		if err != nil {
			table.Fail("files", err)
			return
		}
		if folder := path.Dir(name); len(e.Cells) == 0 || e.Cells[len(e.Cells)-1].Values[0] != folder {
			e.Cells = append(e.Cells, Cell{Values: []string{folder}, First: len(e.Instances)})
		}
		e.Cells[len(e.Cells)-1].Size++
		e.Instances = append(e.Instances, Instance{Source: source, Cell: len(e.Cells) - 1})
	}
	if table.Has("best_known") {
		table.Fail("best_known", e.readKnown(knownPath, table.String("best_known_column", "")))
	}
}

// expand returns the files that the patterns match, relative to dir unless a
// pattern is absolute, sorted by folder and then by name.
func expand(dir string, patterns []string) ([]string, error) {
	var names []string
	for _, pattern := range patterns {
		pattern = path.Clean(filepath.ToSlash(pattern))
		// A file's own name may hold characters that are special in a pattern.
		if info, err := os.Stat(resolve(dir, pattern)); err == nil && !info.IsDir() {
			names = append(names, pattern)
			continue
		}
		base, rest := doublestar.SplitPattern(pattern)
		matches, err := doublestar.Glob(os.DirFS(resolve(dir, base)), rest, doublestar.WithFilesOnly(), doublestar.WithNoHidden())
		if err != nil {
			return nil, fmt.Errorf("%s: %w", input.Quote(pattern), err)
		}
		if len(matches) == 0 {
			return nil, fmt.Errorf("no file matches %q", resolve(dir, pattern))
		}
		for _, match := range matches {
			names = append(names, path.Join(base, match))
		}
	}
	slices.SortFunc(names, func(a, b string) int { return cmp.Or(cmp.Compare(path.Dir(a), path.Dir(b)), cmp.Compare(a, b)) })
	return slices.Compact(names), nil
}

// fileSource checks a file now, and reads it again when it is needed, so that
// only the instances being solved are in memory.
func (e *Experiment) fileSource(name string, options problems.ReadOptions) (*Source, error) {
	location, problem := e.Resolve(name), e.Problem
	read := func(warn func(string)) (problems.Instance, string, error) {
		file, err := input.Read(location, input.MaxBytes)
		if err != nil {
			return nil, "", err
		}
		file.Warn = warn
		instance, err := problem.Read(file, options)
		if err != nil {
			return nil, "", err
		}
		return instance, fmt.Sprintf("%s/file sha256=%x", problem.Name, sha256.Sum256(instance.Pack())), nil
	}
	_, content, err := read(e.warn)
	return &Source{
		Key: content + " " + name, Name: name, content: content,
		make: func(int) (problems.Instance, error) {
			instance, now, err := read(nil)
			if err == nil && now != content {
				err = fmt.Errorf("%s changed while the experiment was running", location)
			}
			return instance, err
		},
	}, err
}
