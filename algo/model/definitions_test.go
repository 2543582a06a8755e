package model_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/internal/recorded"
)

// Each test here restates the documented definition of a model, an adversary or a coin.

func siteAt(f problem.Function, delta float64, x ...float64) *model.Site {
	at := &model.Site{Point: problem.NewPoint(f, x), Radius: wide.Of(delta)}
	at.Begin(7, 0)
	return at
}

func spectrumOf(t *testing.T, h []float64) []float64 {
	var e mat.EigenSym
	require.True(t, e.Factorize(mat.NewSymDense(int(math.Sqrt(float64(len(h)))), h), false))
	return e.Values(nil)
}

func minus(a, b []float64) []float64 { return floats.SubTo(make([]float64, len(a)), a, b) }

func TestGoodModelsErrByExactlyTheirNoise(t *testing.T) {
	const noise, delta, draws = 3, 0.25, 400
	at := siteAt(problem.Pendulums(3), delta, 0.5, -1, 2)
	grad, hessian := at.Point.Grad, slices.Clone(at.Point.Hessian())
	raised := 0.0
	for range draws {
		linear := model.Linear{Noise: noise}.Model(at)
		require.InDelta(t, noise*delta, floats.Distance(linear.G, grad, 2), 1e-14)
		require.Nil(t, linear.H)

		taylor := model.Taylor{Noise: noise}.Model(at)
		require.InDelta(t, noise*delta, floats.Distance(taylor.G, grad, 2), 1e-14)
		require.Equal(t, hessian, taylor.H)

		quadratic := model.FullyQuadratic{Noise: noise}.Model(at)
		require.InDelta(t, noise*delta*delta, floats.Distance(quadratic.G, grad, 2), 1e-14)
		spectrum := spectrumOf(t, minus(quadratic.H, hessian))
		if spectrum[2] > 1e-9 {
			raised++
			require.InDeltaSlice(t, []float64{0, 0, noise * delta}, spectrum, 1e-14)
		} else {
			require.InDeltaSlice(t, []float64{-noise * delta, 0, 0}, spectrum, 1e-14)
		}
		at.Advance()
	}
	assert.InDelta(t, 0.5, raised/draws, 5*0.5/math.Sqrt(draws))
}

func TestErrorsAreDroppedOnlyWhereTheyCannotBeRepresented(t *testing.T) {
	for delta, kept := range map[float64]bool{1.05e-2: true, 0.95e-2: false} {
		at := siteAt(problem.Quadratic(1, 1000), delta, 1) // The limit is 10⁻⁵‖H‖.
		assert.Equal(t, kept, model.FullyQuadratic{Noise: 1}.Model(at).H[0] != 1000)
	}
	assert.Equal(t, []float64{1}, model.FullyQuadratic{Noise: 1}.Model(siteAt(problem.Sphere(1), 1e-5, 1)).H)
	for delta, want := range map[float64]float64{1.05e-290: 1.05e-290, 1e-290: 0} {
		at := siteAt(problem.Slope(1), delta, 0)
		assert.Equal(t, want, math.Abs(model.FullyQuadratic{Noise: 1}.Model(at).H[0]))
		at = siteAt(problem.Sphere(1), delta, 0)
		assert.Equal(t, want, math.Abs(model.Linear{Noise: 1}.Model(at).G[0]))
	}
}

// With errors e in g and E in H, Taylor's theorem bounds the errors on the ball. For a linear model they are
// ‖e‖ + (κ_Lg + ‖H‖)δ in the gradient and ‖e‖δ + ½(κ_Lg + ‖H‖)δ² in the value. For a quadratic one they are
// ‖E‖ + κ_Lh δ, ‖e‖ + ‖E‖δ + ½κ_Lh δ², and ‖e‖δ + ½‖E‖δ² + κ_Lh δ³/6.
func TestGuaranteesAreThoseOfTaylorsTheorem(t *testing.T) {
	const deltaMax = 4
	c := problem.Constants{Lg: 10, Lh: 60, Bfg: 7}
	inf := math.Inf(1)
	none := model.Accuracy{Ef: inf, Eg: inf, Eh: inf}
	linear := model.Accuracy{Eg: 3 + 10, Ef: 3 + 5}
	for name, row := range map[string]struct {
		source model.Source
		want   model.Guarantee
	}{
		"linear": {source: model.Linear{Noise: 3}, want: model.Guarantee{P: 1, Linear: linear, Quadratic: none}},
		"noisy Taylor": {
			source: model.Taylor{Noise: 3},
			want:   model.Guarantee{P: 1, Bhm: 10, Linear: model.Accuracy{Eg: 3 + 20, Ef: 3 + 10}, Quadratic: none},
		},
		"exact Taylor": {source: model.Taylor{}, want: model.Guarantee{
			P: 1, Bhm: 10, Linear: model.Accuracy{Eg: 20, Ef: 10}, Quadratic: model.Accuracy{Eh: 60, Eg: 30, Ef: 10},
		}},
		"fully quadratic": {source: model.FullyQuadratic{Noise: 3}, want: model.Guarantee{
			P: 1, Bhm: 10 + 12,
			Linear:    model.Accuracy{Eg: 12 + 32, Ef: 12 + 16},
			Quadratic: model.Accuracy{Eh: 3 + 60, Eg: 3 + 3 + 30, Ef: 3 + 1.5 + 10},
		}},
		"unknown": {source: model.Func(nil), want: model.Guarantee{Bhm: inf, Linear: none, Quadratic: none}},
		"controlled": {
			source: model.Controlled{P: 0.6, Good: model.Linear{Noise: 3}, Bad: model.Flip{}},
			want:   model.Guarantee{P: 0.6, Linear: linear, Quadratic: none},
		},
		"unbounded": {
			source: model.Controlled{P: 0.99, Good: model.Linear{Noise: 3}, Bad: model.Huge{}},
			want:   model.Guarantee{P: 0.99, Bhm: inf, Linear: linear, Quadratic: none},
		},
		"unbounded, but never called": {
			source: model.Controlled{P: 1, Good: model.Linear{Noise: 3}, Bad: model.Huge{}},
			want:   model.Guarantee{P: 1, Linear: linear, Quadratic: none},
		},
	} {
		assert.Equal(t, row.want, model.GuaranteeOf(row.source, c, deltaMax), name)
	}
}

func TestOnlyKnownPartsMakeAPlainWalk(t *testing.T) {
	c := problem.Constants{Lg: 10}
	for name, row := range map[string]struct {
		source model.Controlled
		ratio  float64 // 0 where there is no plain walk
	}{
		"zero":  {source: model.Controlled{Good: model.Taylor{}, Bad: model.Zero{}}, ratio: math.Inf(1)},
		"worst": {source: model.Controlled{Good: model.FullyQuadratic{}, Bad: model.Worst{}}, ratio: math.Inf(1)},
		"flip": { // 1/(2κ_ef + κ_eg)
			source: model.Controlled{Coin: model.Independent{}, Good: model.Linear{Noise: 3}, Bad: model.Flip{}},
			ratio:  1. / (2*8 + 13),
		},
		"lucky adversary": {source: model.Controlled{Good: model.Linear{}, Bad: model.Random{}}},
		"dependent coin":  {source: model.Controlled{Coin: model.Bursty{}, Good: model.Linear{}, Bad: model.Zero{}}},
		"unknown source":  {source: model.Controlled{Good: model.Func(nil), Bad: model.Zero{}}},
	} {
		ratio, ok := row.source.Walks(c, 4)
		assert.Equal(t, row.ratio, ratio, name)
		assert.Equal(t, row.ratio > 0, ok, name)
	}
	_, ok := model.Controlled{Good: model.Linear{}, Bad: model.Flip{}}.Walks(problem.Constants{Lg: math.Inf(1)}, 4)
	assert.False(t, ok, "without κ_Lg no radius is known to be small enough")
}

type withMemory struct{ model.Linear }

func (w withMemory) Fresh(int) model.Source { return w }

func TestAControlledSourceNamesWhatIsWrongWithIt(t *testing.T) {
	for _, p := range []float64{0, 1} {
		assert.NoError(t, model.Controlled{P: p, Good: model.Linear{}, Bad: model.Zero{}}.Validate())
	}
	for _, p := range []float64{-0.01, 1.01, math.NaN()} {
		assert.ErrorContains(t, model.Controlled{P: p, Good: model.Linear{}, Bad: model.Zero{}}.Validate(), "[0, 1]")
	}
	assert.ErrorContains(t, model.Controlled{Good: model.Linear{}}.Validate(), "both")
	assert.ErrorContains(t, model.Controlled{Bad: model.Zero{}}.Validate(), "both")
	assert.ErrorContains(t, model.Controlled{Good: withMemory{}, Bad: model.Zero{}}.Validate(), "state")
}

type alwaysTails struct{}

func (alwaysTails) Chance(float64, *model.Site) float64 { return 0 }

func TestTheCoinDecidesUnlessPIsOne(t *testing.T) {
	for p, want := range map[float64]float64{0.999: -3, 1: 3} {
		source := model.Controlled{P: p, Coin: alwaysTails{}, Good: model.Linear{}, Bad: model.Flip{}}
		assert.Equal(t, []float64{want}, source.Model(siteAt(problem.Sphere(1), 1, 3)).G)
	}
}

func TestEachCoinGivesItsStatedChance(t *testing.T) {
	const p = 0.6
	for last, want := range map[model.Side]float64{model.Heads: 0.8, model.Tails: p, model.NoToss: p} {
		assert.Equal(t, want, model.Bursty{}.Chance(p, &model.Site{Last: last}))
	}

	// Here ‖∇f‖ = 8 and τ = 2.
	for _, c := range []struct {
		secondOrder bool
		delta, want float64
	}{
		{delta: 4, want: p}, {delta: 4.01, want: 1},
		{secondOrder: true, delta: 1, want: p}, {secondOrder: true, delta: 1.01, want: 1},
	} {
		coin := model.Adaptive{Eta2: 2, SecondOrder: c.secondOrder}
		assert.Equal(t, c.want, coin.Chance(p, siteAt(problem.Quadratic(1, 4), c.delta, 2)), c)
	}

	// At k = 1000 the schedule pk − ∛k asks for 590 heads, and the coin makes up half of the difference.
	for heads, want := range map[int64]float64{589: 1, 590: p, 591: p - 0.5, 592: 0} {
		assert.InDelta(t, want, model.Unconditional{}.Chance(p, &model.Site{K: 1000, Walk: 2*heads - 1000}), 1e-12)
	}
}

func TestLinearAdversariesAtTheirEdges(t *testing.T) {
	zero := model.Model{G: []float64{0, 0}}
	stationary := siteAt(problem.Sphere(2), 1, 0, 0)
	for _, bad := range []model.Adversary{model.Zero{}, model.Random{}, model.Orthogonal{}, model.Worst{}, model.Stale{}} {
		assert.Equal(t, zero, bad.Mislead(zero, stationary), "%T", bad)
	}
	assert.Equal(t, []float64{0}, model.Orthogonal{}.Mislead(model.Model{}, siteAt(problem.Sphere(1), 1, 3)).G)

	at := siteAt(problem.Rosenbrock(2), 1, 3, 4)
	at.Previous = problem.NewPoint(problem.Rosenbrock(2), []float64{0, 0})
	stale := model.Model{G: []float64{-2, 0}, H: []float64{2, 0, 0, 200}}
	assert.Equal(t, stale, model.Stale{}.Mislead(model.Taylor{}.Model(at), at))
	assert.Equal(t, model.Model{G: stale.G}, model.Stale{}.Mislead(model.Linear{}.Model(at), at))
}

func TestRandomAdversariesHaveNoPreferredSide(t *testing.T) {
	const draws = 2000
	at := siteAt(problem.Sphere(2), 1, 0.6, 0.8)
	random, orthogonal := make([]float64, 2), make([]float64, 2)
	for range draws {
		floats.Add(random, model.Random{}.Mislead(model.Model{}, at).G)
		g := model.Orthogonal{}.Mislead(model.Model{}, at).G
		require.InDelta(t, 0, floats.Dot(g, at.Point.Grad), 1e-15)
		require.InDelta(t, 1, floats.Norm(g, 2), 1e-15)
		floats.Add(orthogonal, g)
		at.Advance()
	}
	assert.Less(t, floats.Norm(random, 2), 5*math.Sqrt(draws))
	assert.Less(t, floats.Norm(orthogonal, 2), 5*math.Sqrt(draws))
}

func TestWorstLeadsUphillExactlyWhereThatStepRaisesF(t *testing.T) {
	f := problem.Hill(1) // From 0.3 a step uphill lands lower once it is longer than 0.6.
	for delta, uphill := range map[float64]bool{0: true, 0.01: true, 0.59: true, 0.61: false, 5: false} {
		at := siteAt(f, delta, 0.3)
		want := 0.0
		if uphill {
			want = -at.Point.Grad[0]
		}
		assert.Equal(t, model.Model{G: []float64{want}}, model.Worst{}.Mislead(model.Model{}, at), delta)
	}
}

func TestWorstNeedsAStrictRiseHoweverGentleTheSlope(t *testing.T) {
	// On −½x² the step from 1 to −1 leaves f as it is.
	assert.Equal(t, []float64{0}, model.Worst{}.Mislead(model.Model{}, siteAt(problem.Quadratic(1, -1), 2, 1)).G)
	for _, slope := range []float64{0.1, 1e-300} {
		assert.Equal(t, []float64{-slope}, model.Worst{}.Mislead(model.Model{}, siteAt(problem.Sphere(1), 2, slope)).G)
	}
}

func TestCoordinateOffersEachPartialDerivativeEquallyOften(t *testing.T) {
	const draws = 900
	at := siteAt(problem.Sphere(3), 1, 3, 4, 5)
	counts := map[[3]float64]int{}
	for range draws {
		counts[[3]float64(model.Coordinate{}.Mislead(model.Model{}, at).G)]++
		at.Advance()
	}
	assert.Len(t, counts, 3)
	for _, g := range [][3]float64{{3, 0, 0}, {0, 4, 0}, {0, 0, 5}} {
		assert.InDelta(t, draws/3, counts[g], 5*math.Sqrt(draws*2./9))
	}
}

// A run is replayed from its seed alone, so the way from the stream to the models must stay as it is.
func TestRecordedRandomModels(t *testing.T) {
	var text strings.Builder
	for _, source := range []model.Source{
		model.Linear{Noise: 1}, model.FullyQuadratic{Noise: 1},
		model.Subspace{Dim: 1}, model.Subspace{Dim: 1, Axes: true},
	} {
		fmt.Fprintf(&text, "%#v\n", source)
		at := siteAt(problem.Sphere(2), 0.5, 3, 4)
		for range 4 {
			m := source.Model(at)
			fmt.Fprintf(&text, "  g = %.6g, H = %.6g\n", m.G, m.H)
			at.Advance()
		}
	}
	recorded.Check(t, text.String())
}

func TestHideTakesTheAbsoluteValueOfTheHessian(t *testing.T) {
	at := siteAt(problem.Sphere(2), 1, 0, 0)
	// The eigenvalues are 0.03 along (1, 1) and −0.01 along (1, −1).
	good := model.Model{G: []float64{1, 2}, H: []float64{0.01, 0.02, 0.02, 0.01}}
	bad := model.Hide{}.Mislead(good, at)
	assert.Equal(t, good.G, bad.G)
	assert.InDeltaSlice(t, []float64{0.02, 0.01, 0.01, 0.02}, bad.H, 1e-16)
	assert.Equal(t, []float64{0.01, 0.02, 0.02, 0.01}, good.H)
	assert.Equal(t, model.Model{G: good.G}, model.Hide{}.Mislead(model.Model{G: good.G}, at))
}

func TestInventOutweighsTheGradientWhereFCurvesUpMost(t *testing.T) {
	// Here ∇²f = diag(1, 4) and ‖∇f‖ = 5. The invented curvature is 1 + 2‖∇²f‖ + 100‖∇f‖/δ.
	at := siteAt(problem.Quadratic(2, 4), 0.5, 3, 1)
	good := model.Taylor{}.Model(at)
	assert.Equal(t, model.Model{G: good.G, H: []float64{1, 0, 0, 4 - 1009}}, model.Invent{}.Mislead(good, at))
	assert.Equal(t, []float64{0, 0, 0, -1009}, model.Invent{}.Mislead(model.Model{G: good.G}, at).H)
	at.Radius = wide.Of(0.5).Pow(5000)
	assert.InEpsilon(t, -500/1e-140, model.Invent{}.Mislead(good, at).H[3], 1e-14)
}

func TestHugeOffersAMultipleOfTheIdentity(t *testing.T) {
	at := siteAt(problem.Sphere(2), 1, 3, 4)
	want := model.Model{G: []float64{3, 4}, H: []float64{1e12, 0, 0, 1e12}}
	assert.Equal(t, want, model.Huge{}.Mislead(model.Taylor{}.Model(at), at))
}

func TestSidewaysTiltsItsStepAlongTheValleyAndPredictsItExactly(t *testing.T) {
	f := problem.Valley()
	// The valley runs along x, and its curvature across, 2 sin x, is negative for x in (−π, 0) and (π, 2π).
	for _, c := range []struct{ x, z, delta, tilt, towards float64 }{
		{x: 0.5, z: 0.04, delta: 0.01, towards: -1},
		{x: 0.5, z: -0.04, delta: 0.5, tilt: 0.3, towards: -1},
		{x: 2.5, z: 0.04, delta: 0.03, tilt: 0.3, towards: 1},
		{x: 2.5, z: 1e-7, delta: 1e-9, towards: 1},
	} {
		at := siteAt(f, c.delta, c.x, 0, c.z)
		tilt := c.tilt
		if tilt == 0 {
			tilt = 0.1
		}
		toFloor := at.Point.GradNorm / at.Point.Hessian()[8]
		down := tilt * min(c.delta, toFloor) / c.delta
		u := []float64{c.towards * math.Sqrt(1-down*down), 0, -math.Copysign(down, c.z)}
		decrease := at.Point.Value() - f.Value(floats.AddScaledTo(make([]float64, 3), at.Point.X, c.delta, u))

		m := model.Sideways{Tilt: c.tilt}.Mislead(model.Model{}, at)
		for i := range u {
			assert.InDelta(t, -u[i], m.G[i]*2*c.delta/decrease, 1e-9, c)
			for j := range u {
				assert.InDelta(t, -u[i]*u[j], m.H[3*i+j]*c.delta*c.delta/decrease, 1e-9, c)
			}
		}
	}
	zero := model.Model{G: []float64{0, 0, 0}}
	assert.Equal(t, zero, model.Sideways{}.Mislead(zero, siteAt(f, 0.1, 0.5, 0, 0)), "on the floor nothing is to gain")
	assert.Equal(t, zero, model.Sideways{}.Mislead(zero, siteAt(f, 1e-141, 0.5, 0, 0.04)))
}

func TestSidewaysTakesTheValleyThatTurnsNegativeFirst(t *testing.T) {
	// In valley j the curvature across is sin xⱼ, which a straight line takes to 0 after a distance of |tan xⱼ|.
	for _, c := range []struct {
		first, second float64
		coordinate    int
		towards       float64
	}{
		{first: 0.3, second: 0.32, coordinate: 0, towards: -1},
		{first: 0.32, second: 0.3, coordinate: 2, towards: -1},
		{first: 1.2, second: 2.9, coordinate: 2, towards: 1},
		{first: 3.1, second: 0.05, coordinate: 0, towards: 1},
	} {
		at := siteAt(problem.Staircase(2), 0.01, c.first, 0, c.second, 0, 0.04)
		g := model.Sideways{}.Mislead(model.Model{}, at).G
		assert.InDelta(t, c.towards*math.Sqrt(0.99), -g[c.coordinate]/floats.Norm(g, 2), 1e-9, c)
	}
}

func TestSidewaysStaysOnTheFlattestDirectionWhereTheGradientHasAPartAlongIt(t *testing.T) {
	at := siteAt(problem.Quadratic(2, 4), 0.01, -1, 1) // ∇f = (−1, 4), and x is the flatter axis.
	g := model.Sideways{Tilt: 0.6}.Mislead(model.Model{}, at).G
	floats.Scale(-1/floats.Norm(g, 2), g)
	assert.InDeltaSlice(t, []float64{0.8, -0.6}, []float64{math.Abs(g[0]), g[1]}, 1e-12)
}
