package external

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"
)

func checkStart(argv []string, limit time.Duration) error {
	if len(argv) == 0 {
		return errors.New("the command is empty")
	}
	if limit <= 0 {
		return fmt.Errorf("the time limit must be positive, not %v", limit)
	}
	return nil
}

// appendPoint appends the coordinates, with spaces between them, and ends the line.
func appendPoint(request []byte, x []float64) []byte {
	for i, v := range x {
		if i > 0 {
			request = append(request, ' ')
		}
		request = strconv.AppendFloat(request, v, 'g', -1, 64)
	}
	return append(request, '\n')
}

// ask sends one line, and hands the line that comes back to parse.
func (p *process) ask(request []byte, limit time.Duration, parse func(answer string) error) error {
	if len(p.lines) > 0 && p.ctx.Err() == nil {
		return unasked((<-p.lines).text)
	}
	timer := time.AfterFunc(limit, func() {
		p.stop(fmt.Errorf("the program gave no %[1]s within the time limit of %[2]v; "+
			"does it end each %[1]s with a newline and flush its output?", p.answers.name, limit))
	})
	defer timer.Stop()
	_, _ = p.stdin.Write(request) // A failure shows as the program's end or its silence.

	answer, open := <-p.lines
	if !open || p.ctx.Err() != nil { // What a program says once it is told to end may be cut short.
		return p.ending()
	}
	err := parse(answer.text)
	if err == nil && answer.more {
		return unasked(answer.text)
	}
	return err
}

func unasked(text string) error {
	return fmt.Errorf("the program wrote more lines than it was asked for, near %.80q, so its values may be out of step; "+
		"it must write one line for each point, and anything else to standard error", text)
}

// fail ends the program, and returns the cause together with the program's last words.
func (p *process) fail(cause error) error {
	p.finish()
	if p.stderr.String() == "" {
		return cause
	}
	return fmt.Errorf("%w; its standard error ends with:\n%s", cause, &p.stderr)
}

// close is [Program.Close] for a process that has not failed.
func (p *process) close() error {
	defer time.AfterFunc(grace, func() { p.stop(nil) }).Stop()
	p.stdin.Close()
	for extra := range p.lines {
		if strings.TrimSpace(extra.text) != "" && p.ctx.Err() == nil {
			return p.fail(unasked(extra.text))
		}
	}
	<-p.done
	p.finish()
	return nil
}
