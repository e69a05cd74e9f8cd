package minheap

import (
	"slices"
	"testing"

	"schedlab/internal/seeds"
)

func TestBehavesLikeASortedList(t *testing.T) {
	random := seeds.Stream(1)
	var heap Heap
	var keys []int64
	for range 5000 {
		key := random.Int64N(50)
		item := Item{key, int32(-key)}
		switch step := random.IntN(5); {
		case step < 2 || len(keys) == 0:
			heap.Push(item)
			keys = append(keys, key)
		case step == 2:
			heap.ReplaceLeast(item)
			keys[0] = key
		default:
			if got := heap.Pop(); got != (Item{keys[0], int32(-keys[0])}) {
				t.Fatalf("popped %v, want the key %d", got, keys[0])
			}
			keys = keys[1:]
		}
		slices.Sort(keys)
	}
}
