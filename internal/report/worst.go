package report

import (
	"cmp"
	"fmt"
	"slices"

	"schedlab/internal/experiments"
	"schedlab/internal/report/chart"
	"schedlab/internal/report/document"
	"schedlab/internal/shell"
	"schedlab/internal/spell"
)

const maxWorst = 3

// worstSection draws the leader's solutions that lie furthest from the bound.
func (r *Report) worstSection() ([]document.Block, error) {
	if len(r.contest.order) == 0 {
		return nil, nil
	}
	leader := r.contest.order[0]
	instances := slices.Clone(r.contest.instances)
	slices.SortFunc(instances, func(a, b int) int {
		return cmp.Or(cmp.Compare(r.scores.deviation(b, leader.solver), r.scores.deviation(a, leader.solver)),
			cmp.Compare(r.scores.at(b, leader.solver).evaluations, r.scores.at(a, leader.solver).evaluations), a-b)
	})
	figure := document.Figure{Name: "worst", Caption: fmt.Sprintf("The solutions of %s that lie furthest from the bound.", r.label(leader.solver))}
	if leader.maxDeviation == 0 {
		figure.Caption = fmt.Sprintf("Every solution of %s reaches the bound. These took the most evaluations.", r.label(leader.solver))
	}
	var replays string
	for _, instance := range instances[:min(len(instances), maxWorst)] {
		run := r.worstRepeat(instance, leader.solver)
		drawing, err := r.draw(run)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", r.e.Describe(run), err)
		}
		figure.Charts = append(figure.Charts, drawing)
		replays += r.replayCommand(run) + "\n"
	}
	return []document.Block{document.Heading("Worst instances"), figure, document.Code(replays)}, nil
}

func (r *Report) worstRepeat(instance, solver int) experiments.Run {
	worst, repeats := 0, r.outcomes.Repeats(instance, solver)
	for repeat, outcome := range repeats {
		if r.e.Problem.Better(repeats[worst].Objective, outcome.Objective) {
			worst = repeat
		}
	}
	return experiments.Run{Instance: instance, Solver: solver, Repeat: worst}
}

func (r *Report) draw(run experiments.Run) (chart.Chart, error) {
	result, err := r.archive.Result(r.e, run)
	if err != nil {
		return chart.Chart{}, err
	}
	instance, err := r.archive.Instance(r.e, run.Instance)
	if err != nil {
		return chart.Chart{}, err
	}
	checked, err := result.Checked(instance)
	if err != nil {
		return chart.Chart{}, err
	}
	bound := r.scores.bounds[run.Instance]
	title := fmt.Sprintf("%s\n%s %s, bound %s, deviation %s%%", r.e.Instances[run.Instance].Name(),
		r.e.Problem.Objective, spell.Objective(result.Objective), spell.Objective(bound), fixed(2)(r.scores.gap(result.Objective, bound)))
	return chart.Solution(title, instance.Draw(checked.Solution)), nil
}

func (r *Report) replayCommand(run experiments.Run) string {
	return shell.Join("schedlab", "replay", r.e.RunID(run), "--db", r.options.Database)
}
