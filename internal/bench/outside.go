package bench

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"time"

	"schedlab/internal/input"
	"schedlab/internal/problems"
	"schedlab/internal/process"
	"schedlab/internal/results"
)

// runOutside trusts nothing that the program prints but its solution.
func (t Trial) runOutside(ctx context.Context) answer {
	output, err := t.execute(ctx)
	a := answer{Result: results.Result{Stderr: output.Stderr}}
	a.Status, a.Seconds = results.OK, output.Elapsed.Seconds()
	switch {
	case errors.Is(err, process.ErrTime):
		a.fail(results.Timeout, err)
	case errors.Is(err, process.ErrMemory):
		a.fail(results.OutOfMemory, err)
	case errors.Is(err, process.ErrOutput):
		a.fail(results.TooMuchOutput, err)
	case err != nil:
		a.fail(results.Crash, err)
	default:
		if a.solution, err = t.readAnswer(output.Stdout); err != nil {
			a.fail(results.Unreadable, err)
		}
	}
	// The same signal may be on its way to us, and then this run has not failed.
	if process.Interrupted(err) {
		select {
		case <-ctx.Done():
		case <-time.After(time.Second):
		}
	}
	return a
}

func (t Trial) execute(ctx context.Context) (process.Output, error) {
	dir, err := os.MkdirTemp("", "schedlab-")
	if err != nil {
		return process.Output{}, err
	}
	defer os.RemoveAll(dir)
	// The program runs in another folder, and TMPDIR may be relative.
	if dir, err = filepath.Abs(dir); err != nil {
		return process.Output{}, err
	}
	file, err := os.Create(filepath.Join(dir, "instance.json"))
	if err != nil {
		return process.Output{}, err
	}
	defer file.Close()
	if err := t.Instance.WriteJSON(file); err != nil {
		return process.Output{}, err
	}
	if _, err := file.Seek(0, io.SeekStart); err != nil {
		return process.Output{}, err
	}
	command := process.Command{
		Arguments: t.Solver.Arguments(file.Name(), t.Seed), Dir: t.Solver.Dir, Stdin: file, Temporary: dir,
		Memory: t.Solver.MemoryLimit, Output: t.Solver.OutputLimit,
	}
	if limit := t.Solver.Limits.Time; limit > 0 {
		command.Time = limit + t.Solver.Grace
	}
	return process.Run(ctx, command)
}

// readAnswer skips the banners and logs that solvers print before their answer.
func (t Trial) readAnswer(stdout []byte) (problems.Solution, error) {
	file, err := input.Decode("standard output", stdout)
	if err != nil {
		return nil, err
	}
	if len(bytes.TrimSpace(file.Text)) == 0 {
		return nil, errors.New("it printed nothing on standard output")
	}
	parsed, err := t.Instance.ReadSolution(file)
	for _, start := range []int{bytes.LastIndex(file.Text, []byte("\n{")), bytes.Index(file.Text, []byte("\n{"))} {
		if err == nil || start < 0 {
			break
		}
		if last, lastErr := t.Instance.ReadSolution(input.File{Name: file.Name, Text: file.Text[start:]}); lastErr == nil {
			return last.Solution, nil
		}
	}
	return parsed.Solution, err
}
