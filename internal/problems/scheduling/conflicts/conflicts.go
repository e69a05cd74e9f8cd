// Package conflicts answers in bulk which preparations exclude each other.
//
// Throughout, a preparation that takes no time excludes nothing, whatever
// resources or edges its job has.
package conflicts

import (
	"encoding/binary"
	"math/bits"

	"schedlab/internal/problems/scheduling"
)

// Exclude reports whether two jobs cannot be prepared at the same time. A job
// that holds a resource excludes itself, so it can stand for its class.
func Exclude(in *scheduling.Instance, a, b int32) bool {
	return in.Jobs[a].Prep > 0 && in.Jobs[b].Prep > 0 && in.Conflict(int(a), int(b))
}

// Held returns the resources that a job keeps from others.
func Held(job *scheduling.Job) []int32 {
	if job.Prep == 0 {
		return nil
	}
	return job.Resources
}

// Classes groups the jobs that hold the same resources, so k resources make at
// most 2^k classes. With a graph, each job is a class of its own.
type Classes struct {
	Of    []int32 // each job's class
	First []int32 // each class's first job
	Size  []int   // each class's number of jobs
}

// Classify finds the classes in linear time, numbered by first appearance.
func Classify(in *scheduling.Instance) Classes {
	classes := Classes{Of: make([]int32, len(in.Jobs))}
	known := map[string]int32{}
	var key []byte
	for j := range in.Jobs {
		key = key[:0]
		for _, r := range Held(&in.Jobs[j]) {
			key = binary.AppendUvarint(key, uint64(r))
		}
		class, found := known[string(key)]
		if !found {
			class = int32(len(classes.First))
			classes.First = append(classes.First, int32(j))
			classes.Size = append(classes.Size, 0)
			if in.Conflicts == nil {
				known[string(key)] = class
			}
		}
		classes.Of[j] = class
		classes.Size[class]++
	}
	return classes
}

// Matrix is a square matrix of bits.
type Matrix [][]uint64

// Has returns the bit in row a and column b.
func (m Matrix) Has(a, b int32) bool { return m[a][b>>6]>>(b&63)&1 == 1 }

// Among tabulates Exclude for all pairs of the given jobs, by their places in jobs.
func Among(in *scheduling.Instance, jobs []int32) Matrix {
	words := (len(jobs) + 63) / 64
	matrix, cells := make(Matrix, len(jobs)), make([]uint64, len(jobs)*words)
	for i := range matrix {
		matrix[i] = cells[i*words : (i+1)*words]
	}
	batch := newBatch(in)
	for w := range words {
		batch.load(jobs[64*w : min(64*w+64, len(jobs))])
		for i, j := range jobs {
			matrix[i][w] = batch.excludedBy(j)
		}
	}
	return matrix
}

// Degrees counts, for each class, the jobs that one of its own excludes, itself
// aside. Where that would take long (thousands of classes), it counts among
// evenly spaced batches of the jobs only.
func Degrees(in *scheduling.Instance, classes Classes) []int64 {
	const maxWork = 1 << 25
	batchWork := 0
	for _, j := range classes.First {
		batchWork += 1 + len(in.Jobs[j].Resources)
		if in.Conflicts != nil {
			batchWork += 64
		}
	}
	stride := 64 * (1 + len(in.Jobs)/64*batchWork/maxWork)

	degrees := make([]int64, len(classes.First))
	batch := newBatch(in)
	jobs := make([]int32, len(in.Jobs))
	for j := range jobs {
		jobs[j] = int32(j)
	}
	for from := 0; from < len(jobs); from += stride {
		batch.load(jobs[from:min(from+64, len(jobs))])
		for class, j := range classes.First {
			excluded := batch.excludedBy(j)
			if own := int(j) - from; own >= 0 && own < 64 {
				excluded &^= 1 << own
			}
			degrees[class] += int64(bits.OnesCount64(excluded))
		}
	}
	return degrees
}

// batch tests one job against up to 64 at once.
type batch struct {
	in      *scheduling.Instance
	jobs    []int32
	holders []uint64 // for each resource, the batch's jobs that hold it
}

func newBatch(in *scheduling.Instance) *batch {
	return &batch{in: in, holders: make([]uint64, len(in.Resources))}
}

func (b *batch) load(jobs []int32) {
	for _, j := range b.jobs {
		for _, r := range b.in.Jobs[j].Resources {
			b.holders[r] = 0
		}
	}
	b.jobs = jobs
	for i, j := range jobs {
		for _, r := range Held(&b.in.Jobs[j]) {
			b.holders[r] |= 1 << i
		}
	}
}

func (b *batch) excludedBy(j int32) (excluded uint64) {
	job := &b.in.Jobs[j]
	for _, r := range Held(job) {
		excluded |= b.holders[r]
	}
	if graph := b.in.Conflicts; graph != nil && job.Prep > 0 {
		for i, other := range b.jobs {
			if graph.Has(int(j), int(other)) && b.in.Jobs[other].Prep > 0 {
				excluded |= 1 << i
			}
		}
	}
	return excluded
}
