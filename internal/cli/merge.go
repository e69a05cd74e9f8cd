package cli

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"schedlab/internal/results"
	"schedlab/internal/spell"
)

type mergeOptions struct {
	database, scratch string
	replace           bool
}

func (a *App) mergeCommand() *cobra.Command {
	var options mergeOptions
	command := &cobra.Command{
		Use:   "merge --db FILE SHARD.db...",
		Short: "Add the runs of other databases to one",
		Long: `Add the runs of other databases to one. Merging twice changes nothing. If two
databases give one run different objectives, nothing is merged.`,
		Example: "  schedlab merge --db schedlab.db schedlab.shard-*.db",
		Args:    arguments(1, math.MaxInt),
		RunE: func(command *cobra.Command, shards []string) error {
			return a.merge(command.Context(), withoutCompanions(shards), options)
		},
	}
	addDatabaseFlag(command, &options.database)
	command.Flags().BoolVar(&options.replace, "replace", false, "let the shards' runs replace those in --db")
	command.Flags().StringVar(&options.scratch, "scratch", "", "work in this local `DIR`, then copy the result to --db")
	return command
}

func (a *App) merge(ctx context.Context, shards []string, options mergeOptions) error {
	// A mistyped shard should not leave an empty database behind.
	for _, path := range shards {
		shard, err := results.OpenToRead(path)
		if err != nil {
			return err
		}
		shard.Close()
	}
	return a.writeTo(ctx, options.database, options.scratch, func(store *results.Store) error {
		stored, err := store.Merge(ctx, shards, options.replace)
		if err == nil {
			a.printf("Added %s from %s to %s.", spell.Count(stored, "run"), spell.Count(len(shards), "database"), options.database)
		}
		return err
	})
}

// withoutCompanions drops the files beside a database that a pattern such as shard-* also matches.
func withoutCompanions(paths []string) []string {
	return slices.DeleteFunc(slices.Clone(paths), func(path string) bool {
		return slices.ContainsFunc([]string{".lock", "-wal", "-shm"}, func(suffix string) bool {
			database, found := strings.CutSuffix(path, suffix)
			return found && slices.Contains(paths, database)
		})
	})
}
