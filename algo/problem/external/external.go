// Package external makes a program in any language an objective. The program is started once,
// without a shell. It reads one point a line, as numbers separated by spaces, and writes one
// value a line, flushing its output each time.
package external

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// Program is a running black box. It is not safe for concurrent use.
type Program struct {
	n       int
	limit   time.Duration
	process *process
	request []byte
	err     error
	closed  bool
}

// Start starts the program argv as an objective in n variables, with a time limit for each
// value; the first includes the time that the program takes to start. Call [Program.Close].
//
// Closing it or cancelling ctx ends the program and, on Unix, every process in its group. They get
// the end of their input and SIGTERM, and two seconds to clean up before they are killed.
func Start(ctx context.Context, argv []string, n int, limit time.Duration) (*Program, error) {
	switch {
	case len(argv) == 0:
		return nil, errors.New("the command is empty")
	case n < 1:
		return nil, fmt.Errorf("the dimension must be at least 1, not %d", n)
	case limit <= 0:
		return nil, fmt.Errorf("the time limit must be positive, not %v", limit)
	}
	process, err := start(ctx, argv)
	if err != nil {
		return nil, fmt.Errorf("cannot start the program: %w", err)
	}
	return &Program{n: n, limit: limit, process: process}, nil
}

// Dim returns the number of variables.
func (p *Program) Dim() int { return p.n }

// Value asks the program for f(x). It may answer nan or inf. From the first fault on the result
// is NaN, and [Program.Err] gives the cause.
func (p *Program) Value(x []float64) float64 {
	if p.closed && p.err == nil {
		p.err = errors.New("the program has been closed")
	}
	if p.err != nil {
		return math.NaN()
	}
	value, err := p.ask(x)
	if err != nil {
		p.fail(err)
		return math.NaN()
	}
	return value
}

func (p *Program) ask(x []float64) (float64, error) {
	c := p.process
	if len(c.lines) > 0 && c.ctx.Err() == nil {
		return 0, unasked((<-c.lines).text)
	}
	defer time.AfterFunc(p.limit, func() {
		c.stop(fmt.Errorf("the program gave no value within the time limit of %v; does it end each value with a newline and flush its output?", p.limit))
	}).Stop()
	p.request = p.request[:0]
	for _, v := range x {
		p.request = append(strconv.AppendFloat(p.request, v, 'g', -1, 64), ' ')
	}
	p.request = append(p.request[:max(0, len(p.request)-1)], '\n')
	_, _ = c.stdin.Write(p.request) // a failure shows as the program's end or its silence

	answer, open := <-c.lines
	if !open || c.ctx.Err() != nil { // what a program says once it is told to end may be cut short
		return 0, c.ending()
	}
	value, err := parseValue(answer.text)
	if err == nil && answer.more {
		err = unasked(answer.text)
	}
	return value, err
}

func unasked(text string) error {
	return fmt.Errorf("the program wrote more lines than it was asked for, near %.80q, so its values may be out of step; "+
		"it must write one line for each point, and anything else to standard error", text)
}

// fail ends the program and records why.
func (p *Program) fail(err error) {
	p.process.finish()
	if p.err = err; p.process.stderr.String() != "" {
		p.err = fmt.Errorf("%w; its standard error ends with:\n%s", err, &p.process.stderr)
	}
}

// Err returns the fault that ended the program's service, or nil.
func (p *Program) Err() error { return p.err }

// Close ends the program: first its input and, after a second, the process. It reports only a
// fault that comes to light now: lines that were never asked for, so that the values may have
// been out of step with the points. It may be called again.
func (p *Program) Close() error {
	if p.closed || p.err != nil {
		return nil
	}
	p.closed = true
	c := p.process
	defer time.AfterFunc(grace, func() { c.stop(nil) }).Stop()
	c.stdin.Close()
	for extra := range c.lines {
		if strings.TrimSpace(extra.text) != "" && c.ctx.Err() == nil {
			p.fail(unasked(extra.text))
			return p.err
		}
	}
	<-c.done
	c.finish()
	return nil
}
