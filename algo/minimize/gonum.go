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
// each better point is a major iteration.
type Method struct {
	Seed uint64

	dim int
	err error
}

// Uses implements [optimize.Method].
func (*Method) Uses(optimize.Available) (optimize.Available, error) { return optimize.Available{}, nil }

// Init implements [optimize.Method].
func (m *Method) Init(dim, _ int) int {
	m.dim, m.err = dim, nil
	return 1
}

// Status implements [optimize.Statuser].
func (m *Method) Status() (optimize.Status, error) {
	if m.err != nil {
		return optimize.Failure, m.err
	}
	return optimize.MethodConverge, nil
}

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
		if value < best {
			best = value
			ask(optimize.MajorIteration)
		}
		return value
	}), append([]float64(nil), task.X...), Options{Evaluations: math.MaxInt64, Seed: m.Seed})
	if ctx.Err() == nil {
		if found.Status != algo.Converged {
			m.err = cmp.Or(err, found.Err)
		}
		ask(optimize.MethodDone)
	}
	// The evaluation that used up gonum's budget may still come back, and may be the best.
	for late := range result {
		if late.Op == optimize.FuncEvaluation && late.F < best {
			late.Op = optimize.MajorIteration
			operation <- late
		}
	}
	close(operation)
}
