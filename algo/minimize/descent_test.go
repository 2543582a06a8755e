package minimize

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/trustwalk/trustwalk/algo/subproblem"
)

func TestADescentBeginsWithTwoSamplesAlongEachStep(t *testing.T) {
	parabola := func(x []float64) float64 { return x[0] * x[0] }
	for start, want := range map[float64][][]float64{10: {{8}, {6}}, -10: {{-12}, {-8}}, 1: {{-1}, {3}}} {
		s, asked := searchAt(t, parabola, start)
		s.newDescent(s.start, diagonal([]float64{4}))
		assert.Equal(t, want, *asked)
	}
	s, _ := searchAt(t, parabola, 10)
	assert.Equal(t, 64.0-36, s.newDescent(s.start, diagonal([]float64{4})).medianGap())
}

func TestReshapingKeepsTheVolumeAndTheModelAndEvensOutTheCurvature(t *testing.T) {
	for curvature, evened := range map[float64]float64{-16: 16, 1e8: 1e3} {
		s, _ := searchAt(t, bowl, 0, 0)
		first := mat.NewDense(2, 2, []float64{2, 1, 0, 3})
		d := s.newDescent(s.start, mat.DenseCopyOf(first))
		d.hessian = diagonal([]float64{1, curvature})
		d.reshape()
		assert.InEpsilon(t, 6, mat.Det(d.shape), 1e-12)
		// Each of n iterations takes out its share, at the rate of learning.
		assert.InEpsilon(t, curvature/math.Pow(evened, learning/2), d.hessian.At(1, 1)/d.hessian.At(0, 0), 1e-12)
		var product mat.Dense
		product.Mul(d.inverse, d.shape)
		assert.True(t, mat.EqualApprox(diagonal([]float64{1, 1}), &product, 1e-12))
		product.Mul(first, d.warp)
		assert.True(t, mat.EqualApprox(d.shape, &product, 1e-12))
		product.Product(d.warp.T(), diagonal([]float64{1, curvature}), d.warp)
		assert.True(t, mat.EqualApprox(d.hessian, &product, 1e-12))
	}
}

func TestTheRadiusFollowsTheStepAndHowWellItWasForetold(t *testing.T) {
	// The first samples show (x − 0)² + 5 or less, and the trial value is then chosen to give each ρ.
	for _, c := range []struct{ start, rho, radius float64 }{
		{start: 4, rho: 0.71, radius: 1}, {start: 4, rho: 0.69, radius: 0.5}, {start: 4, rho: 0.105, radius: 0.5},
		{start: 4, rho: 0.095, radius: 0.25}, {start: 4, rho: math.Inf(-1), radius: 0.25},
		{start: 0.2, rho: 0.71, radius: 0.4}, {start: 0.1, rho: 0.71, radius: 0.25},
		{start: 0.2, rho: 0.5, radius: 0.25}, {start: 0.2, rho: -1, radius: 0.125},
	} {
		var d *descent
		s, _ := searchAt(t, func(x []float64) float64 {
			if d == nil {
				return x[0] * x[0]
			}
			return d.at.f - c.rho*(d.at.f-x[0]*x[0])
		}, c.start)
		d = s.newDescent(s.start, diagonal([]float64{1}))
		d.hessian.Set(0, 0, 2)
		d.iterate()
		assert.InEpsilon(t, c.radius, d.radius, 1e-5, c)
	}
}

func TestASampleIsTakenAtHalfTheRadiusNearTheDirectionInDoubt(t *testing.T) {
	s, asked := searchAt(t, bowl, 1, 2)
	d := s.newDescent(s.start, diagonal([]float64{1, 1}))
	*asked = nil
	for range 200 {
		require.True(t, d.explore([]float64{0, 1}))
	}
	widest, above := 0.0, 0.0
	for _, x := range *asked {
		require.InEpsilon(t, d.radius/2, floats.Distance(x, d.at.x, 2), 1e-12)
		widest = max(widest, math.Abs((x[0]-1)/(x[1]-2)))
		above += math.Copysign(1, x[1]-2)
	}
	assert.InDelta(t, 0.325, widest, 0.009, "a unit vector is added to three times the direction")
	assert.InDelta(t, 0, above, 5*math.Sqrt(200))
}

func TestAFitThatFailsLeadsToASampleAndHalfTheRadius(t *testing.T) {
	for name, spoil := range map[string]func(d *descent){
		"no points":       func(d *descent) { d.samples = []sample{d.at} },
		"a lost region":   func(d *descent) { d.inverse.Set(0, 0, math.NaN()) },
		"a fit overflows": func(d *descent) { d.samples[1].f, d.samples[2].f = math.MaxFloat64, math.MaxFloat64 },
	} {
		s, asked := searchAt(t, func(x []float64) float64 { return x[0] * x[0] }, 0)
		d := s.newDescent(s.start, diagonal([]float64{1}))
		spoil(d)
		d.walls.sound = math.MaxFloat64
		d.iterate()
		assert.Equal(t, 0.25, math.Abs((*asked)[2][0]), name)
		assert.Equal(t, 0.25, d.radius, name)
		assert.Zero(t, d.hessian.At(0, 0), name)
	}
}

func TestTheMedianGapIsThatOfTheMiddleValue(t *testing.T) {
	d, _ := descentAmong(t, undefined, 1, point(1, 9), point(2, 2), point(3, 4), point(4, 7))
	assert.Equal(t, 4.0-1, d.medianGap())
}

func TestAPointWithoutAValueIsNoSample(t *testing.T) {
	d, _ := descentAmong(t, undefined, 0)
	assert.Equal(t, math.Inf(1), d.visit([]float64{1}))
	assert.Equal(t, []sample{d.at}, d.samples)
	assert.False(t, d.explore(nil))
}

func TestADescentEndsWhenItGainsNothingOrLittleAgainAndAgain(t *testing.T) {
	for name, c := range map[string]struct {
		values     []float64 // of f at the start and after each round; it then stays at the last
		spread     float64
		want       ending
		iterations int64
	}{
		"steady and small": {
			values: []float64{1005.0625, 1001.0625, 1000}, spread: 1e3, want: crawling, iterations: 2,
		},
		"down to a quarter": {values: []float64{1005, 1001, 1000}, spread: 1e3, want: settled, iterations: 3},
		"under 5 % of |f|": {
			values: []float64{-18.25, -19.25, -20.25}, spread: 1e3, want: crawling, iterations: 2,
		},
		"5 % of |f|":             {values: []float64{22, 21, 20}, spread: 1e3, want: settled, iterations: 3},
		"under 1 % of its range": {values: []float64{1002, 1001, 1000}, spread: 101, want: crawling, iterations: 2},
		"1 % of its range":       {values: []float64{1002, 1001, 1000}, spread: 100, want: settled, iterations: 3},
		"a gain worth having":    {values: []float64{1e-16, 0}, spread: 1, want: settled, iterations: 2},
		"a negligible gain":      {values: []float64{0.99e-16, 0}, spread: 1, want: settled, iterations: 1},
	} {
		var d *descent
		s, _ := searchAt(t, func(x []float64) float64 {
			if d == nil {
				return c.values[0] + floats.Norm(x, 1) + floats.Sum(x)/2
			}
			return c.values[min(int(d.Iterations), len(c.values)-1)]
		}, 0, 0)
		s.firstGap, s.patience = c.spread, 1 // A round is thus one iteration.
		d = s.newDescent(s.start, diagonal([]float64{1, 1}))
		d.walls.sound = math.Inf(1)
		assert.Equal(t, c.want, d.run(lastRadius), name)
		assert.Equal(t, c.iterations, d.Iterations, name)
	}
}

func TestADescentEndsWhenItsRegionIsTooSmallOrOutgrown(t *testing.T) {
	const last = 1e-9
	for name, c := range map[string]struct {
		x0, size        float64
		x, warp, radius float64 // after the first iteration
		goesOn          bool
	}{
		"at the last radius":    {x0: 1, size: 1, x: 1, warp: 1, radius: last, goesOn: true},
		"below it":              {x0: 1, size: 1, x: 1, warp: 1, radius: 0.99 * last},
		"at a million starts":   {x0: -3, size: 2, x: 3e6, warp: 1, radius: 1, goesOn: true},
		"beyond them":           {x0: -3, size: 2, x: 3.01e6, warp: 1, radius: 1},
		"at a million regions":  {x0: 1, size: 2, x: -2e6, warp: 1, radius: 1, goesOn: true},
		"beyond those":          {x0: 1, size: 2, x: -2.01e6, warp: 1, radius: 1},
		"at the greatest warp":  {x0: 1, size: 1, x: 1, warp: 1e8, radius: 1, goesOn: true},
		"warped more than that": {x0: 1, size: 1, x: 1, warp: 1.01e8, radius: 1},
	} {
		s, _ := searchAt(t, inTurn(0), c.x0, 0)
		s.patience = 100
		d := s.newDescent(s.start, diagonal([]float64{c.size, c.size}))
		// The first iteration has no points to fit, so it only takes a sample and halves the radius.
		s.options.Observe = func([]float64, float64) {
			d.at.x, d.warp, d.radius = []float64{c.x, 0}, diagonal([]float64{1, c.warp}), 2*c.radius
			d.arrived = func(sample) bool { return d.Iterations == 2 }
		}
		assert.Equal(t, settled, d.run(last), name)
		assert.Equal(t, c.goesOn, d.Iterations == 2, name)
	}
}

func TestAStepThatRoundingWouldSwampIsNotPaidFor(t *testing.T) {
	for name, c := range map[string]struct {
		value, radius float64
		tried         bool
	}{
		"a decrease above the rounding of f": {value: 0.97 * 0x1p52, radius: 1, tried: true},
		"a decrease below it":                {value: -1.03 * 0x1p52, radius: 1},
		"a step above the rounding of y":     {radius: 1.01e-14, tried: true},
		"a step at it":                       {radius: 1e-14},
	} {
		// The model is a line that falls by 1 over the radius.
		d, asked := descentAmong(t, undefined, c.value, point(-c.radius, c.value-1), point(c.radius, c.value+1))
		d.radius = c.radius
		d.iterate()
		assert.Equal(t, c.tried, len(*asked) > 0, name)
	}
}

func TestARatioOnAThresholdCountsAsTheBetterOne(t *testing.T) {
	for rho, radius := range map[float64]float64{0.7: 2, 0.1: 1} {
		var d *descent
		// With a predicted decrease between 1 and 1.25, the product below divides back to ρ exactly.
		d, _ = descentAmong(t, func([]float64) float64 {
			return -rho * d.sub.Decrease(subproblem.Exact{}.Solve(&d.sub)).Float64()
		}, 0, point(-2, -2.25), point(2, 2.25))
		d.iterate()
		assert.InEpsilon(t, radius, d.radius, 1e-12, rho)
	}
}

func TestTheRadiusStopsGrowingBeforeItsSquareOverflows(t *testing.T) {
	d, _ := descentAmong(t, inTurn(-1e50), 0, point(1, 1e50))
	d.shape, d.inverse, d.radius = diagonal([]float64{1e-150}), diagonal([]float64{1e150}), 1e150
	d.iterate()
	assert.Equal(t, 1e150, d.radius)
}

// One sample at the distance u leaves the gradient with a variance of about u² + u⁴/100.
func TestAFailureIsHeldAgainstTheRadiusUnlessASampleCanClearADoubt(t *testing.T) {
	for name, c := range map[string]struct {
		u           float64
		values      []float64 // at the trial point and at the sample
		evaluations int
		radius      float64
	}{
		"no doubt":               {u: 0.98, values: []float64{1, 1}, evaluations: 1, radius: 0.5},
		"a doubt":                {u: 1.01, values: []float64{1, 1}, evaluations: 2, radius: 0.9},
		"no value at the sample": {u: 1.01, values: []float64{1}, evaluations: 2, radius: 0.5},
		"no value at the step":   {u: 1.01, evaluations: 1, radius: 0.5},
	} {
		d, asked := descentAmong(t, inTurn(c.values...), 0, point(c.u, 1))
		d.iterate()
		assert.Len(t, *asked, c.evaluations, name)
		assert.InEpsilon(t, c.radius, d.radius, 1e-12, name)
	}
}
