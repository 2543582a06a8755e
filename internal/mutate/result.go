package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
)

type outcome string

const (
	caught   outcome = "caught"
	survived outcome = "survived"
	invalid  outcome = "invalid" // The mutant does not compile, and the next one takes its place.
)

type result struct {
	Name    string  `json:"name"`
	Change  string  `json:"change"`
	Outcome outcome `json:"outcome"`
	Detail  string  `json:"detail"`
	Seconds float64 `json:"seconds"`
	// ByRecord is set if the test that caught the mutant only compares a result with a record of it.
	ByRecord bool `json:"by_record,omitempty"`
}

// A journal keeps results in a file, one a line. A later line for a mutant replaces an earlier one.
type journal struct {
	earlier  map[string]result // what the file held when it was opened
	path     string
	progress io.Writer
	mutex    sync.Mutex
}

func openJournal(dir string, progress io.Writer) (*journal, error) {
	j := &journal{earlier: map[string]result{}, path: filepath.Join(dir, "results.jsonl"), progress: progress}
	text, err := os.ReadFile(j.path)
	if errors.Is(err, fs.ErrNotExist) {
		return j, os.MkdirAll(dir, 0o755)
	}
	if err != nil {
		return nil, err
	}
	for line := range bytes.Lines(text) {
		var r result
		if err := json.Unmarshal(line, &r); err != nil {
			return nil, fmt.Errorf("%s: %w", j.path, err)
		}
		j.earlier[r.Name] = r
	}
	return j, nil
}

func (j *journal) add(r result) error {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	fmt.Fprintf(j.progress, "%-8s %5.1f s  %s: %s\n", r.Outcome, r.Seconds, r.Name, r.Detail)
	file, err := os.OpenFile(j.path, os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o644)
	if err != nil {
		return err
	}
	return errors.Join(json.NewEncoder(file).Encode(r), file.Close())
}

// report lists the survivors. Whether one is equivalent to the original is for the reader to judge.
func report(w io.Writer, results []result) {
	slices.SortFunc(results, func(a, b result) int { return cmp.Compare(a.Name, b.Name) })
	survivors := 0
	byRecord := 0
	seconds := 0.0
	for _, r := range results {
		seconds += r.Seconds
		if r.ByRecord {
			byRecord++
		}
		if r.Outcome == survived {
			survivors++
			fmt.Fprintf(w, "\n%s (%s)\n\t%s\n", r.Name, r.Detail, r.Change)
		}
	}
	fmt.Fprintf(w, "\nThe tests caught %d of %d mutants, in %.0f CPU-seconds.\n", len(results)-survivors, len(results),
		seconds)
	fmt.Fprintf(w, "It took a record to catch %d of them.\n", byRecord)
}
