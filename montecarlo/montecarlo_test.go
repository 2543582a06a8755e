package montecarlo_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/montecarlo"
)

func sphere(p float64) algo.Setup {
	return algo.Setup{
		Problem: problem.Sphere(2), X0: []float64{10, 10}, Method: algo.NewMethod(algo.Alg31),
		Models: model.Controlled{P: p, Good: model.Linear{}, Bad: model.Flip{}},
		Stop:   algo.Stop{Iterations: 10_000, Tol: 1e-6},
	}
}

func summarize(t *testing.T, b montecarlo.Batch, bands bool) *montecarlo.Summary {
	t.Helper()
	s, err := montecarlo.Summarize(t.Context(), b, montecarlo.Options{Bands: bands})
	require.NoError(t, err)
	return s
}

// The figures come from a separate program, at 2,000,000 runs a row.
func TestSphereExperimentMatchesTheReference(t *testing.T) {
	for _, row := range []struct {
		p           float64
		runs        int
		share, mean float64
	}{
		{0.30, 20_000, 0.0012, 51.0}, {0.40, 10_000, 0.0706, 69.6}, {0.45, 4000, 0.3176, 97.4},
		{0.48, 2000, 0.6604, 172.4}, {0.50, 10_000, 0.9615, 417.2}, {0.51, 10_000, 0.9991, 262.5},
		{0.55, 10_000, 1, 79.7}, {0.75, 10_000, 1, 34.9}, {1, 10, 1, 25},
	} {
		s := summarize(t, montecarlo.Batch{Setup: sphere(row.p), Seed: 1, Runs: row.runs}, false)
		_, share := s.Share(algo.Converged, 1e-6, false)
		assert.True(t, share.Contains(row.share), "p = %g: %v", row.p, share)
		_, mean := s.MeanIterations(1e-7)
		assert.True(t, mean.Contains(row.mean), "p = %g: %v", row.p, mean)
		assert.Equal(t, row.p < 0.5, s.Count(algo.Stalled) > 0)
	}
}

func TestSummaryIsTheSameForAnyWorkersAndAnySplit(t *testing.T) {
	b := montecarlo.Batch{Setup: sphere(0.5), Seed: 3, Runs: 700, Workers: 1}
	b.Setup.Models = model.Controlled{P: 0.5, Good: model.Linear{Noise: 0.3}, Bad: model.Orthogonal{}}
	want := summarize(t, b, true)
	for _, b.Workers = range []int{2, 7} {
		assert.Equal(t, want, summarize(t, b, true))
	}
	var sum montecarlo.Summary
	for _, part := range [][2]int{{0, 1}, {1, 300}, {301, 399}} {
		b.First, b.Runs = part[0], part[1]
		sum.Add(summarize(t, b, true))
	}
	assert.Equal(t, want, &sum)
}

func TestCancellationStopsEndlessRuns(t *testing.T) {
	b := montecarlo.Batch{Setup: sphere(0), Runs: 100}
	b.Setup.Stop = algo.Stop{Iterations: math.MaxInt64}
	ctx, cancel := context.WithCancel(t.Context())
	b.Setup.Models = model.Func(func(at *model.Site) model.Model {
		cancel()
		return model.Model{G: at.Vector()}
	})
	_, err := montecarlo.Summarize(ctx, b, montecarlo.Options{Bands: true})
	assert.ErrorIs(t, err, context.Canceled)
}

// path keeps all that Bands summarizes.
type path struct{ radius, measure, walk []float64 }

func (p *path) Observe(it *algo.Iteration) {
	if it.K == 0 {
		p.radius, p.measure, p.walk = []float64{it.Radius.Log10()}, []float64{math.Log10(it.At.GradNorm)}, []float64{0}
	}
	p.radius, p.measure = append(p.radius, it.NextRadius.Log10()), append(p.measure, math.Log10(it.Next.GradNorm))
	p.walk = append(p.walk, float64(it.Walk))
}

func TestBandsAgreeWithWholePaths(t *testing.T) {
	b := montecarlo.Batch{Setup: sphere(0.5), Seed: 4, Runs: 101}
	b.Setup.Problem, b.Setup.X0, b.Setup.Stop = problem.Pendulums(3), []float64{3, 2, -1}, algo.Stop{Iterations: 333, Tol: 1e-5}
	var paths []*path
	require.NoError(t, montecarlo.Watch(t.Context(), b, func() *path { return &path{} },
		func(_ int, p *path, _ algo.Result) { paths = append(paths, p) }))
	bands := summarize(t, b, true).Bands
	for q, value := range map[montecarlo.Quantity]func(p *path, k int) float64{
		montecarlo.Radius:  func(p *path, k int) float64 { return p.radius[k] },
		montecarlo.Measure: func(p *path, k int) float64 { return p.measure[k] },
		montecarlo.Liminf:  func(p *path, k int) float64 { return slices.Min(p.measure[:k+1]) },
		montecarlo.Limsup:  func(p *path, k int) float64 { return slices.Max(p.measure[k:]) },
		montecarlo.Walk:    func(p *path, k int) float64 { return p.walk[k] },
	} {
		for i, k := range bands.K {
			var values []float64
			for _, p := range paths {
				if int(k) < len(p.walk) {
					values = append(values, value(p, int(k)))
				}
			}
			slices.Sort(values)
			require.EqualValues(t, len(values), bands.Remaining[i])
			for rank := 0; rank < len(values); rank += 10 {
				got := bands.Quantile(q, (float64(rank)+0.5)/float64(len(values)))[i]
				require.InDelta(t, values[rank], got, 1./128+1e-9, "%v at k = %d", q, k)
			}
		}
	}
	assert.Equal(t, bands.Running, bands.Remaining)
	assert.Less(t, bands.Running[len(bands.K)-1], int64(101))
}

func TestKaplanMeierOnAWorkedExample(t *testing.T) {
	var s montecarlo.Summary
	for _, r := range []algo.Result{
		{Status: algo.Converged, Iterations: 2}, {Status: algo.Stalled, Iterations: 1},
		{Status: algo.PrecisionExhausted, Iterations: 3}, {Status: algo.Converged, Iterations: 5},
		{Status: algo.Censored, Iterations: 9},
	} {
		s.Record(r)
	}
	curve := s.Survival()
	for k, want := range map[int64]float64{1: 1, 2: 4. / 5, 4: 4. / 5, 5: 4. / 5 * 2 / 3} {
		got, interval := curve.At(k, 0.05)
		assert.InDelta(t, want, got, 1e-15)
		assert.True(t, interval.Contains(got))
	}
	_, reached := curve.Quantile(0.5)
	assert.False(t, reached)
	k, _ := curve.Quantile(0.4)
	assert.EqualValues(t, 5, k)
}

func TestExactIntervalHasItsCoverage(t *testing.T) {
	for p := 0.003; p < 1; p += 0.031 {
		missed := 0.0
		for k := range int64(61) {
			if !montecarlo.ExactInterval(k, 60, 0.05).Contains(p) {
				missed += distuv.Binomial{N: 60, P: p}.Prob(float64(k))
			}
		}
		assert.LessOrEqual(t, missed, 0.05)
	}
	assert.InEpsilon(t, 2*1.95996*math.Sqrt(0.21/1e8), montecarlo.ExactInterval(3e7, 1e8, 0.05).Width(), 1e-3)
}

func TestSearchFindsKnownThresholds(t *testing.T) {
	for name, c := range map[string]struct {
		want   float64
		change func(s *algo.Setup, p float64)
	}{
		"the paper's": {0.5, func(*algo.Setup, float64) {}},
		"unequal":     {1. / 3, func(s *algo.Setup, _ float64) { s.Method.Grow = 4 }},
		"bursty": {1. / 3, func(s *algo.Setup, p float64) {
			s.Models = model.Controlled{P: p, Coin: model.Bursty{}, Good: model.Linear{}, Bad: model.Zero{}}
		}},
		"a rule of one's own": {2. / 3, func(s *algo.Setup, _ float64) {
			s.Method.Rule = algo.RuleFunc(func(t algo.Trial) (bool, wide.Float) {
				if t.Rho >= 0.1 {
					return true, t.Radius.Scale(math.Sqrt2)
				}
				return false, t.Radius.Scale(0.5)
			})
		}},
	} {
		found, err := montecarlo.Search{Seed: 1, Width: 0.02, Alpha: 1e-6, Setup: func(p float64) algo.Setup {
			s := sphere(p)
			c.change(&s, p)
			return s
		}}.Run(t.Context())
		require.NoError(t, err)
		assert.True(t, found.Exists && found.Narrow && found.Interval.Contains(c.want), "%s: %v", name, found.Interval)
		assert.True(t, found.Confirmed, name)
		assert.LessOrEqual(t, found.Interval.Width(), 0.02)
	}
}

func TestSearchSaysWhatItCannotDo(t *testing.T) {
	search := func(budget int64, factor float64) (montecarlo.Threshold, error) {
		return montecarlo.Search{Budget: budget, Setup: func(p float64) algo.Setup {
			s := sphere(p)
			if factor != 0 {
				s.Method.Rule = algo.RuleFunc(func(t algo.Trial) (bool, wide.Float) { return false, t.Radius.Scale(factor) })
			}
			return s
		}}.Run(t.Context())
	}
	found, err := search(0, 1)
	require.NoError(t, err)
	assert.False(t, found.Exists)
	found, err = search(30_000, 0)
	require.NoError(t, err)
	assert.False(t, found.Narrow || found.Confirmed)
	_, err = search(0, 1e-250)
	assert.ErrorContains(t, err, "multiplied the radius by")
}

func ExampleSummarize() {
	for _, p := range []float64{0.3, 0.75} {
		summary, err := montecarlo.Summarize(context.Background(),
			montecarlo.Batch{Setup: sphere(p), Seed: 1, Runs: 1000}, montecarlo.Options{})
		if err != nil {
			panic(err)
		}
		share, _ := summary.Share(algo.Converged, 0.05, false)
		fmt.Printf("p = %.2f: %.1f converged\n", p, share)
	}
	// Output:
	// p = 0.30: 0.0 converged
	// p = 0.75: 1.0 converged
}
