package sweep

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/trustwalk/trustwalk/internal/disk"
	"github.com/trustwalk/trustwalk/montecarlo"
)

const piecesName = "pieces"

var errMissing = errors.New("is missing")

// storedPiece is a gzip file, whose checksum shows damage. Its first line is this as JSON,
// and the other lines are the rows of its runs.
type storedPiece struct {
	Plan string `json:"plan"`
	piece
	Summary *montecarlo.Summary `json:"summary"`

	rows []byte
	// packed is the file as it was read.
	packed []byte
}

func (f *Folder) path(p piece) string {
	return filepath.Join(f.Dir, piecesName, fmt.Sprintf("cell-%d-run-%d.gz", p.Cell, p.First))
}

func (f *Folder) save(p piece, summary *montecarlo.Summary, rows []byte) error {
	return disk.WriteUnsynced(f.path(p), func(w io.Writer) error {
		z, _ := gzip.NewWriterLevel(w, gzip.BestSpeed) // the level is valid
		err := json.NewEncoder(z).Encode(storedPiece{Plan: f.id, piece: p, Summary: summary})
		if err == nil {
			_, err = z.Write(rows)
		}
		return errors.Join(err, z.Close())
	})
}

// adopt stores a piece from another folder of the plan, byte for byte.
func (f *Folder) adopt(stored storedPiece) error {
	return disk.WriteUnsynced(f.path(stored.piece), func(w io.Writer) error {
		_, err := w.Write(stored.packed)
		return err
	})
}

func (f *Folder) load(p piece) (storedPiece, error) {
	var stored storedPiece
	packed, err := os.ReadFile(f.path(p))
	if errors.Is(err, fs.ErrNotExist) {
		return stored, fmt.Errorf("%s %w", f.path(p), errMissing)
	} else if err != nil {
		return stored, err
	}
	if err = stored.decode(packed); err == nil && (stored.Plan != f.id || stored.piece != p) {
		err = errors.New("it belongs to another experiment or place")
	}
	if err != nil {
		return stored, fmt.Errorf("%s is damaged: %w", f.path(p), err)
	}
	stored.packed = packed
	return stored, nil
}

func (s *storedPiece) decode(packed []byte) error {
	const largest = 1 << 30
	z, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return err
	}
	text, err := io.ReadAll(io.LimitReader(z, largest))
	if err != nil {
		return err
	}
	header, rows, _ := bytes.Cut(text, []byte{'\n'})
	if err := json.Unmarshal(header, s); err != nil {
		return err
	}
	if s.rows = rows; s.Summary == nil || s.Summary.Runs() != s.Runs || int64(bytes.Count(rows, []byte{'\n'})) != s.Runs {
		return errors.New("it does not have the runs that it should")
	}
	return s.Summary.Bands.Validate()
}
