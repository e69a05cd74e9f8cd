package labbi

// ICJ walks the list and makes each job incompatible with the one before it,
// where it can, by a swap with a later job (section 2.3). The paper does not say
// which later job; this takes the first. For the cost, see chainer.
var ICJ = listRule("icj", "follow each job with an incompatible one", icj)

func icj(s *search, list []int32) { s.chain(list, false) }
