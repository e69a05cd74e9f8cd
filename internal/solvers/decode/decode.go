// Package decode turns a job list into a schedule, by the serial or the
// parallel scheme. Labbi and Boudhar name the schemes without defining them;
// these are the usual ones of list scheduling.
//
// Two engines give the same start times. The compact one serves instances like
// the paper's, and the general one all others. Neither allocates while decoding.
package decode

import (
	"math"
	"slices"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/conflicts"
)

// Scheme is a way of decoding. Each puts a job on the machine that frees first.
type Scheme string

const (
	// Serial takes the jobs in list order, and starts each once it is released
	// and the earlier jobs that it conflicts with are prepared.
	Serial Scheme = "serial"
	// Parallel advances through time. Whenever a machine is free, it starts the
	// first job of the list that is released and conflicts with no preparation
	// under way; if there is none, it waits.
	Parallel Scheme = "parallel"
	// Both keeps the shorter schedule, or the parallel one on a tie.
	Both Scheme = "both"
)

// Unlimited is a limit that every list meets, and the makespan reported for a
// list that does not meet its limit.
const Unlimited = math.MaxInt64

// An engine writes a list's schedule into slots and returns its makespan. It
// returns Unlimited as soon as the machines have stood idle for longer than slack.
type engine interface {
	serial(list []int32, slack int64, slots scheduling.Schedule) int64
	parallel(list []int32, slack int64, slots scheduling.Schedule) int64
}

// Decoder decodes the lists of one instance, on one goroutine.
type Decoder struct {
	engine         engine
	machines, work int64
	hurry          func() bool
	kept, draft    scheduling.Schedule
}

// New prepares a decoder in linear time. While hurry reports true, a parallel
// pass that is taking long gives way to the serial scheme.
func New(in *scheduling.Instance, classes conflicts.Classes, hurry func() bool) *Decoder {
	machines := min(in.Machines, len(in.Jobs))
	d := &Decoder{
		machines: int64(machines),
		hurry:    hurry,
		kept:     make(scheduling.Schedule, len(in.Jobs)),
		draft:    make(scheduling.Schedule, len(in.Jobs)),
	}
	for j := range in.Jobs {
		d.work += in.Jobs[j].Length()
	}
	released := slices.ContainsFunc(in.Jobs, func(job scheduling.Job) bool { return job.Release > 0 })
	if released || machines > compactMachines || len(classes.First) > compactClasses {
		d.engine = newGeneral(in, machines, classes, hurry)
	} else {
		d.engine = newCompact(in, machines, classes)
	}
	return d
}

// Makespan decodes a list, which must hold each job once. If the makespan
// exceeds limit it returns Unlimited, often well before the end of the list.
func (d *Decoder) Makespan(scheme Scheme, list []int32, limit int64) int64 {
	makespan := int64(Unlimited)
	if scheme != Serial {
		makespan = d.keep(d.engine.parallel(list, d.slack(limit), d.draft), limit)
	}
	if scheme != Parallel || makespan == Unlimited && d.hurry() {
		limit = min(limit, makespan-1)
		makespan = min(makespan, d.keep(d.engine.serial(list, d.slack(limit), d.draft), limit))
	}
	return makespan
}

// Schedule returns the schedule of the last list that met its limit. It is
// valid until the next call of Makespan.
func (d *Decoder) Schedule() scheduling.Schedule { return d.kept }

func (d *Decoder) keep(makespan, limit int64) int64 {
	if makespan > limit || makespan == Unlimited {
		return Unlimited
	}
	d.kept, d.draft = d.draft, d.kept
	return makespan
}

// slack is the total idle time that the machines can afford before limit.
func (d *Decoder) slack(limit int64) int64 {
	if limit > math.MaxInt64/d.machines {
		return Unlimited
	}
	return d.machines*limit - d.work
}
