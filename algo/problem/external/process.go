package external

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"time"
)

const (
	// grace is how long a program may take to end by itself, and its children to let go of the pipes.
	grace = time.Second
	// maxLine bounds a line of output, in bytes.
	maxLine = 4096
)

var errLongLine = fmt.Errorf("the program wrote a line that is too long for a number: over %d bytes", maxLine)

type line struct {
	text string
	more bool // further output came with it
}

// process is a child with its pipes. Once stop is called, nothing waits on it for longer than grace.
type process struct {
	ctx   context.Context
	stop  context.CancelCauseFunc // kills it
	stdin *os.File
	lines chan line // closed at the end of its output

	done   chan struct{} // closed when it has ended; only then may exit and stderr be read
	exit   error
	stderr tail
}

func start(ctx context.Context, argv []string) (*process, error) {
	// The pipes are ours and not exec's, so that Wait does not wait for a child that holds them.
	inR, inW, errIn := os.Pipe()
	outR, outW, errOut := os.Pipe()
	errR, errW, errErr := os.Pipe()
	defer closeAll(inR, outW, errW)
	p := &process{stdin: inW, lines: make(chan line, 1), done: make(chan struct{})}
	p.ctx, p.stop = context.WithCancelCause(ctx)
	cmd := exec.CommandContext(p.ctx, argv[0], argv[1:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = inR, outW, errW
	isolate(cmd)
	err := errors.Join(errIn, errOut, errErr)
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		p.stop(nil)
		closeAll(inW, outR, errR)
		return nil, err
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
		p.exit = cmd.Wait()
		killGroup(cmd.Process)
		inW.Close()
		time.AfterFunc(grace, func() { closeAll(outR, errR) })
		<-copied
	}()
	return p, nil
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
	r := bufio.NewReaderSize(stdout, maxLine)
	for {
		text, err := r.ReadSlice('\n')
		if errors.Is(err, bufio.ErrBufferFull) {
			p.stop(errLongLine)
		}
		if err != nil {
			return
		}
		p.lines <- line{string(text[:len(text)-1]), r.Buffered() > 0}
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
		return fmt.Errorf("the program ended without giving a value (%w)", p.exit)
	}
	return errors.New("the program ended without giving a value (exit status 0); it must answer point after point, each with a whole line")
}

// finish kills the process and waits until all is released.
func (p *process) finish() {
	p.stop(nil)
	for range p.lines {
	}
	<-p.done
}
