// Package baseline holds the methods that trustwalk is compared with, and the data and
// performance profiles of Moré and Wild (2009). All methods see values of f alone.
package baseline

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/minimize"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// Method is a derivative-free method with its settings.
type Method struct {
	Name, Settings string
	// Search evaluates f until ctx ends or it gives up. It may change x.
	Search func(ctx context.Context, f problem.Function, x []float64, rng *rand.Rand) error
}

// Costs runs the method and returns, for each target, the number of evaluations after which it
// had seen a value that low, or +Inf if it had not within the budget.
func (m Method) Costs(ctx context.Context, f problem.Function, x0, targets []float64, budget int64, seed uint64) ([]float64, error) {
	if c, ok := f.(problem.Cloner); ok {
		f = c.Clone()
	}
	search, stop := context.WithCancel(ctx)
	defer stop()
	costs, used := slices.Repeat([]float64{math.Inf(1)}, len(targets)), int64(0)
	err := m.Search(search, problem.Func(f.Dim(), func(x []float64) float64 {
		value := f.Value(x)
		used++
		for i, target := range targets {
			if value <= target && used <= budget {
				costs[i] = min(costs[i], float64(used))
			}
		}
		if used >= budget || slices.Max(costs) <= float64(used) {
			stop()
		}
		return value
	}), slices.Clone(x0), rand.New(rand.NewPCG(seed, 0)))
	if search.Err() != nil {
		err = ctx.Err()
	}
	return costs, err
}

// firstStep is max{1, ‖x₀‖∞}, as is usual in this benchmark.
func firstStep(x []float64) float64 { return max(1, slices.Max(x), -slices.Min(x)) }

// Practical returns [minimize.Minimize].
func Practical() Method {
	return Method{"minimize", "the defaults of trustwalk minimize", func(ctx context.Context, f problem.Function, x []float64, rng *rand.Rand) error {
		_, err := minimize.Minimize(ctx, f, x, minimize.Options{Evaluations: math.MaxInt64, Seed: rng.Uint64()})
		return err
	}}
}

// TrustRegion returns one of the paper's algorithms on sampled models, with δ₀ = max{1, ‖x₀‖∞} and δ_max = 16δ₀.
func TrustRegion(name, settings string, m algo.Method, models model.Source) Method {
	return Method{name, settings, func(ctx context.Context, f problem.Function, x []float64, rng *rand.Rand) error {
		m := m
		m.Delta0, m.DeltaMax = firstStep(x), 16*firstStep(x)
		// The runner looks at f(x₀) once to validate it and once to start; count that once.
		known := f.Value(x)
		runner, err := algo.NewRunner(algo.Setup{X0: x, Method: m, Models: models, Stop: algo.Stop{Iterations: math.MaxInt64},
			Problem: problem.Func(len(x), func(y []float64) float64 {
				if slices.Equal(x, y) {
					return known
				}
				return f.Value(y)
			})})
		if err == nil {
			for runner.Start(rng.Uint64(), 0); ctx.Err() == nil && runner.Step() != nil; {
			}
		}
		return err
	}}
}

// NelderMead returns gonum's simplex method.
func NelderMead() Method {
	return viaGonum("Nelder–Mead", "gonum's, with a first simplex of size max{1, ‖x₀‖∞}", func(x []float64, _ *rand.Rand) optimize.Method {
		return &optimize.NelderMead{SimplexSize: firstStep(x)}
	})
}

// CMAES returns gonum's CMA-ES.
func CMAES() Method {
	return viaGonum("CMA-ES", "gonum's, with a first step of 0.3·max{1, ‖x₀‖∞}", func(x []float64, rng *rand.Rand) optimize.Method {
		return &optimize.CmaEsChol{InitStepSize: 0.3 * firstStep(x), StopLogDet: math.NaN(), Src: rng}
	})
}

func viaGonum(name, settings string, method func([]float64, *rand.Rand) optimize.Method) Method {
	return Method{name, settings, func(ctx context.Context, f problem.Function, x []float64, rng *rand.Rand) error {
		p := optimize.Problem{Func: f.Value, Status: func() (optimize.Status, error) { return optimize.NotTerminated, ctx.Err() }}
		// A method that breaks down has given up, which its costs show.
		_, _ = optimize.Minimize(p, x, &optimize.Settings{Converger: optimize.NeverTerminate{}}, method(x, rng))
		return nil
	}}
}
