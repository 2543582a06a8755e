package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/trustwalk/trustwalk/montecarlo/sweep"
)

func reportCommand() command {
	return command{
		use:          "report DIR",
		short:        "Draw stored results again, without running anything",
		ownArguments: true,
		example:      "  trustwalk sweep --p 0.6,0.7 --out stored\n  trustwalk report stored",
		flags:        func(f *flags) { f.addJSON(); f.addBands() },
		plan: func(c *call) (func() error, error) {
			if c.on("json"); len(c.args) != 1 {
				return nil, errors.New("name one folder that was written with --out")
			}
			dir := c.args[0]
			work, err := c.planRedraw(dir)
			if err != nil {
				return nil, err
			}
			return work, c.lock(dir)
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
