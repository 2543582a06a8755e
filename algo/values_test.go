package algo_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/optimize"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// spoilt is a test problem with values of its own, but with the exact derivatives and differences.
type spoilt struct {
	problem.Known
	value func(x []float64) float64
}

func (s spoilt) Value(x []float64) float64 { return s.value(x) }

// everyKind returns setups of the sphere with these values, for each way in which a run can use them.
func everyKind(value func(x []float64) float64) map[string]algo.Setup {
	exact, fused, general, blackBox := sphere(0.75), sphere(0.75), sphere(0.75), sphere(0.75)
	exact.Problem = spoilt{Known: problem.Sphere(2), value: value}
	fused.Problem = problem.FromGonum(2, optimize.Problem{Func: value, Grad: func(g, x []float64) { copy(g, x) }})
	general.Problem = fused.Problem
	general.Models = model.Controlled{P: 0.75, Good: model.Linear{Noise: 0.1}, Bad: model.Random{}}
	blackBox.Problem = problem.Func(2, value)
	blackBox.Models = sampled.Differences{}
	return map[string]algo.Setup{"exact": exact, "fused": fused, "general": general, "black box": blackBox}
}

// cause returns the error of the setup or of its first run.
func cause(t *testing.T, s algo.Setup) error {
	t.Helper()
	runner, err := algo.NewRunner(s)
	if err != nil {
		return err
	}
	result, err := runner.Run(t.Context(), 1, 0, nil)
	require.NoError(t, err)
	assert.Equal(t, result.Err != nil, result.Status == algo.Failed)
	return result.Err
}

func TestTwoValuesAtOnePointAreRefused(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, noise := range map[string]func(f float64) float64{
		"everywhere":        func(float64) float64 { return random.NormFloat64() },
		"tiny":              func(float64) float64 { return 1e-20 * random.NormFloat64() },
		"tiny and relative": func(f float64) float64 { return 1e-12 * f * random.NormFloat64() },
		"away from x0":      func(f float64) float64 { return max(1-f, 0) * random.Float64() },
	} {
		for kind, s := range everyKind(func(x []float64) float64 {
			f := problem.Sphere(2).Value(x)
			return f + noise(f)
		}) {
			err := cause(t, s)
			assert.ErrorIs(t, err, algo.ErrNoisy, "%s, %s", name, kind)
			assert.ErrorContains(t, err, "two values at one point")
		}
	}
}

// A single wrong value is found, whichever call gives it, unless it has gone into a model.
func TestNoWrongValueDecidesAStep(t *testing.T) {
	for _, wrong := range []float64{1e3, -1e3, math.NaN()} {
		var calls, faulty int
		setups := everyKind(func(x []float64) float64 {
			calls++
			if calls == faulty {
				return wrong
			}
			return problem.Sphere(2).Value(x)
		})
		blackBox := setups["black box"]
		blackBox.Models = model.Func(func(at *model.Site) model.Model { return model.Model{G: at.Point.X} })
		for _, s := range []algo.Setup{setups["fused"], setups["general"], blackBox} {
			for faulty = 2; faulty < 40; faulty++ {
				calls = 0
				require.ErrorIs(t, cause(t, s), algo.ErrNoisy, "%g at call %d", wrong, faulty)
			}
		}
	}
}

func TestAWrongValueEndsTheFusedLoopWhereItEndsTheGeneralOne(t *testing.T) {
	for faulty := 10; faulty < 30; faulty++ {
		end := func(observe func(*algo.Iteration)) algo.Result {
			calls := 0
			r := runnerOf(t, everyKind(func(x []float64) float64 {
				calls++
				if calls == faulty {
					return 1e3
				}
				return problem.Sphere(2).Value(x)
			})["fused"])
			result, _ := r.Run(t.Context(), 1, 0, observe)
			return result
		}
		general, fused := end(func(*algo.Iteration) {}), end(nil)
		require.ErrorIs(t, fused.Err, algo.ErrNoisy)
		assert.Equal(t, general, fused, "call %d", faulty)
	}
}

func TestTwoGradientsAtOnePointAreRefused(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	s := sphere(0.75)
	s.Problem = problem.FromGonum(2, optimize.Problem{Func: problem.Sphere(2).Value, Grad: func(g, x []float64) {
		copy(g, x)
		g[1] += 1e-9 * random.NormFloat64()
	}})
	assert.ErrorIs(t, cause(t, s), algo.ErrNoisy)
}

func TestFourValuesAreComparedAtTheStart(t *testing.T) {
	for faulty, want := range map[int]error{4: algo.ErrNoisy, 5: nil} {
		calls := 0
		_, err := algo.NewRunner(exactLinear(spoilt{Known: problem.Sphere(1), value: func([]float64) float64 {
			calls++
			if calls == faulty {
				return 1
			}
			return 0
		}}, 3))
		assert.ErrorIs(t, err, want)
	}
}

func TestTwoGradientsAgreeUpToTheLastFourBitsOfTheirNorm(t *testing.T) {
	for jitter, want := range map[float64]error{1024 * 0x1p-48: nil, 1.01 * 1024 * 0x1p-48: algo.ErrNoisy} {
		calls := 0.0
		f := problem.FromGonum(2, optimize.Problem{Func: problem.Sphere(2).Value, Grad: func(g, _ []float64) {
			g[0], g[1] = 1024, calls*jitter
			calls++
		}})
		_, err := algo.NewRunner(exactLinear(f, 1024, 0))
		assert.ErrorIs(t, err, want)
	}
}

func TestAnotherOrderOfSummationIsNotNoise(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for kind, s := range everyKind(func(x []float64) float64 {
		return problem.Sphere(2).Value(x) * (1 + 0x1p-52*float64(random.IntN(4)))
	}) {
		assert.NoError(t, cause(t, s), kind)
	}
}

// breaking is a black box that breaks down after some calls.
type breaking struct{ calls, limit int }

var errBroken = errors.New("the licence has expired")

func (b *breaking) Dim() int { return 2 }

func (b *breaking) Value(x []float64) float64 {
	b.calls++
	if b.Err() != nil {
		return math.NaN()
	}
	return problem.Sphere(2).Value(x)
}

func (b *breaking) Err() error {
	if b.calls > b.limit {
		return errBroken
	}
	return nil
}

func TestAnObjectiveThatBreaksDownGivesItsCause(t *testing.T) {
	s := sphere(0)
	s.Models = sampled.Differences{}
	for limit := range 30 {
		s.Problem = &breaking{limit: limit}
		assert.ErrorIs(t, cause(t, s), errBroken, limit)
	}
}

// breakingSmooth is breaking with derivatives.
type breakingSmooth struct{ *breaking }

func (breakingSmooth) Gradient(g, x []float64) { problem.Sphere(2).Gradient(g, x) }
func (breakingSmooth) Hessian(h, x []float64)  { problem.Sphere(2).Hessian(h, x) }

func TestABreakdownEndsTheIterationInWhichItHappens(t *testing.T) {
	b := new(breaking)
	downhill := model.Func(func(at *model.Site) model.Model { return model.Model{G: at.Point.X} })
	for name, c := range map[string]struct {
		f      problem.Function
		models model.Source
	}{
		"in a model":                  {f: b, models: useless},
		"at a trial point":            {f: b, models: downhill},
		"at a trial point, if smooth": {f: breakingSmooth{b}, models: downhill},
	} {
		b.limit = math.MaxInt
		s := exactLinear(c.f, 3, 4)
		s.Models = c.models
		r := runnerOf(t, s)
		b.limit = b.calls
		assert.Nil(t, r.Step(), name)
		assert.ErrorIs(t, r.Result().Err, errBroken, name)
	}
}

func TestARunThatIsPinnedByOverflowSaysSo(t *testing.T) {
	s := sphere(1)
	s.X0 = []float64{700}
	s.Problem = problem.FromGonum(1, optimize.Problem{
		Func: func(x []float64) float64 { return math.Log(1+math.Exp(x[0])) - 2*x[0] },
		Grad: func(g, x []float64) { g[0] = 1/(1+math.Exp(-x[0])) - 2 },
	})
	assert.ErrorContains(t, run(t, s, 0, nil).Obstacle, "it overflows there")
	s.Stop.Iterations = 2
	assert.NoError(t, run(t, s, 0, nil).Obstacle)
}
