package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/trustwalk/trustwalk/internal/disk"
	"github.com/trustwalk/trustwalk/internal/plain"
	"github.com/trustwalk/trustwalk/internal/shell"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study"
)

// call is one invocation of a command.
type call struct {
	*flags
	ctx            context.Context
	watch          *watch
	args           []string
	stdout, stderr io.Writer

	examples *experiment.Examples // those of --data
	columns  *experiment.Columns  // where in its table they came from
	bar      *progressbar.ProgressBar
	closers  []io.Closer

	storing   bool  // The call holds a folder.
	unprinted error // It says why the result could not be printed.
}

func (c *call) close() {
	c.endProgress()
	for _, closer := range c.closers {
		if err := closer.Close(); err != nil {
			c.warn(err.Error())
		}
	}
}

// terminalWidth returns the width of w, and false if it is not a terminal.
func terminalWidth(w io.Writer) (int, bool) {
	if file, ok := w.(*os.File); ok {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
			return width, true
		}
	}
	return 80, false
}

func (c *call) width() int {
	width, _ := terminalWidth(c.stdout)
	return min(width, 120)
}

// paragraph returns text wrapped for the terminal, with its line end.
func (c *call) paragraph(text string) string { return plain.Paragraph(text, c.width()) }

func (c *call) warn(message string) {
	if c.bar != nil {
		_ = c.bar.Clear() // a progress bar that cannot be drawn harms nothing
	}
	fmt.Fprintln(c.stderr, shell.Program+":", message)
}

// lock takes a folder until the call ends.
func (c *call) lock(dir string) error {
	hold, err := disk.Lock(dir)
	if err != nil {
		return err
	}
	c.keepLock(hold, hold.Unguarded)
	return nil
}

// keepLock keeps the lock of a folder until the call ends. unguarded is nil unless its file system has no locks.
func (c *call) keepLock(lock io.Closer, unguarded error) {
	c.closers = append(c.closers, lock)
	c.storing = true
	c.watch.outliveReader()
	if unguarded != nil {
		c.warn(unguarded.Error())
	}
}

// options says how a study is to work.
func (c *call) options() study.Options {
	return study.Options{Workers: c.workers(), Progress: c.progress}
}

// progress shows a bar on a terminal, and returns the function that advances it. A total of
// −1 is unknown.
func (c *call) progress(total int64, unit string) func(int) {
	c.endProgress()
	if _, terminal := terminalWidth(c.stderr); !terminal {
		return func(int) {}
	}
	bar := progressbar.NewOptions64(total, progressbar.OptionSetWriter(c.stderr), progressbar.OptionSetDescription(unit),
		progressbar.OptionShowCount(), progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetWidth(24),
		progressbar.OptionClearOnFinish(), progressbar.OptionSetRenderBlankState(true), progressbar.OptionSetSpinnerChangeInterval(0))
	c.bar = bar
	return func(n int) { _ = bar.Add(n) }
}

func (c *call) endProgress() {
	if c.bar != nil {
		_ = c.bar.Finish()
		_ = c.bar.Clear()
		c.bar = nil
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
