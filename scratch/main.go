package main

import (
	"flag"
	"fmt"
	"os"
	"runtime/pprof"
	"strings"
	"syscall"

	"schedlab/internal/generators"
	"schedlab/internal/params"
	"schedlab/internal/problems"
	"schedlab/internal/problems/scheduling"
	"schedlab/internal/problems/scheduling/bounds"
	"schedlab/internal/seeds"
)

func cpu() float64 {
	var u syscall.Rusage
	syscall.Getrusage(0, &u)
	return float64(u.Utime.Nano()+u.Stime.Nano()) / 1e9
}

var steps = flag.Float64("s", 0.5, "")
var algo = flag.String("a", "sa", "")

func main() {
	ms, ns, ks, ts := flag.String("m", "5", ""), flag.String("n", "500", ""), flag.String("k", "7", ""), flag.String("t", "10-50", "")
	x := flag.String("x", "", "")
	count, first := flag.Int("c", 2, ""), flag.Int("f", 0, "")
	prof := flag.String("p", "", "")
	flag.Parse()
	if *prof != "" {
		f, _ := os.Create(*prof)
		pprof.StartCPUProfile(f)
		defer pprof.StopCPUProfile()
	}
	var G, N, P float64
	for _, m := range strings.Split(*ms, ",") {
		for _, n := range strings.Split(*ns, ",") {
			for _, k := range strings.Split(*ks, ",") {
				for _, t := range strings.Split(*ts, ",") {
					cell := params.Values{"m": m, "n": n, "k": k, "times": t, "density": "0.5", "release": "0-0"}
					for _, kv := range strings.Split(*x, ",") {
						if a, b, ok := strings.Cut(kv, "="); ok {
							cell[a] = b
						}
					}
					line, gap, c0 := "", 0.0, cpu()
					for i := *first; i < *first+*count; i++ {
						in := generators.Preparation.Generate(cell, seeds.Stream(seeds.Hash(cell.String(), int64(i)))).(*scheduling.Instance)
						if K("GRAPH", 0) > 0 {
							r := seeds.Stream(int64(i))
							in.Conflicts = scheduling.NewGraph(len(in.Jobs))
							p := K("GRAPH", 0)
							for a := range in.Jobs {
								for b := range a {
									if r.Float64() < p {
										in.Conflicts.Join(a, b)
									}
								}
							}
						}
						c1 := cpu()
						of := int64(bounds.Of(in, problems.BestBound))
						c2 := cpu()
						ub, lb := run(in, of, i)
						if K("V", 0) > 0 {
							fmt.Printf("  #%d of %d (%.1fms) lb %d ub %d %.3fs\n", i, of, 1e3*(c2-c1), lb, ub, cpu()-c2)
						}
						line += fmt.Sprint(" ", ub-lb)
						gap += 100 * float64(ub-lb) / float64(lb)
						if ub == lb {
							P++
						}
						N++
					}
					G += gap
					if K("Q", 0) == 0 && (gap > 0 || cpu()-c0 > 0.1 || K("V", 0) > 0) {
						fmt.Printf("m%s n%s k%s %s: %.3f%% %.2fs [%s ]\n", m, n, k, t, gap/float64(*count), (cpu()-c0)/float64(*count), line)
					}
				}
			}
		}
	}
	fmt.Printf("ALL gap %.4f%% proved %.0f/%.0f cpu %.1fs worst %.3f\n", G/N, P, N, cpu(), worst)
}
