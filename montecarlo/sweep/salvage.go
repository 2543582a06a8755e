package sweep

import (
	"context"
	"errors"
	"iter"
)

// Salvage copies into the folder of a whole plan the sound pieces of one of its shards, which need not be finished.
func (f *Folder) Salvage(ctx context.Context, shard *Folder) error {
	if err := f.refuseForeign(shard); err != nil {
		return err
	}
	for stored := range shard.soundPieces(shard.Shard) {
		if err := errors.Join(ctx.Err(), f.adopt(stored)); err != nil {
			return err
		}
	}
	return nil
}

// HandOver copies the folder's sound pieces that fall to a shard into dir, so that the shard does not do them
// again. It makes dir that shard's folder only if there are any.
func (f *Folder) HandOver(ctx context.Context, s Shard, dir string) (err error) {
	if err := s.Validate(); err != nil {
		return err
	}
	var shard *Folder
	for stored := range f.soundPieces(s) {
		if shard == nil {
			m := f.Manifest
			m.Shard = s
			shard, err = create(dir, m, f.id, &f.opener)
			if err != nil {
				return err
			}
			defer func() { err = errors.Join(err, shard.Close()) }()
		}
		if err := errors.Join(ctx.Err(), shard.adopt(stored)); err != nil {
			return err
		}
	}
	return nil
}

// soundPieces yields those of a shard's pieces that the folder holds undamaged.
func (f *Folder) soundPieces(s Shard) iter.Seq[storedPiece] {
	return func(yield func(storedPiece) bool) {
		for cell := range f.Plan.cellsOf(s) {
			for part := range f.Plan.share(cell, s) {
				stored, err := f.load(part, withBands)
				if errors.Is(err, errMissing) && f.Plan.Precision > 0 {
					break // Such a cell is done in order, and most of its pieces are never needed.
				}
				if err == nil && !yield(stored) {
					return
				}
			}
		}
	}
}
