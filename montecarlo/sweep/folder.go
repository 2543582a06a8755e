package sweep

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/trustwalk/trustwalk/internal/disk"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

// Format is the version of the layout of a folder that this package writes.
const Format = 1

// ManifestName is the file that marks a folder as a sweep's.
const ManifestName = "sweep.json"

var (
	// ErrRefused marks a folder that cannot be used as asked. It has not been changed.
	ErrRefused = errors.New("refused")
	// ErrBusy marks a folder that another process is writing to.
	ErrBusy = disk.ErrBusy
	// ErrIncomplete marks a folder in which a piece is missing or damaged.
	ErrIncomplete = errors.New("the results are incomplete")
)

// Manifest says what a folder holds.
type Manifest struct {
	Format int `json:"format"`
	// Version is that of the program that began the folder.
	Version string `json:"version"`
	Plan    Plan   `json:"plan"`
	Shard   Shard  `json:"shard"`
	// Examples are those of the plan, so that the folder needs no other file. Create sets it.
	Examples *experiment.Examples `json:"examples,omitempty"`
	// Columns, if not nil, says which columns of a table the examples came from.
	Columns *experiment.Columns `json:"columns,omitempty"`
}

// Folder holds the stored results of one plan, or of one shard of it.
type Folder struct {
	Manifest
	Dir string

	id   string
	lock *disk.Hold
	// opener opens the folders of its shards.
	opener opener
}

// Create opens a folder for writing, and makes it if need be. It refuses one that holds another
// plan or shard, or that another process is writing to. The Format of m is ignored. Call Close.
func Create(dir string, m Manifest) (*Folder, error) {
	validate := m.Plan.feasibleCells
	if _, err := os.Stat(filepath.Join(dir, ManifestName)); err == nil {
		validate = m.Plan.Cells // A plan that has been begun stays open.
	}
	if _, err := validate(); err != nil {
		return nil, err
	}
	if err := m.Shard.Validate(); err != nil {
		return nil, err
	}
	return create(dir, m, m.Plan.id(), new(opener))
}

// create is [Create] for a valid manifest, whose plan has the given id.
func create(dir string, m Manifest, id string, o *opener) (*Folder, error) {
	// Look before locking, so that a refused folder does not even gain a lock file.
	if _, err := o.compatible(dir, m, id); err != nil {
		return nil, err
	}
	lock, err := disk.Lock(dir)
	if err != nil {
		return nil, err
	}
	f, err := o.compatible(dir, m, id)
	if err == nil && f == nil {
		m.Format, m.Examples = Format, m.Plan.Base.Examples
		f = &Folder{Manifest: m, Dir: dir, id: id}
		err = disk.Write(filepath.Join(dir, ManifestName), func(w io.Writer) error {
			encoder := json.NewEncoder(w)
			encoder.SetIndent("", "  ")
			return encoder.Encode(m)
		})
	}
	if err == nil {
		f.Plan.Base.Program = m.Plan.Base.Program // A stored plan has none, and its files may have moved.
		f.Plan.Base.ModelCommand = m.Plan.Base.ModelCommand
		f.lock, err = lock, os.MkdirAll(filepath.Join(dir, piecesName), 0o777)
	}
	if err != nil {
		return nil, errors.Join(err, lock.Close())
	}
	return f, nil
}

// compatible returns the folder if it already holds what m describes, and nil if it holds no sweep.
func (o *opener) compatible(dir string, m Manifest, id string) (*Folder, error) {
	f, err := o.open(dir)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, err
	case f.id != id:
		return nil, fmt.Errorf("%w: %s holds another experiment: %s", ErrRefused, dir, f.Plan.differences(m.Plan))
	case f.Shard != m.Shard:
		describe := func(s Shard) string {
			if s.Count == 0 {
				return "the whole"
			}
			return "shard " + s.String()
		}
		return nil, fmt.Errorf("%w: %s holds %s of this experiment, not %s", ErrRefused, dir, describe(f.Shard), describe(m.Shard))
	}
	return f, nil
}

// Unguarded returns nil unless the folder was opened for writing on a file system without locks. It then says
// so, and nothing keeps other processes out.
func (f *Folder) Unguarded() error {
	if f.lock == nil {
		return nil
	}
	return f.lock.Unguarded
}

// Close lets other processes write to the folder.
func (f *Folder) Close() error {
	if f.lock == nil {
		return nil
	}
	return f.lock.Close()
}
