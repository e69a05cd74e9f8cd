package decode

import (
	"math"
	"slices"

	"schedlab/internal/problems/scheduling"
)

// textbook follows the schemes' definitions step by step. It is the oracle of
// the tests and the baseline of the benchmarks.
type textbook struct {
	in                                 *scheduling.Instance
	machineFree, resourceFree, cleared []int64
	slots                              scheduling.Schedule
}

func newTextbook(in *scheduling.Instance) *textbook {
	return &textbook{
		in:           in,
		machineFree:  make([]int64, in.Machines),
		resourceFree: make([]int64, len(in.Resources)),
		cleared:      make([]int64, len(in.Jobs)),
		slots:        make(scheduling.Schedule, len(in.Jobs)),
	}
}

// earliest returns when a job is released and free of conflicts with those placed.
func (t *textbook) earliest(j int32) int64 {
	job := &t.in.Jobs[j]
	if job.Prep == 0 {
		return job.Release
	}
	earliest := max(job.Release, t.cleared[j])
	for _, r := range job.Resources {
		earliest = max(earliest, t.resourceFree[r])
	}
	return earliest
}

func (t *textbook) place(j int32, start int64) {
	job := &t.in.Jobs[j]
	machine := slices.Index(t.machineFree, slices.Min(t.machineFree))
	t.slots[j] = scheduling.Slot{Machine: machine, Start: start}
	t.machineFree[machine] = start + job.Length()
	if job.Prep == 0 {
		return
	}
	for _, r := range job.Resources {
		t.resourceFree[r] = start + job.Prep
	}
	if t.in.Conflicts != nil {
		for other := range t.in.Conflicts.Neighbours(int(j)) {
			t.cleared[other] = max(t.cleared[other], start+job.Prep)
		}
	}
}

func textbookSerial(in *scheduling.Instance, list []int32) (scheduling.Schedule, int64) {
	t := newTextbook(in)
	for _, j := range list {
		t.place(j, max(slices.Min(t.machineFree), t.earliest(j)))
	}
	return t.slots, slices.Max(t.machineFree)
}

func textbookParallel(in *scheduling.Instance, list []int32) (scheduling.Schedule, int64) {
	t, left := newTextbook(in), slices.Clone(list)
	var now int64
	for len(left) > 0 {
		now = max(now, slices.Min(t.machineFree))
		// One scan finds the first job that can start, or else the soonest.
		first, soonest := 0, int64(math.MaxInt64)
		for i := 0; i < len(left) && soonest > now; i++ {
			if earliest := t.earliest(left[i]); earliest < soonest {
				first, soonest = i, earliest
			}
		}
		now = max(now, soonest)
		t.place(left[first], now)
		left = slices.Delete(left, first, first+1)
	}
	return t.slots, slices.Max(t.machineFree)
}
