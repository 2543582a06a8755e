// Package journal keeps the values of a minimization in its output folder, each as it comes, so that the
// same command can go on after any interruption.
package journal

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/trustwalk/trustwalk/algo/minimize"
	"github.com/trustwalk/trustwalk/internal/disk"
)

// Name is that of the file of values.
const Name = stem + ".csv"

// syncInterval is how long values that come in quick succession may wait for the disk. A kill loses none of
// them even so, but a power cut may.
const syncInterval = 100 * time.Millisecond

// file is what a journal needs of an [os.File].
type file interface {
	io.WriteCloser
	Sync() error
}

// diskFile does without a sync where its file system has none.
type diskFile struct{ *os.File }

func (f diskFile) Sync() error { return disk.Sync(f.File) }

// Journal is an open file of values. The caller holds the lock of its folder.
type Journal struct {
	Path string
	// Known holds the values that were in the file.
	Known []minimize.Evaluation
	// SetAside, unless empty, is the path to which the values of another search were moved.
	SetAside string

	file   file
	rows   int
	synced time.Time
}

// Open returns the journal of a search in the folder, with the values that this search has saved before.
func Open(dir string, search Search) (*Journal, error) {
	j := &Journal{Path: filepath.Join(dir, Name)}
	var err error
	j.SetAside, err = switchTo(dir, search)
	if err != nil {
		return nil, err
	}
	f, err := os.OpenFile(j.Path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	j.file = diskFile{f}
	err = j.load(f, len(search.X0))
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return j, nil
}

// load reads the file, and leaves it ready for the next row.
func (j *Journal) load(f *os.File, n int) error {
	data, err := io.ReadAll(f)
	if err != nil {
		return err
	}
	// A last line without its end was torn, perhaps in the middle of a number.
	whole := data[:bytes.LastIndexByte(data, '\n')+1]
	j.Known, err = parse(whole, n)
	torn := data[len(whole):]
	if err == nil && bytes.Count(torn, []byte(",")) > n+1 {
		err = fmt.Errorf("line %d holds more than one row", bytes.Count(whole, []byte("\n"))+1)
	}
	if err != nil {
		return fmt.Errorf("%s is damaged: %w; mend it, or choose another --out", j.Path, err)
	}
	j.rows = len(j.Known)
	err = f.Truncate(int64(len(whole)))
	if err == nil {
		_, err = f.Seek(0, io.SeekEnd)
	}
	if err == nil && len(whole) == 0 {
		_, err = fmt.Fprintln(f, strings.Join(header(n), ","))
	}
	return err
}

func header(n int) []string {
	names := []string{"evaluation", "f"}
	for i := range n {
		names = append(names, fmt.Sprint("x", i+1))
	}
	return names
}

func parse(data []byte, n int) ([]minimize.Evaluation, error) {
	if len(data) == 0 {
		return nil, nil
	}
	r := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(data, []byte("\ufeff"))))
	names, err := r.Read()
	if err != nil || !slices.Equal(names, header(n)) {
		return nil, fmt.Errorf("line 1 must be %s", strings.Join(header(n), ","))
	}
	var known []minimize.Evaluation
	for {
		row, err := r.Read()
		if errors.Is(err, io.EOF) {
			return known, nil
		}
		if err != nil {
			return nil, err
		}
		numbers := make([]float64, len(row))
		for i, text := range row {
			numbers[i], err = strconv.ParseFloat(text, 64)
			undefined := math.IsNaN(numbers[i]) || math.IsInf(numbers[i], 0)
			if err != nil || undefined && names[i] != "f" {
				line, _ := r.FieldPos(i)
				return nil, fmt.Errorf("line %d has %.40q for %s", line, text, names[i])
			}
		}
		known = append(known, minimize.Evaluation{X: numbers[2:], F: numbers[1]})
	}
}

// Save appends a value. If it cannot, the error holds the row, so that even this value is not lost.
func (j *Journal) Save(e minimize.Evaluation) error {
	j.rows++
	fields := []string{strconv.Itoa(j.rows), format(e.F)}
	for _, x := range e.X {
		fields = append(fields, format(x))
	}
	row := strings.Join(fields, ",")
	_, err := io.WriteString(j.file, row+"\n")
	if err == nil && time.Since(j.synced) >= syncInterval {
		err = j.file.Sync()
		j.synced = time.Now()
	}
	if err != nil {
		return fmt.Errorf("cannot save a value: %w; the same command goes on from the earlier ones, "+
			"and the row for this one is\n%s", err, row)
	}
	return nil
}

// format writes the shortest text that gives x back.
func format(x float64) string { return strings.TrimPrefix(strconv.FormatFloat(x, 'g', -1, 64), "+") }

// Close waits until all values are on the disk.
func (j *Journal) Close() error { return errors.Join(j.file.Sync(), j.file.Close()) }
