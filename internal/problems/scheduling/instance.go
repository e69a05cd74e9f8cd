// Package scheduling models identical parallel machines with preparation
// constraints, and checks schedules.
//
// A job holds a machine for its preparation and then, with no pause, for its
// execution. Two jobs conflict when they share a resource or the graph says so,
// and conflicting jobs are never prepared at the same time. A span of length
// zero overlaps nothing. The objective is the makespan.
package scheduling

import "strconv"

// Name is the problem's name in experiments and on the command line.
const Name = "scheduling"

// Limits of an instance. They keep every sum of times below 2^53, where both
// int64 and float64 are exact.
const (
	MaxJobs      = 1_000_000
	MaxMachines  = 1_000_000
	MaxResources = 1_000_000
	MaxNeeds     = 20_000_000 // resources needed, summed over jobs
	MaxTime      = 1_000_000_000
	MaxGraphJobs = 20_000 // a graph takes jobs² bits
)

// Instance is a set of jobs and the machines that run them.
type Instance struct {
	Machines  int      // at least 1; may exceed the number of jobs
	Jobs      []Job    // at least one
	Resources []string // names
	Conflicts *Graph   // besides those that resources cause; may be nil
}

// Job is one piece of work. Its times are from 0 to MaxTime.
type Job struct {
	Name                string // may be empty
	Prep, Exec, Release int64
	Resources           []int32 // ascending indices into Instance.Resources
}

// Length is the time for which the job holds a machine.
func (j *Job) Length() int64 { return j.Prep + j.Exec }

// Conflict reports whether two different jobs share a resource or an edge.
// Their preparations may still coincide if one of them takes no time.
func (in *Instance) Conflict(a, b int) bool {
	if in.Conflicts != nil && in.Conflicts.Has(a, b) {
		return true
	}
	x, y := in.Jobs[a].Resources, in.Jobs[b].Resources
	for len(x) > 0 && len(y) > 0 {
		switch {
		case x[0] < y[0]:
			x = x[1:]
		case x[0] > y[0]:
			y = y[1:]
		default:
			return true
		}
	}
	return false
}

// jobName is the job's own name or, failing that, its index.
func (in *Instance) jobName(j int) string {
	if name := in.Jobs[j].Name; name != "" {
		return name
	}
	return strconv.Itoa(j)
}

// Schedule places the jobs of an instance, in the instance's order.
type Schedule []Slot

// Slot says where a job runs, and when its preparation begins.
type Slot struct {
	Machine int
	Start   int64
}
