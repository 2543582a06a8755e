package external

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"time"
)

const (
	// grace is how long a program may take to end by itself, and its children to let go of the pipes.
	grace = time.Second
	// cleanup is how long it may take once it is asked to end.
	cleanup = 2 * time.Second
)

// answers describes the lines that a program writes.
type answers struct {
	name    string // It says what a line holds.
	longest int    // It bounds a line, in bytes.
}

type line struct {
	text string
	more bool // further output came with it
}

// process is a child with its pipes. Once stop is called, nothing waits on it for longer than cleanup and grace.
type process struct {
	answers answers

	ctx   context.Context
	stop  context.CancelCauseFunc // ends it
	stdin *os.File
	lines chan line // closed at the end of its output

	done   chan struct{} // closed when it has ended; only then may exit and stderr be read
	exit   error
	stderr tail
}

func start(ctx context.Context, argv []string, expected answers) (*process, error) {
	// The pipes are ours and not exec's, so that Wait does not wait for a child that holds them.
	inR, inW, errIn := os.Pipe()
	outR, outW, errOut := os.Pipe()
	errR, errW, errErr := os.Pipe()
	defer closeAll(inR, outW, errW)
	p := &process{answers: expected, stdin: inW, lines: make(chan line, 1), done: make(chan struct{})}
	p.ctx, p.stop = context.WithCancelCause(ctx)
	cmd := exec.Command(argv[0], argv[1:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = inR, outW, errW
	isolate(cmd)
	var exited <-chan struct{}
	err := errors.Join(errIn, errOut, errErr, ctx.Err())
	if err == nil {
		exited, err = p.launch(cmd)
	}
	if err != nil {
		p.stop(nil)
		closeAll(inW, outR, errR)
		return nil, fmt.Errorf("cannot start the program: %w", err)
	}
	go p.read(outR)
	copied := make(chan struct{})
	go func() {
		defer close(copied)
		_, _ = io.Copy(&p.stderr, errR) // what came before a failure still serves
		errR.Close()
	}()
	go func() {
		defer close(p.done)
		p.supervise(cmd.Process, exited)
		time.AfterFunc(grace, func() { closeAll(outR, errR) })
		<-copied
	}()
	return p, nil
}

// launch starts the command. The channel is closed when it has ended.
func (p *process) launch(cmd *exec.Cmd) (<-chan struct{}, error) {
	started, exited := make(chan error), make(chan struct{})
	go func() {
		// Linux takes the thread that starts a child for its parent, so that thread must outlive it.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		defer close(exited)
		err := cmd.Start()
		started <- err
		if err == nil {
			p.exit = cmd.Wait()
		}
	}()
	return exited, <-started
}

// supervise waits until the program ends or must end. It then asks all that is left of its group to end,
// and kills what has not done so in time.
func (p *process) supervise(child *os.Process, exited <-chan struct{}) {
	select {
	case <-exited:
	case <-p.ctx.Done():
	}
	askToEnd(child)
	p.stdin.Close()
	deadline := time.Now().Add(cleanup)
	select {
	case <-exited:
	case <-time.After(cleanup):
	}
	for groupRuns(child) && time.Now().Before(deadline) {
		time.Sleep(10 * time.Millisecond)
	}
	killGroup(child)
	_ = child.Kill() // in case it has left its group
	<-exited
}

func closeAll(files ...*os.File) {
	for _, f := range files {
		f.Close()
	}
}

// read passes on whole lines. A last one without its newline may be half a number, and is dropped.
func (p *process) read(stdout *os.File) {
	defer close(p.lines)
	defer stdout.Close()
	r := bufio.NewReader(stdout)
	var text []byte
	for {
		part, err := r.ReadSlice('\n')
		text = append(text, part...)
		if errors.Is(err, bufio.ErrBufferFull) {
			if len(text) < p.answers.longest {
				continue
			}
			p.stop(fmt.Errorf("the program wrote a line that is too long for a %s: over %d bytes",
				p.answers.name, p.answers.longest))
		}
		if err != nil {
			return
		}
		p.lines <- line{string(text[:len(text)-1]), r.Buffered() > 0}
		text = text[:0]
	}
}

// ending says why the output has ended.
func (p *process) ending() error {
	select {
	case <-p.done:
	case <-p.ctx.Done():
	}
	switch {
	case p.ctx.Err() != nil:
		return context.Cause(p.ctx)
	case p.exit != nil:
		return fmt.Errorf("the program ended without giving a %s (%w)", p.answers.name, p.exit)
	}
	return fmt.Errorf("the program ended without giving a %s (exit status 0); "+
		"it must answer point after point, each with a whole line", p.answers.name)
}

// finish kills the process and waits until all is released.
func (p *process) finish() {
	p.stop(nil)
	for range p.lines {
	}
	<-p.done
}
