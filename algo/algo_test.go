package algo_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

func sphere(p float64) algo.Setup {
	return algo.Setup{
		Problem: problem.Sphere(2), X0: []float64{10, 10}, Method: algo.NewMethod(algo.Alg31),
		Models: model.Controlled{P: p, Good: model.Linear{}, Bad: model.Flip{}},
		Stop:   algo.Stop{Iterations: 10_000, Tol: 1e-6},
	}
}

func run(t *testing.T, s algo.Setup, i int, observe func(*algo.Iteration)) algo.Result {
	t.Helper()
	r, err := algo.NewRunner(s)
	require.NoError(t, err)
	result, err := r.Run(t.Context(), 1, i, observe)
	require.NoError(t, err)
	return result
}

func TestRuleFollowsThePapersTable(t *testing.T) {
	m31, m41, two, unequal := algo.NewMethod(algo.Alg31), algo.NewMethod(algo.Alg41), algo.NewMethod(algo.Alg31), algo.NewMethod(algo.Alg31)
	two.Eta0, two.Eta1 = 0.1, 0.75
	unequal.Grow, unequal.Shrink = 4, 0.75
	for i, c := range []struct {
		m                    algo.Method
		rho, radius, measure float64
		accept               bool
		next                 float64
	}{
		{m31, 0.09, 1, 5, false, 0.5}, {m31, math.NaN(), 1, 5, false, 0.5},
		{m31, 0.1, 1, 1, true, 2}, {m31, 0.1, 1, 0.99, true, 0.5}, {m31, 1, 12, 50, true, 16},
		{m41, 1, 1, 0.24, true, 0.5}, {m41, 1, 1, 0.25, true, 1}, {m41, 1, 1, 0.99, true, 1}, {m41, 1, 1, 1, true, 2},
		{two, 0.05, 1, 5, false, 0.5}, {two, 0.5, 1, 5, true, 1}, {two, 0.5, 1, 0.5, true, 0.5}, {two, 0.75, 1, 5, true, 2},
		{unequal, 1, 1, 5, true, 4}, {unequal, 0, 1, 5, false, 0.75},
	} {
		accept, next := c.m.PaperRule().Judge(algo.Trial{Rho: c.rho, Radius: wide.Of(c.radius), Measure: c.measure})
		assert.Equal(t, c.accept, accept, "case %d", i)
		assert.Equal(t, c.next, next.Float64(), "case %d", i)
	}
}

// drought shows tails for the given number of iterations and heads after that.
type drought int64

func (d drought) Chance(_ float64, at *model.Site) float64 {
	if at.K < int64(d) {
		return 0
	}
	return 1
}

type smoothOnly struct{ problem.Smooth }

// In plain float64 a run never returns from 53 halvings, and δ is 0 after 1,075.
func TestRunRecoversFromAnyDepth(t *testing.T) {
	for _, f := range []problem.Function{problem.Rosenbrock(2), smoothOnly{problem.Rosenbrock(2)}} {
		for _, gamma := range []float64{2, 1.5} {
			for _, solver := range []subproblem.Solver{subproblem.CG{}, subproblem.Exact{}} {
				s := sphere(0.5)
				s.Problem, s.X0, s.Stop.Iterations = f, []float64{-1.2, 1}, 11_000
				s.Method.Grow, s.Method.Shrink, s.Method.Solver = gamma, 1/gamma, solver
				s.Models = model.Controlled{P: 0.5, Coin: drought(5000), Good: model.Taylor{Noise: 1}, Bad: model.Worst{}}
				result := run(t, s, 0, func(it *algo.Iteration) {
					if it.K == 5000 {
						require.InEpsilon(t, -5000*math.Log(gamma), it.Radius.Log(), 1e-12)
						require.InDelta(t, 1, it.Rho, 1e-12)
					}
				})
				assert.Equal(t, algo.Converged, result.Status)
			}
		}
	}
}

func TestIterationDoesNotAllocate(t *testing.T) {
	for _, n := range []int{1, 2, 3, 9} {
		for _, solver := range []subproblem.Solver{subproblem.Cauchy{}, subproblem.CG{}, subproblem.Exact{}, subproblem.Eigenstep{}} {
			for _, bad := range []model.Adversary{model.Flip{}, model.Zero{}, model.Random{}, model.Orthogonal{}, model.Stale{}, model.Worst{}} {
				s := sphere(0.6)
				s.Problem, s.X0, s.Stop = problem.Hill(n), make([]float64, n), algo.Stop{Iterations: 500}
				s.X0[0], s.Method.Solver = 0.3, solver
				s.Models = model.Controlled{P: 0.6, Good: model.Taylor{Noise: 0.1}, Bad: bad}
				r, err := algo.NewRunner(s)
				require.NoError(t, err)
				steps := 0
				// The mean is rounded down, which forgives the runtime a rare cache for a type assertion.
				allocations := testing.AllocsPerRun(4, func() {
					for r.Start(1, 0); r.Step() != nil; {
						steps++
					}
				})
				assert.Equal(t, 2500, steps)
				assert.Zero(t, allocations, "n = %d, %T, %T", n, solver, bad)
			}
		}
	}
}

func TestStalledRunsDoNotRecover(t *testing.T) {
	stalled := 0
	for i := range 300 {
		s := sphere(0.45)
		first := run(t, s, i, nil)
		s.Stop.NoStall = true
		if again := run(t, s, i, nil); first.Status == algo.Stalled {
			stalled++
			require.Equal(t, algo.Censored, again.Status)
		} else {
			require.Equal(t, first, again)
		}
	}
	assert.Greater(t, stalled, 150)
}

func TestNoRunStallsWhereTheBoundDoesNotApply(t *testing.T) {
	ownRule, mild, noConstants := sphere(0.1), sphere(0.1), sphere(0.1)
	ownRule.Method.Rule = ownRule.Method.PaperRule()
	mild.Models = model.Controlled{P: 0.1, Good: model.Linear{}, Bad: model.Orthogonal{}}
	noConstants.Problem = smoothOnly{problem.Sphere(2)}
	for _, s := range []algo.Setup{ownRule, mild, noConstants} {
		assert.Equal(t, algo.Censored, run(t, s, 0, nil).Status)
	}
	assert.Equal(t, algo.Stalled, run(t, sphere(0.1), 0, nil).Status)
}

func TestRunEndsAtTheFloorOfX(t *testing.T) {
	for _, solver := range []subproblem.Solver{subproblem.Cauchy{}, subproblem.Exact{}} {
		for _, f := range []problem.Function{problem.Rosenbrock(2), problem.Rastrigin(2), problem.Sphere(2), problem.Pendulums(2)} {
			s := sphere(0.8)
			s.Problem, s.X0, s.Method.Solver = f, []float64{5.2, 7}, solver
			s.Stop = algo.Stop{Iterations: 10_000_000}
			result := run(t, s, 0, nil)
			assert.Equal(t, algo.PrecisionExhausted, result.Status)
			assert.Less(t, result.Measure, 1e-11)
		}
	}
}

func TestBrokenPartsEndTheRunWithTheCause(t *testing.T) {
	nan, short, rule := sphere(1), sphere(1), sphere(1)
	nan.Models = model.Func(func(*model.Site) model.Model { return model.Model{G: []float64{math.NaN(), 1}} })
	short.Models = model.Func(func(*model.Site) model.Model { return model.Model{G: []float64{1}} })
	rule.Method.Rule = algo.RuleFunc(func(algo.Trial) (bool, wide.Float) { return false, wide.Float{} })
	for want, s := range map[string]algo.Setup{"not finite": nan, "2 entries in G": short, "radius": rule} {
		result := run(t, s, 0, nil)
		assert.Equal(t, algo.Failed, result.Status)
		assert.ErrorContains(t, result.Err, want)
	}
}

// cliff is the sphere with no value for x < 1.
type cliff struct {
	problem.Smooth
	beyond float64
}

func (c cliff) Value(x []float64) float64 {
	if x[0] < 1 {
		return c.beyond
	}
	return c.Smooth.Value(x)
}

func TestStepsToUndefinedValuesAreRejected(t *testing.T) {
	for _, beyond := range []float64{math.NaN(), math.Inf(1)} {
		s := sphere(1)
		s.Problem, s.Stop.Iterations = cliff{problem.Sphere(2), beyond}, 200
		result := run(t, s, 0, nil)
		assert.Equal(t, algo.Censored, result.Status)
		assert.GreaterOrEqual(t, result.X[0], 1.0)
	}
}

func TestRunStopsWhenCancelled(t *testing.T) {
	s := sphere(0)
	s.Stop = algo.Stop{Iterations: math.MaxInt64}
	r, err := algo.NewRunner(s)
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	_, err = r.Run(ctx, 1, 0, func(*algo.Iteration) { cancel() })
	assert.ErrorIs(t, err, context.Canceled)
}

func Example() {
	runner, err := algo.NewRunner(algo.Setup{
		Problem: problem.Sphere(2),
		X0:      []float64{10, 10},
		Method:  algo.NewMethod(algo.Alg31),
		Models:  model.Controlled{P: 1, Good: model.Linear{}, Bad: model.Flip{}},
		Stop:    algo.Stop{Iterations: 10_000, Tol: 1e-6},
	})
	if err != nil {
		panic(err)
	}
	result, _ := runner.Run(context.Background(), 1, 0, func(it *algo.Iteration) {
		if it.K < 3 {
			fmt.Printf("k=%d δ=%v ρ=%.3f\n", it.K, it.Radius, it.Rho)
		}
	})
	fmt.Println(result.Status, "after", result.Iterations)
	// Output:
	// k=0 δ=1 ρ=0.965
	// k=1 δ=2 ρ=0.924
	// k=2 δ=4 ρ=0.821
	// converged after 25
}

func TestBlackBoxRunCountsItsEvaluationsAndEndsAtRounding(t *testing.T) {
	var calls int64
	s := sphere(1)
	s.Problem = problem.Func(2, func(x []float64) float64 { calls++; return 1 + math.Pow(x[0]-3, 2) + math.Pow(x[1]+1, 2) })
	require.ErrorContains(t, s.Validate(), "use a sampled model")
	s.Models = model.Func(func(at *model.Site) model.Model {
		g, x, h := at.Vector(), at.Vector(), at.Radius.Float64()
		for i := range g {
			copy(x, at.Point.X)
			x[i] += h
			g[i] = (at.Evaluate(x) - at.Point.Value()) / h
		}
		return model.Model{G: g}
	})
	r, err := algo.NewRunner(s)
	require.NoError(t, err)
	calls = 0
	result, err := r.Run(t.Context(), 1, 0, nil)
	require.NoError(t, err)
	assert.Equal(t, algo.PrecisionExhausted, result.Status)
	assert.InDeltaSlice(t, []float64{3, -1}, result.X, 1e-6)
	assert.Equal(t, calls, result.Evaluations)
}
