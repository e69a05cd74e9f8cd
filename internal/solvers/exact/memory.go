package exact

import (
	"slices"

	"schedlab/internal/solvers/shop"
)

// memory keeps a profile of each node explored, by its set of jobs. A node is
// no better than an earlier one of the same set whose profile is nowhere greater:
// whatever completes the node completes the earlier one as well.
type memory struct {
	profiles map[uint64][]int64 // end to end
	size     int
	profile  []int64
}

const (
	mostRemembered = 4 << 20 // numbers in all profiles
	mostForOneSet  = 64      // profiles, since each look-up reads them all
)

// dominated reports whether the node is no better than one explored, and otherwise remembers it.
func (s *Search) dominated(set uint64, state shop.State) bool {
	if len(s.shop.Jobs) > 64 {
		return false
	}
	profile := s.memory.profile[:0]
	for _, j := range s.ranked {
		if !s.placed[j] {
			profile = append(profile, s.earliest[j])
		}
	}
	first := slices.Min(profile)
	for _, machine := range state {
		profile = append(profile, max(machine.End, first))
	}
	s.memory.profile = profile
	return s.memory.covers(set, profile)
}

func (m *memory) covers(set uint64, profile []int64) bool {
	known := m.profiles[set]
	for rest := known; len(rest) > 0; rest = rest[len(profile):] {
		if atMost(rest[:len(profile)], profile) {
			return true
		}
	}
	for rest := known; len(rest) > 0; rest = rest[len(profile):] {
		if atMost(profile, rest[:len(profile)]) {
			copy(rest, profile)
			return false
		}
	}
	if m.profiles == nil || m.size > mostRemembered {
		m.profiles, m.size, known = map[uint64][]int64{}, 0, nil
	}
	if len(known) < mostForOneSet*len(profile) {
		m.profiles[set] = append(known, profile...)
		m.size += len(profile)
	}
	return false
}

func atMost(a, b []int64) bool {
	for i := range a {
		if a[i] > b[i] {
			return false
		}
	}
	return true
}
