package irace

import (
	"fmt"
	"math"
	"strings"

	"schedlab/internal/input"
	"schedlab/internal/params"
)

// Call is what irace asks of a target runner.
type Call struct {
	Seed     int64
	Instance string
	Params   params.Values // not checked yet
}

// ParseCall reads a configuration id, an instance id, a seed, an instance, and
// then parameters, each as --name=value, --name value or name=value.
func ParseCall(args []string) (Call, error) {
	if len(args) < 4 {
		return Call{}, fmt.Errorf("expected a configuration id, an instance id, a seed and an instance, but there are %d arguments", len(args))
	}
	seed, err := input.Int(args[2], math.MinInt64, math.MaxInt64)
	if err != nil {
		return Call{}, fmt.Errorf("the seed: %w", err)
	}
	call, rest := Call{Seed: seed, Instance: args[3], Params: params.Values{}}, args[4:]
	// irace does not quote the instance, so a path with spaces arrives in pieces.
	for len(rest) > 0 && !strings.HasPrefix(rest[0], "--") && !strings.Contains(rest[0], "=") {
		call.Instance, rest = call.Instance+" "+rest[0], rest[1:]
	}
	if last := len(args) - len(rest) - 1; last > 3 && strings.Trim(args[last], "0123456789.") == "" {
		return Call{}, fmt.Errorf("%s after the instance looks like a bound; turn capping off", args[last])
	}
	for ; len(rest) > 0; rest = rest[1:] {
		name, value, joined := strings.Cut(rest[0], "=")
		switch {
		case joined:
		case !strings.HasPrefix(name, "--"):
			return Call{}, fmt.Errorf(`%s is not a parameter; give each a switch such as "--name=" in parameters.txt`, input.Quote(name))
		case len(rest) == 1:
			return Call{}, fmt.Errorf("%s has no value", input.Quote(name))
		default:
			value, rest = rest[1], rest[1:]
		}
		call.Params[strings.TrimPrefix(name, "--")] = value
	}
	return call, nil
}
