package labbi

// CJ walks the list and makes each job compatible with the one before it, where
// it can, by a swap with a later job (section 2.3). The paper does not say which
// later job; this takes the first. For the cost, see chainer.
var CJ = listRule("cj", "follow each job with a compatible one", cj)

func cj(s *search, list []int32) { s.chain(list, true) }
