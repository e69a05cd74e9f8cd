package scheduling

import (
	"strings"

	"schedlab/internal/input"
)

func isPCmax(f input.File) bool {
	_, words := problemLine(f)
	return len(words) > 1 && words[0] == "p" && words[1] == "p_cmax"
}

// readPCmax parses "p p_cmax JOBS MACHINES", then the jobs' times on any number
// of lines, then an optional closing 0. The jobs need no preparation.
func readPCmax(f input.File) (*Instance, error) {
	header, words := problemLine(f)
	if len(words) != 4 {
		return nil, f.Errorf(header, `expected "p p_cmax JOBS MACHINES"`)
	}
	jobs, err := input.Int(words[2], 1, MaxJobs)
	if err != nil {
		return nil, f.Errorf(header, "the number of jobs: %w", err)
	}
	machines, err := input.Int(words[3], 1, MaxMachines)
	if err != nil {
		return nil, f.Errorf(header, "the number of machines: %w", err)
	}

	in := &Instance{Machines: int(machines)}
	closed := false
	for number, line := range f.Lines() {
		if number <= header || isComment(line) {
			continue
		}
		for word := range strings.FieldsSeq(line) {
			time, err := input.Int(word, 0, MaxTime)
			switch {
			case err != nil:
				return nil, f.Errorf(number, "time %d of %d: %w", len(in.Jobs)+1, jobs, err)
			case len(in.Jobs) < int(jobs):
				in.Jobs = append(in.Jobs, Job{Exec: time})
			case time == 0 && !closed:
				closed = true
			default:
				return nil, f.Errorf(number, "more times than the %d that line %d announces", jobs, header)
			}
		}
	}
	listed := len(in.Jobs)
	if !closed && listed > 0 && in.Jobs[listed-1].Exec == 0 {
		listed-- // that 0 closed a list that is too short
	}
	if listed < int(jobs) {
		return nil, f.Errorf(header, "%d jobs are announced, but %d times follow", jobs, listed)
	}
	return in, nil
}
