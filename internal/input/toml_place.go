package input

import (
	"fmt"
	"regexp"
	"strings"
)

// tomlStep is one key on the way to a value.
type tomlStep struct {
	key    string
	number int // which of several [[key]] tables, from 1; else 0
}

func spellPath(path []tomlStep) string {
	steps := make([]string, len(path))
	for i, step := range path {
		if steps[i] = clip(step.key); step.number > 0 {
			steps[i] += fmt.Sprintf("[%d]", step.number)
		}
	}
	return strings.Join(steps, ".")
}

// locate finds the line of a key, since the TOML library keeps positions to
// itself. It returns the line of the last step that it finds, or 0.
func locate(f File, path []tomlStep) int {
	found := 0
	for _, step := range path {
		key := `["']?` + regexp.QuoteMeta(strings.ToValidUTF8(step.key, "")) + `["']?`
		pattern := `(^|[{,.]|^\[+)\s*` + key + `\s*[=.\]]`
		if step.number > 0 {
			pattern = `^\[\[?\s*` + key + `\s*\]`
		}
		matcher, err := regexp.Compile(pattern)
		if err != nil {
			break // the key is too long to search for
		}
		toSkip := step.number - 1
		for number, line := range f.Lines() {
			if number < found || line[0] == '#' || !matcher.MatchString(line) {
				continue
			}
			if toSkip--; toSkip < 0 {
				found = number
				break
			}
		}
	}
	return found
}

// tomlText matches the strings and comments of a TOML file.
var tomlText = regexp.MustCompile(`(?s)""".*?"""|'''.*?'''|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#[^\n]*`)

// checkNesting refuses deep nesting, on which the TOML library takes quadratic
// time and memory.
func checkNesting(f File) error {
	const deepest = 32
	depth, dots := 0, 0
	for _, c := range tomlText.ReplaceAll(f.Text, nil) {
		switch c {
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		case '.':
			dots++
		case '\n', ',', '=':
			dots = 0
		}
		if depth+dots > deepest {
			return f.Errorf(0, "tables and lists are nested deeper than the limit of %d", deepest)
		}
	}
	return nil
}
