package input

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/agnivade/levenshtein"
)

// Unknown words the refusal of a name, such as a key or an algorithm, and
// offers the nearest valid one.
func Unknown(kind, name string, valid []string) error {
	if len(valid) == 0 {
		return fmt.Errorf("unknown %s %s; there are none", kind, Quote(name))
	}
	typed := strings.ToLower(clip(name))
	nearest, least := "", math.MaxInt
	for _, candidate := range valid {
		if d := levenshtein.ComputeDistance(typed, strings.ToLower(candidate)); d < least {
			nearest, least = candidate, d
		}
	}
	return fmt.Errorf("unknown %s %s; did you mean %q? (valid: %s)", kind, Quote(name), nearest, strings.Join(valid, ", "))
}

// Quote quotes a user's text for a message, shortening a long one.
func Quote(text string) string { return strconv.Quote(clip(text)) }

// Printable puts a user's text on one line, with nothing that acts on a terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

func clip(text string) string {
	const most = 60
	if len(text) <= most {
		return text
	}
	return strings.ToValidUTF8(text[:most], "") + "…"
}

// Int parses a whole number from low to high. It accepts the spellings 3.0 and
// 3e2, which spreadsheets and JSON writers produce.
func Int(text string, low, high int64) (int64, error) {
	value, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		number, err := strconv.ParseFloat(text, 64)
		switch {
		case text == "":
			return 0, errors.New("the value is missing")
		case err != nil && !errors.Is(err, strconv.ErrRange), math.IsNaN(number):
			return 0, fmt.Errorf("%s is not a number", Quote(text))
		case number != math.Trunc(number):
			return 0, fmt.Errorf("%s is not a whole number", clip(text))
		case math.Abs(number) > 1<<53:
			return 0, fmt.Errorf("%s is outside the limits, %d to %d", clip(text), low, high)
		}
		value = int64(number)
	}
	switch {
	case value < 0 && low == 0:
		return 0, fmt.Errorf("%d is negative", value)
	case value < low:
		return 0, fmt.Errorf("%d is too small; the least is %d", value, low)
	case value > high:
		return 0, fmt.Errorf("%d is too large; the limit is %d", value, high)
	}
	return value, nil
}

// Duration parses a positive time of up to a year, such as 1.5s or 2h30m. A
// bare number is in seconds.
func Duration(text string) (time.Duration, error) {
	spelled := strings.ReplaceAll(text, " ", "")
	if seconds, err := strconv.ParseFloat(spelled, 64); err == nil {
		spelled = strconv.FormatFloat(seconds, 'f', -1, 64) + "s"
	}
	switch duration, err := time.ParseDuration(spelled); {
	case err != nil:
		return 0, fmt.Errorf("%s is not a time; write one as 500ms, 10s or 2h", Quote(text))
	case duration <= 0 || duration > 365*24*time.Hour:
		return 0, fmt.Errorf("%s is outside the limits: above 0, and up to a year", Quote(text))
	default:
		return duration, nil
	}
}
