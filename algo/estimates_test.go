package algo_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/estimate"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

func stormOnSphere(p float64, estimates estimate.Source) algo.Setup {
	return algo.Setup{
		Problem:   problem.Sphere(2),
		X0:        []float64{10, 10},
		Method:    algo.NewMethod(algo.Storm),
		Models:    model.Controlled{P: p, Good: model.Linear{}, Bad: model.Flip{}},
		Estimates: estimates,
		Stop:      algo.Stop{Iterations: 2000, Tol: 1e-6},
		Skip:      algo.Jump,
	}
}

func noisyRuns(t *testing.T, s algo.Setup, runs int, observe func(*algo.Iteration)) (all []algo.Result) {
	t.Helper()
	runner, err := algo.NewRunner(s)
	require.NoError(t, err)
	for run := range runs {
		result, err := runner.Run(t.Context(), 1, run, observe)
		require.NoError(t, err)
		all = append(all, result)
	}
	return all
}

// The figures are from a separate program, with 400,000 runs a row. The tolerances are 4.5 standard errors.
func TestStormMatchesASeparateProgram(t *testing.T) {
	const runs = 1500
	assert.EqualValues(t, 39, noisyRuns(t, stormOnSphere(1, nil), 1, nil)[0].Iterations)
	for _, row := range []struct {
		bad                  estimate.Adversary
		p, beta, share, mean float64
	}{
		{estimate.Reject{}, 1, 1, 1, 39},
		{estimate.Reject{}, 0.6, 0.75, 0.233, 118.9},
		{estimate.Reject{}, 0.625, 0.8, 0.885, 259.7},
		{estimate.Deceive{}, 0.55, 0.6, 0.898, 486},
		{estimate.Deceive{}, 0.45, 0.9, 0.246, 156.7},
	} {
		var n, sum, squares float64
		for _, r := range noisyRuns(t, stormOnSphere(row.p, estimate.Controlled{Beta: row.beta, Bad: row.bad}), runs, nil) {
			if r.Status == algo.Converged {
				n++
				sum += float64(r.Iterations)
				squares += float64(r.Iterations * r.Iterations)
			}
		}
		mean := sum / n
		assert.InDelta(t, row.share, n/runs, 4.5*math.Sqrt(row.share*(1-row.share)/runs), row)
		assert.InDelta(t, row.mean, mean, 4.5*math.Sqrt((squares/n-mean*mean)/n), row)
	}
}

func TestEstimatesLeaveTheStreamsOfTheModelsAlone(t *testing.T) {
	s := stormOnSphere(0.6, nil)
	s.Method.Algorithm = algo.Alg31
	s.Models = model.Controlled{P: 0.6, Good: model.Linear{Noise: 0.5}, Bad: model.Random{}}
	want := noisyRuns(t, s, 5, nil)
	s.Estimates = estimate.Controlled{Beta: 1, Bad: estimate.Reject{}}
	for i, got := range noisyRuns(t, s, 5, nil) {
		assert.Equal(t, wide.Of(float64(2*got.Iterations)), got.Samples)
		got.Samples = wide.Float{}
		assert.Equal(t, want[i], got)
	}
}

func TestANoisyRunReplaysAlone(t *testing.T) {
	s := stormOnSphere(0.7, estimate.Gaussian{Sigma: 1, Beta: 0.5, Accuracy: 1})
	runner, err := algo.NewRunner(s)
	require.NoError(t, err)
	alone, err := runner.Run(t.Context(), 1, 3, nil)
	require.NoError(t, err)
	assert.Equal(t, noisyRuns(t, s, 4, nil)[3], alone)
}

func TestNoisyRunsNeitherStallNorSkipAndCountTheirSamples(t *testing.T) {
	s := stormOnSphere(0.1, nil)
	assert.Equal(t, algo.Stalled, noisyRuns(t, s, 1, nil)[0].Status)

	s.Estimates = estimate.Gaussian{Sigma: 1, Beta: 0.9, Accuracy: 1}
	var sum wide.Float
	end := noisyRuns(t, s, 1, func(it *algo.Iteration) {
		assert.Zero(t, it.Skipped)
		sum = sum.Add(it.Estimate.Samples)
	})[0]
	assert.Equal(t, algo.Censored, end.Status)
	assert.Equal(t, sum, end.Samples)
	assert.InDelta(t, -4*end.Radius.Log10(), end.Samples.Log10(), 10)
	assert.Greater(t, end.Samples.Log10(), 1000.0)
}

func TestARelaxationWorksWithExactValues(t *testing.T) {
	s := stormOnSphere(0, nil)
	s.Method.Relax = 20
	s.Stop.Iterations = 1
	end := noisyRuns(t, s, 1, func(it *algo.Iteration) {
		slope := math.Sqrt(200)
		assert.InDelta(t, -(slope+0.5)/slope, it.TrueRho, 1e-12)
		assert.InDelta(t, (20-slope-0.5)/slope, it.Rho, 1e-12)
	})[0]
	assert.Greater(t, end.F, 100.0)

	s.Method.Algorithm = algo.Alg31 // Without an observer this could take the fused loop.
	assert.Equal(t, end, noisyRuns(t, s, 1, nil)[0])
}

func TestASourceIsToldTheStep(t *testing.T) {
	var seen estimate.Site
	s := stormOnSphere(1, estimate.Func(func(at *estimate.Site) estimate.Estimate {
		seen = *at
		return estimate.Estimate{}
	}))
	noisyRuns(t, s, 1, func(it *algo.Iteration) {
		assert.Equal(t, it.K, seen.K)
		assert.Same(t, it.At, seen.Point)
		assert.Equal(t, it.Radius, seen.Radius)
		assert.Equal(t, it.Step, seen.Step)
		assert.Equal(t, model.Heads, seen.ModelCoin)
		assert.Equal(t, 0.1, seen.Eta1)
		assert.InDelta(t, it.Rho, seen.Actual.Div(seen.Predicted).Float64(), 1e-12)
	})
}

func TestNoNoiseGetsAStepAcceptedThatHasNoRatio(t *testing.T) {
	flattering := estimate.Func(func(at *estimate.Site) estimate.Estimate { return at.Staged(1) })
	zero := stormOnSphere(0.5, flattering)
	zero.Models = model.Controlled{P: 0.5, Good: model.Linear{}, Bad: model.Zero{}}
	noisyRuns(t, zero, 1, func(it *algo.Iteration) {
		assert.Equal(t, it.Coin == model.Tails, math.IsNaN(it.Rho))
		assert.Equal(t, it.Coin == model.Tails, it.Estimate == estimate.Estimate{})
	})

	walled := stormOnSphere(1, flattering)
	walled.Problem = halfLine{}
	walled.X0 = []float64{0.7}
	walled.Stop.Iterations = 30
	noisyRuns(t, walled, 1, func(it *algo.Iteration) { assert.Positive(t, it.Next.X[0]) })
}

// halfLine is 5x where x > 0, and has no value elsewhere.
type halfLine struct{}

func (halfLine) Dim() int                { return 1 }
func (halfLine) Gradient(g, _ []float64) { g[0] = 5 }
func (halfLine) Hessian(h, _ []float64)  { h[0] = 0 }
func (halfLine) Value(x []float64) float64 {
	return 5 * math.Exp(math.Log(x[0]))
}

func TestStormRejectsWhatFailsTheRadiusTest(t *testing.T) {
	rule := algo.NewMethod(algo.Storm).PaperRule()
	for _, c := range []struct {
		rho, measure float64
		accept       bool
		next         float64
	}{{0.1, 2, true, 4}, {0.099, 2, false, 1}, {0.1, 1.99, false, 1}, {math.NaN(), 2, false, 1}} {
		accept, next := rule.Judge(algo.Trial{Rho: c.rho, Radius: wide.Of(2), Measure: c.measure})
		assert.Equal(t, c.accept, accept, c)
		assert.Equal(t, wide.Of(c.next), next, c)
	}
}

func TestANoisySetupIsValidated(t *testing.T) {
	s := stormOnSphere(1, estimate.Bounded{Bound: -1})
	assert.ErrorContains(t, s.Validate(), "estimate-error")
	s.Estimates = nil
	for _, relax := range []float64{-1e-9, math.Inf(1), math.NaN()} {
		s.Method.Relax = relax
		assert.ErrorContains(t, s.Validate(), "relax must be")
	}
	s.Method.Relax = 0
	s.Method.Eta0 = 0.05
	assert.ErrorContains(t, s.Validate(), "eta0 must be equal to eta1")
}
