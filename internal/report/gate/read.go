package gate

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"schedlab/internal/experiments"
	"schedlab/internal/input"
)

var (
	firstLine      = regexp.MustCompile(`^` + signature + `\s+(\d+)$`)
	conflictMarker = regexp.MustCompile(`^(<{7}|={7}|>{7}|\|{7})`)
)

// Read loads a baseline.
func Read(path string) (*Baseline, error) {
	file, err := input.Read(path, input.MaxBytes)
	if err != nil {
		return nil, err
	}
	return parse(file)
}

// ReadToReplace loads the baseline that an update will replace, or nil if it is
// absent, empty or damaged. It refuses any other kind of file, and a newer version.
func ReadToReplace(path string) (*Baseline, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s: not a regular file", path)
	case info.Size() == 0:
		return nil, nil
	}
	file, err := input.Read(path, input.MaxBytes)
	if err != nil {
		return nil, err
	}
	if _, err := findSignature(file); err != nil {
		return nil, err
	}
	old, _ := parse(file) // an update is the cure for damage
	return old, nil
}

// findSignature returns the number of the line that opens a baseline of a known version.
func findSignature(file input.File) (int, error) {
	for number, line := range file.Lines() {
		if line[0] == '#' || conflictMarker.MatchString(line) {
			continue
		}
		match := firstLine.FindStringSubmatch(line)
		if match == nil {
			return 0, file.Errorf(number, "not a baseline, which starts with \"%s %d\"", signature, version)
		}
		if _, err := input.Int(match[1], 1, version); err != nil {
			return 0, file.Errorf(number, "the baseline has version %s, and this schedlab reads up to version %d; upgrade schedlab", match[1], version)
		}
		return number, nil
	}
	return 0, file.Errorf(0, "not a baseline: it is empty")
}

func parse(file input.File) (*Baseline, error) {
	start, err := findSignature(file)
	if err != nil {
		return nil, err
	}
	p := parser{Baseline: &Baseline{digests: map[string]string{}, solvers: map[string]*record{}}, last: signature}
	lastLine := start
	for number, line := range file.Lines() {
		if conflictMarker.MatchString(line) {
			return nil, file.Errorf(number, "an unresolved merge conflict; take either side, or record the baseline again with --update")
		}
		if number == start || line[0] == '#' {
			continue
		}
		if err := p.readLine(line); err != nil {
			return nil, file.Errorf(number, "the baseline is damaged: %w", err)
		}
		lastLine = number
	}
	if p.last != "end" {
		return nil, file.Errorf(lastLine, "the baseline is cut short: its last line should be \"end\"")
	}
	return p.Baseline, nil
}

// successors gives the keywords that may follow each keyword.
var successors = map[string][]string{
	signature:  {"problem"},
	"problem":  {"seeds"},
	"seeds":    {"instance"},
	"instance": {"instance", "solver"},
	"solver":   {"settings"},
	"settings": {"seconds"},
	"seconds":  {"on"},
	"on":       {"on", "solver", "end"},
}

type parser struct {
	*Baseline
	last   string // keyword
	label  string // of the solver being read
	solver *record
}

func (p *parser) readLine(line string) (err error) {
	keyword := strings.Fields(line)[0]
	rest := strings.TrimSpace(line[len(keyword):])
	if p.last == "end" || keyword == "end" && rest != "" {
		return errors.New("there is text after \"end\"")
	}
	if expected := successors[p.last]; !slices.Contains(expected, keyword) {
		return fmt.Errorf("expected a line that starts with %s, not %s", strings.Join(expected, " or "), input.Quote(keyword))
	}
	p.last = keyword
	switch keyword {
	case "problem":
		p.problem, err = readName(rest)
	case "seeds":
		var seeds int64
		seeds, err = input.Int(rest, leastSeeds, experiments.MaxRuns)
		p.seeds = int(seeds)
	case "instance":
		err = p.readInstance(rest)
	case "solver":
		if err = p.endSolver(); err == nil {
			err = p.startSolver(rest)
		}
	case "settings":
		p.solver.settings, err = readName(rest)
	case "seconds":
		if p.solver.seconds, err = readNumber(rest); p.solver.seconds < 0 {
			err = errors.New("the time is negative")
		}
	case "on":
		err = p.readResult(rest)
	case "end":
		err = p.endSolver()
	}
	return err
}

func (p *parser) readInstance(text string) error {
	name, digest, err := readNamed(text)
	if err != nil {
		return err
	}
	sum, err := hex.DecodeString(digest)
	if err != nil || len(sum) != digestBytes {
		return fmt.Errorf("%s is not a digest of %d hexadecimal digits", input.Quote(digest), 2*digestBytes)
	}
	if p.digests[name] != "" {
		return fmt.Errorf("the instance %s is listed twice", input.Quote(name))
	}
	p.digests[name] = hex.EncodeToString(sum)
	return nil
}

func (p *parser) startSolver(text string) (err error) {
	if p.label, err = readName(text); err != nil {
		return err
	}
	if p.solvers[p.label] != nil {
		return fmt.Errorf("the solver %s is listed twice", input.Quote(p.label))
	}
	p.solver = &record{objectives: map[string]objectives{}}
	p.solvers[p.label] = p.solver
	if float64(len(p.solvers))*float64(len(p.digests))*float64(p.seeds) > experiments.MaxRuns {
		return fmt.Errorf("it has more than %d runs", experiments.MaxRuns)
	}
	return nil
}

func (p *parser) endSolver() error {
	if p.solver == nil {
		return nil
	}
	return mismatch(fmt.Sprintf("above this line, %s has no result on", input.Quote(p.label)), absent(p.digests, p.solver.objectives))
}

func (p *parser) readResult(text string) error {
	name, values, err := readNamed(text)
	words := strings.Fields(values)
	switch {
	case err != nil:
		return err
	case p.digests[name] == "":
		return fmt.Errorf("the instance %s is not listed", input.Quote(name))
	case p.solver.objectives[name] != nil:
		return fmt.Errorf("a second result on %s", input.Quote(name))
	case len(words) != 1 && len(words) != p.seeds:
		return fmt.Errorf("expected 1 or %d objectives, not %d", p.seeds, len(words))
	}
	runs := make(objectives, len(words))
	for i, word := range words {
		if word == failedWord {
			runs[i] = math.NaN()
		} else if runs[i], err = readNumber(word); err != nil {
			return err
		}
	}
	p.solver.objectives[name] = slices.Repeat(runs, p.seeds/len(runs))
	return nil
}

// readNamed reads "NAME: VALUE". Only the name may hold colons.
func readNamed(text string) (name, value string, err error) {
	colon := strings.LastIndexByte(text, ':')
	if colon < 0 {
		return "", "", errors.New("expected a colon after the instance's name")
	}
	name, err = readName(strings.TrimSpace(text[:colon]))
	return name, strings.TrimSpace(text[colon+1:]), err
}

// readName reverses spellName.
func readName(text string) (string, error) {
	if text != "" && text[0] != '"' {
		return text, nil
	}
	name, err := strconv.Unquote(text)
	if err != nil {
		return "", fmt.Errorf("%s is not a name", input.Quote(text))
	}
	return name, nil
}

func readNumber(text string) (float64, error) {
	number, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return 0, fmt.Errorf("%s is not a number", input.Quote(text))
	}
	return number, nil
}
