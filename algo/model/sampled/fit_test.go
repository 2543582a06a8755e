package sampled_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// tridiagonal returns a quadratic with a Gaussian gradient at 0 and a tridiagonal Gaussian Hessian.
func tridiagonal(n int, seed uint64) (f problem.Function, g, h []float64) {
	rng := rand.New(rand.NewPCG(seed, 0))
	g, h = make([]float64, n), make([]float64, n*n)
	for i := range n {
		g[i] = rng.NormFloat64()
		for j := max(0, i-1); j <= i; j++ {
			h[i*n+j] = rng.NormFloat64()
			h[j*n+i] = h[i*n+j]
		}
	}
	return problem.Func(n, func(x []float64) float64 { return floats.Dot(g, x) + linalg.Quadratic(h, x)/2 }), g, h
}

// recording returns f, and the points at which it is then evaluated.
func recording(f problem.Function) (problem.Function, *[][]float64) {
	var points [][]float64
	return problem.Func(f.Dim(), func(x []float64) float64 {
		points = append(points, slices.Clone(x))
		return f.Value(x)
	}), &points
}

func TestFullFitsAreExactOnQuadratics(t *testing.T) {
	f, g, h := tridiagonal(3, 1)
	for _, kind := range kinds[1:] {
		for _, samples := range []int{9, 30} {
			at := site(f, 0.1, 0, 0, 0)
			m := sampled.Fit{Kind: kind, Samples: samples}.Model(at)
			assert.InDeltaSlice(t, g, m.G, 1e-9)
			assert.InDeltaSlice(t, h, m.H, 1e-8)
			assert.EqualValues(t, samples, at.Evaluations)
		}
	}
}

func TestFitsAreExactOnLinearFunctionsAtAnyRadius(t *testing.T) {
	for _, kind := range kinds {
		for _, delta := range []float64{1e100, 1, 1e-200} {
			m := sampled.Fit{Kind: kind}.Model(site(problem.Func(3, floats.Sum), delta, 0, 0, 0))
			assert.InDeltaSlice(t, []float64{1, 1, 1}, m.G, 1e-9)
			assert.Less(t, linalg.Norm(m.H)*delta, 1e-9)
		}
	}
}

func TestFewPointsAreInterpolatedWithTheLeastNorm(t *testing.T) {
	for _, samples := range []int{3, 8, 15} {
		models := map[sampled.Kind]model.Model{}
		for _, kind := range kinds[1:] {
			truth := problem.Rosenbrock(5)
			f, points := recording(truth)
			at := site(f, 0.5, 0, 0, 0, 0, 0)
			m := sampled.Fit{Kind: kind, Samples: samples}.Model(at)
			for _, x := range *points {
				assert.InDelta(t, truth.Value(x), at.Point.Value()+floats.Dot(m.G, x)+linalg.Quadratic(m.H, x)/2, 1e-5, kind)
			}
			models[kind] = m
		}
		if sparse, frobenius := models[sampled.Sparse].H, models[sampled.Frobenius].H; samples > 5 {
			assert.Less(t, floats.Norm(sparse, 1), floats.Norm(frobenius, 1))
			// The least-norm solution is orthogonal to its difference from any other.
			assert.InEpsilon(t, floats.Dot(frobenius, frobenius), floats.Dot(sparse, frobenius), 1e-6)
		} else {
			assert.Nil(t, sparse)
		}
	}
}

func TestASingularSetStillGivesWhatItCan(t *testing.T) {
	// No step of length 1 changes the second coordinate.
	f := problem.Func(2, func(x []float64) float64 { return 3 * x[0] })
	for _, kind := range kinds {
		m := sampled.Fit{Kind: kind}.Model(site(f, 1, 0, 1e30))
		assert.InDeltaSlice(t, []float64{3, 0}, m.G, 1e-9, kind)
	}
}

func TestAPointThatSaysNothingIsLeftOut(t *testing.T) {
	// The change of f overflows at x = 1, so the slope is that of the chord to x = −1.
	cliff := problem.Func(1, func(x []float64) float64 { return map[float64]float64{1: 1e308, 0: -1e308}[x[0]] })
	fit := sampled.Fit{Kind: sampled.Linear, Design: sampled.Coordinate, Samples: 2}
	assert.InEpsilon(t, -1e308, fit.Model(site(cliff, 1, 0)).G[0], 1e-14)

	// The second of three points is rounded to the iterate. The other two are too few for a Hessian.
	fit = sampled.Fit{Kind: sampled.Frobenius, Design: sampled.Coordinate, Samples: 3}
	m := fit.Model(site(problem.Func(2, func(x []float64) float64 { return 3 * x[0] }), 1, 0, 1e30))
	assert.InDeltaSlice(t, []float64{3, 0}, m.G, 1e-14)
	assert.Nil(t, m.H)
}

func TestTheUniformDesignFillsEqualVolumesEqually(t *testing.T) {
	const samples = 20_000
	f, points := recording(problem.Func(2, floats.Sum))
	at := site(f, 1, 0, 0)
	*points = nil
	for range samples / 10 {
		sampled.Fit{Kind: sampled.Linear, Samples: 10, Design: sampled.Uniform}.Model(at)
	}
	// The share of the disc that is nearer to the centre than a point is uniform on [0, 1].
	mean := 0.0
	for _, x := range *points {
		mean += floats.Dot(x, x) / samples
	}
	assert.InDelta(t, 0.5, mean, 5*math.Sqrt(1./12/samples))
}

func TestDesignsHaveTheirSpread(t *testing.T) {
	const samples, delta = 5000, 3
	for design, want := range map[sampled.Design]float64{"": 1, sampled.Gaussian: 1, sampled.Uniform: 4. / 6} {
		f, points := recording(problem.Func(4, func([]float64) float64 { return 0 }))
		sampled.Fit{Kind: sampled.Linear, Samples: samples, Design: design}.Model(site(f, delta, 0, 0, 0, 0))
		var mean, most float64
		for _, x := range *points {
			square := floats.Dot(x, x) / (delta * delta)
			mean, most = mean+square/samples, max(most, square)
		}
		assert.InDelta(t, want, mean, 5*math.Sqrt(0.5/samples))
		assert.Equal(t, design == sampled.Uniform, most <= 1)
	}
}

func TestReuseDrawsOnlyWhatIsLacking(t *testing.T) {
	f, _, h := tridiagonal(3, 1)
	source := sampled.Fit{Kind: sampled.Quadratic, Design: sampled.Uniform, Reuse: true}.Fresh(3).(model.Learner)
	at := site(f, 1, 0, 0, 0)
	for _, step := range []struct {
		to   []float64
		cost int64
	}{{[]float64{0, 0, 0}, 9}, {[]float64{0, 0, 0}, 1}, {[]float64{0.5, 0, 0}, 0}, {[]float64{9, 0, 0}, 9}} {
		at.Point.Set(step.to)
		source.Learn(step.to, at.Point.Value())
		at.Evaluations = 0
		require.InDeltaSlice(t, h, source.Model(at).H, 1e-6)
		assert.Equal(t, step.cost, at.Evaluations)
	}
}

// recovers reports whether a fit to the given number of points, the centre included, finds a
// tridiagonal Hessian to a relative 10⁻⁴.
func recovers(kind sampled.Kind, n, points, trial int) bool {
	f, _, h := tridiagonal(n, uint64(trial))
	at := site(f, 1, make([]float64, n)...)
	at.Begin(1, trial)
	return floats.Distance(sampled.Fit{Kind: kind, Samples: points - 1}.Model(at).H, h, 2) <= 1e-4*floats.Norm(h, 2)
}

func TestOnlyTheSparseFitRecoversATridiagonalHessian(t *testing.T) {
	for trial := range 5 {
		assert.True(t, recovers(sampled.Sparse, 20, 150, trial))
		assert.False(t, recovers(sampled.Frobenius, 20, 150, trial))
	}
}

// BenchmarkRecovery gives the time of a fit, and the share of Hessians that it recovers.
func BenchmarkRecovery(b *testing.B) {
	for _, c := range []struct {
		n      int
		points []int
	}{{10, []int{35, 40, 45, 50, 55, 60, 66}}, {20, []int{80, 90, 100, 110, 120, 130, 150, 231}}} {
		for _, kind := range []sampled.Kind{sampled.Sparse, sampled.Frobenius} {
			for _, points := range c.points {
				b.Run(fmt.Sprintf("n=%d/%s/points=%d", c.n, kind, points), func(b *testing.B) {
					var trials, recovered int
					for ; b.Loop(); trials++ {
						if recovers(kind, c.n, points, trials) {
							recovered++
						}
					}
					b.ReportMetric(float64(recovered)/float64(trials), "recovered")
				})
			}
		}
	}
}
