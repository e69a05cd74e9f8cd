package scheduling

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"schedlab/internal/input"
	"schedlab/internal/problems"
)

// WriteJSON writes the instance, a job a line.
func (in *Instance) WriteJSON(out io.Writer) error {
	w := bufio.NewWriter(out)
	fmt.Fprintf(w, `{"machines": %d, "jobs": [`, in.Machines)
	quoted := make([]string, len(in.Resources))
	for r, name := range in.Resources {
		quoted[r] = quoteJSON(name)
	}
	for j, job := range in.Jobs {
		fmt.Fprintf(w, "%s\n  {", comma(j))
		if job.Name != "" {
			fmt.Fprintf(w, `"name": %s, `, quoteJSON(job.Name))
		}
		fmt.Fprintf(w, `"prep": %d, "exec": %d, "release": %d, "resources": [%s]}`,
			job.Prep, job.Exec, job.Release, joinResources(job, quoted))
	}
	fmt.Fprint(w, "\n]")
	if in.Conflicts != nil {
		graph, complemented := in.Conflicts.sparser()
		key := "conflicts"
		if complemented {
			key = "agreements"
		}
		fmt.Fprintf(w, ", %q: [", key)
		written := 0
		for a, b := range graph.pairs() {
			fmt.Fprintf(w, "%s[%d, %d]", comma(written), a, b)
			written++
		}
		fmt.Fprint(w, "]")
	}
	fmt.Fprint(w, "}\n")
	return w.Flush()
}

// WriteSolutionJSON writes a schedule, a job a line.
func (in *Instance) WriteSolutionJSON(out io.Writer, checked problems.Checked) error {
	w := bufio.NewWriter(out)
	fmt.Fprintf(w, `{"makespan": %.0f, "lower_bound": %.0f, "jobs": [`, checked.Objective, checked.Bound)
	for j, slot := range checked.Solution.(Schedule) {
		fmt.Fprintf(w, "%s\n  {\"machine\": %d, \"start\": %d}", comma(j), slot.Machine, slot.Start)
	}
	fmt.Fprint(w, "\n]}\n")
	return w.Flush()
}

// WriteSolutionText writes a schedule as a table, machine by machine.
func (in *Instance) WriteSolutionText(out io.Writer, checked problems.Checked) error {
	schedule := checked.Solution.(Schedule)
	w := bufio.NewWriter(out)
	width := max(len("prepared"), len(strconv.FormatFloat(checked.Objective, 'f', 0, 64)))
	fmt.Fprintf(w, "machine  %*s  %*s  %*s  job\n", width, "start", width, "prepared", width, "end")
	for _, j := range schedule.byMachine() {
		job, slot := in.Jobs[j], schedule[j]
		label := in.jobName(j)
		if len(job.Resources) > 0 {
			label += " (" + joinResources(job, in.Resources) + ")"
		}
		fmt.Fprintf(w, "%7d  %*d  %*d  %*d  %s\n", slot.Machine,
			width, slot.Start, width, slot.Start+job.Prep, width, slot.Start+job.Length(), input.Printable(label))
	}
	return w.Flush()
}

// Draw lays out a lane for each machine in use, then for each resource in use.
func (in *Instance) Draw(solution problems.Solution) problems.Drawing {
	schedule := solution.(Schedule)
	var machines []problems.Lane
	resources := make([]problems.Lane, len(in.Resources))
	current := -1
	for _, j := range schedule.byMachine() {
		job, slot := in.Jobs[j], schedule[j]
		if slot.Machine != current {
			current = slot.Machine
			machines = append(machines, problems.Lane{Name: "machine " + strconv.Itoa(current)})
		}
		lane := &machines[len(machines)-1]
		start, prepared, end := float64(slot.Start), float64(slot.Start+job.Prep), float64(slot.Start+job.Length())
		if job.Prep > 0 {
			bar := problems.Bar{Label: in.jobName(j), Kind: "preparation", From: start, To: prepared}
			lane.Bars = append(lane.Bars, bar)
			bar.Kind = "resource held"
			for _, r := range job.Resources {
				resources[r] = problems.Lane{Name: in.Resources[r], Bars: append(resources[r].Bars, bar)}
			}
		}
		if job.Exec > 0 {
			lane.Bars = append(lane.Bars, problems.Bar{Label: in.jobName(j), Kind: "execution", From: prepared, To: end})
		}
	}
	resources = slices.DeleteFunc(resources, func(lane problems.Lane) bool { return lane.Bars == nil })
	return problems.Drawing{Lanes: append(machines, resources...)}
}

// byMachine orders the jobs by machine, then by start.
func (s Schedule) byMachine() []int {
	order := make([]int, len(s))
	for j := range order {
		order[j] = j
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(s[a].Machine-s[b].Machine, cmp.Compare(s[a].Start, s[b].Start), a-b)
	})
	return order
}

func joinResources(job Job, names []string) string {
	needed := make([]string, len(job.Resources))
	for i, r := range job.Resources {
		needed[i] = names[r]
	}
	return strings.Join(needed, ", ")
}

func quoteJSON(text string) string {
	quoted, _ := jsontext.AppendQuote(nil, text) // invalid UTF-8 is replaced
	return string(quoted)
}

func comma(index int) string {
	if index == 0 {
		return ""
	}
	return ","
}
