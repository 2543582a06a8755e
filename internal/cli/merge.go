package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/trustwalk/trustwalk/internal/shell"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
	sweepstudy "github.com/trustwalk/trustwalk/study/sweep"
)

func mergeCommand() command {
	return command{
		use:          "merge DIR... --out DIR",
		short:        "Join the shards of a sweep",
		ownArguments: true,
		long:         "Join the folders of all shards of one sweep. The results are those of one machine.",
		example: "  trustwalk sweep --p 0.6,0.7 --shard 1/2 --out part-1\n" +
			"  trustwalk sweep --p 0.6,0.7 --shard 2/2 --out part-2\n" +
			"  trustwalk merge part-1 part-2 --out whole",
		flags: func(f *flags) { f.addOutput(""); f.addBands() },
		plan: func(c *call) (func() error, error) {
			if c.on("json"); len(c.args) == 0 || c.path("out") == "" {
				return nil, errors.New("name the folders of the shards, and the folder for the whole with --out")
			}
			shards, err := sweep.OpenShards(c.args)
			if err != nil || c.err != nil {
				return nil, err
			}
			whole := sweep.Manifest{Version: Version, Plan: shards[0].Plan, Columns: shards[0].Columns}
			folder, err := c.createFolder(c.path("out"), whole)
			if errors.Is(err, experiment.ErrUnknown) {
				return nil, fmt.Errorf("%w: %w", sweep.ErrRefused, foreignPart(shards[0].Dir, err))
			}
			return func() error {
				if err := folder.Absorb(c.ctx, shards); err != nil {
					return err
				}
				return c.redraw(folder)
			}, err
		},
	}
}

// foreignPart explains an unknown name in a stored folder.
func foreignPart(dir string, unknown error) error {
	name, _, _ := strings.Cut(unknown.Error(), "; choose from")
	return fmt.Errorf("%s names a part that this program lacks (%s); use the program that wrote it", dir, name)
}

// redraw shows a finished sweep and writes its derived files again.
func (c *call) redraw(folder *sweep.Folder) error {
	c.adoptTable(folder)
	results, err := sweepstudy.Read(folder, c.on("bands"))
	if err != nil {
		finish := shell.Command("sweep", filepath.Join(folder.Dir, experimentName), "--out", folder.Dir)
		return fmt.Errorf("%w; to finish them: %s", err, finish)
	}
	if err := c.showSweep(results, nil); err != nil {
		return err
	}
	if results.Lacking() != nil {
		c.warn(foreignPart(folder.Dir, results.Lacking()).Error() + " for the theory; the report is drawn without it")
		return c.draw(folder.Dir, c.withColumns(results.Page()))
	}
	return c.storeSweep(folder, results)
}
