package sweep

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/trustwalk/trustwalk/internal/disk"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/rare"
)

const piecesName = "pieces"

var errMissing = errors.New("is missing")

// storedPiece is a gzip file, whose checksum shows damage. Its first line is this as JSON,
// and the other lines are the rows of its runs.
type storedPiece struct {
	Plan string `json:"plan"`
	piece
	Summary *montecarlo.Summary `json:"summary,omitempty"`
	// Swarm takes the place of the summary and the rows in a plan with a rare ending.
	Swarm *rare.Swarm `json:"swarm,omitempty"`

	rows []byte
	// packed is the file as it was read.
	packed []byte
}

func (f *Folder) path(p piece) string {
	return filepath.Join(f.Dir, piecesName, fmt.Sprintf("cell-%d-run-%d.gz", p.Cell, p.First))
}

// packers holds gzip writers, each of which takes a megabyte.
var packers = sync.Pool{New: func() any {
	z, _ := gzip.NewWriterLevel(io.Discard, gzip.BestSpeed) // The level is valid.
	return z
}}

func (f *Folder) save(stored storedPiece) error {
	stored.Plan = f.id
	return disk.WriteUnsynced(f.path(stored.piece), func(w io.Writer) error {
		z, _ := packers.Get().(*gzip.Writer)
		defer packers.Put(z)
		z.Reset(w)
		err := json.NewEncoder(z).Encode(stored)
		if err == nil {
			_, err = z.Write(stored.rows)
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

// detail says how much of a piece is decoded. Its bands take longer than all the rest.
type detail bool

const (
	withBands    detail = true
	withoutBands detail = false
)

func (f *Folder) load(p piece, d detail) (storedPiece, error) {
	var stored storedPiece
	packed, err := os.ReadFile(f.path(p))
	if errors.Is(err, fs.ErrNotExist) {
		return stored, fmt.Errorf("%s %w", f.path(p), errMissing)
	} else if err != nil {
		return stored, err
	}
	err = stored.decode(packed, d)
	if err == nil && (stored.Plan != f.id || stored.piece != p) {
		err = errors.New("it belongs to another experiment or place")
	}
	if err == nil {
		err = stored.checkRuns(f.Plan.Rare != "")
	}
	if err == nil && f.Plan.Rare == "" && d == withBands {
		err = stored.Summary.Bands.Validate()
	}
	if err != nil {
		return stored, fmt.Errorf("%s is damaged: %w", f.path(p), err)
	}
	stored.packed = packed
	return stored, nil
}

func (s *storedPiece) decode(packed []byte, d detail) error {
	const largest = 1 << 30
	z, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return err
	}
	// A sound gzip file ends with the size of its text.
	size := int(min(binary.LittleEndian.Uint32(packed[len(packed)-4:]), 1<<23))
	text := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	if _, err := text.ReadFrom(io.LimitReader(z, largest)); err != nil {
		return err
	}
	header, rows, _ := bytes.Cut(text.Bytes(), []byte{'\n'})
	s.rows = rows
	if d == withBands {
		return json.Unmarshal(header, s)
	}
	type summary struct {
		*montecarlo.Summary
		Bands struct{} `json:"bands"`
	}
	s.Summary = &montecarlo.Summary{}
	return json.Unmarshal(header, &struct {
		*storedPiece
		Summary summary `json:"summary"`
	}{storedPiece: s, Summary: summary{Summary: s.Summary}})
}

// checkRuns reports whether the piece has its runs, as a swarm or else as a summary with rows.
func (s *storedPiece) checkRuns(asSwarm bool) error {
	if asSwarm {
		if s.Swarm == nil || s.Swarm.Runs != s.Runs {
			return errors.New("it does not have the swarm that it should")
		}
		return nil
	}
	if s.Summary == nil || s.Summary.Runs() != s.Runs || int64(bytes.Count(s.rows, []byte{'\n'})) != s.Runs {
		return errors.New("it does not have the runs that it should")
	}
	return nil
}
