package labbi

import (
	"math/rand/v2"
	"slices"
)

// twoPositions draws two different positions, unless there is only one.
func twoPositions(random *rand.Rand, n int) (a, b int) {
	if n == 1 {
		return 0, 0
	}
	a = random.IntN(n)
	return a, (a + 1 + random.IntN(n-1)) % n
}

// moves are the random changes to a list, by name.
var moves = map[string]func(*rand.Rand, []int32){"swap": swap, "insert": insert, "mixed": mixed}

func swap(random *rand.Rand, list []int32) {
	a, b := twoPositions(random, len(list))
	list[a], list[b] = list[b], list[a]
}

func insert(random *rand.Rand, list []int32) {
	from, to := twoPositions(random, len(list))
	shift(list, from, to)
}

func mixed(random *rand.Rand, list []int32) {
	if random.IntN(2) == 0 {
		swap(random, list)
	} else {
		insert(random, list)
	}
}

// shift moves one job to another position, keeping the order of the rest.
func shift(list []int32, from, to int) {
	j := list[from]
	_ = slices.Insert(slices.Delete(list, from, from+1), to, j) // both work in place
}
