package scheduling

import (
	"bytes"
	"fmt"
	"slices"

	"schedlab/internal/input"
	"schedlab/internal/problems"
)

// format is a kind of instance file. Its read leaves Machines at 0 when the file gives none.
type format struct {
	recognise func(input.File) bool
	read      func(input.File) (*Instance, error)
}

// formats are tried in order.
var formats = []format{
	{input.File.IsJSON, readJSON},
	{isJobList, readJobList},
	{isPCmax, readPCmax},
	{isDIMACS, readDIMACS},
	{isToronto, readToronto},
	// JSON after a comment or a code fence is refused with its line.
	{func(f input.File) bool { return bytes.Contains(f.Text, []byte(`"jobs"`)) }, readJSON},
}

// Read parses an instance in any supported format.
func Read(f input.File, options problems.ReadOptions) (problems.Instance, error) {
	if len(bytes.TrimSpace(f.Text)) == 0 {
		return nil, f.Errorf(0, "the file is empty")
	}
	found := slices.IndexFunc(formats, func(candidate format) bool { return candidate.recognise(f) })
	if found < 0 {
		return nil, f.Errorf(0, "not an instance: expected JSON, a CSV job list with prep and exec columns, a p_cmax or DIMACS file, or a Toronto .stu file")
	}
	in, err := formats[found].read(f)
	if err != nil {
		return nil, err
	}
	if options.Machines != 0 {
		in.Machines = options.Machines
	}
	switch {
	case len(in.Jobs) == 0:
		return nil, f.Errorf(0, "there are no jobs")
	case in.Machines == 0:
		return nil, f.Errorf(0, "the number of machines is missing; give --machines, or machines in an experiment")
	case in.Machines < 0 || in.Machines > MaxMachines:
		return nil, f.Errorf(0, "%d machines: the limits are 1 and %d", in.Machines, MaxMachines)
	}
	return in, nil
}

// resourceIndex numbers an instance's resources as their names appear.
type resourceIndex struct {
	in    *Instance
	index map[string]int32
	needs int
}

func newResourceIndex(in *Instance) *resourceIndex {
	return &resourceIndex{in: in, index: map[string]int32{}}
}

// need makes the job need the named resources.
func (x *resourceIndex) need(job *Job, names []string) error {
	job.Resources = slices.Grow(job.Resources, len(names))
	for _, name := range names {
		r, known := x.index[name]
		if !known {
			r = int32(len(x.in.Resources))
			x.index[name] = r
			x.in.Resources = append(x.in.Resources, name)
		}
		job.Resources = append(job.Resources, r)
	}
	slices.Sort(job.Resources)
	job.Resources = slices.Compact(job.Resources)
	if x.needs += len(names); len(x.index) > MaxResources || x.needs > MaxNeeds {
		return fmt.Errorf("too many resources: the limits are %d in all, and %d summed over jobs", MaxResources, MaxNeeds)
	}
	return nil
}
