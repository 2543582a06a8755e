// Package external makes a program in any language an objective. The program is started once,
// without a shell. It reads one point a line, as numbers separated by spaces, and writes one
// value a line, flushing its output each time.
package external

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"time"
)

// Program is a running black box. It is not safe for concurrent use.
type Program struct {
	n     int
	limit time.Duration
	ctx   context.Context
	kill  context.CancelFunc

	stdin  io.WriteCloser
	lines  chan string // closed when the program has ended
	exit   error       // set before that
	stderr tail
	err    error
}

// grace is how long a program may take to end by itself, and its children to let go of the pipes.
const grace = time.Second

// Start starts the program argv as an objective in n variables, with a time limit for each value. Call Close.
func Start(ctx context.Context, argv []string, n int, limit time.Duration) (*Program, error) {
	if len(argv) == 0 || n < 1 || limit <= 0 {
		return nil, errors.New("an external objective needs a program, a dimension and a positive time limit")
	}
	p := &Program{n: n, limit: limit, lines: make(chan string, 1)}
	p.ctx, p.kill = context.WithCancel(ctx)
	cmd := exec.CommandContext(p.ctx, argv[0], argv[1:]...)
	output, sink := io.Pipe()
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = sink, &p.stderr, grace
	var err error
	if p.stdin, err = cmd.StdinPipe(); err == nil {
		err = cmd.Start()
	}
	if err != nil {
		p.kill()
		return nil, fmt.Errorf("cannot start the program: %w", err)
	}
	go func() { sink.CloseWithError(cmp.Or(cmd.Wait(), io.EOF)) }()
	go func() {
		scanner := bufio.NewScanner(output)
		for scanner.Scan() {
			p.lines <- scanner.Text()
		}
		p.exit = scanner.Err()
		_ = output.Close() // it cannot fail
		close(p.lines)
	}()
	return p, nil
}

// Dim returns the number of variables.
func (p *Program) Dim() int { return p.n }

// Value asks the program for f(x). It may answer nan or inf. After a fault the result is NaN,
// and [Program.Err] gives the cause.
func (p *Program) Value(x []float64) float64 {
	if p.err != nil {
		return math.NaN()
	}
	value, err := p.ask(x)
	if err != nil {
		p.kill()
		p.drain()
		if text := p.stderr.String(); text != "" {
			err = fmt.Errorf("%w; its standard error ends with:\n%s", err, text)
		}
		p.err, value = err, math.NaN()
	}
	return value
}

func (p *Program) ask(x []float64) (float64, error) {
	if len(p.lines) > 0 {
		return 0, fmt.Errorf("the program wrote the line %.80q unasked; it must write exactly one for each point", <-p.lines)
	}
	// A program that does not read must not block us; a failed write shows as its end.
	go fmt.Fprintln(p.stdin, strings.Trim(fmt.Sprint(x), "[]"))
	select {
	case line, open := <-p.lines:
		if !open {
			return 0, fmt.Errorf("the program ended without giving a value (%w)", cmp.Or(p.exit, errors.New("exit status 0")))
		}
		value, err := strconv.ParseFloat(strings.Replace(strings.Trim(line, " \t\r\ufeff"), "-nan", "nan", 1), 64)
		if err != nil {
			return 0, fmt.Errorf("the program wrote %.80q, which is not a number", line)
		}
		return value, nil
	case <-time.After(p.limit):
		return 0, fmt.Errorf("the program gave no value within the time limit of %v; does it flush its output after each line?", p.limit)
	case <-p.ctx.Done():
		return 0, p.ctx.Err()
	}
}

// drain waits for the end, and returns the number of lines that were still to come.
func (p *Program) drain() (lines int) {
	for range p.lines {
		lines++
	}
	return lines
}

// Err returns the fault that ended the program's service, or nil.
func (p *Program) Err() error { return p.err }

// Close ends the program: first its input and, after a second, the process. It reports lines
// that were never asked for, since the values may then have been out of step with the points.
func (p *Program) Close() error {
	defer p.kill()
	defer time.AfterFunc(grace, p.kill).Stop()
	_ = p.stdin.Close() // the program may be gone already
	if extra := p.drain(); extra > 0 {
		return fmt.Errorf("the program wrote %d more line(s) than it was asked for, so its values may be out of step", extra)
	}
	return nil
}

// tail keeps the end of what is written to it.
type tail struct {
	mu   sync.Mutex
	text []byte
}

func (t *tail) Write(b []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.text = append(t.text, b...)
	t.text = t.text[max(0, len(t.text)-2000):]
	return len(b), nil
}

func (t *tail) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return strings.TrimSpace(strings.ToValidUTF8(string(t.text), ""))
}
