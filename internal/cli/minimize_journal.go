package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/internal/journal"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study/minimize"
)

// keepValues has the search save its values in the output folder, and go on from those that it saved before.
func (c *call) keepValues(request *minimize.Request, spec experiment.Spec, argv []string) error {
	dir := c.path("out")
	search := journal.Search{X0: request.X0, FirstStep: request.Search.Delta0, Seed: request.Search.Seed}
	var err error
	if argv != nil {
		search.Command, search.Checksums, err = identifyProgram(argv, dir)
	} else {
		search.Problem, search.Objective = spec.Problem, spec.Objective
		search.Checksums, err = identifyExamples(spec.Examples)
	}
	if err != nil {
		return err
	}
	values, err := journal.Open(dir, search)
	if err != nil {
		return err
	}
	c.closers = slices.Insert(c.closers, 0, io.Closer(values)) // before the folder's lock is given up
	if values.SetAside != "" {
		c.warn(fmt.Sprintf("the values in %s were those of another function, script, start or seed, so they are "+
			"kept in %s. If they hold for this f too, stop and copy that file over %s.", dir, values.SetAside, values.Path))
	}
	if len(values.Known) > 0 {
		c.warn(fmt.Sprintf("going on after evaluation %d of %s", len(values.Known), values.Path))
	}
	request.Search.Known, request.Search.Save = values.Known, values.Save
	return c.reserve(dir)
}

// identifyProgram returns the command with its scripts named from the output folder, so that it does not matter
// where it is run from, and their checksums.
func identifyProgram(argv []string, dir string) (words, checksums []string, err error) {
	words = slices.Clone(argv)
	for i, word := range argv {
		if !isCode(i, word) {
			continue
		}
		words[i] = seenFrom(dir, word)
		file, err := os.Open(word)
		if errors.Is(err, os.ErrPermission) { // a program may be run and yet not read
			continue
		}
		if err != nil {
			return nil, nil, err
		}
		checksum, err := journal.Checksum(file)
		file.Close()
		if err != nil {
			return nil, nil, err
		}
		checksums = append(checksums, checksum)
	}
	return words, checksums, nil
}

// seenFrom returns a path relative to dir, if there is one.
func seenFrom(dir, path string) string {
	from, errFrom := filepath.Abs(dir)
	to, errTo := filepath.Abs(path)
	relative, err := filepath.Rel(from, to)
	if cmp.Or(errFrom, errTo, err) != nil {
		return path
	}
	return filepath.ToSlash(relative)
}

func identifyExamples(examples *experiment.Examples) ([]string, error) {
	if examples == nil {
		return nil, nil
	}
	checksum, err := journal.Checksum(strings.NewReader(fmt.Sprint(examples.Features, examples.Labels)))
	return []string{checksum}, err
}
