package baseline_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/baseline"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/internal/recorded"
)

// A comparison is fair only if each method is the one that its settings describe. These tests follow the points at
// which a method asks for f.

func pointsAsked(t *testing.T, m baseline.Method, f problem.Function, budget int64, seed uint64, x0 ...float64) [][]float64 {
	t.Helper()
	var points [][]float64
	noting := problem.Func(len(x0), func(x []float64) float64 {
		points = append(points, slices.Clone(x))
		return f.Value(x)
	})
	_, err := m.Run(t.Context(), noting, x0, budget, seed)
	require.NoError(t, err)
	return points
}

func TestCompassSearchTakesTheFirstBetterPointAndHalvesItsStepAfterAFailure(t *testing.T) {
	assert.Equal(t, [][]float64{
		{0.5, -1},
		{1.5, -1}, {0.5, 0},
		{1.5, 0}, {0.5, 1}, {-0.5, 0}, {0.5, -1}, // A tie is no success.
		{1, 0}, {0.5, 0.5}, {0, 0},
		{0.5, 0},
	}, pointsAsked(t, baseline.Compass(), problem.Sphere(2), 11, 1, 0.5, -1))
}

func TestCompassSearchGivesUpWhenItsStepUnderflows(t *testing.T) {
	// From the minimizer it tries both signs of each of the steps 1, ½, …, 2⁻¹⁰⁷⁴.
	assert.Len(t, pointsAsked(t, baseline.Compass(), problem.Sphere(1), 5000, 1, 0), 1+2*1075)
}

func TestRandomDirectionsBeginWithTheDirectionThatWasDrawn(t *testing.T) {
	twin := rand.New(rand.NewPCG(7, 0))
	want := []float64{twin.NormFloat64(), twin.NormFloat64(), twin.NormFloat64()}
	floats.Scale(1/floats.Norm(want, 2), want)
	points := pointsAsked(t, baseline.RandomDirections(), problem.Sphere(3), 2, 7, 0, 0, 0)
	assert.InDeltaSlice(t, want, points[1], 1e-12)
}

func TestRandomDirectionsPollANewOrthogonalBasisEachTime(t *testing.T) {
	const polls = 300
	// From the minimizer every poll fails.
	points := pointsAsked(t, baseline.RandomDirections(), problem.Sphere(2), 1+4*polls, 1, 0, 0)[1:]
	var first []float64
	for poll := range polls {
		q := points[4*poll:][:4]
		for _, column := range q {
			floats.Scale(math.Ldexp(1, poll), column)
			require.InDelta(t, 1, floats.Norm(column, 2), 1e-14)
		}
		require.InDeltaSlice(t, []float64{0, -1, -1},
			[]float64{floats.Dot(q[0], q[1]), floats.Dot(q[0], q[2]), floats.Dot(q[1], q[3])}, 1e-14)
		first = append(first, q[0][0])
	}
	mean, variance := stat.MeanVariance(first, nil) // those of the cosine of a uniform angle
	assert.InDelta(t, 0, mean, 5*math.Sqrt(0.5/polls))
	assert.InDelta(t, 0.5, variance, 5*math.Sqrt(0.125/polls))
}

func TestRandomSearchTriesAGaussianStepOverKAndItsOpposite(t *testing.T) {
	f := problem.Func(1, func(x []float64) float64 { return max(math.Abs(x[0]), 0.5) }) // Ties are common.
	for _, x0 := range []float64{-1, 1} {
		twin := rand.New(rand.NewPCG(7, 0))
		x := []float64{x0}
		want := [][]float64{x}
		for k := 1.0; k < 40; k++ {
			step := twin.NormFloat64() / k
			for _, trial := range [][]float64{{x[0] + step}, {x[0] - step}} {
				want = append(want, trial)
				if f.Value(trial) < f.Value(x) {
					x = trial
					break
				}
			}
		}
		got := pointsAsked(t, baseline.RandomSearch(), f, int64(len(want)), 7, x0)
		assert.InDeltaSlice(t, slices.Concat(want...), slices.Concat(got...), 1e-14)
	}
}

func TestFirstStepsFollowTheSizeOfTheStart(t *testing.T) {
	flat := algo.NewMethod(algo.Alg31)
	flat.Eta2 = 1e-9
	downhill := model.Func(func(*model.Site) model.Model { return model.Model{G: []float64{1, 0}} })
	f := problem.Slope(2)
	for size, x0 := range map[float64][]float64{1: {0, 0.5}, 3: {0, -3}, 4: {0, 4}} {
		simplex := pointsAsked(t, baseline.NelderMead(), f, 3, 1, x0...)
		assert.Equal(t, [][]float64{x0, {size, x0[1]}, {0, x0[1] + size}}, simplex)

		// The radius doubles from that size up to 16 times it.
		path := pointsAsked(t, baseline.TrustRegion("", "", flat, downhill), f, 7, 1, x0...)
		for i, distance := range []float64{0, 1, 3, 7, 15, 31, 47} {
			assert.Equal(t, -distance*size, path[i][0])
		}
	}
}

func TestATrustRegionMethodDrawsItsModelsFromTheSeed(t *testing.T) {
	m := baseline.TrustRegion("", "", algo.NewMethod(algo.Alg31), sampled.Fit{Kind: sampled.Linear})
	assert.NotEqual(t, pointsAsked(t, m, sphere, 2, 1, start...), pointsAsked(t, m, sphere, 2, 2, start...))
}

func TestCostsStopAtTheLastTarget(t *testing.T) {
	calls := 0
	f := problem.Func(1, func(x []float64) float64 {
		calls++
		return -x[0]
	})
	costs, err := baseline.Compass().Costs(t.Context(), f, []float64{0}, []float64{-2, -5, 0}, 100, 1)
	require.NoError(t, err)
	assert.Equal(t, []float64{3, 6, 1}, costs)
	assert.Equal(t, 6, calls)

	costs, err = baseline.Compass().Costs(t.Context(), f, []float64{0}, nil, 100, 1)
	assert.NoError(t, err)
	assert.Empty(t, costs)
}

func TestAHistoryKeepsTheFirstTimeOfEachRecord(t *testing.T) {
	var h baseline.History
	assert.Equal(t, math.Inf(1), h.Best())
	for _, value := range []float64{math.NaN(), 5, 7, 3, 3, 4} {
		h.Add(value)
	}
	for target, want := range map[float64]int64{9: 2, 5: 2, 4: 4, 3: 4, 2: 0} {
		cost, reached := h.Reach(target)
		assert.Equal(t, want, cost)
		assert.Equal(t, want > 0, reached)
	}
	tied, worse := baseline.History{}, baseline.History{}
	for _, value := range []float64{5, 6} {
		tied.Add(5)
		worse.Add(value)
	}
	assert.Equal(t, worse, tied, "a tie is no record")
}

func TestProfilesCountACostOnTheLimitAsSolved(t *testing.T) {
	assert.Equal(t, 0.6, baseline.DataProfile([]float64{1, 30, 31, 50, math.Inf(1)}, []int{2, 2, 2, 4, 4}, 10))
	costs := [][]float64{{10, 10, 40, math.Inf(1)}, {30, 31, 20, math.Inf(1)}}
	assert.Equal(t, 0.5, baseline.PerformanceProfile(costs, 1, 3))
}

func TestRecordedMethods(t *testing.T) {
	var text strings.Builder
	for _, m := range methods() {
		points := pointsAsked(t, m, problem.Rosenbrock(2), 30, 1, -3, 2)
		fmt.Fprintf(&text, "%s: %s\n  point 2 is %.6g, and point 30 is %.6g\n",
			m.Name, m.Settings, points[1], points[29])
	}
	recorded.Check(t, text.String())
}
