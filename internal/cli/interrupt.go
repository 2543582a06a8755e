package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/trustwalk/trustwalk/internal/disk"
)

var errInterrupted = errors.New("interrupted")

const (
	// patience is how long the work has to end by itself after a signal.
	patience = time.Second
	// patienceWithProgram leaves an external program the two seconds that it gets to clean up, and the search
	// time to publish what it found.
	patienceWithProgram = 6 * time.Second
	// farewell bounds the time for the last words, which may go to a pipe that nobody reads.
	farewell = time.Second
)

// watch ends the process promptly after a signal. The signal cancels the work's context, and most work ends at once.
// Some cannot look at a context: a factorization, a figure, a read from a pipe. The watch gives that up.
type watch struct {
	program   atomic.Bool
	lastWords atomic.Pointer[func()]
}

// allowProgram is called before an external program is started, so that the process does not exit before it.
func (w *watch) allowProgram() { w.program.Store(true) }

// showIfGivenUp sets what shows the finished part of the work, should the rest not end in time. It is called
// beside that work, so it must use only values that the work does not change.
func (w *watch) showIfGivenUp(show func()) { w.lastWords.Store(&show) }

// over does the work and returns its exit status. The caller must then exit, since the work may still be running.
func (w *watch) over(work func(context.Context) int) int {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // It is ignored under nohup.
		signal.Notify(signals, syscall.SIGHUP)
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	status := make(chan int, 1)
	go func() { status <- work(ctx) }()
	select {
	case s := <-status:
		return s
	case <-signals:
	}

	// Further signals are caught and change nothing. The first may also have ended the reader of the output, and
	// that must not stop the results from being stored.
	signal.Notify(signals, syscall.SIGPIPE)
	cancel()
	wait := patience
	if w.program.Load() {
		wait = patienceWithProgram
	}
	select {
	case s := <-status:
		return s
	case <-time.After(wait):
	}
	w.giveUp()
	return exitInterrupted
}

// giveUp removes the files that are half written, and shows what was finished.
func (w *watch) giveUp() {
	done := make(chan struct{})
	go func() {
		defer close(done)
		disk.Abandon()
		if show := w.lastWords.Load(); show != nil {
			(*show)()
		}
		if _, terminal := terminalWidth(os.Stderr); terminal {
			fmt.Fprintln(os.Stderr) // The line may hold a progress bar.
		}
		fmt.Fprintln(os.Stderr, "trustwalk:", errInterrupted)
	}()
	select {
	case <-done:
	case <-time.After(farewell):
	}
}
