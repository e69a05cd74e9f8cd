package cli

import (
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"schedlab/internal/experiments"
	"schedlab/internal/input"
	"schedlab/internal/results"
)

// progress shows a bar on a terminal, and a plain line now and then elsewhere.
type progress struct {
	app         *App
	title       string
	done, total int
	started     time.Time
	nextUpdate  time.Time
	bar         *progressbar.ProgressBar // nil off a terminal
}

const lineInterval = 10 * time.Second

func (a *App) newProgress(title string, total int) *progress {
	now := time.Now()
	p := &progress{app: a, title: title, total: total, started: now, nextUpdate: now.Add(lineInterval / 2)}
	if file, ok := a.Stderr.(*os.File); ok && term.IsTerminal(int(file.Fd())) && total > 0 {
		p.nextUpdate = now
		p.bar = progressbar.NewOptions(total,
			progressbar.OptionSetWriter(file), progressbar.OptionSetWidth(24), progressbar.OptionShowCount(),
			progressbar.OptionClearOnFinish(),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionSetRenderBlankState(true))
	}
	return p
}

// advance counts a finished run. A display that fails is no reason to stop.
func (p *progress) advance() {
	p.done++
	now := time.Now()
	switch {
	case now.Before(p.nextUpdate):
	case p.bar != nil:
		p.bar.Describe(p.timeLeft(now) + " left")
		_ = p.bar.Set(min(p.done, p.total))
		p.nextUpdate = now.Add(100 * time.Millisecond)
	default:
		p.app.notef("%s: %d of %d runs (%d%%), %s left", p.title, p.done, p.total, 100*p.done/max(p.total, 1), p.timeLeft(now))
		p.nextUpdate = now.Add(max(lineInterval, now.Sub(p.started)/20))
	}
}

// timeLeft goes by the whole run so far, because runs cycle through cheap and costly cells.
func (p *progress) timeLeft(now time.Time) string {
	left := float64(now.Sub(p.started)) * float64(max(p.total-p.done, 0)) / float64(p.done)
	return time.Duration(left).Round(time.Second).String()
}

// clear makes room for other output. The bar comes back with the next run.
func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}

// watch returns a bench.Runner's Finished. It tells each solver's first failure at once.
func (p *progress) watch(e *experiments.Experiment) func(experiments.Run, results.Result) {
	failedBefore := make([]bool, len(e.Solvers))
	return func(run experiments.Run, result results.Result) {
		if result.Status.Failed() && !failedBefore[run.Solver] {
			failedBefore[run.Solver] = true
			p.clear()
			p.app.notef("%s", describeFailure(e, run, result))
		}
		p.advance()
	}
}

func describeFailure(e *experiments.Experiment, run experiments.Run, result results.Result) string {
	return fmt.Sprintf("%s (run %s): %s", e.Describe(run), e.RunID(run), explainFailure(result))
}

// explainFailure gives a failure's status and cause, then the last lines of its error output.
func explainFailure(result results.Result) string {
	const shown = 6
	text := result.Status.String() + ": " + result.Cause
	lines := strings.FieldsFunc(result.Stderr, func(r rune) bool { return r == '\n' || r == '\r' })
	for _, line := range lines[max(0, len(lines)-shown):] {
		text += "\n    " + input.Printable(line)
	}
	return text
}
