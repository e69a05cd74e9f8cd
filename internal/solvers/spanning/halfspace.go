package spanning

import (
	"cmp"
	"slices"
)

// halfSpace is the costs that weigh at most limit.
type halfSpace struct {
	weights vector
	limit   int64
}

// room is negative for a cost outside the half-space.
func (h halfSpace) room(cost vector) int64 { return h.limit - dot(h.weights, cost) }

// halfSpaces is a list that keeps its most recently useful members last.
type halfSpaces []halfSpace

// hold reports whether a member holds a cost, and moves that member to the end.
func (list halfSpaces) hold(cost vector) bool {
	for i, h := range slices.Backward(list) {
		if h.room(cost) >= 0 {
			for ; i < len(list)-1; i++ {
				list[i] = list[i+1]
			}
			list[i] = h
			return true
		}
	}
	return false
}

// last returns up to count members from the end, sharing their memory.
func (list halfSpaces) last(count int) halfSpaces { return list[max(0, len(list)-count):] }

// around copies up to count members that hold a cost with most room.
func (list halfSpaces) around(cost vector, count int) halfSpaces {
	var holding halfSpaces
	for _, h := range list {
		if h.room(cost) >= 0 {
			holding = append(holding, h)
		}
	}
	slices.SortStableFunc(holding, func(a, b halfSpace) int { return cmp.Compare(a.room(cost), b.room(cost)) })
	return holding.last(count)
}
