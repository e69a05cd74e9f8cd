package input

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Sheet is a table as spreadsheets save it: with commas, semicolons, tabs or
// bars, and perhaps titles above its header and blank rows below.
type Sheet struct {
	// Columns are the header's names in lower case, with "_" for spaces and
	// without any unit in brackets. A caller may rename them.
	Columns []string
	Units   []string // of the columns; empty where none is given

	file       File
	headerLine int
	body       []byte
	separator  rune
}

// FindSheet looks near the top of a file for a row that isHeader accepts.
func FindSheet(f File, isHeader func(columns []string) bool) (*Sheet, bool) {
	const lastHeaderLine, longestHeader = 100, 1 << 16
	number, rest := 0, f.Text
	for line := range bytes.Lines(f.Text) {
		if number++; number > lastHeaderLine || len(line) > longestHeader {
			break
		}
		rest = rest[len(line):]
		if bytes.HasPrefix(line, []byte("# ")) {
			continue
		}
		for _, separator := range ",;\t|" {
			columns, err := newCSVReader(line, separator).Read()
			units := make([]string, len(columns))
			for i, column := range columns {
				columns[i], units[i] = columnName(column), strings.ToLower(strings.Trim(unitInBrackets.FindString(column), " ()[]."))
			}
			if err == nil && isHeader(columns) {
				return &Sheet{Columns: columns, Units: units, file: f, headerLine: number, body: rest, separator: separator}, true
			}
		}
	}
	return nil, false
}

func newCSVReader(text []byte, separator rune) *csv.Reader {
	reader := csv.NewReader(bytes.NewReader(text))
	reader.Comma, reader.FieldsPerRecord = separator, -1
	reader.TrimLeadingSpace = separator != '\t'
	return reader
}

var unitInBrackets = regexp.MustCompile(`\s*[(\[].*[)\]]\s*$`)

func columnName(header string) string {
	return strings.Join(strings.Fields(strings.ToLower(unitInBrackets.ReplaceAllString(header, ""))), "_")
}

// Has reports whether the sheet has a column.
func (s *Sheet) Has(column string) bool { return slices.Contains(s.Columns, column) }

// HeaderError words an error at the header.
func (s *Sheet) HeaderError(cause error) error { return s.file.Errorf(s.headerLine, "%w", cause) }

// Each calls read for each row that is not blank, and adds the row's place to its error.
func (s *Sheet) Each(read func(Row) error) error {
	for i, column := range s.Columns {
		if column != "" && slices.Index(s.Columns, column) < i {
			return s.HeaderError(fmt.Errorf("two columns are named %s", Quote(column)))
		}
	}
	reader := newCSVReader(s.body, s.separator)
	reader.ReuseRecord = true
	for {
		fields, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if syntax, ok := errors.AsType[*csv.ParseError](err); ok {
			return s.rowError(syntax.StartLine, syntax.Err)
		}
		filled := 0
		for i, field := range fields {
			if fields[i] = strings.TrimSpace(field); fields[i] != "" {
				filled = i + 1
			}
		}
		line, _ := reader.FieldPos(0)
		switch {
		case filled > len(s.Columns):
			err = fmt.Errorf("%d fields under a header of %d; put quotes round a field that holds %q", filled, len(s.Columns), s.separator)
		case filled > 0:
			err = read(Row{Line: s.headerLine + line, sheet: s, fields: fields})
		}
		if err != nil {
			return s.rowError(line, err)
		}
	}
}

func (s *Sheet) rowError(bodyLine int, cause error) error {
	line := s.headerLine + bodyLine
	return s.file.Errorf(line, "row %d: %w", line, cause)
}

// Row is one row of a Sheet, valid during the call that receives it.
type Row struct {
	Line   int
	sheet  *Sheet
	fields []string
}

// Text returns a trimmed field, which is empty if the row or the sheet lacks it.
func (r Row) Text(column string) string {
	if i := slices.Index(r.sheet.Columns, column); i >= 0 && i < len(r.fields) {
		return r.fields[i]
	}
	return ""
}

var thousandsOrDecimals = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)

// Int returns a whole number from low to high.
func (r Row) Int(column string, low, high int64) (int64, error) {
	text := r.Text(column)
	if len(text) > 4 && thousandsOrDecimals.MatchString(text) {
		return 0, fmt.Errorf("%s: %s could have decimals or a thousands separator; write a plain whole number", column, text)
	}
	value, err := Int(strings.Replace(text, ",", ".", 1), low, high)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", column, err)
	}
	return value, nil
}

// Real returns a finite number, written with a decimal point or comma.
func (r Row) Real(column string) (float64, error) {
	text := r.Text(column)
	if strings.Contains(text, ",") && r.sheet.separator != ';' && thousandsOrDecimals.MatchString(text) {
		return 0, fmt.Errorf("%s: %s could have decimals or a thousands separator; write it without the comma", column, text)
	}
	value, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, fmt.Errorf("%s: %s is not a number", column, Quote(text))
	}
	return value, nil
}
