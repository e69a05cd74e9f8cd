package scheduling

import (
	"errors"
	"slices"

	"schedlab/internal/pack"
	"schedlab/internal/problems"
)

// Flags for the optional parts of a packed instance.
const (
	hasNames = 1 << iota
	hasReleases
	hasGraph
	graphComplemented
)

// Pack returns the stored form, which docs/database.md specifies.
func (in *Instance) Pack() []byte {
	flags := 0
	if slices.ContainsFunc(in.Jobs, func(j Job) bool { return j.Name != "" }) {
		flags |= hasNames
	}
	if slices.ContainsFunc(in.Jobs, func(j Job) bool { return j.Release != 0 }) {
		flags |= hasReleases
	}
	var graph *Graph
	if in.Conflicts != nil {
		var complemented bool
		graph, complemented = in.Conflicts.sparser()
		if flags |= hasGraph; complemented {
			flags |= graphComplemented
		}
	}

	w := make(pack.Writer, 0, 16+6*len(in.Jobs))
	w.Count(flags)
	w.Count(in.Machines)
	w.Count(len(in.Resources))
	for _, name := range in.Resources {
		w.Text(name)
	}
	w.Count(len(in.Jobs))
	for _, job := range in.Jobs {
		if flags&hasNames != 0 {
			w.Text(job.Name)
		}
		if flags&hasReleases != 0 {
			w.Int(job.Release)
		}
		w.Int(job.Prep)
		w.Int(job.Exec)
		w.Count(len(job.Resources))
		for _, r := range job.Resources {
			w.Count(int(r))
		}
	}
	if graph != nil {
		w.Count(graph.Edges())
		for a, b := range graph.pairs() {
			w.Count(a)
			w.Count(b)
		}
	}
	return w
}

// Unpack reverses Instance.Pack.
func Unpack(data []byte) (problems.Instance, error) {
	r := pack.NewReader(data)
	flags := r.Index(2 * graphComplemented)
	in := &Instance{Machines: r.Index(MaxMachines + 1)}
	in.Resources = make([]string, r.Count())
	for i := range in.Resources {
		in.Resources[i] = r.Text()
	}
	in.Jobs = make([]Job, r.Count())
	for j := range in.Jobs {
		job := &in.Jobs[j]
		if flags&hasNames != 0 {
			job.Name = r.Text()
		}
		if flags&hasReleases != 0 {
			job.Release = int64(r.Index(MaxTime + 1))
		}
		job.Prep, job.Exec = int64(r.Index(MaxTime+1)), int64(r.Index(MaxTime+1))
		for range r.Count() {
			job.Resources = append(job.Resources, int32(r.Index(len(in.Resources))))
		}
	}
	if in.Machines == 0 || len(in.Jobs) == 0 || flags&hasGraph != 0 && len(in.Jobs) > MaxGraphJobs {
		return nil, errors.New("the stored instance is damaged")
	}
	if flags&hasGraph != 0 {
		in.Conflicts = NewGraph(len(in.Jobs))
		for range r.Count() {
			in.Conflicts.Join(r.Index(len(in.Jobs)), r.Index(len(in.Jobs)))
		}
		if flags&graphComplemented != 0 {
			in.Conflicts = in.Conflicts.Complement()
		}
	}
	return in, r.Close()
}

// Pack returns the stored form: each job's machine and start.
func (s Schedule) Pack() []byte {
	w := make(pack.Writer, 0, 4*len(s))
	for _, slot := range s {
		w.Count(slot.Machine)
		w.Int(slot.Start)
	}
	return w
}

// UnpackSolution reverses Schedule.Pack.
func (in *Instance) UnpackSolution(data []byte) (problems.Solution, error) {
	r := pack.NewReader(data)
	schedule := make(Schedule, len(in.Jobs))
	for j := range schedule {
		schedule[j] = Slot{Machine: r.Index(in.Machines), Start: r.Int()}
	}
	return schedule, r.Close()
}
