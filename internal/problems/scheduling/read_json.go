package scheduling

import (
	"errors"
	"fmt"
	"math"

	"schedlab/internal/input"
	"schedlab/internal/problems"
)

var (
	instanceKeys = input.Keys{Required: []string{"jobs"}, Optional: []string{"machines", "conflicts", "agreements", "name"}}
	jobKeys      = input.Keys{Required: []string{"prep", "exec"}, Optional: []string{"name", "release", "resources"}}
	// Solvers may print whatever else they like beside their answer.
	solutionKeys = input.Keys{Required: []string{"jobs"}, Optional: []string{"makespan"}, SkipOthers: true}
	slotKeys     = input.Keys{Required: []string{"machine", "start"}, SkipOthers: true}
)

func readJSON(f input.File) (*Instance, error) {
	in, doc := &Instance{}, input.NewJSON(f)
	resources := newResourceIndex(in)
	var graphKey string
	var pairs [][2]int32
	doc.Object(instanceKeys, func(key string) {
		switch key {
		case "name":
			_ = doc.String() // a title for people
		case "machines":
			in.Machines = int(doc.Int(1, MaxMachines))
		case "jobs":
			doc.List(MaxJobs, func(int) { in.Jobs = append(in.Jobs, readJob(doc, resources)) })
		default:
			if graphKey != "" {
				doc.Fail(errors.New("give either conflicts or agreements, not both"))
			}
			graphKey, pairs = key, readPairs(doc)
		}
	})
	if err := doc.Close(); err != nil || graphKey == "" || len(in.Jobs) == 0 {
		return in, err
	}

	if len(in.Jobs) > MaxGraphJobs {
		return nil, f.Errorf(0, "%s: an instance with a graph has at most %d jobs, not %d", graphKey, MaxGraphJobs, len(in.Jobs))
	}
	in.Conflicts = NewGraph(len(in.Jobs))
	for i, pair := range pairs {
		if last := max(pair[0], pair[1]); int(last) >= len(in.Jobs) {
			return nil, f.Errorf(0, "%s[%d]: there is no job %d; jobs are numbered 0 to %d", graphKey, i, last, len(in.Jobs)-1)
		}
		in.Conflicts.Join(int(pair[0]), int(pair[1]))
	}
	if graphKey == "agreements" {
		in.Conflicts = in.Conflicts.Complement()
	}
	return in, nil
}

func readJob(doc *input.JSON, resources *resourceIndex) Job {
	var job Job
	doc.Object(jobKeys, func(key string) {
		switch key {
		case "name":
			job.Name = doc.String()
		case "prep":
			job.Prep = doc.Int(0, MaxTime)
		case "exec":
			job.Exec = doc.Int(0, MaxTime)
		case "release":
			job.Release = doc.Int(0, MaxTime)
		case "resources":
			names := make([]string, 0, 8)
			doc.List(MaxResources, func(int) { names = append(names, doc.String()) })
			if err := resources.need(&job, names); err != nil {
				doc.Fail(err)
			}
		}
	})
	return job
}

func readPairs(doc *input.JSON) [][2]int32 {
	var pairs [][2]int32
	doc.List(math.MaxInt32, func(int) {
		var pair [2]int32
		if size := doc.List(2, func(i int) { pair[i] = int32(doc.Int(0, MaxJobs)) }); size != 2 {
			doc.Fail(fmt.Errorf("a pair has 2 job indices, not %d", size))
		}
		pairs = append(pairs, pair)
	})
	return pairs
}

// ReadSolution parses a schedule. Whether it is feasible is for Check to say.
func (in *Instance) ReadSolution(f input.File) (problems.Answer, error) {
	doc := input.NewJSON(f)
	var answer problems.Answer
	var schedule Schedule
	doc.Object(solutionKeys, func(key string) {
		if key == "makespan" {
			answer.Claimed = new(float64(doc.Int(math.MinInt64, math.MaxInt64)))
			return
		}
		doc.List(MaxJobs, func(int) {
			var slot Slot
			doc.Object(slotKeys, func(key string) {
				if key == "machine" {
					slot.Machine = int(doc.Int(math.MinInt32, math.MaxInt32))
				} else {
					slot.Start = doc.Int(math.MinInt64, math.MaxInt64)
				}
			})
			schedule = append(schedule, slot)
		})
	})
	answer.Solution = schedule
	return answer, doc.Close()
}
