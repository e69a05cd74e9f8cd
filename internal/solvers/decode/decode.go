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
// returns Unlimited as soon as the allowance is overdrawn.
type engine interface {
	serial(list []int32, left allowance, slots scheduling.Schedule) int64
	parallel(list []int32, left allowance, slots scheduling.Schedule) int64
}

// allowance is what a schedule can still afford within a limit on its makespan.
type allowance struct {
	idle    int64   // summed over the machines
	latest  int64   // start of the watched preparations that are left
	watched []int32 // by job: its preparation time if it is watched, or else 0
}

// Decoder decodes the lists of one instance, on one goroutine.
type Decoder struct {
	in             *scheduling.Instance
	engine         engine
	machines, work int64
	hurry          func() bool
	kept, draft    scheduling.Schedule
	watched        []int32
	watchedPrep    int64
}

// New prepares a decoder in linear time. While hurry reports true, a parallel
// pass that is taking long gives way to the serial scheme.
func New(in *scheduling.Instance, classes conflicts.Classes, hurry func() bool) *Decoder {
	machines := min(in.Machines, len(in.Jobs))
	d := &Decoder{
		machines: int64(machines),
		in:       in,
		hurry:    hurry,
		watched:  make([]int32, len(in.Jobs)),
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

// Watch names, once, jobs of which no two can be prepared at the same time. That
// changes no result, but the more they weigh, the sooner a hopeless list is dropped.
func (d *Decoder) Watch(jobs []int) {
	for _, j := range jobs {
		d.watched[j] = int32(d.in.Jobs[j].Prep)
		d.watchedPrep += d.in.Jobs[j].Prep
	}
}

// Makespan decodes a list, which must hold each job once. If the makespan
// exceeds limit it returns Unlimited, often well before the end of the list.
func (d *Decoder) Makespan(scheme Scheme, list []int32, limit int64) int64 {
	makespan := int64(Unlimited)
	if scheme != Serial {
		makespan = d.keep(d.engine.parallel(list, d.allow(limit), d.draft), limit)
	}
	if scheme != Parallel || makespan == Unlimited && d.hurry() {
		limit = min(limit, makespan-1)
		makespan = min(makespan, d.keep(d.engine.serial(list, d.allow(limit), d.draft), limit))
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

func (d *Decoder) allow(limit int64) allowance {
	left := allowance{idle: Unlimited, latest: limit - d.watchedPrep, watched: d.watched}
	if limit <= math.MaxInt64/d.machines {
		left.idle = d.machines*limit - d.work
	}
	return left
}
