package decode

import (
	"cmp"
	"math"
	"slices"

	"schedlab/internal/minheap"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/conflicts"
)

// general decodes any instance. The serial scheme takes O(n log m) plus the
// instance's needs and edges; for the parallel one, see waitingRoom.
type general struct {
	in        *scheduling.Instance
	hurry     func() bool
	byRelease []int32
	room      *waitingRoom

	machines     minheap.Heap // by free time
	preparing    minheap.Heap // jobs, by the end of their preparation
	resourceFree []int64
	graphFree    []int64 // by job: when its neighbours so far are prepared

	left           allowance
	idle, makespan int64
}

func newGeneral(in *scheduling.Instance, machines int, classes conflicts.Classes, hurry func() bool) *general {
	g := &general{
		in: in, hurry: hurry, byRelease: byRelease(in), room: newWaitingRoom(in, classes),
		machines:     make(minheap.Heap, machines),
		preparing:    make(minheap.Heap, 0, machines),
		resourceFree: make([]int64, len(in.Resources)),
	}
	if in.Conflicts != nil {
		g.graphFree = make([]int64, len(in.Jobs))
	}
	return g
}

func (g *general) reset(left allowance) {
	for machine := range g.machines {
		g.machines[machine] = minheap.Item{Value: int32(machine)}
	}
	g.preparing, g.left, g.idle, g.makespan = g.preparing[:0], left, 0, 0
	clear(g.resourceFree)
	clear(g.graphFree)
}

// place starts a job on the machine that frees first, unless the allowance is overdrawn.
func (g *general) place(j int32, start int64, slots scheduling.Schedule) bool {
	job, machine := &g.in.Jobs[j], g.machines[0]
	slots[j] = scheduling.Slot{Machine: int(machine.Value), Start: start}
	g.idle = min(g.idle+start-machine.Key, math.MaxInt64/2) // a million machines could overflow it
	if g.idle > g.left.idle || machine.Key > g.left.latest {
		return false
	}
	g.left.latest += int64(g.left.watched[j])
	g.makespan = max(g.makespan, start+job.Length())
	g.machines.ReplaceLeast(minheap.Item{Key: start + job.Length(), Value: machine.Value})
	for _, r := range conflicts.Held(job) {
		g.resourceFree[r] = start + job.Prep
	}
	if g.graphFree != nil && job.Prep > 0 {
		for other := range g.in.Conflicts.Neighbours(int(j)) {
			g.graphFree[other] = max(g.graphFree[other], start+job.Prep)
		}
	}
	return true
}

// clearOfGraph returns the time from which no edge keeps a job from starting.
func (g *general) clearOfGraph(j int32) int64 {
	if g.graphFree == nil || g.in.Jobs[j].Prep == 0 {
		return 0
	}
	return g.graphFree[j]
}

func (g *general) serial(list []int32, left allowance, slots scheduling.Schedule) int64 {
	g.reset(left)
	for _, j := range list {
		job := &g.in.Jobs[j]
		start := max(g.machines[0].Key, job.Release, g.clearOfGraph(j))
		for _, r := range conflicts.Held(job) {
			start = max(start, g.resourceFree[r])
		}
		if !g.place(j, start, slots) {
			return Unlimited
		}
	}
	return g.makespan
}

func (g *general) parallel(list []int32, left allowance, slots scheduling.Schedule) int64 {
	// Passes over short lists always finish, so that they are repeatable.
	const patience = 2048
	g.reset(left)
	g.room.arrange(list)
	unreleased := g.byRelease
	var now int64
	for placed := 0; placed < len(list); {
		if placed >= patience && g.hurry() {
			return Unlimited
		}
		now = max(now, g.machines[0].Key)
		for ; len(unreleased) > 0 && g.in.Jobs[unreleased[0]].Release <= now; unreleased = unreleased[1:] {
			g.room.admit(unreleased[0])
		}
		for len(g.preparing) > 0 && g.preparing[0].Key <= now {
			g.preparing.Pop()
		}
		j, found := g.room.takeFirst(now, g.resourceFree, func(j int32) bool { return g.clearOfGraph(j) <= now })
		if !found {
			now = g.nextEvent(unreleased)
			continue
		}
		if !g.place(j, now, slots) {
			return Unlimited
		}
		g.preparing.Push(minheap.Item{Key: now + g.in.Jobs[j].Prep, Value: j})
		placed++
	}
	return g.makespan
}

// nextEvent returns when a preparation next ends or a job is next released.
func (g *general) nextEvent(unreleased []int32) int64 {
	next := int64(math.MaxInt64)
	if len(g.preparing) > 0 {
		next = g.preparing[0].Key
	}
	if len(unreleased) > 0 {
		next = min(next, g.in.Jobs[unreleased[0]].Release)
	}
	return next
}

func byRelease(in *scheduling.Instance) []int32 {
	jobs := make([]int32, len(in.Jobs))
	for j := range jobs {
		jobs[j] = int32(j)
	}
	slices.SortFunc(jobs, func(a, b int32) int { return cmp.Compare(in.Jobs[a].Release, in.Jobs[b].Release) })
	return jobs
}
