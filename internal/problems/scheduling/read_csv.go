package scheduling

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"

	"schedlab/internal/input"
)

// jobColumns maps the headers that people write to the columns of a job list.
var jobColumns = map[string]string{
	"name": "name", "job": "name", "job_name": "name",
	"prep": "prep", "preparation": "prep", "setup": "prep",
	"exec": "exec", "execution": "exec", "processing": "exec",
	"release": "release", "release_date": "release",
	"resources": "resources", "resource": "resources",
}

func jobColumn(header string) string { return jobColumns[strings.TrimSuffix(header, "_time")] }

// findJobSheet accepts a header with two known columns, so that a missing one can be named.
func findJobSheet(f input.File) (*input.Sheet, bool) {
	return input.FindSheet(f, func(headers []string) bool {
		return len(slices.DeleteFunc(slices.Clone(headers), func(header string) bool { return jobColumn(header) == "" })) >= 2
	})
}

func isJobList(f input.File) bool {
	_, found := findJobSheet(f)
	return found
}

// readJobList reads a spreadsheet with a job a row. It ignores other columns.
func readJobList(f input.File) (*Instance, error) {
	sheet, _ := findJobSheet(f)
	if err := nameJobColumns(sheet); err != nil {
		return nil, sheet.HeaderError(err)
	}
	splitter, err := newResourceSplitter(sheet)
	if err != nil {
		return nil, err
	}
	defer warnOfGuesses(f, sheet, splitter)
	in := &Instance{}
	resources := newResourceIndex(in)
	var totalExec int64
	return in, sheet.Each(func(row input.Row) error {
		if len(in.Jobs) == MaxJobs {
			return fmt.Errorf("more jobs than the limit of %d", MaxJobs)
		}
		job, err := readJobRow(row)
		if err != nil {
			return err
		}
		if len(in.Jobs) > 1 && job.Exec == totalExec && namesATotal(job.Name) {
			return errors.New("this looks like a row of totals; delete it, or rename it if it is a job")
		}
		totalExec += job.Exec
		names, err := splitter.split(row.Text("resources"))
		if err == nil {
			err = resources.need(&job, names)
		}
		in.Jobs = append(in.Jobs, job)
		return err
	})
}

func nameJobColumns(sheet *input.Sheet) error {
	for i, header := range sheet.Columns {
		if column := jobColumn(header); column != "" {
			sheet.Columns[i] = column
		}
	}
	// Ignoring a misspelt optional column would drop constraints in silence.
	for _, column := range []string{"release", "resources"} {
		for _, header := range sheet.Columns {
			if !sheet.Has(column) && len(header) < 100 && (levenshtein.ComputeDistance(header, column) <= 2 || strings.Contains(header, column)) {
				return fmt.Errorf("unknown column %s; did you mean %q?", input.Quote(header), column)
			}
		}
	}
	for _, column := range []string{"prep", "exec"} {
		if !sheet.Has(column) {
			return fmt.Errorf("the column %s is missing; a job list has name, prep, exec, resources and release", column)
		}
	}
	var unit string
	for i, column := range sheet.Columns {
		if column != "prep" && column != "exec" && column != "release" || sheet.Units[i] == "" {
			continue
		}
		if unit = cmp.Or(unit, sheet.Units[i]); unit != sheet.Units[i] {
			return fmt.Errorf("times are in both %s and %s; use one unit", input.Quote(unit), input.Quote(sheet.Units[i]))
		}
	}
	return nil
}

// warnOfGuesses speaks up where a constraint might have been dropped.
func warnOfGuesses(f input.File, sheet *input.Sheet, splitter *resourceSplitter) {
	ignored := slices.DeleteFunc(slices.Clone(sheet.Columns), func(column string) bool { return column == "" || jobColumn(column) != "" })
	if len(ignored) > 0 && (!sheet.Has("resources") || !sheet.Has("release")) {
		f.Warnf("ignored the columns %s; constraints are read from resources and release", input.Quote(strings.Join(ignored, ", ")))
	}
	if splitter.compound != "" {
		f.Warnf("took %s for one resource; put ; between resources", input.Quote(splitter.compound))
	}
}

func readJobRow(row input.Row) (job Job, err error) {
	job.Name = row.Text("name")
	if job.Prep, err = row.Int("prep", 0, MaxTime); err != nil {
		return job, err
	}
	if job.Exec, err = row.Int("exec", 0, MaxTime); err != nil || row.Text("release") == "" {
		return job, err
	}
	job.Release, err = row.Int("release", 0, MaxTime)
	return job, err
}

func namesATotal(name string) bool {
	return slices.Contains([]string{"total", "totals", "sum", "grand total"}, strings.TrimSuffix(strings.ToLower(name), ":"))
}

const resourceSeparators = ";,|\n"

// resourceWords cuts at what may or may not part two resources.
func resourceWords(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("/+&", r) })
}

// resourceSplitter decides from the whole column whether "big crane" is one
// resource or two. Case does not tell resources apart.
type resourceSplitter struct {
	punctuated bool              // some cell uses a separator, so spaces are part of names
	alone      map[string]bool   // words that fill a cell by themselves
	spelling   map[string]string // the first spelling of each name
	compound   string            // a name of several words, in a column with no separators
}

func newResourceSplitter(sheet *input.Sheet) (*resourceSplitter, error) {
	s := &resourceSplitter{alone: map[string]bool{}, spelling: map[string]string{}}
	return s, sheet.Each(func(row input.Row) error {
		cell := row.Text("resources")
		s.punctuated = s.punctuated || strings.ContainsAny(cell, resourceSeparators)
		if len(resourceWords(cell)) == 1 && len(s.alone) < MaxResources {
			s.alone[strings.ToLower(cell)] = true
		}
		return nil
	})
}

func (s *resourceSplitter) split(cell string) ([]string, error) {
	var names []string
	for part := range strings.FieldsFuncSeq(cell, func(r rune) bool { return strings.ContainsRune(resourceSeparators, r) }) {
		name, words := strings.Join(strings.Fields(part), " "), resourceWords(part)
		isAlone := func(word string) bool { return s.alone[strings.ToLower(word)] }
		switch {
		case slices.Contains([]string{"", "-", "–", "/", "none", "n/a"}, strings.ToLower(name)):
		case len(words) > 1 && !slices.ContainsFunc(words, func(word string) bool { return !isAlone(word) }):
			names = append(names, words...)
		case len(words) < 2 || s.punctuated:
			names = append(names, name)
		case !slices.ContainsFunc(words, isAlone):
			names, s.compound = append(names, name), cmp.Or(s.compound, name)
		default:
			return nil, fmt.Errorf("resources: %s could be one resource or several; put ; between resources, or after this one", input.Quote(cell))
		}
	}
	for i, name := range names {
		folded := strings.ToLower(name)
		if _, seen := s.spelling[folded]; !seen {
			s.spelling[folded] = name
		}
		names[i] = s.spelling[folded]
	}
	return names, nil
}
