// Package shop is the partial schedule that the searches extend a job at a time.
//
// A job starts as early as the jobs before it allow, on the machine that frees
// first. Some order of the jobs gives an optimal schedule in this way. Only
// each machine's last job can delay a new one, since all others end before any
// machine is free, so a state is m records whatever the resources or the graph.
package shop

import (
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/conflicts"
)

// Shop is an instance in the form that searches read.
type Shop struct {
	Jobs        []Job   // in the instance's order
	Timed       []int32 // the jobs that take time; the others need no place in an order
	Machines    int     // at most one a job
	LastRelease int64

	in     *scheduling.Instance
	masked bool             // masks alone decide conflicts
	matrix conflicts.Matrix // otherwise this does, unless it was too costly to build
}

// Job holds the fields that placing a job reads.
type Job struct {
	Prep, Length, Release int64
	Mask                  uint64 // jobs whose masks share no bit do not conflict
}

// Exec is the time from the end of preparation to the end of the job.
func (j *Job) Exec() int64 { return j.Length - j.Prep }

// New takes time linear in the instance, unless it builds a matrix of conflicts.
func New(in *scheduling.Instance) *Shop {
	s := &Shop{Jobs: make([]Job, len(in.Jobs)), in: in, masked: in.Conflicts == nil && len(in.Resources) <= 64}
	all, lookUps := make([]int32, len(in.Jobs)), 0
	for j := range in.Jobs {
		job := &in.Jobs[j]
		s.Jobs[j] = Job{job.Prep, job.Length(), job.Release, mask(in, job)}
		all[j] = int32(j)
		lookUps += 8 + len(job.Resources)
		s.LastRelease = max(s.LastRelease, job.Release)
		if job.Length() > 0 {
			s.Timed = append(s.Timed, int32(j))
		}
	}
	s.Machines = max(1, min(in.Machines, len(s.Timed)))
	if !s.masked && len(in.Resources) > 0 && lookUps*len(all) < 1<<27 {
		s.matrix = conflicts.Among(in, all)
	}
	return s
}

func mask(in *scheduling.Instance, job *scheduling.Job) (bits uint64) {
	if in.Conflicts != nil && job.Prep > 0 {
		return ^uint64(0)
	}
	for _, r := range conflicts.Held(job) {
		bits |= 1 << (r % 64)
	}
	return bits
}

// Conflict reports whether two different jobs cannot be prepared at the same time.
func (s *Shop) Conflict(a, b int32) bool {
	return s.Jobs[a].Mask&s.Jobs[b].Mask != 0 && (s.masked || s.lookUp(a, b))
}

func (s *Shop) lookUp(a, b int32) bool {
	if s.matrix != nil {
		return s.matrix.Has(a, b)
	}
	return s.in.Conflict(int(a), int(b))
}

// State lists the machines by the time at which they become free.
type State []Machine

// Machine describes a machine's last job. The zero value has had none.
type Machine struct {
	End, PrepEnd int64
	Mask         uint64
	Job, Number  int32
}

// Empty returns the state before any job.
func (s *Shop) Empty() State {
	state := make(State, s.Machines)
	for i := range state {
		state[i].Number = int32(i)
	}
	return state
}

// Makespan is the time at which the last machine becomes free.
func (state State) Makespan() int64 { return state[len(state)-1].End }

// Earliest returns the time at which job j can start.
func (s *Shop) Earliest(state State, j int32) int64 {
	job := &s.Jobs[j]
	start := max(state[0].End, job.Release)
	if !s.masked {
		for i := len(state) - 1; i > 0; i-- {
			if last := &state[i]; last.PrepEnd > start && s.Conflict(j, last.Job) {
				start = last.PrepEnd
			}
		}
		return start
	}
	for i := 1; i < len(state); i++ {
		// Written so that it compiles without a branch, which would be unpredictable.
		until := state[i].PrepEnd
		if state[i].Mask&job.Mask == 0 {
			until = 0
		}
		start = max(start, until)
	}
	return start
}

// Place starts job j, no earlier than Earliest says, on the first machine of the state.
func (s *Shop) Place(state State, j int32, start int64) {
	job := &s.Jobs[j]
	end, number := start+job.Length, state[0].Number
	i := 1
	for ; i < len(state) && state[i].End <= end; i++ {
		state[i-1] = state[i]
	}
	last := &state[i-1]
	last.End, last.PrepEnd, last.Mask, last.Job, last.Number = end, start+job.Prep, job.Mask, j, number
}

// Append places the jobs in the given order.
func (s *Shop) Append(state State, order ...int32) {
	for _, j := range order {
		s.Place(state, j, s.Earliest(state, j))
	}
}

// schedule places the timed jobs in the given order, and the others at their release.
func (s *Shop) schedule(order []int32) scheduling.Schedule {
	schedule := make(scheduling.Schedule, len(s.Jobs))
	for j, job := range s.Jobs {
		schedule[j].Start = job.Release
	}
	state := s.Empty()
	for _, j := range order {
		schedule[j] = scheduling.Slot{Machine: int(state[0].Number), Start: s.Earliest(state, j)}
		s.Place(state, j, schedule[j].Start)
	}
	return schedule
}
