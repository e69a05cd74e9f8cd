// Package minheap is a binary heap of numbers for inner loops, where
// container/heap's boxing and indirect calls cost too much.
package minheap

// Heap keeps its least key at index 0. Any sorted slice is a Heap.
type Heap []Item

// Item is a key and what it stands for.
type Item struct {
	Key   int64
	Value int32
}

// Push adds an item.
func (h *Heap) Push(item Item) {
	items := append(*h, item)
	i := len(items) - 1
	for ; i > 0 && items[(i-1)/2].Key > item.Key; i = (i - 1) / 2 {
		items[i] = items[(i-1)/2]
	}
	items[i] = item
	*h = items
}

// Pop removes and returns the least item. The heap must not be empty.
func (h *Heap) Pop() Item {
	least, last := (*h)[0], (*h)[len(*h)-1]
	if *h = (*h)[:len(*h)-1]; len(*h) > 0 {
		h.ReplaceLeast(last)
	}
	return least
}

// ReplaceLeast is Pop followed by Push.
func (h Heap) ReplaceLeast(item Item) {
	i := 0
	for child := 1; child < len(h); child = 2*i + 1 {
		if child+1 < len(h) && h[child+1].Key < h[child].Key {
			child++
		}
		if h[child].Key >= item.Key {
			break
		}
		h[i], i = h[child], child
	}
	h[i] = item
}
