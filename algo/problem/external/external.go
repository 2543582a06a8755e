// Package external makes a program in any language an objective, as a [Program], or a source of models, as
// [Models]. The program is started once, without a shell. It reads one question a line, as numbers separated by
// spaces, and writes one answer a line, flushing its output each time.
package external

import (
	"context"
	"fmt"
	"math"
	"time"
)

// longestValue is the most bytes in the line of a value.
const longestValue = 4096

// Program is a running black box, which reads a point and writes its value. It is not safe for concurrent use.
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
	if err := checkStart(argv, limit); err != nil {
		return nil, err
	}
	if n < 1 {
		return nil, fmt.Errorf("the dimension must be at least 1, not %d", n)
	}
	process, err := start(ctx, argv, answers{name: "value", longest: longestValue})
	if err != nil {
		return nil, err
	}
	return &Program{n: n, limit: limit, process: process}, nil
}

// Dim returns the number of variables.
func (p *Program) Dim() int { return p.n }

// Value asks the program for f(x). It may answer nan or inf. From the first fault on the result
// is NaN, and [Program.Err] gives the cause.
func (p *Program) Value(x []float64) float64 {
	if p.closed && p.err == nil {
		p.err = errClosed
	}
	if p.err != nil {
		return math.NaN()
	}
	var value float64
	p.request = appendPoint(p.request[:0], x)
	err := p.process.ask(p.request, p.limit, func(answer string) (err error) {
		value, err = parseValue(answer)
		return err
	})
	if err != nil {
		p.err = p.process.fail(err)
		return math.NaN()
	}
	return value
}

// Err returns the fault that ended the program's service, or nil.
func (p *Program) Err() error { return p.err }

// Close ends the program: first its input and, after a second, the process. It reports only a
// fault that comes to light now: lines that were never asked for, so that the values may have
// been out of step with the points. It may be called again.
func (p *Program) Close() error {
	ended := p.closed || p.err != nil
	if ended {
		return nil
	}
	p.closed = true
	p.err = p.process.close()
	return p.err
}
