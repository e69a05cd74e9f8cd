package trees

import "slices"

// maxExactObjectives is the most objectives for which the hypervolume is exact.
// The work grows exponentially with their number.
const maxExactObjectives = 5

// Hypervolume returns the share of the instance's box that the costs dominate.
// The box runs from the ideal point to the reference point, which lies one past
// the dearest tree in each objective, so every non-dominated cost adds to the
// share. The result does not depend on the order of the costs.
func (in *Instance) Hypervolume(costs [][]int64) float64 {
	// A point's gains are its distances from the reference, as shares of the box's sides.
	gains := make([]float64, 0, len(costs)*in.Objectives)
	for _, cost := range slices.SortedFunc(slices.Values(costs), slices.Compare) {
		for k, c := range cost {
			gains = append(gains, float64(in.reference[k]-c)/in.side(k))
		}
	}
	if in.Objectives > maxExactObjectives {
		return sampledVolume(gains, in.Objectives)
	}
	union := boxUnion{dimensions: in.Objectives, stack: gains}
	return min(1, union.volume(0))
}

func (in *Instance) side(k int) float64 { return float64(in.reference[k] - in.ideal[k]) }

// boxUnion measures a union of boxes that share a corner at the origin, by
// divide and conquer: it counts the largest box, cuts the space outside it into
// one slab for each dimension, and measures what reaches into each slab.
type boxUnion struct {
	dimensions int
	stack      []float64 // the boxes' far corners, for each call under way
}

// volume measures the boxes from an offset to the top of the stack, and pops them.
func (u *boxUnion) volume(from int) float64 {
	d, to := u.dimensions, len(u.stack)
	var pivot [maxExactObjectives]float64
	total := 0.0
	for at := from; at < to; at += d {
		size := 1.0
		for _, side := range u.stack[at : at+d] {
			size *= side
		}
		if size > total {
			total = size
			copy(pivot[:], u.stack[at:at+d])
		}
	}
	for k := 0; k < d && to-from > d; k++ {
		for at := from; at < to; at += d {
			if beyond := u.stack[at+k] - pivot[k]; beyond > 0 {
				u.stack = append(u.stack, u.stack[at:at+d]...)
				u.stack[len(u.stack)-d+k] = beyond
				u.stack[at+k] = pivot[k] // later slabs leave this one out
			}
		}
		if len(u.stack) > to {
			total += u.volume(to)
		}
	}
	u.stack = u.stack[:from]
	return total
}
