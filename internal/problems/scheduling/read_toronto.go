package scheduling

import (
	"bytes"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"schedlab/internal/input"
)

// isToronto accepts a file of four-digit exam numbers, as the published ones are.
// Other rows of numbers could mean anything, so they need the format's extension.
func isToronto(f input.File) bool {
	if hasExtension(f, ".stu") || hasExtension(f, ".crs") {
		return true
	}
	for word := range bytes.FieldsSeq(f.Text) {
		if len(word) != 4 || len(bytes.Trim(word, "0123456789")) > 0 {
			return false
		}
	}
	// With no padding in sight, they may as well be times.
	return slices.ContainsFunc(bytes.Fields(f.Text[:min(len(f.Text), 4096)]), func(word []byte) bool { return word[0] == '0' })
}

func hasExtension(f input.File, extension string) bool {
	return strings.EqualFold(filepath.Ext(f.Name), extension)
}

// readToronto parses one student's exam numbers a line. Exams become unit jobs
// with a machine each, in ascending order, and each student becomes a resource.
func readToronto(f input.File) (*Instance, error) {
	if hasExtension(f, ".crs") {
		return nil, f.Errorf(0, "a .crs file holds only enrolments; give the .stu file, which lists each student's exams")
	}
	in := &Instance{}
	exams := map[int64]*Job{}
	enrolments := 0
	for number, line := range f.Lines() {
		student := int32(len(in.Resources))
		in.Resources = append(in.Resources, "student "+strconv.Itoa(len(in.Resources)+1))
		for word := range strings.FieldsSeq(line) {
			id, err := input.Int(word, 0, math.MaxInt32)
			if err != nil {
				return nil, f.Errorf(number, "exam number: %w", err)
			}
			exam := exams[id]
			if exam == nil {
				exam = &Job{Name: word, Prep: 1}
				exams[id] = exam
			}
			if sitting := exam.Resources; len(sitting) == 0 || sitting[len(sitting)-1] != student {
				exam.Resources = append(sitting, student)
			}
			if enrolments++; len(exams) > MaxJobs || len(in.Resources) > MaxResources || enrolments > MaxNeeds {
				return nil, f.Errorf(number, "too large: the limits are %d exams, %d students and %d enrolments", MaxJobs, MaxResources, MaxNeeds)
			}
		}
	}
	for _, id := range slices.Sorted(maps.Keys(exams)) {
		in.Jobs = append(in.Jobs, *exams[id])
	}
	in.Machines = len(in.Jobs)
	return in, nil
}
