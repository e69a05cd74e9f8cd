package summary

import (
	"fmt"
	"math"
	"slices"

	"schedlab/internal/report/chart"
	"schedlab/internal/report/document"
	"schedlab/internal/spell"
	"schedlab/internal/tuning"
)

func (s summary) searchSection() []document.Block {
	return []document.Block{
		document.Heading("Search"),
		document.Figure{
			Name:    "search",
			Caption: "Each rise on the left is a new round. On the right, the leader and the median newcomer of each round are measured against the final winner, on the runs they share with it.",
			Charts:  []chart.Chart{s.survivalChart(), s.progressChart()},
		},
		s.roundTable(),
		s.candidateTable("The last round's best candidates.", s.Rounds[len(s.Rounds)-1].Elites),
		document.Details{Summary: "Candidates", Blocks: []document.Block{s.longestLived()}},
	}
}

func (s summary) survivalChart() chart.Chart {
	curve := chart.Curve{Name: "candidates"}
	for _, round := range s.Rounds {
		for _, step := range round.Steps {
			curve.X, curve.Y = append(curve.X, float64(step.Spent)), append(curve.Y, float64(step.Alive))
		}
	}
	return chart.Lines{Title: "Candidates still in", XLabel: "runs", YLabel: "candidates", Steps: true, FromZero: true, Curves: []chart.Curve{curve}}.Chart()
}

func (s summary) progressChart() chart.Chart {
	excesses := make([][]float64, len(s.Rounds))
	for _, c := range s.Candidates {
		if excess := s.Excess(c); !math.IsNaN(excess) {
			excesses[c.Round-1] = append(excesses[c.Round-1], excess)
		}
	}
	leader, median := chart.Curve{Name: "leader"}, chart.Curve{Name: "median newcomer"}
	for i, round := range s.Rounds {
		spent := float64(round.Steps[len(round.Steps)-1].Spent)
		leader.X, leader.Y = append(leader.X, spent), append(leader.Y, s.Excess(round.Elites[0]))
		if slices.Sort(excesses[i]); len(excesses[i]) > 0 {
			median.X, median.Y = append(median.X, spent), append(median.Y, excesses[i][len(excesses[i])/2])
		}
	}
	return chart.Lines{Title: "Progress", XLabel: "runs", YLabel: "points above the winner", FromZero: true, Curves: []chart.Curve{leader, median}}.Chart()
}

func (s summary) roundTable() document.Table {
	table := document.Table{
		Caption: "The leader's mean deviation is over more instances in each round, so it need not fall.",
		Header:  []string{"round", "new candidates", "left at the end", "runs so far", "leader", "its runs", "its mean deviation, %"}, Keys: 1,
	}
	for _, round := range s.Rounds {
		last := round.Steps[len(round.Steps)-1]
		table.Rows = append(table.Rows, document.Row(fmt.Sprint(round.Number), fmt.Sprint(round.Newcomers), fmt.Sprint(last.Alive),
			fmt.Sprint(last.Spent), round.Elites[0].Solver.Label, fmt.Sprint(round.Trials), figure(round.Deviation)))
	}
	return table
}

func (s summary) longestLived() document.Table {
	candidates := slices.SortedStableFunc(slices.Values(s.Candidates), func(a, b *tuning.Candidate) int { return b.Runs() - a.Runs() })
	shown := min(len(candidates), mostRows)
	return s.candidateTable(fmt.Sprintf("%d of %s, those with most runs first.", shown, spell.Count(len(candidates), "candidate")), candidates[:shown])
}

func (s summary) candidateTable(caption string, candidates []*tuning.Candidate) document.Table {
	table := document.Table{Caption: caption, Header: []string{"candidate", "round", "parent", "runs", "above the winner"}, Keys: 1}
	for _, p := range s.Plan.Space {
		table.Header = append(table.Header, p.Name)
	}
	for _, c := range candidates {
		parent := noValue
		if c.Parent != nil {
			parent = c.Parent.Solver.Label
		}
		texts := []string{c.Solver.Label, fmt.Sprint(c.Round), parent, fmt.Sprint(c.Runs()), figure(s.Excess(c))}
		for _, p := range s.Plan.Space {
			texts = append(texts, valueIn(c, p.Name))
		}
		table.Rows = append(table.Rows, document.Row(texts...))
	}
	return table
}
