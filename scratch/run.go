package main

import (
	"context"
	"time"

	"schedlab/internal/problems/scheduling"
	"schedlab/internal/seeds"
	"schedlab/internal/solvers"
	"schedlab/internal/solvers/auto"
	"schedlab/internal/solvers/exact"
)

var worst float64

// run stops on CPU time.
func run(in *scheduling.Instance, of int64, i int) (ub, lb int64) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	c := cpu()
	go func() {
		for ctx.Err() == nil {
			left := *steps - (cpu() - c)
			if left <= 0 {
				cancel()
			}
			time.Sleep(time.Duration(max(left, 0.002) * 1e9))
		}
	}()
	b, rel := solvers.NewBudget(ctx, solvers.Limits{})
	defer rel()
	a := auto.Algorithm
	if *algo == "exact" {
		a = exact.Algorithm
	}
	r, _ := a.Solve(solvers.Task{Instance: in, Rand: seeds.Stream(int64(i) + int64(K("SEED", 0))), Bound: float64(of), Budget: b})
	worst = max(worst, cpu()-c)
	sc, err := in.Check(r.Solution)
	if err != nil {
		panic(err)
	}
	if tr := b.Trace(); tr[len(tr)-1].Objective != sc.Objective || r.Bound > sc.Objective {
		panic("trace")
	}
	return int64(sc.Objective), int64(r.Bound)
}
