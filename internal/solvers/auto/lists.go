package auto

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/solvers/shop"
)

// reorderLists serves instances that keep too many machines busy for a
// shop.State to be cheap. It lists the best schedule's jobs by start, brings
// those that end late forward by random amounts, and decodes the list anew.
func reorderLists(in *scheduling.Instance, best *shop.Incumbent, random *rand.Rand) {
	list, keys := make([]int32, len(in.Jobs)), make([]float64, len(in.Jobs))
	for !best.Done() {
		makespan, margin := float64(best.Makespan), random.Float64()
		for j, slot := range best.Schedule() {
			list[j], keys[j] = int32(j), float64(slot.Start)
			if end := float64(slot.Start + in.Jobs[j].Length()); end >= makespan*(1-margin*margin*margin) {
				keys[j] -= makespan * random.Float64()
			}
		}
		slices.SortFunc(list, func(a, b int32) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), cmp.Compare(a, b)) })
		best.OfferList(list)
	}
}
