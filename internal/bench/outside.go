package bench

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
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
	var a answer
	dir, err := os.MkdirTemp("", "schedlab-")
	defer os.RemoveAll(dir)
	var instance *os.File
	if err == nil {
		instance, err = t.writeInstance(dir)
	}
	if err != nil {
		a.fail(results.Missing, fmt.Errorf("cannot write a temporary instance file: %w", err))
		return a
	}
	defer instance.Close()

	a.Status, a.Files = results.OK, t.Solver.Files()
	output, err := process.Run(ctx, t.command(instance))
	a.Stderr, a.Seconds = output.Stderr, output.Elapsed.Seconds()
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

// writeInstance returns the file open, at its start.
func (t Trial) writeInstance(dir string) (*os.File, error) {
	// The program runs in another folder, and TMPDIR may be relative.
	path, err := filepath.Abs(filepath.Join(dir, "instance.json"))
	if err != nil {
		return nil, err
	}
	file, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	if err := errors.Join(t.Instance.WriteJSON(file), file.Close()); err != nil {
		return nil, err
	}
	return os.Open(path)
}

func (t Trial) command(instance *os.File) process.Command {
	command := process.Command{
		Arguments: t.Solver.Arguments(instance.Name(), t.Seed), Dir: t.Solver.Dir,
		Stdin: instance, Temporary: filepath.Dir(instance.Name()),
		Memory: t.Solver.MemoryLimit, Output: t.Solver.OutputLimit,
	}
	if limit := t.Solver.Limits.Time; limit > 0 {
		command.Time = limit + t.Solver.Grace
	}
	return command
}

// readAnswer takes the last solution that starts a line, since solvers print
// banners and logs round their answer.
func (t Trial) readAnswer(stdout []byte) (problems.Solution, error) {
	file, err := input.Decode("standard output", stdout)
	if err != nil {
		return nil, err
	}
	if len(bytes.TrimSpace(file.Text)) == 0 {
		return nil, errors.New("it printed nothing on standard output")
	}
	whole, err := t.Instance.ReadSolution(file)
	const mostTries = 20
	for tries, start := 0, len(file.Text); err != nil && start > 0 && tries < mostTries; tries++ {
		start = bytes.LastIndex(file.Text[:start], []byte("\n{")) + 1
		var value json.RawMessage
		if json.NewDecoder(bytes.NewReader(file.Text[start:])).Decode(&value) != nil {
			continue
		}
		if part, partErr := t.Instance.ReadSolution(input.File{Name: file.Name, Text: value}); partErr == nil {
			return part.Solution, nil
		}
	}
	return whole.Solution, err
}
