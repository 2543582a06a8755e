package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/trustwalk/trustwalk/internal/disk"
	"github.com/trustwalk/trustwalk/internal/shell"
)

var errInterrupted = errors.New("interrupted")

const (
	// patience is how long the work has to end by itself after a signal.
	patience = time.Second
	// patienceWithProgram leaves an external program the two seconds that it gets to clean up, and the search
	// time to publish what it found.
	patienceWithProgram = 6 * time.Second
	// farewell bounds the time for the last output, which may go to a pipe that nobody reads.
	farewell = time.Second
)

// watch ends the process promptly after a signal. The signal cancels the work's context, and most work ends at once.
// Some cannot look at a context: a factorization, a figure, a read from a pipe. The watch gives that up.
type watch struct {
	// brokenPipes is nil unless the watch is over the whole process. Nothing reads it.
	brokenPipes chan os.Signal
	program     atomic.Bool
	partial     atomic.Pointer[func() []byte]
	// printing is held while a result is printed, so that only one is.
	printing sync.Mutex
}

// allowProgram is called before an external program is started, so that the process does not exit before it.
func (w *watch) allowProgram() { w.program.Store(true) }

// outliveReader turns a write to a broken pipe into an error, where it would have ended the process.
func (w *watch) outliveReader() {
	if w.brokenPipes != nil {
		signal.Notify(w.brokenPipes, syscall.SIGPIPE)
	}
}

// offer sets what gives the output for the finished part of the work, should the rest be given up. It is called
// beside that work, so it must use only values that the work does not change.
func (w *watch) offer(output func() []byte) { w.partial.Store(&output) }

// print writes a result, which takes the place of any that was offered.
func (w *watch) print(stdout io.Writer, output []byte) error {
	w.printing.Lock()
	defer w.printing.Unlock()
	w.partial.Store(nil)
	_, err := stdout.Write(output)
	return err
}

// over does the work and returns its exit status. The caller must then exit, since the work may still be running.
func (w *watch) over(work func(context.Context) int) int {
	w.brokenPipes = make(chan os.Signal, 1)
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
	case <-signals: // Further ones are caught too, and change nothing.
	}

	w.outliveReader() // The same signal may have ended it.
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
		w.printing.Lock() // for good
		if _, terminal := terminalWidth(os.Stderr); terminal {
			fmt.Fprintln(os.Stderr) // The line may hold a progress bar.
		}
		if output := w.partial.Load(); output != nil {
			_, _ = os.Stdout.Write((*output)()) // The exit status already says that the work is incomplete.
		}
		fmt.Fprintln(os.Stderr, shell.Program+":", errInterrupted)
	}()
	select {
	case <-done:
	case <-time.After(farewell):
	}
}
