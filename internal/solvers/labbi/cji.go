package labbi

import "slices"

// CJI is the list of CJ, reversed (section 2.3).
var CJI = listRule("cji", "the list of cj, reversed", cji)

func cji(s *search, list []int32) {
	cj(s, list)
	slices.Reverse(list)
}
