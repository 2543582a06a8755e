package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/trustwalk/trustwalk/internal/disk"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
)

func mergeCommand() command {
	return command{
		use: "merge DIR... --out DIR", short: "Join the shards of a sweep", ownArguments: true,
		long: "Join the folders of all shards of one sweep. The results are those of one machine.",
		example: "  trustwalk sweep --p 0.6,0.7 --shard 1/2 --out part-1\n  trustwalk sweep --p 0.6,0.7 --shard 2/2 --out part-2\n" +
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
			folder, err := c.createFolder(c.path("out"), sweep.Manifest{Version: Version, Plan: shards[0].Plan})
			return func() error {
				if err := folder.Absorb(c.ctx, shards); err != nil {
					return err
				}
				return c.redraw(folder)
			}, err
		},
	}
}

// redraw shows a finished sweep and writes its derived files again.
func (c *call) redraw(folder *sweep.Folder) error {
	cells, err := folder.Plan.Cells()
	if err != nil {
		return err
	}
	results := newSweepResults(folder.Plan, folder.Shard, len(cells), c.on("bands"), true)
	if err := folder.Read(results.add); err != nil {
		return fmt.Errorf("%w; to finish them: trustwalk sweep %s --out %s", err, filepath.Join(folder.Dir, experimentName), folder.Dir)
	}
	if err := c.finishSweep(results, nil); err != nil {
		return err
	}
	return c.storeSweep(folder, results)
}

func reportCommand() command {
	return command{
		use: "report DIR", short: "Draw stored results again, without running anything", ownArguments: true,
		example: "  trustwalk sweep --p 0.6,0.7 --out stored\n  trustwalk report stored",
		flags:   func(f *flags) { f.addJSON(); f.addBands() },
		plan: func(c *call) (func() error, error) {
			if c.on("json"); len(c.args) != 1 {
				return nil, errors.New("name one folder that was written with --out")
			}
			dir := c.args[0]
			work, err := c.planRedraw(dir)
			if err != nil {
				return nil, err
			}
			lock, err := disk.Lock(dir)
			if err == nil {
				c.closers = append(c.closers, lock)
			}
			return work, err
		},
	}
}

func (c *call) planRedraw(dir string) (func() error, error) {
	if exists(filepath.Join(dir, sweep.ManifestName)) {
		folder, err := sweep.Open(dir)
		if err == nil && folder.Shard.Count > 0 {
			err = fmt.Errorf("%s holds only shard %v; merge it with the others first", dir, folder.Shard)
		}
		return func() error { return c.redraw(folder) }, err
	}
	stored, err := readPage(dir)
	if errors.Is(err, fs.ErrNotExist) || err == nil && stored.Sections == nil {
		err = fmt.Errorf("%s holds no stored results", dir)
	}
	return func() error {
		if c.on("json") {
			results, err := os.ReadFile(filepath.Join(dir, resultsName))
			if err == nil {
				_, err = c.stdout.Write(results)
			}
			if err != nil {
				return err
			}
		}
		return c.draw(dir, stored.Page)
	}, err
}
