package external

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/trustwalk/trustwalk/algo/model"
)

// Models is a program as a [model.Source]. It reads a line "seed δ x₁ … xₙ", and writes and flushes a line with
// the n entries of g and, if it likes, the n² entries of H by rows. The seed is an integer below 2³² from the
// run's stream. A process serves many runs in any order, so its answer must depend on that line alone.
//
// δ and x have all their digits. Below the range of float64, δ has six digits and its true exponent.
//
// Models is safe for concurrent use. The first fault ends every process, and every run with [model.ErrBroken].
type Models struct {
	argv  []string
	limit time.Duration
	// ctx ends with the first fault, which is its cause.
	ctx  context.Context
	stop context.CancelCauseFunc
	// turns has an entry for each process that is at work.
	turns chan struct{}

	mu   sync.Mutex
	idle []*process
}

// NewModels returns the program argv as a source of models, with a time limit for each. It starts nothing: a
// process is started when a model is wanted and all others are busy, up to the given number. They end as that of
// [Start] does. Call [Models.Close].
func NewModels(ctx context.Context, argv []string, processes int, limit time.Duration) (*Models, error) {
	if err := checkStart(argv, limit); err != nil {
		return nil, err
	}
	if processes < 1 {
		return nil, fmt.Errorf("there must be at least 1 process, not %d", processes)
	}
	m := &Models{argv: slices.Clone(argv), limit: limit, turns: make(chan struct{}, processes)}
	m.ctx, m.stop = context.WithCancelCause(ctx)
	return m, nil
}

// Model implements [model.Source].
func (m *Models) Model(at *model.Site) model.Model {
	request := strconv.AppendUint(nil, uint64(at.Rand().Uint32()), 10)
	request = append(request, " "+at.Radius.String()+" "...)
	request = appendPoint(request, at.Point.X)

	m.turns <- struct{}{}
	defer func() { <-m.turns }()
	answer, err := m.ask(request, len(at.Point.X))
	if err != nil {
		m.stop(err)
		return at.Fail(context.Cause(m.ctx))
	}
	return answer
}

func (m *Models) ask(request []byte, n int) (model.Model, error) {
	var answer model.Model
	p, err := m.take()
	if err != nil {
		return answer, err
	}
	err = p.ask(request, m.limit, func(line string) (err error) {
		answer, err = parseModel(line, n)
		return err
	})
	if err != nil {
		return answer, p.fail(fmt.Errorf("asked %.80q, %w", strings.TrimSpace(string(request)), err))
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.idle = append(m.idle, p)
	return answer, nil
}

// take returns an idle process, or else a new one.
func (m *Models) take() (*process, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if err := m.ctx.Err(); err != nil {
		return nil, err
	}
	if len(m.idle) == 0 {
		return start(m.ctx, m.argv, answers{name: "model", longest: longestModel})
	}
	p := m.idle[len(m.idle)-1]
	m.idle = m.idle[:len(m.idle)-1]
	return p, nil
}

// Close ends the processes, and reports what [Program.Close] does. No run may be under way.
func (m *Models) Close() error {
	m.mu.Lock()
	defer m.mu.Unlock()
	faults := make([]error, len(m.idle))
	var closing sync.WaitGroup
	for i, p := range m.idle {
		closing.Go(func() { faults[i] = p.close() })
	}
	closing.Wait()
	m.idle = nil
	m.stop(errClosed)
	return cmp.Or(faults...)
}

// longestModel is the most bytes in the line of a model. That is room for a Hessian in 2,000 variables.
const longestModel = 128 << 20

// parseModel reads g and, if it is there, H.
func parseModel(line string, n int) (model.Model, error) {
	var numbers []float64
	for word := range strings.FieldsSeq(line) {
		x, err := parseValue(word)
		if err != nil {
			return model.Model{}, fmt.Errorf("%w; a model is a line of numbers with spaces between them", err)
		}
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return model.Model{}, fmt.Errorf("the program wrote %.80q, but a model must be finite; "+
				"where it has none to offer, it can write zeros", word)
		}
		numbers = append(numbers, x)
	}
	switch len(numbers) {
	case n:
		return model.Model{G: numbers}, nil
	case n + n*n:
		return model.Model{G: numbers[:n], H: numbers[n:]}, symmetrize(numbers[n:], n)
	}
	return model.Model{}, fmt.Errorf("the program wrote %d number(s), but a model in %d variable(s) has %d for g, "+
		"or %d for g and H", len(numbers), n, n, n+n*n)
}

// asymmetry is the share of the largest entry of H by which Hᵢⱼ and Hⱼᵢ may differ through rounding.
const asymmetry = 1e-8

// symmetrize gives Hᵢⱼ and Hⱼᵢ their mean, unless they differ by more than rounding.
func symmetrize(h []float64, n int) error {
	largest := max(slices.Max(h), -slices.Min(h))
	for i := range n {
		for j := range i {
			upper, lower := h[j*n+i], h[i*n+j]
			if math.Abs(upper-lower) > asymmetry*largest {
				return fmt.Errorf("the program wrote an H that is not symmetric: entry (%d, %d) is %g, and (%d, %d) is %g",
					j+1, i+1, upper, i+1, j+1, lower)
			}
			mean := upper + (lower-upper)/2
			h[j*n+i], h[i*n+j] = mean, mean
		}
	}
	return nil
}

var errClosed = errors.New("the program has been closed")
