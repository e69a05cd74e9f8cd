// Package schedlab runs the schedlab command line, with solvers of your own if
// you like. A program that calls Main is a whole schedlab: its experiments name
// the added solvers as algorithms, and can sweep, tune and gate them.
package schedlab

import (
	"context"
	"embed"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"syscall"

	"schedlab/internal/builtin"
	"schedlab/internal/cli"
)

//go:embed experiments examples/python/python.toml examples/python/solver.py
var embedded embed.FS

// Main runs the command in os.Args and exits. The first interrupt stops it
// cleanly, and a second at once.
func Main(solvers ...Solver) {
	ctx, stop := signal.NotifyContext(context.Background(), interrupts()...)
	context.AfterFunc(ctx, stop)
	os.Exit(Run(ctx, os.Args[1:], os.Stdout, os.Stderr, solvers...))
}

// Run runs one command, such as {"run", "demo.toml"}, and returns its exit
// status: 0 for success, 1 for a negative verdict, 2 for bad input or a fault,
// and 130 if ctx was cancelled.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer, solvers ...Solver) int {
	// Sub fails only on a malformed name.
	shipped, _ := fs.Sub(embedded, "experiments")
	examples, _ := fs.Sub(embedded, "examples")
	app := cli.App{Catalog: builtin.Catalog(), Shipped: shipped, Examples: examples, Stdout: stdout, Stderr: stderr}
	for _, solver := range solvers {
		algorithm, err := solver.algorithm(app.Catalog)
		if err != nil {
			fmt.Fprintf(stderr, "schedlab: solver %q: %v\n", solver.Name, err)
			return 2
		}
		app.Catalog.Algorithms = append(app.Catalog.Algorithms, algorithm)
	}
	return app.Run(ctx, args)
}

func interrupts() []os.Signal {
	// Listening for a hang-up would undo nohup.
	if signal.Ignored(syscall.SIGHUP) {
		return []os.Signal{os.Interrupt, syscall.SIGTERM}
	}
	return []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}
}
