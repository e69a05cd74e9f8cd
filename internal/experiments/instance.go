package experiments

import (
	"fmt"

	"schedlab/internal/params"
	"schedlab/internal/problems"
)

// Source is a family of instances: a generator's cell under one seed, or one file.
type Source struct {
	Key       string       // identifies it, in any experiment and any database
	Name      string       // such as m2_n50_k1_times1-10, or the file's path
	Generated bool         // or else a file
	Known     *KnownValue  // of a file; may be nil
	content   string       // seeds its instances and their runs
	axes      params.Specs // of its generator
	make      func(number int) (problems.Instance, error)
}

// Content identifies the source's instances, whatever a file is named.
func (s *Source) Content() string { return s.content }

// KnownValue is the best objective on record for an instance. Solvers never see it.
type KnownValue struct {
	Objective float64
	Proved    bool
}

// Instance names one instance of an experiment, which Load makes on demand.
type Instance struct {
	Source *Source
	Number int // within the source, from 0
	Cell   int
}

// Name is stable: it depends on the cell's values and the number alone.
func (in Instance) Name() string {
	if !in.Source.Generated {
		return in.Source.Name
	}
	return fmt.Sprintf("%s_i%03d", in.Source.Name, in.Number)
}

// Load generates the instance, or reads its file.
func (in Instance) Load() (problems.Instance, error) { return in.Source.make(in.Number) }
