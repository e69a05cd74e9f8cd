package tuning

import (
	"context"

	"schedlab/internal/input"
)

// Method is a way of searching a space.
type Method struct {
	Name, Title string
	// minimum returns the least budget that the method works with, and what that pays for.
	minimum func(*Plan) (runs float64, purpose string)
	// search returns the best candidate, or nil if all have failed.
	search func(context.Context, *search) (*Candidate, error)
}

// The first method is the default.
var methods = []Method{
	{"race", "iterated racing", minimumForRace, iterateRaces},
	{"random", "random search", minimumForRandom, searchRandomly},
	{"grid", "grid search", minimumForGrid, searchGrid},
}

// MethodNames lists the methods, the default first.
func MethodNames() []string {
	var names []string
	for _, method := range methods {
		names = append(names, method.Name)
	}
	return names
}

func findMethod(name string) (Method, error) {
	for _, method := range methods {
		if method.Name == name {
			return method, nil
		}
	}
	return Method{}, input.Unknown("method", name, MethodNames())
}
