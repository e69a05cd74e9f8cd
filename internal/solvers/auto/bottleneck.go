package auto

import "schedlab/internal/solvers/shop"

// bottleneck is what limits the makespan most: the machines, or a critical set
// of jobs that must be prepared one at a time. Either way the makespan is a
// constant, plus the time that the bottleneck wastes, plus a tail.
type bottleneck struct {
	machines bool
	units    float64 // how many of it there are: a unit of makespan wastes that much
	work     []int64 // each job's preparation time if it is critical, else 0
	meanPrep float64
}

func newBottleneck(s *shop.Shop, critical []int) *bottleneck {
	b := &bottleneck{units: 1, work: make([]int64, len(s.Jobs))}
	var onMachines, inTurn float64
	for _, j := range critical {
		b.work[j] = s.Jobs[j].Prep
		inTurn += float64(b.work[j])
	}
	for _, job := range s.Jobs {
		onMachines += float64(job.Length) / float64(s.Machines)
		b.meanPrep += float64(job.Prep) / float64(len(s.Timed))
	}
	if onMachines >= inTurn {
		b.machines, b.units = true, float64(s.Machines)
	}
	return b
}

// busyUntil is the earliest time at which another critical job could start.
func (b *bottleneck) busyUntil(state shop.State) int64 {
	busy := state[0].End
	if b.machines {
		return busy
	}
	for i := 1; i < len(state); i++ {
		until := state[i].PrepEnd
		if b.work[state[i].Job] == 0 {
			until = 0
		}
		busy = max(busy, until)
	}
	return busy
}

// tail is the part of the makespan that is not yet counted as waste, in the same unit.
func (b *bottleneck) tail(final shop.State) (tail int64) {
	if !b.machines {
		return final.Makespan() - b.busyUntil(final)
	}
	for i := range final {
		tail += final.Makespan() - final[i].End
	}
	return tail
}
