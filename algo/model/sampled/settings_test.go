package sampled_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/problem"
)

func TestEachKindHasItsDocumentedNumberOfPoints(t *testing.T) {
	for kind, want := range map[sampled.Kind][2]int{
		sampled.Linear: {4, 20}, sampled.Quadratic: {14, 230}, sampled.Frobenius: {8, 40}, sampled.Sparse: {14, 120},
	} {
		fit := sampled.Fit{Kind: kind}
		assert.Equal(t, want, [2]int{fit.Size(4), fit.Size(20)}, kind)
	}
}

func TestSettingsAreTakenUpToTheirLimitsAndNoFurther(t *testing.T) {
	const entries = 1 << 23
	linear := func(samples int) sampled.Fit { return sampled.Fit{Kind: sampled.Linear, Samples: samples} }
	for i, err := range []error{
		linear(1).Check(1), linear(1).Check(entries), linear(entries / 4).Check(4),
		sampled.Fit{Kind: sampled.Quadratic, Samples: 5, Design: sampled.Gaussian}.Check(2),
		sampled.Fit{Kind: sampled.Frobenius, Samples: 1, Design: sampled.Uniform}.Check(2),
		sampled.Differences{}.Validate(), sampled.Differences{Fault: 1, Size: 0.01}.Validate(),
		sampled.Subsample{}.Validate(), sampled.Subsample{Batch: 0.01}.Validate(),
	} {
		assert.NoError(t, err, i)
	}
	for want, err := range map[string]error{
		"in 0 variables":       linear(1).Check(0),
		"in 8388609 variables": linear(1).Check(entries + 1),
		"4 coefficients":       linear(entries/4 + 1).Check(4),
		"not -0.01":            sampled.Differences{Fault: -0.01}.Validate(),
		"not 1.01":             sampled.Differences{Fault: 1.01}.Validate(),
		"not +Inf":             sampled.Differences{Size: math.Inf(1)}.Validate(),
		"not -0.02":            sampled.Subsample{Batch: -0.02}.Validate(),
	} {
		assert.ErrorContains(t, err, want)
	}
}

func TestDifferencesAreForwardQuotientsOfTheStepAsItWasRounded(t *testing.T) {
	g := sampled.Differences{}.Model(site(problem.Sphere(2), 0.5, 3, -1)).G
	assert.Equal(t, []float64{3.25, -0.75}, g)
	g = sampled.Differences{}.Model(site(problem.Slope(1), 3e-16, 1)).G
	assert.Equal(t, []float64{1}, g)
}

func TestAFaultIsUniformInSizeAndFairInSign(t *testing.T) {
	const trials = 4000
	at := site(problem.Func(1, func([]float64) float64 { return 0 }), 1, 0)
	var faults, sizes []float64
	for range trials {
		fault := sampled.Differences{Fault: 1}.Model(at).G[0]
		faults = append(faults, fault)
		sizes = append(sizes, math.Abs(fault))
		at.Advance()
	}
	assert.InDelta(t, 0.505, floats.Min(sizes), 0.005)
	assert.InDelta(t, 1.495, floats.Max(sizes), 0.005)
	assert.InDelta(t, 1, stat.Mean(sizes, nil), 5*math.Sqrt(1./12/trials))
	assert.InDelta(t, 0, stat.Mean(faults, nil), 5*math.Sqrt(13./12/trials))
}

func TestAnEvaluationIsFaultyIfItsUniformNumberIsBelowTheChance(t *testing.T) {
	constant := problem.Func(1, func([]float64) float64 { return 0 })
	twin := site(constant, 1, 0).Rand()
	first, second := twin.Float64(), twin.Float64()
	assert.Zero(t, sampled.Differences{Fault: first}.Model(site(constant, 1, 0)).G[0])
	fault := sampled.Differences{Fault: math.Nextafter(first, 1)}.Model(site(constant, 1, 0)).G[0]
	assert.Equal(t, second > 0.5, fault > 0, "the next number gives the sign")
	assert.NotZero(t, fault)
}

func TestASubsampleHasTheDocumentedSize(t *testing.T) {
	f := coordinates{problem.Func(128, floats.Sum)}
	for delta, want := range map[float64]int64{1: 1, 0.5: 4, 0.49: 5, 0.089: 127, 0.01: 128} {
		at := site(f, delta, make([]float64, 128)...)
		g := sampled.Subsample{}.Model(at).G
		assert.Equal(t, want, at.Evaluations)
		assert.EqualValues(t, want, floats.Count(func(v float64) bool { return v > 0 }, g))
	}
}

func TestASubsampleCanLeaveOutOneTermOfAnyNumber(t *testing.T) {
	for terms := 2; terms < 200; terms++ {
		at := site(coordinates{problem.Func(terms, floats.Sum)}, 1, make([]float64, terms)...)
		g := sampled.Subsample{Batch: float64(terms - 1)}.Model(at).G
		require.Equal(t, 1, floats.Count(func(v float64) bool { return v == 0 }, g), terms)
	}
}

func TestTheWholeSumTakesNoRandomNumber(t *testing.T) {
	f := coordinates{problem.Func(2, floats.Sum)}
	at := site(f, 0.1, 0, 0)
	sampled.Subsample{}.Model(at)
	assert.Equal(t, site(f, 0.1, 0, 0).Rand().Uint64(), at.Rand().Uint64())
}

func TestOnlyFiniteEarlierPointsWithinReachServeAgain(t *testing.T) {
	const delta = 0.5
	for _, c := range []struct {
		distance, value float64
		serves          bool
	}{
		{distance: 4, serves: true}, {distance: 4.01},
		{distance: 1e-6, serves: true}, {distance: 0.99e-6},
		{distance: 1, value: math.NaN()},
	} {
		source, ok := sampled.Fit{Kind: sampled.Linear, Reuse: true}.Fresh(1).(model.Learner)
		require.True(t, ok)
		source.Learn([]float64{c.distance * delta}, c.value)
		at := site(problem.Sphere(1), delta, 0)
		source.Model(at)
		assert.Equal(t, c.serves, at.Evaluations == 0, c)
	}
	_, learns := sampled.Fit{Kind: sampled.Linear}.Fresh(1).(model.Learner)
	assert.False(t, learns)
}

func TestTheNearestEarlierPointsServeAndTheLastIterateIsOne(t *testing.T) {
	f := problem.Sphere(1) // The slope of its chord from a to b is (a + b)/2.
	source, ok := sampled.Fit{Kind: sampled.Linear, Reuse: true}.Fresh(1).(model.Learner)
	require.True(t, ok)
	for _, x := range []float64{3, -2, 2.5} {
		source.Learn([]float64{x}, f.Value([]float64{x}))
	}
	assert.InDelta(t, -1, source.Model(site(f, 1, 0)).G[0], 1e-14)
	assert.InDelta(t, 0.5, source.Model(site(f, 1, 1)).G[0], 1e-14)
	assert.InDelta(t, 1.0005, source.Model(site(f, 1, 1.001)).G[0], 1e-11)

	// A point that is learnt twice counts once, so a fit to two points has to draw another.
	source, ok = sampled.Fit{Kind: sampled.Quadratic, Reuse: true}.Fresh(1).(model.Learner)
	require.True(t, ok)
	source.Learn([]float64{1}, 0.5)
	source.Learn([]float64{1}, 0.5)
	assert.InDeltaSlice(t, []float64{1}, source.Model(site(f, 1, 0)).H, 1e-9)
}

func TestALinearRegressionSolvesTheNormalEquations(t *testing.T) {
	truth := problem.Rosenbrock(2)
	f, points := recording(truth)
	at := site(f, 0.5, 0, 0)
	m := sampled.Fit{Kind: sampled.Linear, Samples: 9}.Model(at)
	assert.Nil(t, m.H)
	sum := make([]float64, 2)
	for _, x := range *points {
		floats.AddScaled(sum, truth.Value(x)-at.Point.Value()-floats.Dot(m.G, x), x)
	}
	assert.InDeltaSlice(t, []float64{0, 0}, sum, 1e-11)
}
