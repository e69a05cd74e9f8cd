package cli

import (
	"context"
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"schedlab/internal/experiments"
	"schedlab/internal/report/document"
	"schedlab/internal/spell"
)

func (a *App) generateCommand() *cobra.Command {
	var dir string
	command := &cobra.Command{
		Use:     "generate EXP.toml --out DIR",
		Short:   "Write an experiment's instances as JSON files",
		Long:    "Write an experiment's instances as JSON files, named as in the database.",
		Example: "  schedlab generate demo.toml --out instances",
	}
	command.Flags().StringVar(&dir, "out", "", "the `DIR` to write into")
	a.onExperiment(command, func(ctx context.Context, e *experiments.Experiment) error {
		if dir == "" {
			return usageError(command, errors.New("--out is missing"))
		}
		written := map[string]bool{}
		for _, named := range e.Instances {
			name := jsonName(named.Name())
			if written[name] {
				return fmt.Errorf("two instances would both be written to %s", filepath.Join(dir, name))
			}
			written[name] = true
			if !named.Source.Generated {
				if err := protectInputs(filepath.Join(dir, name), e.Resolve(named.Name())); err != nil {
					return err
				}
			}
			instance, err := named.Load()
			if err = errors.Join(err, ctx.Err()); err != nil {
				return err
			}
			if err := document.Save(filepath.Join(dir, name), instance.WriteJSON); err != nil {
				return err
			}
		}
		a.printf("Wrote %s to %s.", spell.Count(len(e.Instances), "instance"), dir)
		return nil
	})
	return command
}

// jsonName keeps a file's folders, but never leads out of the output folder.
func jsonName(instance string) string {
	name := path.Clean("/" + strings.TrimPrefix(instance, filepath.VolumeName(instance)))[1:]
	return strings.TrimSuffix(name, ".json") + ".json"
}
