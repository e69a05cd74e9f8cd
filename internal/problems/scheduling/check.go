package scheduling

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"schedlab/internal/input"
	"schedlab/internal/problems"
)

// maxStart leaves room for any sensible schedule and keeps ends exact in float64.
const maxStart = 1 << 52

// Check returns a schedule's makespan, or the first constraint that it breaks.
// It sweeps the jobs by start time, and shares no code with any solver.
func (in *Instance) Check(solution problems.Solution) (problems.Score, error) {
	schedule, ok := solution.(Schedule)
	if !ok {
		return problems.Score{}, fmt.Errorf("the answer is a %T, not a schedule", solution)
	}
	if len(schedule) != len(in.Jobs) {
		return problems.Score{}, fmt.Errorf("the schedule has %d jobs, but the instance has %d", len(schedule), len(in.Jobs))
	}
	var makespan int64
	byStart := make([]span, len(schedule))
	for j, slot := range schedule {
		job := &in.Jobs[j]
		switch {
		case slot.Machine < 0 || slot.Machine >= in.Machines:
			return problems.Score{}, fmt.Errorf("%s is on machine %d, but machines are numbered 0 to %d", in.mention(j), slot.Machine, in.Machines-1)
		case slot.Start < job.Release:
			return problems.Score{}, fmt.Errorf("%s starts at %d, before its release at %d", in.mention(j), slot.Start, job.Release)
		case slot.Start > maxStart:
			return problems.Score{}, fmt.Errorf("%s starts at %d, past the limit of %d", in.mention(j), slot.Start, int64(maxStart))
		}
		byStart[j] = span{job: j, from: slot.Start, to: slot.Start + job.Prep + job.Exec}
		makespan = max(makespan, byStart[j].to)
	}
	slices.SortFunc(byStart, func(a, b span) int { return cmp.Or(cmp.Compare(a.from, b.from), a.job-b.job) })
	if err := cmp.Or(in.checkMachines(schedule, byStart), in.checkPreparations(byStart)); err != nil {
		return problems.Score{}, err
	}
	return problems.Score{Objective: float64(makespan)}, nil
}

type span struct {
	job      int
	from, to int64
}

func (in *Instance) checkMachines(schedule Schedule, byStart []span) error {
	last := make([]span, in.Machines)
	for _, run := range byStart {
		if run.from == run.to {
			continue
		}
		machine := schedule[run.job].Machine
		if before := last[machine]; before.to > run.from {
			return fmt.Errorf("%s and %s overlap on machine %d at time %d", in.mention(before.job), in.mention(run.job), machine, run.from)
		}
		last[machine] = run
	}
	return nil
}

func (in *Instance) checkPreparations(byStart []span) error {
	holder := make([]span, len(in.Resources))
	var underWay []span
	for _, run := range byStart {
		job := &in.Jobs[run.job]
		if job.Prep == 0 {
			continue
		}
		prep := span{run.job, run.from, run.from + job.Prep}
		for _, r := range job.Resources {
			if before := holder[r]; before.to > prep.from {
				return fmt.Errorf("%s and %s both hold resource %s at time %d", in.mention(before.job), in.mention(prep.job), input.Quote(in.Resources[r]), prep.from)
			}
			holder[r] = prep
		}
		if in.Conflicts == nil {
			continue
		}
		underWay = slices.DeleteFunc(underWay, func(other span) bool { return other.to <= prep.from })
		for _, other := range underWay {
			if in.Conflicts.Has(other.job, prep.job) {
				return fmt.Errorf("%s and %s conflict, but both are being prepared at time %d", in.mention(other.job), in.mention(prep.job), prep.from)
			}
		}
		underWay = append(underWay, prep)
	}
	return nil
}

func (in *Instance) mention(j int) string {
	if name := in.Jobs[j].Name; name != "" {
		return fmt.Sprintf("job %d (%s)", j, input.Quote(name))
	}
	return "job " + strconv.Itoa(j)
}
