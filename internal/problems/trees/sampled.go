package trees

import (
	"cmp"
	"math"
	"slices"

	"schedlab/internal/seeds"
)

// ray runs from the origin to a far face of the unit cube.
type ray struct {
	stretch []float64 // the inverses of its end's coordinates
	inside  float64   // the share of its length known to lie in the union
}

// sampledVolume estimates the volume of a union of boxes that share a corner at
// the origin, given their far corners end to end. Along each of some fixed rays,
// staying in the union for a share t of the way stands for a volume of t^d. Like
// the exact volume, the estimate is at most 1 and never falls when a box is
// added, so no front scores more than the complete one.
func sampledVolume(corners []float64, d int) float64 {
	random := seeds.Stream(0)
	rays := make([]*ray, 4096/d*d) // as many to each face
	for i := range rays {
		rays[i] = &ray{stretch: make([]float64, d)}
		for k := range d {
			rays[i].stretch[k] = 1 / (1 - random.Float64())
		}
		rays[i].stretch[i%d] = 1
	}
	extendRays(slices.Clone(rays), slices.Collect(slices.Chunk(corners, d)), 0)
	total := 0.0
	for _, r := range rays {
		total += math.Pow(r.inside, float64(d))
	}
	return total / float64(len(rays))
}

// extendRays follows rays through boxes. It halves the boxes along each axis in
// turn, and drops the rays that even a half's hull would not extend. It reorders both lists.
func extendRays(rays []*ray, corners [][]float64, depth int) {
	if len(rays) == 0 || len(corners) == 0 {
		return
	}
	hull := slices.Clone(corners[0])
	for _, corner := range corners {
		for k, side := range corner {
			hull[k] = max(hull[k], side)
		}
	}
	hopeful := 0
	for i, r := range rays {
		reach := 1.0
		for k, side := range hull {
			reach = min(reach, side*r.stretch[k])
		}
		if reach > r.inside && len(corners) == 1 {
			r.inside = reach
		} else if reach > r.inside {
			rays[i], rays[hopeful] = rays[hopeful], r
			hopeful++
		}
	}
	k, half := depth%len(hull), len(corners)/2
	slices.SortFunc(corners, func(a, b []float64) int { return cmp.Compare(b[k], a[k]) })
	extendRays(rays[:hopeful], corners[:half], depth+1)
	extendRays(rays[:hopeful], corners[half:], depth+1)
}
