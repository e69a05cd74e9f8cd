package labbi

import "slices"

// ICJI is the list of ICJ, reversed (section 2.3).
var ICJI = listRule("icji", "the list of icj, reversed", icji)

func icji(s *search, list []int32) {
	icj(s, list)
	slices.Reverse(list)
}
