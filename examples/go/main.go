// Mysolver is schedlab with one more algorithm, a random-swap descent:
//
//	go mod tidy
//	go run . run descent.toml
//	go run . report descent.toml
package main

import (
	"slices"

	"schedlab"
)

func main() {
	schedlab.Main(schedlab.Solver{
		Name:    "descent",
		Summary: "swap two jobs, and keep the list unless it is worse",
		Params:  []schedlab.Param{schedlab.IntParam("steps", "swaps to try", 0, 1_000_000, 1000)},
		Solve:   descend,
	})
}

func descend(task *schedlab.Task) ([]schedlab.Slot, error) {
	list := task.Rand.Perm(len(task.Jobs))
	best, makespan := decode(task, list)
	task.Improved(makespan)
	for range task.Int("steps") {
		if makespan == task.LowerBound || !task.Spend(1) {
			break
		}
		a, b := task.Rand.IntN(len(list)), task.Rand.IntN(len(list))
		list[a], list[b] = list[b], list[a]
		slots, candidate := decode(task, list)
		if candidate > makespan {
			list[a], list[b] = list[b], list[a]
			continue
		}
		if candidate < makespan {
			task.Improved(candidate)
		}
		best, makespan = slots, candidate
	}
	return best, nil
}

// decode starts each job in turn on the machine that frees first, as soon as it may.
func decode(task *schedlab.Task, list []int) ([]schedlab.Slot, int64) {
	slots := make([]schedlab.Slot, len(list))
	free := make([]int64, task.Machines)
	for position, j := range list {
		machine := slices.Index(free, slices.Min(free))
		start := max(free[machine], task.Jobs[j].Release)
		for _, earlier := range list[:position] {
			if task.Conflict(j, earlier) {
				start = max(start, slots[earlier].Start+task.Jobs[earlier].Prep)
			}
		}
		slots[j] = schedlab.Slot{Machine: machine, Start: start}
		free[machine] = start + task.Jobs[j].Prep + task.Jobs[j].Exec
	}
	return slots, slices.Max(free)
}
