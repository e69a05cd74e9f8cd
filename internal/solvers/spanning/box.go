package spanning

import "slices"

// box is the set of whole cost vectors between two corners, both included.
type box struct{ low, high vector }

// volumeAbove measures the part of the box that is at least cost in every objective.
func (b box) volumeAbove(cost vector) float64 {
	volume := 1.0
	low, high := b.low[:len(cost)], b.high[:len(cost)]
	for k, c := range cost {
		if c > high[k] {
			return 0
		}
		volume *= float64(high[k] - max(c, low[k]) + 1)
	}
	return volume
}

// appendRest cuts what is left of the box, once that part is taken out, into
// disjoint boxes, and appends them. It uses up the box.
func (b box) appendRest(boxes []box, cost vector) []box {
	for k, c := range cost {
		if c > b.low[k] {
			corners := slices.Concat(b.low, b.high)
			slab := box{corners[:len(cost)], corners[len(cost):]}
			slab.high[k], b.low[k] = c-1, c
			boxes = append(boxes, slab)
		}
	}
	return boxes
}
