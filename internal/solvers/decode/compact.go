package decode

import (
	"math"
	"math/bits"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/conflicts"
)

// The most that the compact engine takes. Seven resources make 128 classes.
const (
	compactMachines = 16
	compactClasses  = 128
)

// compact decodes instances with few machines, few classes and no release
// times, at a cost a job that does not depend on the number of jobs. A set of
// classes fits two words, and only each class's first job in the list can be next.
type compact struct {
	machines, classes int
	jobs              []compactJob
	excludes          [compactClasses]classSet

	behind []int32 // by position: the next position of the same class
	placed []bool  // by position
}

type compactJob struct {
	prep, length uint32
	class        uint8
}

type classSet struct{ low, high uint64 }

func (s classSet) without(other classSet) classSet {
	return classSet{s.low &^ other.low, s.high &^ other.high}
}

func (s classSet) empty() bool { return s.low|s.high == 0 }

// only returns the set of one class. Go shifts by 64 or more to zero.
func only(class uint8) classSet { return classSet{1 << class, 1 << (class - 64)} }

func (s classSet) has(class uint8) bool {
	word := s.low
	if class >= 64 {
		word = s.high
	}
	return word>>(class%64)&1 == 1
}

func newCompact(in *scheduling.Instance, machines int, classes conflicts.Classes) *compact {
	n := len(in.Jobs)
	c := &compact{machines: machines, classes: len(classes.First), jobs: make([]compactJob, n), behind: make([]int32, n), placed: make([]bool, n+1)}
	for j := range in.Jobs {
		c.jobs[j] = compactJob{uint32(in.Jobs[j].Prep), uint32(in.Jobs[j].Length()), uint8(classes.Of[j])}
	}
	for class, row := range conflicts.Among(in, classes.First) {
		var words [2]uint64
		copy(words[:], row)
		c.excludes[class] = classSet{words[0], words[1]}
	}
	return c
}

// lineup holds, for each machine, its free time × compactMachines + its number,
// in ascending order.
type lineup []uint64

func newLineup(space []uint64) lineup {
	for machine := range space {
		space[machine] = uint64(machine)
	}
	return space
}

func (l lineup) first() (machine int, free int64) {
	return int(l[0] % compactMachines), int64(l[0] / compactMachines)
}

// occupy keeps the first machine busy until end. It sorts without branching,
// as no predictor can guess the machine's new place.
func (l lineup) occupy(end int64) {
	moving := uint64(end)*compactMachines + l[0]%compactMachines
	for i, next := range l[1:] {
		l[i], moving = min(next, moving), max(next, moving)
	}
	l[len(l)-1] = moving
}

func (l lineup) makespan() int64 { return int64(l[len(l)-1] / compactMachines) }

// preparation is one that may still be under way.
type preparation struct {
	end      int64
	excludes classSet
}

func (c *compact) serial(list []int32, left allowance, slots scheduling.Schedule) int64 {
	var space [compactMachines]uint64
	machines := newLineup(space[:c.machines])
	// Only a machine's last job can be in preparation after the first machine frees.
	var last [compactMachines]struct {
		prepared int64
		class    uint8
	}
	for _, j := range list {
		job := c.jobs[j]
		machine, free := machines.first()
		start, excludes := free, c.excludes[job.class%compactClasses]
		for _, other := range last[:len(machines)] {
			prepared := other.prepared
			if !excludes.has(other.class) {
				prepared = 0
			}
			start = max(start, prepared)
		}
		if left.idle -= start - free; left.idle < 0 || free > left.latest {
			return Unlimited
		}
		left.latest += int64(left.watched[j])
		slots[j] = scheduling.Slot{Machine: machine, Start: start}
		last[machine].prepared, last[machine].class = start+int64(job.prep), job.class
		machines.occupy(start + int64(job.length))
	}
	return machines.makespan()
}

func (c *compact) parallel(list []int32, left allowance, slots scheduling.Schedule) int64 {
	var space [compactMachines]uint64
	machines := newLineup(space[:c.machines])
	var heads classHeads
	waiting := c.queue(list, &heads)
	var underWay [compactMachines + 1]preparation // the one that ends last comes first
	var now int64
	preparing, front := 0, int32(0) // front is the first position not yet placed
	for range list {
		machine, free := machines.first()
		now = max(now, free)

		// Going back in time from the last end, narrow the classes that can start
		// until the present is reached or none would be left.
		ready, kept := waiting, 0
		for ; kept < preparing && underWay[kept].end > now; kept++ {
			narrowed := ready.without(underWay[kept].excludes)
			if narrowed.empty() {
				now = underWay[kept].end
				if kept > 0 && underWay[kept-1].end == now {
					ready, kept = waiting, -1 // start over, without the others that end now
					continue
				}
				break
			}
			ready = narrowed
		}
		if left.idle -= now - free; left.idle < 0 || now > left.latest {
			return Unlimited
		}

		position := front
		if !ready.has(c.jobs[list[front]].class) {
			position = heads.first(ready)
		}
		j := list[position]
		job := c.jobs[j]
		class := job.class % compactClasses
		if heads[class] = c.behind[position]; heads[class] == noPosition {
			waiting = waiting.without(only(class))
		}
		for c.placed[position] = true; c.placed[front]; {
			front++
		}

		left.latest += int64(left.watched[j])
		slots[j] = scheduling.Slot{Machine: machine, Start: now}
		machines.occupy(now + int64(job.length))
		prepared := now + int64(job.prep)
		preparing = kept + 1
		for ; kept > 0 && underWay[kept-1].end < prepared; kept-- {
			underWay[kept] = underWay[kept-1]
		}
		underWay[kept] = preparation{prepared, c.excludes[class]}
	}
	return machines.makespan()
}

// classHeads holds the list position of each class's first job not yet placed.
type classHeads [compactClasses]int32

const noPosition = math.MaxInt32

func (h *classHeads) first(among classSet) int32 {
	first := int32(noPosition)
	for word := among.low; word != 0; word &= word - 1 {
		first = min(first, h[bits.TrailingZeros64(word)%64])
	}
	for word := among.high; word != 0; word &= word - 1 {
		first = min(first, h[64+bits.TrailingZeros64(word)%64])
	}
	return first
}

// queue chains each class's jobs in list order, and returns all the classes.
func (c *compact) queue(list []int32, heads *classHeads) classSet {
	for class := range c.classes {
		heads[class] = noPosition
	}
	for position := len(list) - 1; position >= 0; position-- {
		class := c.jobs[list[position]].class % compactClasses
		c.behind[position], heads[class] = heads[class], int32(position)
	}
	clear(c.placed)
	return classSet{1<<c.classes - 1, 1<<max(c.classes-64, 0) - 1}
}
