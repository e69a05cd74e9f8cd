package input

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/BurntSushi/toml"
	"github.com/dustin/go-humanize"
)

// MaxTOMLBytes is the size of the largest TOML file that is read.
const MaxTOMLBytes = 1 << 20

// Table is a TOML table. The first error in its file sticks: later calls still
// return, with their fallback values, so a reader checks once, with Err.
type Table struct {
	doc    *tomlDocument
	path   []tomlStep
	values map[string]any
}

type tomlDocument struct {
	file File
	err  error
}

// ParseTOML returns a file's top-level table.
func ParseTOML(f File) (Table, error) {
	if err := checkNesting(f); err != nil {
		return Table{}, err
	}
	root := Table{doc: &tomlDocument{file: f}}
	_, err := toml.Decode(string(f.Text), &root.values)
	if syntax, ok := errors.AsType[toml.ParseError](err); ok {
		return root, f.Errorf(syntax.Position.Line, "not valid TOML: %s%s", syntax.Message, syntaxHint(f, syntax.Position.Line))
	}
	if err != nil {
		return root, f.Errorf(0, "not valid TOML: %w", err)
	}
	return root, nil
}

// syntaxHint names what word processors and web pages put into pasted text.
func syntaxHint(f File, line int) string {
	lines := bytes.Split(f.Text, []byte("\n"))
	switch text := lines[min(max(line, 1), len(lines))-1]; {
	case bytes.ContainsAny(text, "“”‘’"):
		return `; the line has curly quotes, and TOML needs straight ones (")`
	case bytes.ContainsAny(text, "\u00a0\u202f\u200b"):
		return "; the line has a non-breaking or invisible space"
	case bytes.ContainsRune(text, '\\'):
		return "; write a path with / or in 'single quotes'"
	}
	return ""
}

// Err returns the first error in the table's file.
func (t Table) Err() error { return t.doc.err }

// Fail records an error at a key, or at the table itself if key is empty. It
// ignores a nil cause.
func (t Table) Fail(key string, cause error) {
	if t.doc.err != nil || cause == nil {
		return
	}
	path := t.path
	if key != "" {
		path = t.below(key, 0)
	}
	if len(path) > 0 {
		cause = fmt.Errorf("%s: %w", spellPath(path), cause)
	}
	t.doc.err = t.doc.file.Errorf(locate(t.doc.file, path), "%w", cause)
}

func (t Table) below(key string, number int) []tomlStep {
	return append(slices.Clone(t.path), tomlStep{key, number})
}

// Keys lists the table's keys in alphabetical order.
func (t Table) Keys() []string { return slices.Sorted(maps.Keys(t.values)) }

// Has reports whether the key is given.
func (t Table) Has(key string) bool { return t.values[key] != nil }

// IsTable reports whether the key holds a table.
func (t Table) IsTable(key string) bool {
	_, ok := t.values[key].(map[string]any)
	return ok
}

// Allow refuses every key but the valid ones.
func (t Table) Allow(valid ...string) {
	for _, key := range t.Keys() {
		if !slices.Contains(valid, key) {
			t.Fail(key, Unknown("key", key, valid))
		}
	}
}

// Table returns the table at a key, which is empty if the key is absent.
func (t Table) Table(key string) Table {
	values, ok := t.values[key].(map[string]any)
	if !ok && t.Has(key) {
		t.Fail(key, fmt.Errorf("expected a table, such as [%s] or { … }", key))
	}
	return Table{t.doc, t.below(key, 0), values}
}

// Empty returns a table without keys whose errors are placed at a key, whatever that holds.
func (t Table) Empty(key string) Table { return Table{doc: t.doc, path: t.below(key, 0)} }

// Tables returns the [[key]] tables. A single [key] table counts as one.
func (t Table) Tables(key string) []Table {
	var tables []Table
	for i, item := range asList(t.values[key]) {
		values, ok := item.(map[string]any)
		if !ok {
			t.Fail(key, fmt.Errorf("expected [[%s]] tables", key))
			return nil
		}
		tables = append(tables, Table{t.doc, t.below(key, i+1), values})
	}
	return tables
}

// String returns a single value as text.
func (t Table) String(key, fallback string) string {
	if !t.Has(key) {
		return fallback
	}
	text, ok := spellScalar(t.values[key])
	if !ok {
		t.Fail(key, errors.New("expected a single value"))
		return fallback
	}
	return text
}

// IsList reports whether the key holds a list.
func (t Table) IsList(key string) bool {
	_, ok := t.values[key].([]any)
	return ok
}

// Strings returns a list of values as text. A single value counts as a list of one.
func (t Table) Strings(key string) []string {
	return t.spellList(key, asList(t.values[key]), spellScalar)
}

// Intervals returns a list of [low, high] pairs, each spelled "low-high". A
// single pair counts as a list of one.
func (t Table) Intervals(key string) []string {
	items := asList(t.values[key])
	if len(items) == 2 && isNumber(items[0]) && isNumber(items[1]) {
		items = []any{items}
	}
	return t.spellList(key, items, func(item any) (string, bool) {
		if pair, ok := item.([]any); ok && len(pair) == 2 && isNumber(pair[0]) && isNumber(pair[1]) {
			low, _ := spellScalar(pair[0])
			high, _ := spellScalar(pair[1])
			return low + "-" + high, true
		}
		return spellScalar(item)
	})
}

func (t Table) spellList(key string, items []any, spell func(any) (string, bool)) []string {
	if t.Has(key) && len(items) == 0 {
		t.Fail(key, errors.New("the list is empty"))
	}
	texts := make([]string, len(items))
	for i, item := range items {
		var ok bool
		if texts[i], ok = spell(item); !ok {
			t.Fail(key, fmt.Errorf("%s is not a value that this key takes", clip(fmt.Sprint(item))))
			return nil
		}
	}
	return texts
}

// Int returns a whole number from low to high.
func (t Table) Int(key string, low, high, fallback int64) int64 {
	return parseKey(t, key, fallback, func(text string) (int64, error) { return Int(text, low, high) })
}

// Duration returns a positive time, such as "1.5s". A bare number is in seconds.
func (t Table) Duration(key string, fallback time.Duration) time.Duration {
	return parseKey(t, key, fallback, Duration)
}

// Bytes returns a positive size, such as "512MB".
func (t Table) Bytes(key string, fallback int64) int64 {
	return parseKey(t, key, fallback, func(text string) (int64, error) {
		size, err := humanize.ParseBytes(text)
		if err != nil || size < 1000 || size > math.MaxInt64/2 {
			return 0, fmt.Errorf(`%s is not a size of 1kB or more; write one as "512MB"`, Quote(text))
		}
		return int64(size), nil
	})
}

func parseKey[T int64 | time.Duration](t Table, key string, fallback T, parse func(string) (T, error)) T {
	if !t.Has(key) {
		return fallback
	}
	value, err := parse(strings.TrimSpace(t.String(key, "")))
	if err != nil {
		t.Fail(key, err)
		return fallback
	}
	return value
}

func asList(value any) []any {
	switch value := value.(type) {
	case nil:
		return nil
	case []any:
		return value
	case []map[string]any:
		items := make([]any, len(value))
		for i, table := range value {
			items[i] = table
		}
		return items
	}
	return []any{value}
}

func isNumber(value any) bool {
	switch value.(type) {
	case int64, float64:
		return true
	}
	return false
}

func spellScalar(value any) (string, bool) {
	switch value := value.(type) {
	case string:
		return value, true
	case int64, bool:
		return fmt.Sprint(value), true
	case float64:
		return strconv.FormatFloat(value, 'g', -1, 64), true
	}
	return "", false
}
