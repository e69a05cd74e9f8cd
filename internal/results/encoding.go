package results

import (
	"encoding/json"
	"math"
	"strconv"
	"time"

	"schedlab/internal/params"
	"schedlab/internal/seeds"
	"schedlab/internal/solvers"
)

// rowID is the id of the source or configuration that has a key.
func rowID(key string) int64 { return seeds.Hash(key) }

type jsonColumn interface {
	[]string | params.Values | map[string]float64 | [][3]float64
}

// encodeJSON cannot fail on these types while their numbers are finite.
func encodeJSON[T jsonColumn](value T) string {
	text, _ := json.Marshal(value)
	return string(text)
}

// decodeJSON leaves the value alone for an empty column.
func decodeJSON[T jsonColumn](text string, value *T) error {
	if text == "" {
		return nil
	}
	return json.Unmarshal([]byte(text), value)
}

// encodeValues writes numbers as JSON numbers, so that SQL can compare them.
func encodeValues(values params.Values) string {
	typed := make(map[string]json.RawMessage, len(values))
	for name, text := range values {
		if _, err := strconv.ParseFloat(text, 64); err == nil && json.Valid([]byte(text)) {
			typed[name] = json.RawMessage(text)
		} else {
			typed[name], _ = json.Marshal(text)
		}
	}
	text, _ := json.Marshal(typed)
	return string(text)
}

func decodeValues(text string) (params.Values, error) {
	var typed map[string]json.RawMessage
	err := json.Unmarshal([]byte(text), &typed)
	values := make(params.Values, len(typed))
	for name, raw := range typed {
		value := string(raw)
		_ = json.Unmarshal(raw, &value) // a number stays as it is spelled
		values[name] = value
	}
	return values, err
}

// encodeTrace writes [[seconds, evaluations, objective], …].
func encodeTrace(trace []solvers.Point) string {
	if len(trace) == 0 {
		return ""
	}
	points := make([][3]float64, len(trace))
	for i, point := range trace {
		points[i] = [3]float64{float64(point.Elapsed.Microseconds()) / 1e6, float64(point.Evaluations), point.Objective}
	}
	return encodeJSON(points)
}

func decodeTrace(text string) ([]solvers.Point, error) {
	var points [][3]float64
	err := decodeJSON(text, &points)
	var trace []solvers.Point
	for _, point := range points {
		trace = append(trace, solvers.Point{Elapsed: fromSeconds(point[0]), Evaluations: int64(point[1]), Objective: point[2]})
	}
	return trace, err
}

func fromSeconds(seconds float64) time.Duration { return time.Duration(math.Round(seconds * 1e9)) }
