package minimize

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/trustwalk/trustwalk/algo/problem"
)

// A search recovers from most faults in its parts, at a cost in evaluations. So each part is tested alone here.

// searchAt returns a search that has evaluated f at x0, and the points that it asks for afterwards.
func searchAt(t *testing.T, f func(x []float64) float64, x0 ...float64) (*search, *[][]float64) {
	var asked [][]float64
	s := &search{
		Result:  Result{X: x0, F: math.NaN()},
		ctx:     t.Context(),
		f:       problem.Func(len(x0), f),
		options: Options{Evaluations: 10_000},
		rng:     rand.New(rand.NewPCG(1, 2)),
		seen:    map[digest]float64{},
		start:   sample{x: x0},
	}
	s.start.f = s.evaluate(x0)
	s.options.Observe = func(x []float64, _ float64) { asked = append(asked, x) }
	return s, &asked
}

// bowl has the Hessian [[2, 3], [3, 10]] and the least value 1, at (1, 2).
func bowl(x []float64) float64 {
	u, v := x[0]-1, x[1]-2
	return 1 + u*u + 3*u*v + 5*v*v
}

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

func TestSizesFollowTheStartAndThenTheBestPoint(t *testing.T) {
	s, _ := searchAt(t, floats.Sum, -4, 0.01, 4.1e-8, 4e-8)
	assert.Equal(t, []float64{4, 0.01, 4.1e-8, 4}, s.firstSizes())
	s.X = []float64{-7, 0, 0.5, 0}
	assert.Equal(t, []float64{7, 0.01, 0.5, 1}, s.sizes())
	s, _ = searchAt(t, floats.Sum, 0, 0.5)
	assert.Equal(t, []float64{1, 0.5}, s.firstSizes())
}

// The fit is the mean of a Gaussian process given the values, and leastKnown its variance. The reference works in
// the coefficients of the polynomial, where the fit works in the values.
func TestTheFitIsThePosteriorOfItsPolynomial(t *testing.T) {
	s, _ := searchAt(t, func(x []float64) float64 { return bowl(x) + math.Sin(3*x[0]) }, 0.5, 1)
	d := s.newDescent(s.start, diagonal([]float64{0.5, 2}))
	d.try([]float64{0.6, 0.8}, 1.5)
	d.radius = 0.3
	old := mat.NewDense(2, 2, []float64{1, 0.5, 0.5, 30})
	d.hessian.Copy(old)

	// The features are the 2 + 4 + 8 products of one, two and three coordinates, each with its prior variance.
	prior := slices.Concat(slices.Repeat([]float64{1e6}, 2), slices.Repeat([]float64{1}, 4),
		slices.Repeat([]float64{1e-2}, 8))
	precision, pull := mat.NewSymDense(14, nil), mat.NewVecDense(14, nil)
	for i, variance := range prior {
		precision.SetSym(i, i, 1/variance)
	}
	for _, p := range d.samples {
		if p.f == d.at.f {
			continue
		}
		y := mat.NewVecDense(2, []float64{(p.x[0] - d.at.x[0]) / 0.5, (p.x[1] - d.at.x[1]) / 2})
		features := []float64{y.AtVec(0) / 0.3, y.AtVec(1) / 0.3}
		noise := 1e-5 * math.Pow(floats.Norm(features, 2), 8)
		for i := range 6 {
			features = append(features, features[i]*features[0], features[i]*features[1])
		}
		precision.SymRankOne(precision, 1/noise, mat.NewVecDense(14, features))
		pull.AddScaledVec(pull, (p.f-d.at.f-mat.Inner(y, old, y)/2)/noise, mat.NewVecDense(14, features))
	}
	var covariance mat.Dense
	var mean mat.VecDense
	require.NoError(t, covariance.Inverse(precision))
	mean.MulVec(&covariance, pull)

	m, ok := d.fit()
	require.True(t, ok)
	for i, g := range m.G {
		assert.InEpsilon(t, mean.AtVec(i)/0.3, g, 1e-6)
	}
	for i, h := range m.H {
		assert.InEpsilon(t, old.RawMatrix().Data[i]+2*mean.AtVec(2+i)/(0.3*0.3), h, 1e-6)
	}
	direction, variance := m.leastKnown()
	ofGradient := covariance.Slice(0, 2, 0, 2)
	v := mat.NewVecDense(2, direction)
	assert.InEpsilon(t, mat.Inner(v, ofGradient, v), variance, 0.01)
	assert.Greater(t, variance, mat.Trace(ofGradient)/2, "it is the greater of two eigenvalues")
}

func TestAFitTakesTheNearestPointsAndTwiceAsManyAreKept(t *testing.T) {
	for n, wanted := range map[int]int{3: 4*5/2 + 3, 20: 3*20 + 100} {
		s, _ := searchAt(t, func(x []float64) float64 { return floats.Dot(x, x) }, make([]float64, n)...)
		d := s.newDescent(s.start, diagonal(slices.Repeat([]float64{1}, n)))
		d.samples = d.samples[:1]
		for i := 400.0; i > 0; i-- {
			d.visit(append(make([]float64, n-1), i))
		}
		near := d.neighbours()
		require.Len(t, near, wanted)
		assert.Equal(t, float64(wanted)/d.radius, near[wanted-1].u[n-1])
		assert.Len(t, d.samples, 2*wanted)
	}
}

func TestAHessianIsForgottenOnlyIfItForetellsFarTooMuch(t *testing.T) {
	near := []neighbour{{sample: sample{f: 8}, u: []float64{3}}, {sample: sample{f: 6}, u: []float64{1}}}
	for curvature, want := range map[float64]float64{-1600: -1600, -1700: 0} { // 4·3²·|h|/2 against 10⁴·3
		h := []float64{curvature}
		forgetIfFarOff(h, 4, near, 5)
		assert.Equal(t, want, h[0])
	}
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

func TestAWallIsAJumpThatNoValleyHas(t *testing.T) {
	for name, c := range map[string]struct {
		f    func(x float64) float64
		wall bool
	}{
		"a valley":             {f: func(x float64) float64 { return 3 + 1e9*x*x }},
		"a kink":               {f: func(x float64) float64 { return 3 + 1e9*math.Abs(x) }},
		"a far jump":           {f: func(x float64) float64 { return 3 + 1e9*math.Floor(math.Abs(x)) }, wall: true},
		"a near jump":          {f: func(x float64) float64 { return 3 + 1e9*math.Ceil(math.Abs(x)) }, wall: true},
		"steep on one side":    {f: func(x float64) float64 { return 3 + 1e9*max(x, 0)*x }, wall: true},
		"a jump under the gap": {f: func(x float64) float64 { return 3 + 2.9e7*math.Floor(x) }},
		"a jump over the gap":  {f: func(x float64) float64 { return 3 + 3.1e7*math.Floor(x) }, wall: true},
	} {
		s, _ := searchAt(t, func(x []float64) float64 { return c.f(x[0] - 2) }, 2)
		d := &descent{search: s, at: s.start, samples: []sample{s.start}, walls: walls{height: math.Inf(1), sound: 3}}
		high := d.visit([]float64{3})
		d.findWalls()
		assert.Equal(t, c.wall, slices.MaxFunc(d.samples, byValue).f < high, name)
		assert.Equal(t, c.wall, math.IsInf(d.visit([]float64{3}), 1), name)
		if c.wall {
			assert.Equal(t, (3+high)/2, d.walls.height, name)
		}
	}
}

func TestASurveyOfAQuadraticFindsConjugateStepsOfOneRise(t *testing.T) {
	s, _ := searchAt(t, bowl, 1, 2)
	s.firstGap, s.patience = 5, 30
	v := s.survey()
	assert.Empty(t, v.obstacle)
	assert.False(t, v.plateau || v.blurred)
	assert.Equal(t, 1e-4, v.level)
	assert.Equal(t, 1e-10, v.tolerance, "as Result.Status says")
	var rises mat.Dense
	rises.Product(v.frame().T(), mat.NewDense(2, 2, []float64{1, 1.5, 1.5, 5}), v.frame())
	assert.InDelta(t, 0, rises.At(0, 1), 1e-9*v.level)
	for i, l := range v.lines {
		assert.InEpsilon(t, rises.At(i, i), l.up, 1e-9)
		assert.InDelta(t, 0, math.Log10(l.up/v.level), 1)
	}
	assert.True(t, v.leaveAndReturn())
}

func TestALineFindsTheVertexOfAParabolaAndFollowsASlope(t *testing.T) {
	s, asked := searchAt(t, func(x []float64) float64 { return 3 * x[0] * x[0] }, 0.25)
	v := &survey{search: s, blur: 1e-9}
	from := v.best()
	l := v.tryVertex(from, v.probe([]float64{2}))
	assert.Equal(t, [][]float64{{2.25}, {-1.75}, {0}}, *asked)
	assert.Equal(t, line{step: []float64{2}, up: 12, down: 12}, l)
	v.tryVertex(v.best(), line{step: []float64{2}, up: 12, down: 12 + 1e-6})
	assert.Len(t, *asked, 3, "a vertex that promises less than the blur is not paid for")

	s, asked = searchAt(t, func(x []float64) float64 { return math.Abs(x[0] - 10) }, 0)
	v = &survey{search: s, blur: 1e-9}
	assert.Equal(t, 6.0, v.follow([]float64{1}))
	assert.Equal(t, [][]float64{{1}, {3}, {9}, {36}}, *asked, "the steps grow by 2, 3 and 4.5")
}

func TestABracketSolvesAPowerLaw(t *testing.T) {
	next := func(scalesAndRises ...float64) float64 {
		b := newBracket()
		for pair := range slices.Chunk(scalesAndRises, 2) {
			b.add(pair[0], pair[1])
		}
		return b.next()
	}
	assert.InEpsilon(t, 2, next(6, 9), 1e-14)
	assert.InEpsilon(t, 2, next(0.1, 0.0025), 1e-14)
	assert.InEpsilon(t, 2, next(0.5, 1./64, 6, 27), 1e-14, "a cube")
	// No step is too bold, and none too close to an end of the bracket.
	assert.InEpsilon(t, 6e-4, next(6, math.Inf(1)), 1e-14)
	assert.InEpsilon(t, 6e3, next(6, 1e-30), 1e-14)
	assert.InEpsilon(t, 4, next(2, 0.9, 32, 1e9), 1e-14)
	assert.InEpsilon(t, 16, next(2, 1e-9, 32, 1.1), 1e-14)

	b := newBracket()
	b.add(2, 0.2)
	assert.True(t, b.levelsOff(6.1, 0.29))
	assert.False(t, b.levelsOff(5.9, 0.29) || b.levelsOff(6.1, 0.31))
	b.add(100, 5)
	assert.False(t, b.levelsOff(6.1, 0.29))
}

func TestRunningAwayNeedsBothFAndXToGrowATrillionFold(t *testing.T) {
	for size, unit := range map[float64]float64{0.5: 1, -3: 3} {
		s, _ := searchAt(t, floats.Sum, size)
		for _, c := range [][2]float64{{1.01, 1.01}, {0.99, 1.01}, {1.01, 0.99}} {
			s.F, s.X = -c[0]*1e12*unit, []float64{c[1] * 1e12 * unit}
			assert.Equal(t, c[0] == c[1], s.ranAway())
		}
		for factor, fails := range map[float64]bool{0.99: false, 1.01: true} {
			s.Err, s.X = nil, []float64{size}
			s.judge(-factor*1e100, nil)
			assert.Equal(t, fails, s.Err != nil)
			s.Err, s.X = nil, []float64{factor * 1e100 * unit}
			s.judge(0, nil)
			assert.Equal(t, fails, s.Err != nil)
		}
	}
}

func TestTheLevelStandsClearOfTheNoiseAndFallsAfterAFailure(t *testing.T) {
	for name, c := range map[string]struct {
		value, spread, noise float64
		failures             int
		blur, level          float64
	}{
		"rounding":      {value: -8, spread: 5, blur: 8 * 0x1p-49, level: 8e-4},
		"a failure":     {value: -8, spread: 5, failures: 1, blur: 8 * 0x1p-49, level: 8e-6},
		"a small range": {value: -8, spread: 1e-3, blur: 8 * 0x1p-49, level: 1e-5},
		"an exact fit":  {spread: 0.5, blur: 0.5e-16, level: 0.5e-10},
		"a large fit":   {spread: 50, blur: 1e-16, level: 1e-10},
		"some noise":    {value: 8, spread: 500, noise: 0x1p-25, blur: 0x1p-23, level: 1e6 * 0x1p-23},
		"much noise":    {value: 8, spread: 5, noise: 0x1p-7, blur: 0x1p-5, level: 100 * 0x1p-5},
	} {
		s, _ := searchAt(t, func(x []float64) float64 { return c.value + c.noise*math.Ceil(math.Abs(x[0]-1)) }, 1)
		s.firstGap, s.failures = c.spread, c.failures
		v := &survey{search: s}
		v.chooseLevel()
		assert.InEpsilon(t, c.blur, v.blur, 1e-12, name)
		assert.InEpsilon(t, c.level, v.level, 1e-12, name)
		assert.InEpsilon(t, max(4*c.blur, 1e-6*c.level), v.tolerance, 1e-12, name)
		assert.Equal(t, name == "much noise", v.obstacle != "", name)
		assert.Equal(t, c.value == 0, v.nearZero(), name)
	}
}

func TestTheSearchGivesUpAfterThreeDescentsThatDoNotComeBack(t *testing.T) {
	// Next to the origin f is too high for any descent to begin.
	s, asked := searchAt(t, func(x []float64) float64 { return 1.01e4 * math.Ceil(floats.Norm(x, 2)/2) }, 0, 0)
	v := &survey{search: s, level: 1, lines: []line{{step: []float64{1, 0}}, {step: []float64{0, 1}}}}
	for range 3 {
		require.Empty(t, s.Status)
		s.confirm(v)
	}
	assert.Contains(t, s.Reason, "do not come back")
	assert.Len(t, *asked, 3*20)
	s.Status, v.level = "", 1.02
	assert.InEpsilon(t, 1, floats.Norm(v.leave(v.best()).x, 2), 1e-14)
}

func TestAStepIsScaledByItsGreaterRiseUnlessThatIsAWallOrTheOtherSideIsFlat(t *testing.T) {
	v := &survey{blur: 0.01, level: 2}
	for want, l := range map[float64]line{
		5: {up: 3, down: 5}, 29_000: {up: 29_000, down: 3}, 3: {up: 31_000, down: 3}, 19_000: {up: 19_000, down: 0.05},
		0.05: {up: 21_000, down: 0.05}, 0.01: {up: 7, down: -0.01}, 1e9: {up: 1e9, down: -1},
	} {
		assert.Equal(t, want, v.rise(l), l)
	}
}

func TestAConjugateStepMayGrowToTenTimesXOrAThousandTimesItsThickness(t *testing.T) {
	s, _ := searchAt(t, floats.Sum, -8, 0)
	v := &survey{search: s, thickness: []float64{0.01, 0.5}}
	for want, step := range map[float64][]float64{40: {-2, 1}, 25: {2, -20}, 1: {100, 1}} {
		assert.Equal(t, want, v.room(step))
	}
}

func TestAStepOfAnySizeIsScaledToTheLevel(t *testing.T) {
	for _, power := range []float64{1, 2, 4} {
		for _, first := range []float64{1e-9, 1e-2, 1, 1e9} {
			s, asked := searchAt(t, func(x []float64) float64 { return math.Pow(math.Abs(x[0]), power) }, 0)
			v := &survey{search: s, blur: 1e-60, level: 1e-4}
			assert.InDelta(t, 0, math.Log10(v.measure([]float64{first}, 1e33).up/v.level), 1)
			assert.Less(t, len(*asked), 30, "each round gains digits")
		}
	}
	s, _ := searchAt(t, func(x []float64) float64 { return x[0] * x[0] }, 0)
	v := &survey{search: s, blur: 1e-60, level: 1}
	assert.Equal(t, []float64{5e-3}, v.measure([]float64{1e-3}, 5).step, "it grows no more than its room")
}

func TestEachCrawlGetsItsRemedyInTurn(t *testing.T) {
	for crawls, want := range "-SRFRSFSRSRSFSR" { // a survey, a fresh region, or a fresh start
		if crawls == 0 {
			continue
		}
		s, asked := searchAt(t, func(x []float64) float64 { return x[0] * x[0] }, 100)
		s.evaluate([]float64{10})
		s.options.Evaluations = 3
		end := s.escape(uint(crawls))
		first := (*asked)[1][0]
		assert.Equal(t, want, map[float64]rune{10: 'S', 5: 'R', 50: 'F'}[math.Round(first)], crawls)
		assert.Equal(t, want == 'F', end == crawling, "a fresh start that finds nothing lower leaves the crawl as it was")
	}
}

func TestAFitThatFailsLeadsToASampleAndHalfTheRadius(t *testing.T) {
	for name, spoil := range map[string]func(d *descent){
		"no points":       func(d *descent) { d.samples = []sample{d.at} },
		"a fit overflows": func(d *descent) { d.samples[1].f, d.samples[2].f = math.MaxFloat64, math.MaxFloat64 },
	} {
		s, asked := searchAt(t, func(x []float64) float64 { return x[0] * x[0] }, 0)
		d := s.newDescent(s.start, diagonal([]float64{1}))
		spoil(d)
		d.walls.sound = math.MaxFloat64
		d.iterate()
		assert.Equal(t, []float64{0.25, 0.25, 0}, []float64{math.Abs((*asked)[2][0]), d.radius, d.hessian.At(0, 0)}, name)
	}
}
