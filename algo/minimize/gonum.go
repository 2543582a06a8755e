package minimize

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/optimize"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// Method is [Minimize] as a gonum [optimize.Method]. gonum's settings decide the budget, and
// each better point is a major iteration. If the method ends the search itself, the status is
// [optimize.MethodConverge] for [algo.Converged], [optimize.StepConvergence] for
// [algo.PrecisionExhausted], and otherwise [optimize.Failure] with the cause.
type Method struct {
	// Seed and Delta0 are as in [Options].
	Seed   uint64
	Delta0 float64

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
	task, best := tasks[0], math.Inf(1)
	ask := func(op optimize.Operation) bool {
		if task.Op = op; ctx.Err() == nil {
			operation <- task
			if (<-result).Op == optimize.PostIteration {
				stop()
			}
		}
		return ctx.Err() == nil
	}
	found, err := Minimize(ctx, problem.Func(m.dim, func(x []float64) float64 {
		if copy(task.X, x); !ask(optimize.FuncEvaluation) {
			return math.NaN()
		}
		value := task.F
		if value < best && finite(value) {
			best = value
			ask(optimize.MajorIteration)
		}
		return value
	}), task.X, Options{Evaluations: math.MaxInt64, Seed: m.Seed, Delta0: m.Delta0})
	if ctx.Err() == nil {
		switch found.Status {
		case algo.Converged:
			m.status = optimize.MethodConverge
		case algo.PrecisionExhausted:
			m.status = optimize.StepConvergence
		default:
			m.status, m.err = optimize.Failure, cmp.Or(err, found.Err)
		}
		ask(optimize.MethodDone)
	}
	// The evaluation that used up gonum's budget may still come back, and may be the best.
	for late := range result {
		if late.Op == optimize.FuncEvaluation && late.F < best && finite(late.F) {
			late.Op = optimize.MajorIteration
			operation <- late
		}
	}
	close(operation)
}
