package minimize

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/optimize"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// Method is [Minimize] as a gonum [optimize.Method], which obeys gonum's settings and the problem's Status.
//
// Each better point is a major iteration. gonum looks at the clock only at those, so the best point is also
// reported again when 10 ms and an eighth of the time so far have passed without one. A Runtime is overrun
// by at most that and one evaluation. To gonum's other settings such a report is an iteration like any other.
//
// If the method ends the search itself, the status is [optimize.MethodConverge] for [algo.Converged],
// [optimize.StepConvergence] for [algo.PrecisionExhausted], [optimize.FunctionEvaluationLimit] for
// [algo.Censored], and otherwise [optimize.Failure] with the cause.
type Method struct {
	// Seed and Delta0 are as in [Options].
	Seed   uint64
	Delta0 float64
	// Evaluations ends a search that gonum's settings would let go on for ever, such as one down an endless
	// curved valley. The default, 0, stands for 10,000(n+1).
	Evaluations int64

	dim    int
	status optimize.Status
	err    error
}

var _ optimize.Method = (*Method)(nil)

// Uses implements [optimize.Method].
func (*Method) Uses(optimize.Available) (optimize.Available, error) { return optimize.Available{}, nil }

// Init implements [optimize.Method].
func (m *Method) Init(dim, _ int) int {
	m.dim, m.status, m.err = dim, optimize.NotTerminated, nil
	return 1
}

// Status implements [optimize.Statuser].
func (m *Method) Status() (optimize.Status, error) { return m.status, m.err }

// Run implements [optimize.Method].
func (m *Method) Run(operation chan<- optimize.Task, result <-chan optimize.Task, tasks []optimize.Task) {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	c := &conversation{
		operation: operation,
		result:    result,
		task:      tasks[0],
		stop:      stop,
		best:      sample{f: math.Inf(1)},
		began:     time.Now(),
	}
	options := Options{Evaluations: cmp.Or(m.Evaluations, 10_000*int64(m.dim+1)), Seed: m.Seed, Delta0: m.Delta0}
	found, err := Minimize(ctx, problem.Func(m.dim, c.value), c.task.X, options)
	if !c.over {
		switch found.Status {
		case algo.Converged:
			m.status = optimize.MethodConverge
		case algo.PrecisionExhausted:
			m.status = optimize.StepConvergence
		case algo.Censored:
			m.status = optimize.FunctionEvaluationLimit
		default:
			m.status, m.err = optimize.Failure, cmp.Or(err, found.Err)
		}
		c.ask(optimize.MethodDone)
	}
	// The evaluation that used up gonum's budget may still come back, and may be the best.
	for late := range result {
		if late.Op == optimize.FuncEvaluation && late.F < c.best.f && finite(late.F) {
			late.Op = optimize.MajorIteration
			operation <- late
		}
	}
	close(operation)
}

// conversation passes one task to gonum and back, until gonum ends the search.
type conversation struct {
	operation chan<- optimize.Task
	result    <-chan optimize.Task
	task      optimize.Task
	stop      context.CancelFunc
	over      bool

	best     sample
	began    time.Time
	reported time.Duration // the time of the last major iteration
}

func (c *conversation) ask(op optimize.Operation) {
	c.task.Op = op
	c.operation <- c.task
	answer := <-c.result
	if answer.Op == optimize.PostIteration {
		c.over = true
		c.stop()
	}
}

// value is the objective as the search sees it.
func (c *conversation) value(x []float64) float64 {
	copy(c.task.X, x)
	c.ask(optimize.FuncEvaluation)
	if c.over {
		return math.NaN()
	}
	value := c.task.F
	better := value < c.best.f && finite(value)
	if better {
		c.best = sample{x: slices.Clone(x), f: value}
	}
	elapsed := time.Since(c.began)
	overdue := c.best.x != nil && elapsed-c.reported >= max(10*time.Millisecond, c.reported/8)
	if better || overdue {
		copy(c.task.X, c.best.x)
		c.task.F = c.best.f
		c.reported = elapsed
		c.ask(optimize.MajorIteration)
	}
	return value
}
