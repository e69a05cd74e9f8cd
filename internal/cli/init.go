package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"schedlab/internal/input"
	"schedlab/internal/shell"
)

// starter is a file that init copies, with the commands to run on it next.
type starter struct {
	name      string
	files     fs.FS
	path      string
	companion string // a file to copy beside it; may be empty
	next      []string
}

func (a *App) starters() []starter {
	return []starter{
		{"experiment", a.Shipped, "starter.toml", "", []string{"run %s", "report %s"}},
		{"python", a.Examples, "python/python.toml", "python/solver.py", []string{
			"check %s --baseline baseline.txt --update", "check %s --baseline baseline.txt",
		}},
		{"tune-ga", a.Shipped, "tuning/ga.toml", "", []string{"tune %s"}},
		{"tune-sa", a.Shipped, "tuning/sa.toml", "", []string{"tune %s"}},
	}
}

func (a *App) initCommand() *cobra.Command {
	var names []string
	for _, s := range a.starters() {
		names = append(names, s.name)
	}
	var template string
	command := &cobra.Command{
		Use:   "init [FILE]",
		Short: "Write a commented starter experiment",
		Long:  "Write a commented starter experiment, to experiment.toml unless a file is named.",
		Example: `  schedlab init demo.toml
  schedlab init gate.toml --template python`,
		Args: arguments(0, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			chosen := slices.Index(names, template)
			if chosen < 0 {
				return input.Unknown("template", template, names)
			}
			return a.writeStarter(a.starters()[chosen], append(args, template+".toml")[0])
		},
	}
	command.Flags().StringVar(&template, "template", names[0], "what to start from: "+strings.Join(names, ", "))
	completeFlag(command, "template", names)
	return command
}

func (a *App) writeStarter(s starter, path string) error {
	if err := copyNew(s.files, s.path, path); errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists already; name another file", path)
	} else if err != nil {
		return err
	}
	a.printf("Wrote %s.", path)
	if s.companion != "" {
		beside := filepath.Join(filepath.Dir(path), filepath.Base(s.companion))
		switch err := copyNew(s.files, s.companion, beside); {
		case errors.Is(err, fs.ErrExist):
			a.printf("Kept your %s, which it runs.", beside)
		case err != nil:
			return err
		default:
			a.printf("Wrote %s.", beside)
		}
	}
	a.printf("Next:")
	for _, next := range s.next {
		a.printf("  schedlab "+next, shell.Join(path))
	}
	return nil
}

// copyNew never overwrites a file.
func copyNew(files fs.FS, from, to string) error {
	text, err := fs.ReadFile(files, from)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(text)
	return errors.Join(err, file.Close())
}
