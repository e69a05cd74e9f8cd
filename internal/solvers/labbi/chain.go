package labbi

import (
	"schedlab/internal/minheap"
	"schedlab/internal/problems/scheduling/conflicts"
)

// chainer does the walk that CJ and ICJ share. With c classes it takes
// O(n min(c, n)) time, as a long search for a job looks only at each class's first.
type chainer struct {
	s       *search
	exclude conflicts.Matrix // by class; nil when there are too many classes
	ahead   []minheap.Heap   // by class: positions that its jobs have, or had
}

const mostChainClasses = 4096

func newChainer(s *search) *chainer {
	c := &chainer{s: s}
	if len(s.classes.First) <= mostChainClasses {
		c.exclude, c.ahead = conflicts.Among(s.in, s.classes.First), make([]minheap.Heap, len(s.classes.First))
	}
	return c
}

// chain walks a list. Unless the next job is as wanted, compatible with this one
// or not, it changes places with the first later job that is. The walk ends
// early if time runs out.
func (s *search) chain(list []int32, compatible bool) {
	if s.chainer == nil {
		s.chainer = newChainer(s)
	}
	c, classOf := s.chainer, s.classes.Of
	for class := range c.ahead {
		c.ahead[class] = c.ahead[class][:0]
	}
	for position := range list {
		c.note(list, position)
	}
	for next := 1; next < len(list) && !s.Budget.Exhausted(); next++ {
		if found := c.find(list, next, classOf[list[next-1]], compatible); found > next && found < len(list) {
			list[next], list[found] = list[found], list[next]
			c.note(list, found)
		}
	}
}

func (c *chainer) note(list []int32, position int) {
	if c.ahead != nil {
		c.ahead[c.s.classes.Of[list[position]]].Push(minheap.Item{Key: int64(position)})
	}
}

// find returns the first position, from the given one on, whose job is
// compatible with a class or is not; or the list's length.
func (c *chainer) find(list []int32, from int, class int32, compatible bool) int {
	classOf, near := c.s.classes.Of, len(list)
	if c.ahead != nil {
		near = min(near, from+len(c.ahead))
	}
	for position := from; position < near; position++ {
		if c.compatible(class, classOf[list[position]]) == compatible {
			return position
		}
	}
	first := len(list)
	if near == len(list) {
		return first
	}
	for other := range int32(len(c.ahead)) {
		if c.compatible(class, other) != compatible {
			continue
		}
		positions := &c.ahead[other]
		for len(*positions) > 0 {
			if position := int((*positions)[0].Key); position >= from && classOf[list[position]] == other {
				first = min(first, position)
				break
			}
			positions.Pop()
		}
	}
	return first
}

func (c *chainer) compatible(a, b int32) bool {
	if c.exclude != nil {
		return !c.exclude.Has(a, b)
	}
	return !conflicts.Exclude(c.s.in, c.s.classes.First[a], c.s.classes.First[b])
}
