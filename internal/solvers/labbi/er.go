package labbi

// ER swaps two jobs drawn at random (section 2.3).
var ER = listRule("er", "swap two random jobs", er)

func er(s *search, list []int32) { swap(s.Rand, list) }
