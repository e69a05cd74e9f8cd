package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
)

// JSON walks one JSON value. Its first error sticks: later calls do nothing and
// return zero values, so a reader checks once, with Close.
type JSON struct {
	file    File
	decoder *jsontext.Decoder
	err     error
}

// NewJSON starts a walk over the file.
func NewJSON(f File) *JSON {
	return &JSON{file: f, decoder: jsontext.NewDecoder(bytes.NewBuffer(f.Text))}
}

// Close returns the first error, or an error if text follows the value.
func (j *JSON) Close() error {
	if j.err == nil {
		rest := j.file.Text[j.decoder.InputOffset():]
		if rest = bytes.TrimSpace(rest); len(rest) > 0 {
			j.err = j.file.Errorf(j.file.LineAt(bytes.LastIndex(j.file.Text, rest)), "text follows the JSON value")
		}
	}
	return j.err
}

// Fail records an error at the value last read.
func (j *JSON) Fail(cause error) {
	if j.err != nil {
		return
	}
	var path strings.Builder
	for step := range j.decoder.StackPointer().Tokens() {
		if _, err := strconv.Atoi(step); err == nil {
			path.WriteString("[" + step + "]")
		} else {
			path.WriteString("." + clip(step))
		}
	}
	if path.Len() > 0 {
		cause = fmt.Errorf("%s: %w", strings.TrimPrefix(path.String(), "."), cause)
	}
	j.err = j.file.Errorf(j.file.LineAt(int(j.decoder.InputOffset())), "%w", cause)
}

func (j *JSON) failSyntax(err error) {
	offset := j.decoder.InputOffset()
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		offset, err = syntax.ByteOffset, syntax.Err
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the text ends too early")
	}
	j.err = j.file.Errorf(j.file.LineAt(int(offset)), "not valid JSON: %w", err)
}

var kindNames = map[jsontext.Kind]string{
	'n': "null", 'f': "false", 't': "true", '"': "a string", '0': "a number",
	'{': "an object", '[': "a list", '}': "the object's end", ']': "the list's end",
}

// next reads a token of one of the wanted kinds, and names the first if it fails.
func (j *JSON) next(wanted ...jsontext.Kind) (jsontext.Token, bool) {
	if j.err != nil {
		return jsontext.Token{}, false
	}
	token, err := j.decoder.ReadToken()
	if err != nil {
		j.failSyntax(err)
	} else if !slices.Contains(wanted, token.Kind()) {
		j.Fail(fmt.Errorf("expected %s, found %s", kindNames[wanted[0]], kindNames[token.Kind()]))
	}
	return token, j.err == nil
}

// Keys says which keys, 64 at most, an object has.
type Keys struct {
	Required, Optional []string
	SkipOthers         bool // instead of refusing them
}

// Object calls read for each key, which must read that key's value. A null
// value counts as an absent key.
func (j *JSON) Object(keys Keys, read func(key string)) {
	j.next('{')
	var seen uint64
	for j.err == nil && j.decoder.PeekKind() != '}' {
		key := j.String()
		required := slices.Index(keys.Required, key)
		known := required >= 0 || slices.Contains(keys.Optional, key)
		switch {
		case j.err != nil:
		case !known && !keys.SkipOthers:
			j.Fail(Unknown("key", key, slices.Concat(keys.Required, keys.Optional)))
		case !known || j.decoder.PeekKind() == 'n':
			if err := j.decoder.SkipValue(); err != nil {
				j.failSyntax(err)
			}
		default:
			if required >= 0 {
				seen |= 1 << required
			}
			read(key)
		}
	}
	j.next('}')
	for i, key := range keys.Required {
		if seen&(1<<i) == 0 {
			j.Fail(fmt.Errorf("%q is missing", key))
		}
	}
}

// List calls read for each of at most limit elements, and returns their number.
func (j *JSON) List(limit int, read func(index int)) int {
	j.next('[')
	count := 0
	for ; j.err == nil && j.decoder.PeekKind() != ']'; count++ {
		if count == limit {
			j.Fail(fmt.Errorf("the list is longer than the limit of %d", limit))
			break
		}
		read(count)
	}
	j.next(']')
	return count
}

// String reads a string, or a number as it is spelled.
func (j *JSON) String() string {
	token, ok := j.next('"', '0')
	if !ok {
		return ""
	}
	return token.String()
}

// Int reads a whole number from low to high, which may be quoted.
func (j *JSON) Int(low, high int64) int64 {
	token, ok := j.next('0', '"')
	if !ok {
		return 0
	}
	value, err := Int(token.String(), low, high)
	if err != nil {
		j.Fail(err)
	}
	return value
}
