package cli

import (
	"io"
	"os"
	"path/filepath"

	"github.com/trustwalk/trustwalk/internal/disk"
)

// tracesToStdout reports whether --trace is - or another name for standard output, such as /dev/stdout.
func (c *call) tracesToStdout() bool {
	return c.text("trace") == "-" || leadsTo(c.path("trace"), c.stdout)
}

// leadsTo reports whether the path names the file or pipe that a stream writes to. A terminal or /dev/null
// does not count, since it can take two writers.
func leadsTo(path string, stream io.Writer) bool {
	file, ok := stream.(*os.File)
	if !ok {
		return false
	}
	open, errOpen := file.Stat()
	named, errNamed := os.Stat(path)
	return errOpen == nil && errNamed == nil && os.SameFile(open, named) && open.Mode()&os.ModeCharDevice == 0
}

// withTrace calls write with a writer to all places that want the trace, or with nil if none does. If standard
// output is one of them, all other output goes to standard error.
func (c *call) withTrace(write func(io.Writer) error) error {
	var paths []string
	var streams []io.Writer
	if dir := c.path("out"); dir != "" {
		// An interrupted run must not leave a trace in a folder that nothing owns.
		if err := c.reserve(dir); err != nil {
			return err
		}
		paths = append(paths, filepath.Join(dir, traceName))
	}
	switch path := c.path("trace"); {
	case path == "":
	case c.tracesToStdout():
		streams = append(streams, c.stdout)
		c.stdout = c.stderr
	case leadsTo(path, c.stderr):
		streams = append(streams, c.stderr)
	case paths == nil || !sameTarget(path, paths[0]):
		paths = append(paths, path)
	}
	return withFiles(paths, streams, write)
}

func sameTarget(a, b string) bool {
	first, known := disk.Target(a)
	second, _ := disk.Target(b)
	return known && first == second
}

// withFiles opens each of the files, and calls write with one writer to them and the streams.
func withFiles(paths []string, streams []io.Writer, write func(io.Writer) error) error {
	switch {
	case len(paths) > 0:
		return disk.WriteNamed(paths[0], func(w io.Writer) error { return withFiles(paths[1:], append(streams, w), write) })
	case len(streams) > 0:
		return write(io.MultiWriter(streams...))
	}
	return write(nil)
}
