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
}

// Folder holds the stored results of one plan, or of one shard of it.
type Folder struct {
	Manifest
	Dir string

	id   string
	lock io.Closer
}

// Open opens a folder for reading.
func Open(dir string) (*Folder, error) {
	text, err := os.ReadFile(filepath.Join(dir, ManifestName))
	if err != nil {
		return nil, fmt.Errorf("%w: %s holds no sweep: %w", ErrRefused, dir, err)
	}
	f := &Folder{Dir: dir, Manifest: Manifest{Plan: Plan{Base: experiment.Default()}}}
	err = json.Unmarshal(text, &f.Manifest)
	if f.Format > Format {
		return nil, fmt.Errorf("%w: %s has format %d, and this version reads up to %d; use a newer one", ErrRefused, dir, f.Format, Format)
	}
	if err == nil && f.Format < 1 {
		err = errors.New("it has no format number")
	}
	if err = errors.Join(err, f.Shard.Validate()); err != nil {
		return nil, fmt.Errorf("%w: %s is damaged: %w", ErrRefused, filepath.Join(dir, ManifestName), err)
	}
	f.Plan.Base.Examples = f.Examples
	f.id = f.Plan.id()
	return f, nil
}

// Create opens a folder for writing, and makes it if need be. It refuses one that holds another
// plan or shard, or that another process is writing to. The Format of m is ignored. Call Close.
func Create(dir string, m Manifest) (*Folder, error) {
	if _, err := m.Plan.Cells(); err != nil {
		return nil, err
	}
	if err := m.Shard.Validate(); err != nil {
		return nil, err
	}
	// Look before locking, so that a refused folder does not even gain a lock file.
	if _, err := compatible(dir, m); err != nil {
		return nil, err
	}
	lock, err := disk.Lock(dir)
	if err != nil {
		return nil, err
	}
	f, err := compatible(dir, m)
	if err == nil && f == nil {
		m.Format, m.Examples = Format, m.Plan.Base.Examples
		f = &Folder{Manifest: m, Dir: dir, id: m.Plan.id()}
		err = disk.Write(filepath.Join(dir, ManifestName), func(w io.Writer) error {
			encoder := json.NewEncoder(w)
			encoder.SetIndent("", "  ")
			return encoder.Encode(m)
		})
	}
	if err == nil {
		f.lock, err = lock, os.MkdirAll(filepath.Join(dir, piecesName), 0o777)
	}
	if err != nil {
		return nil, errors.Join(err, lock.Close())
	}
	return f, nil
}

// compatible returns the folder if it already holds what m describes, and nil if it holds no sweep.
func compatible(dir string, m Manifest) (*Folder, error) {
	f, err := Open(dir)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, err
	case f.id != m.Plan.id():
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

// Close lets other processes write to the folder.
func (f *Folder) Close() error {
	if f.lock == nil {
		return nil
	}
	return f.lock.Close()
}

func (f *Folder) share(cell, cells int) []piece { return f.Plan.share(cell, cells, f.Shard) }
