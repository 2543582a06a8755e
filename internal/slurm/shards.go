package slurm

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/trustwalk/trustwalk/montecarlo/sweep"
)

const shardsName = "shards"

// shardDir returns the folder of a shard, as seen from that of the sweep.
func (j Job) shardDir(index string) string {
	return fmt.Sprintf("%s/%s-of-%d", shardsName, index, j.Shards)
}

// Gather copies into the sweep's folder what was done when it was split into another number of shards.
func (j Job) Gather(ctx context.Context, whole *sweep.Folder) error {
	entries, err := os.ReadDir(filepath.Join(j.Dir, shardsName))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), fmt.Sprint("-of-", j.Shards)) {
			continue
		}
		shard, err := whole.Sibling(filepath.Join(j.Dir, shardsName, entry.Name()))
		if err != nil {
			continue // It holds no work of this sweep.
		}
		if err := whole.Salvage(ctx, shard); err != nil {
			return err
		}
	}
	return nil
}

// Prepare hands each shard its part of the work that the sweep's folder holds, and makes the folder for the
// logs. It returns the shards that are not finished.
func (j Job) Prepare(ctx context.Context, whole *sweep.Folder) ([]int, error) {
	missing := []int{}
	for i := 1; i <= j.Shards; i++ {
		dir := filepath.Join(j.Dir, j.shardDir(strconv.Itoa(i)))
		if err := whole.HandOver(ctx, sweep.Shard{Index: i, Count: j.Shards}, dir); err != nil {
			return nil, err
		}
		shard, err := whole.Sibling(dir)
		if err != nil || shard.Finished() != nil {
			missing = append(missing, i)
		}
	}
	return missing, os.MkdirAll(filepath.Dir(j.ledger()), 0o777)
}
