package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"schedlab/internal/shell"
)

func (a *App) initCommand() *cobra.Command {
	starters := []string{"experiment"}
	var template string
	command := &cobra.Command{
		Use:     "init [FILE]",
		Short:   "Write a commented starter experiment",
		Long:    "Write a commented starter experiment, to experiment.toml unless a file is named.",
		Example: "  schedlab init demo.toml",
		Args:    arguments(0, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			path := append(args, template+".toml")[0]
			text, err := fs.ReadFile(a.Shipped, "starters/"+template+".toml")
			if err != nil {
				return err
			}
			if err := writeNew(path, text); err != nil {
				return err
			}
			a.printf("Wrote %s. Next:\n  schedlab run %[2]s\n  schedlab report %[2]s", path, shell.Join(path))
			return nil
		},
	}
	template = starters[0]
	return command
}

// writeNew never overwrites a file.
func writeNew(path string, text []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists already; name another file", path)
	}
	if err != nil {
		return err
	}
	_, err = file.Write(text)
	return errors.Join(err, file.Close())
}
