// Package process runs an outside program under limits, and ends everything
// that it started, even when schedlab itself is killed.
package process

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/dustin/go-humanize"
)

// The limits that a program can pass.
var (
	ErrTime   = errors.New("passed the time limit")
	ErrMemory = errors.New("passed the memory limit")
	ErrOutput = errors.New("passed the output limit")
)

// Command is a program to run, with no shell. A limit of zero means none.
type Command struct {
	Arguments []string
	Dir       string
	Stdin     io.Reader // a file, or nil
	// Temporary is a folder to remove should this process be killed. It may be empty.
	Temporary string

	Time   time.Duration
	Memory int64 // resident bytes, summed over the program and its children
	Output int64 // bytes of standard output and error together
}

// Output is what a program left, whether or not it succeeded.
type Output struct {
	Stdout  []byte
	Stderr  string // its last few kilobytes
	Elapsed time.Duration
}

// Run returns an error unless the program exits with status 0 within its limits.
func Run(ctx context.Context, c Command) (Output, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	cmd := exec.Command(c.Arguments[0], c.Arguments[1:]...)
	cmd.Dir, cmd.Stdin = c.Dir, c.Stdin

	var stdout bytes.Buffer
	var stderr tail
	streams := &streams{limit: c.Output, stop: stop}
	var errOut, errErr error
	cmd.Stdout, errOut = streams.pipeTo(&stdout)
	cmd.Stderr, errErr = streams.pipeTo(&stderr)
	var output Output
	err := errors.Join(errOut, errErr)
	if err == nil {
		output.Elapsed, err = c.supervise(ctx, stop, cmd)
	}
	streams.drain()
	output.Stdout, output.Stderr = stdout.Bytes(), strings.ToValidUTF8(string(stderr), "\ufffd")
	if ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	return output, err
}

func (c Command) supervise(ctx context.Context, stop context.CancelCauseFunc, cmd *exec.Cmd) (time.Duration, error) {
	group, err := startGroup(cmd, c.Temporary)
	if err != nil {
		return 0, err
	}
	defer group.close()
	started := time.Now()
	if c.Time > 0 {
		defer time.AfterFunc(c.Time, func() { stop(fmt.Errorf("%w, and was killed after %s", ErrTime, c.Time)) }).Stop()
	}
	exited := make(chan error, 1)
	go func() { exited <- cmd.Wait() }()
	var samples <-chan time.Time
	if c.Memory > 0 {
		samples = time.Tick(20 * time.Millisecond)
	}
	for {
		select {
		case err := <-exited:
			return time.Since(started), err
		case <-ctx.Done():
			group.kill()
			err := <-exited
			return time.Since(started), err
		case <-samples:
			if used := group.memory(); used > c.Memory {
				stop(fmt.Errorf("%w of %s, using %s", ErrMemory, humanize.Bytes(uint64(c.Memory)), humanize.Bytes(uint64(used))))
			}
		}
	}
}

// streams collects output through pipes of our own. Those of os/exec would make
// Wait last as long as any child that holds them open.
type streams struct {
	limit   int64
	stop    context.CancelCauseFunc
	seen    atomic.Int64
	pipes   [][2]*os.File
	readers sync.WaitGroup
}

func (s *streams) pipeTo(sink io.Writer) (*os.File, error) {
	r, w, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	s.pipes = append(s.pipes, [2]*os.File{r, w})
	s.readers.Go(func() {
		chunk := make([]byte, 32<<10)
		for {
			n, err := r.Read(chunk)
			_, _ = sink.Write(chunk[:n]) // it is in memory
			if s.limit > 0 && s.seen.Add(int64(n)) > s.limit {
				s.stop(fmt.Errorf("%w of %s", ErrOutput, humanize.Bytes(uint64(s.limit))))
				return
			}
			if err != nil {
				return
			}
		}
	})
	return w, nil
}

// drain reads what is left, but does not wait long for a daemon that got away.
func (s *streams) drain() {
	for _, pipe := range s.pipes {
		pipe[1].Close()
		defer pipe[0].Close()
		defer time.AfterFunc(2*time.Second, func() { pipe[0].Close() }).Stop()
	}
	s.readers.Wait()
}

// tail keeps the end of what is written to it.
type tail []byte

func (t *tail) Write(p []byte) (int, error) {
	const kept = 4 << 10
	*t = append(*t, p...)
	if extra := len(*t) - kept; extra > 0 {
		*t = append((*t)[:0], (*t)[extra:]...)
	}
	return len(p), nil
}
