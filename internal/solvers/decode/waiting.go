package decode

import (
	"math/bits"

	"schedlab/internal/minheap"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/conflicts"
)

// waitingRoom holds the released jobs of a list, and finds the first whose
// resources are free. It looks only at the head of each class, and tests a block
// of 64 list positions at once. A search thus reads at most one block a class,
// and never more than n/64 blocks.
type waitingRoom struct {
	in      *scheduling.Instance
	classOf []int32

	list     []int32
	position []int32        // by job
	queues   []minheap.Heap // by class: the positions waiting
	heads    []uint64       // by block: the positions that head a queue
	occupied []uint64       // the blocks that hold a head

	needs     []need // block after block
	needsFrom []int  // by block: where its needs begin
	needAt    []int  // by resource: its place in needs, while a block is being arranged
}

// need says which positions of a block hold a resource.
type need struct {
	resource  int32
	positions uint64
}

func newWaitingRoom(in *scheduling.Instance, classes conflicts.Classes) *waitingRoom {
	blocks, needs := (len(in.Jobs)+63)/64, 0
	for j := range in.Jobs {
		needs += len(in.Jobs[j].Resources)
	}
	w := &waitingRoom{
		in: in, classOf: classes.Of,
		position:  make([]int32, len(in.Jobs)),
		queues:    make([]minheap.Heap, len(classes.Size)),
		heads:     make([]uint64, blocks),
		occupied:  make([]uint64, (blocks+63)/64),
		needs:     make([]need, 0, min(needs, blocks*len(in.Resources))),
		needsFrom: make([]int, blocks+1),
		needAt:    make([]int, len(in.Resources)),
	}
	space := make(minheap.Heap, len(in.Jobs))
	for class, size := range classes.Size {
		w.queues[class], space = space[:0:size], space[size:]
	}
	return w
}

// arrange empties the room, and makes it ready for the jobs of a list.
func (w *waitingRoom) arrange(list []int32) {
	w.list, w.needs = list, w.needs[:0]
	clear(w.heads)
	clear(w.occupied)
	for class := range w.queues {
		w.queues[class] = w.queues[class][:0]
	}
	for position, j := range list {
		w.position[j] = int32(position)
		block := position / 64
		for _, r := range conflicts.Held(&w.in.Jobs[j]) {
			if at := w.needAt[r]; at < w.needsFrom[block] || at >= len(w.needs) || w.needs[at].resource != r {
				w.needAt[r] = len(w.needs)
				w.needs = append(w.needs, need{resource: r})
			}
			w.needs[w.needAt[r]].positions |= 1 << (position % 64)
		}
		w.needsFrom[block+1] = len(w.needs)
	}
}

// admit lets in a job that has been released.
func (w *waitingRoom) admit(j int32) {
	queue := &w.queues[w.classOf[j]]
	w.toggleHead(*queue)
	queue.Push(minheap.Item{Key: int64(w.position[j])})
	w.toggleHead(*queue)
}

// toggleHead marks the head of a queue, if it has one, or removes its mark.
func (w *waitingRoom) toggleHead(queue minheap.Heap) {
	if len(queue) == 0 {
		return
	}
	block := queue[0].Key / 64
	w.heads[block] ^= 1 << (queue[0].Key % 64)
	w.occupied[block/64] &^= 1 << (block % 64)
	if w.heads[block] != 0 {
		w.occupied[block/64] |= 1 << (block % 64)
	}
}

// takeFirst removes the first job that is allowed and whose resources are free now.
func (w *waitingRoom) takeFirst(now int64, resourceFree []int64, allowed func(j int32) bool) (j int32, found bool) {
	for i, blocks := range w.occupied {
		for ; blocks != 0; blocks &= blocks - 1 {
			block := 64*i + bits.TrailingZeros64(blocks)
			for ready := w.ready(block, now, resourceFree); ready != 0; ready &= ready - 1 {
				if j := w.list[64*block+bits.TrailingZeros64(ready)]; allowed(j) {
					queue := &w.queues[w.classOf[j]]
					w.toggleHead(*queue)
					queue.Pop()
					w.toggleHead(*queue)
					return j, true
				}
			}
		}
	}
	return 0, false
}

// ready returns the heads in a block whose resources are free now.
func (w *waitingRoom) ready(block int, now int64, resourceFree []int64) uint64 {
	ready := w.heads[block]
	for _, need := range w.needs[w.needsFrom[block]:w.needsFrom[block+1]] {
		busy := uint64((now - resourceFree[need.resource]) >> 63) // all ones or none; a branch costs far more
		ready &^= need.positions & busy
	}
	return ready
}
