package sweep

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Finished reports why the folder lacks some of its results, or nil if it has them all.
func (f *Folder) Finished() error {
	return f.eachPiece(withBands, func(storedPiece) error { return nil })
}

// OpenShards opens the folders of all shards of one plan, and returns them in order. Its
// error names each shard that is missing, doubled, unfinished or from another experiment.
func OpenShards(dirs []string) ([]*Folder, error) {
	var folders []*Folder
	var faults []string
	votes := map[string]int{}
	key := func(f *Folder) string { return f.id + "/" + strconv.Itoa(f.Shard.Count) }
	var o opener
	for _, dir := range dirs {
		if f, err := o.open(dir); err != nil {
			faults = append(faults, strings.TrimPrefix(err.Error(), ErrRefused.Error()+": "))
		} else {
			folders = append(folders, f)
			votes[key(f)]++
		}
	}
	if len(folders) == 0 {
		return nil, fmt.Errorf("%w: no shard to merge: %s", ErrRefused, strings.Join(faults, "; "))
	}
	// The experiment is the one that most folders hold, so that the odd one out is named.
	model := slices.MaxFunc(folders, func(a, b *Folder) int { return cmp.Compare(votes[key(a)], votes[key(b)]) })
	shards := make([]*Folder, max(model.Shard.Count, 1))
	for _, f := range folders {
		i := max(f.Shard.Index, 1) - 1
		switch {
		case f.id != model.id:
			faults = append(faults, fmt.Sprintf("%s is foreign, from another experiment than %s: %s", f.Dir, model.Dir, f.Plan.differences(model.Plan)))
		case f.Shard.Count != model.Shard.Count:
			faults = append(faults, fmt.Sprintf("%s is foreign: it is not one of %d shards, as %s is", f.Dir, len(shards), model.Dir))
		case shards[i] != nil:
			faults = append(faults, fmt.Sprintf("shard %d/%d is doubled: %s and %s", i+1, len(shards), shards[i].Dir, f.Dir))
		default:
			shards[i] = f
			if err := f.Finished(); err != nil {
				faults = append(faults, fmt.Sprintf("shard %d/%d is unfinished; run it again: %v", i+1, len(shards), err))
			}
		}
	}
	for i, f := range shards {
		if f == nil {
			faults = append(faults, fmt.Sprintf("shard %d/%d is missing", i+1, len(shards)))
		}
	}
	if faults != nil {
		return nil, fmt.Errorf("%w: the shards do not make a whole:\n  %s", ErrRefused, strings.Join(faults, "\n  "))
	}
	return shards, nil
}

// Absorb copies the pieces of finished shards of the folder's plan into it.
func (f *Folder) Absorb(ctx context.Context, shards []*Folder) error {
	for _, shard := range shards {
		if err := f.refuseForeign(shard); err != nil {
			return err
		}
		err := shard.eachPiece(withBands, func(stored storedPiece) error {
			if err := ctx.Err(); err != nil {
				return err
			}
			return f.adopt(stored)
		})
		if err != nil {
			return err
		}
	}
	return nil
}
