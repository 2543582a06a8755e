package algo_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// listener is a source that notes what it is shown and told.
type listener struct {
	model.Source
	previous, learnt []float64
}

func (l *listener) Model(at *model.Site) model.Model {
	l.previous, l.learnt = nil, nil
	if at.Previous != nil {
		l.previous = slices.Clone(at.Previous.X)
	}
	return l.Source.Model(at)
}

func (l *listener) Learn(x []float64, f float64) { l.learnt = append(slices.Clone(x), f) }

// Each record is worked out again by the paper's formulas, in plain float64, from the model and the step alone.
func TestEachRecordIsOneIterationOfThePaper(t *testing.T) {
	f := problem.Rastrigin(2)
	for _, algorithm := range []algo.Algorithm{algo.Alg31, algo.Alg41, algo.Alg51} {
		source := &listener{Source: model.Controlled{P: 0.6, Good: model.Taylor{Noise: 9}, Bad: model.Stale{}}}
		s := exactLinear(f, 3.3, -2.4)
		s.Models, s.Stop = source, algo.Stop{Iterations: 60, Tol: 1e-2}
		s.Method = algo.Method{Algorithm: algorithm, Eta0: 0.1, Eta1: 0.6, Eta2: 3, Grow: 3, Shrink: 0.6, Delta0: 0.4,
			DeltaMax: 0.7}
		r := runnerOf(t, s)
		for run := range 10 {
			want := algo.Result{X: s.X0, Radius: wide.Of(0.4), Evaluations: 1}
			var previous []float64
			for r.Start(1, run); ; want.Iterations++ {
				it := r.Step()
				if it == nil {
					break
				}
				want.Walk += int64(it.Coin)
				require.Equal(t, []int64{want.Iterations, want.Walk}, []int64{it.K, it.Walk})
				require.Equal(t, want.X, it.At.X)
				require.Equal(t, want.Radius, it.Radius)
				require.Equal(t, previous, source.previous)

				step := floats.ScaleTo(make([]float64, 2), it.Step.Length.Float64(), it.Step.Direction)
				trial := floats.AddTo(make([]float64, 2), want.X, step)
				h, v := mat.NewSymDense(2, it.Model.H), mat.NewVecDense(2, step)
				predicted := -floats.Dot(it.Model.G, step) - mat.Inner(v, h, v)/2
				rho := (f.Value(want.X) - f.Value(trial)) / predicted
				if predicted > 0 {
					want.Evaluations++
					require.InDelta(t, rho, it.Rho, 1e-5)
					require.InDelta(t, rho*predicted, it.Actual.Float64(), 1e-12)
					require.InDeltaSlice(t, append(trial, f.Value(trial)), source.learnt, 1e-12)
				} else {
					require.True(t, math.IsNaN(it.Rho) && it.Actual == wide.Float{} && source.learnt == nil)
				}

				measure := floats.Norm(it.Model.G, 2)
				if algorithm == algo.Alg51 {
					var e mat.EigenSym
					e.Factorize(h, false)
					lambda := e.Values(nil)
					measure = max(measure/max(1, -lambda[0], lambda[1]), -lambda[0])
				}
				delta := want.Radius.Float64()
				switch {
				case rho >= 0.6 && measure >= 3*delta:
					delta = min(3*delta, 0.7)
				case rho >= 0.1 && (measure >= 3*delta || algorithm == algo.Alg41 && measure >= 0.75*delta):
				default:
					delta *= 0.6
				}
				want.Radius = wide.Of(delta)
				require.Equal(t, want.Radius, it.NextRadius)
				require.Equal(t, rho >= 0.1, it.Accepted)
				if it.Accepted {
					require.InDeltaSlice(t, trial, it.Next.X, 1e-15)
					previous, want.X = want.X, slices.Clone(it.Next.X)
				}
				require.Equal(t, want.X, it.Next.X)
			}
			got := r.Result()
			want.Status, want.Measure, want.F = got.Status, got.Measure, f.Value(want.X)
			require.Equal(t, want, got)
		}
	}
}

func TestRhoIsRightWhereBothDecreasesUnderflow(t *testing.T) {
	// At the saddle f falls by δ²/2 along y, and this model predicts 2δ².
	s := exactLinear(problem.Saddle(), 0, 0)
	s.Method.Algorithm = algo.Alg51
	s.Models = model.Func(func(*model.Site) model.Model {
		return model.Model{G: []float64{0, 0}, H: []float64{1, 0, 0, -4}}
	})
	s.Method.Rule = algo.RuleFunc(func(trial algo.Trial) (bool, wide.Float) { return false, trial.Radius.Scale(1e-9) })
	s.Method.Delta0 = 1e-9
	r := runnerOf(t, s)
	for range 100 {
		it := r.Step()
		require.InEpsilon(t, 0.25, it.Rho, 1e-14)
		require.InEpsilon(t, 0.5, it.Actual.Div(it.Radius).Div(it.Radius).Float64(), 1e-14)
	}
}

func TestWithoutDerivativesRhoComesFromTwoValues(t *testing.T) {
	s := exactLinear(problem.Func(1, problem.Sphere(1).Value), 3)
	s.Method.Delta0 = 2
	s.Models = model.Func(func(*model.Site) model.Model { return model.Model{G: []float64{5}} })
	it := runnerOf(t, s).Step()
	assert.Equal(t, wide.Of(4.5-0.5), it.Actual)
	assert.Equal(t, 4./10, it.Rho)
}

func TestARunCanBePausedLookedAtAndHalted(t *testing.T) {
	s := exactLinear(problem.Rosenbrock(2), -1.2, 1)
	s.Models = model.Controlled{P: 0.7, Good: model.Linear{}, Bad: model.Flip{}}
	watched, paused := runnerOf(t, s), runnerOf(t, s)
	s.Method.Rule = algo.RuleFunc(func(trial algo.Trial) (bool, wide.Float) { return true, trial.Radius })
	reckless := runnerOf(t, s) // It climbs far above its start, which must leave no trace in the next run.
	_, err := reckless.Run(t.Context(), 1, 0, nil)
	require.NoError(t, err)
	reckless.Start(1, 1)
	assert.Equal(t, reckless.Result().Measure, reckless.Snapshot().Peak)

	watched.Start(1, 0)
	paused.Start(1, 0)
	measures := []float64{watched.Result().Measure}
	for k := int64(10); k <= 200; k += 10 {
		require.NoError(t, watched.Continue(t.Context(), k, func(it *algo.Iteration) {
			measures = append(measures, it.Next.GradNorm)
		}))
		require.NoError(t, paused.Continue(t.Context(), k, nil))
		got, want := paused.Snapshot(), watched.Result()
		require.Equal(t, []int64{k, want.Walk}, []int64{got.K, got.Walk})
		require.Equal(t, want.Radius, got.Radius)
		require.Equal(t, []float64{measures[k], slices.Min(measures), slices.Max(measures[k-10:])},
			[]float64{got.Measure, got.Least, got.Peak})
	}
	assert.Empty(t, paused.Result().Status)
	paused.Halt()
	assert.Equal(t, algo.Censored, paused.Result().Status)
	assert.Nil(t, paused.Step())

	s.Stop.Tol = 1e9
	converged := runnerOf(t, s)
	converged.Halt()
	assert.Equal(t, algo.Converged, converged.Result().Status)
}

// A run without an observer may take the fused loop. It must be the same run on ties, which round numbers make
// common, and with each part that the fused loop does not know.
func TestAnObserverChangesNoRunOnTiesOrWithOtherParts(t *testing.T) {
	controlled := func(coin model.Coin, good model.Source, bad model.Adversary) func(*algo.Setup) {
		return func(s *algo.Setup) { s.Models = model.Controlled{P: 0.6, Coin: coin, Good: good, Bad: bad} }
	}
	for name, change := range map[string]func(s *algo.Setup){
		"plain":       func(*algo.Setup) {},
		"ρ = η₀":      func(s *algo.Setup) { s.Method.Eta0, s.Method.Eta1 = 0.5, 0.75 },
		"η₂":          func(s *algo.Setup) { s.Method.Eta2, s.Method.Eta3 = 4, 2 },
		"δ_max":       func(s *algo.Setup) { s.Method.DeltaMax = 1.5 },
		"vast factor": func(s *algo.Setup) { s.Method.Shrink = 1e-300 },
		"budget":      func(s *algo.Setup) { s.Stop.Evaluations = 5 },
		"solver": func(s *algo.Setup) {
			s.Method.Solver = subproblem.Exact{}
			controlled(nil, model.Taylor{}, model.Flip{})(s)
		},
		"eigenstep": func(s *algo.Setup) {
			s.Method.Solver = subproblem.Eigenstep{}
			controlled(nil, model.Taylor{}, model.Flip{})(s)
		},
		"rule": func(s *algo.Setup) {
			s.Method.Rule = algo.Method{Eta1: 0.3, Eta2: 1, Grow: 3, Shrink: 0.1, DeltaMax: 9}.PaperRule()
		},
		"coin":      controlled(model.Bursty{}, model.Linear{}, model.Flip{}),
		"noise":     controlled(nil, model.Linear{Noise: 1}, model.Zero{}),
		"quadratic": controlled(model.Independent{}, model.FullyQuadratic{}, model.Zero{}),
		"adversary": controlled(nil, model.Taylor{}, model.Random{}),
	} {
		for _, algorithm := range []algo.Algorithm{algo.Alg31, algo.Alg41, algo.Alg51} {
			for _, s := range []algo.Setup{
				exactLinear(problem.Sphere(1), 12),
				exactLinear(problem.Quadratic(2, 4), 3, 1),
				exactLinear(problem.Saddle(), 3, 0.1),
			} {
				s.Method.Algorithm, s.Stop.Iterations = algorithm, 30
				controlled(nil, model.Linear{}, model.Flip{})(&s)
				change(&s)
				r := runnerOf(t, s)
				for run := range 10 {
					alone, _ := r.Run(t.Context(), 1, run, nil)
					watched, _ := r.Run(t.Context(), 1, run, func(*algo.Iteration) {})
					require.Equal(t, watched, alone, "%s, %s", name, algorithm)
				}
			}
		}
	}
}

func TestACancelledRunStopsTheSoonerTheDearerItsIterationsAre(t *testing.T) {
	for n, most := range map[int]int64{1: 4096, 2: 1024, 16: 16, 100: 1} {
		s := exactLinear(problem.Slope(n), make([]float64, n)...)
		s.Stop.Iterations = 10_000
		ctx, cancel := context.WithCancel(t.Context())
		result, err := runnerOf(t, s).Run(ctx, 1, 0, func(*algo.Iteration) { cancel() })
		cancel()
		assert.ErrorIs(t, err, context.Canceled)
		assert.LessOrEqual(t, result.Iterations, most)
	}
}

// shaky is the sphere, with a value that differs at each call once x is below 5.
type shaky struct {
	problem.Smooth
	calls *float64
}

func (s shaky) Value(x []float64) float64 {
	*s.calls++
	if x[0] < 5 {
		return *s.calls
	}
	return s.Smooth.Value(x)
}

func TestAnObserverChangesNeitherAFailureNorARetracedRun(t *testing.T) {
	calls := 0.0
	failing := exactLinear(shaky{Smooth: problem.Sphere(1), calls: &calls}, 12)
	retraced := exactLinear(problem.Sphere(1), 12)
	retraced.Skip, retraced.Method.Delta0 = algo.Retrace, 1e-20
	for _, s := range []algo.Setup{failing, retraced} {
		s.Models = model.Controlled{P: 0.5, Good: model.Linear{}, Bad: model.Zero{}}
		r := runnerOf(t, s)
		for run := range 30 {
			alone, _ := r.Run(t.Context(), 1, run, nil)
			watched, _ := r.Run(t.Context(), 1, run, func(*algo.Iteration) {})
			require.Equal(t, watched.Status, alone.Status)
			require.Equal(t, watched.X, alone.X)
			// An error names its iteration before its cause.
			want, _, _ := strings.Cut(fmt.Sprint(watched.Err), ":")
			got, _, _ := strings.Cut(fmt.Sprint(alone.Err), ":")
			require.Equal(t, want, got)
		}
	}
}
