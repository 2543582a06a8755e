// Package baseline holds the methods that trustwalk is compared with, and the data and
// performance profiles of Moré and Wild (2009). All methods see values of f alone, and none has
// been tuned toward the counts in the paper.
package baseline

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/trustwalk/trustwalk/algo/problem"
)

// Method is a derivative-free method with its settings.
type Method struct {
	Name string
	// Settings states them in words.
	Settings string
	// Run searches from x0 until it has used budget ≥ 1 values of f or gives up. The same seed
	// gives the same history, and runs may go on side by side.
	//
	// A NaN or a panic counts as +Inf, so that every method can rank the point. The error is for
	// invalid arguments or a value at x0 that is not finite, or is that of ctx or of f's method
	// Err() error, if it has one. The history up to then is returned with it.
	Run func(ctx context.Context, f problem.Function, x0 []float64, budget int64, seed uint64) (History, error)
}

// Costs runs the method and returns, for each target, the number of evaluations after which it
// had seen a value that low, or +Inf if it had not within the budget. It stops at the last target.
func (m Method) Costs(ctx context.Context, f problem.Function, x0, targets []float64, budget int64, seed uint64) ([]float64, error) {
	if len(targets) == 0 {
		return nil, nil
	}
	h, err := m.Run(ctx, goal{f, slices.Min(targets)}, x0, budget, seed)
	costs := slices.Repeat([]float64{math.Inf(1)}, len(targets))
	for i, target := range targets {
		if evaluations, ok := h.Reach(target); ok {
			costs[i] = float64(evaluations)
		}
	}
	return costs, err
}

// search evaluates f until ctx ends or it gives up. It may change x.
type search func(ctx context.Context, f problem.Function, x []float64, seed uint64) error

func newMethod(name, settings string, s search) Method {
	return Method{Name: name, Settings: settings, Run: s.record}
}

func stream(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// firstStep is max{1, ‖x₀‖∞}, as is usual in this benchmark.
func firstStep(x []float64) float64 { return max(1, slices.Max(x), -slices.Min(x)) }
