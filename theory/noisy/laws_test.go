package noisy

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/internal/rigged"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func verdict(t *testing.T, check func(*claim.Env) claim.Finding, tamper func(algo.Setup) algo.Setup) claim.Verdict {
	t.Helper()
	return rigged.Finding(t, claim.Options{Seed: 1, Effort: 0.25, Tamper: tamper}, check).Verdict
}

func TestAFormulaThatIsSlightlyOffIsRefutedOnEitherSide(t *testing.T) {
	for _, off := range []float64{0.96, 1.04} {
		for name, check := range map[string]func(*claim.Env) claim.Finding{
			"threshold": func(e *claim.Env) claim.Finding {
				return checkThreshold(e, func(p, beta float64) float64 { return off * p * beta })
			},
			"time": func(e *claim.Env) claim.Finding {
				return checkTime(e, func(q float64) float64 { return off * returnTime(q) })
			},
			"samples": func(e *claim.Env) claim.Finding { return checkSamples(e, -4*off) },
			"floor":   func(e *claim.Env) claim.Finding { return checkFloor(e, 0.5*off*off) },
		} {
			assert.Equal(t, claim.Violated, verdict(t, check, nil), "%s times %g", name, off)
		}
	}
}

func oneRow(row func(*claim.Env) claim.Row) func(*claim.Env) claim.Finding {
	return func(e *claim.Env) (f claim.Finding) {
		f.Add(row(e))
		return f
	}
}

func TestTheRowsAboutWholeRunsCanFail(t *testing.T) {
	whole := oneRow(func(e *claim.Env) claim.Row {
		row, _ := wholeBound(e, 1e-5)
		return row
	})
	below := oneRow(func(e *claim.Env) claim.Row { return belowThreshold(e, 1e-5) })
	collapse := oneRow(func(e *claim.Env) claim.Row { return collapses(e, scenarios(e, hiding, "--iterations 600")[0]) })
	assert.Equal(t, claim.Violated, verdict(t, whole, frozen))
	assert.Equal(t, claim.Inconclusive, verdict(t, oneRow(aboveThreshold), frozen))
	assert.Equal(t, claim.Violated, verdict(t, below, exact))
	assert.Equal(t, claim.Inconclusive, verdict(t, collapse, exact))
	assert.Equal(t, claim.Inconclusive, verdict(t, collapse, frozen))
	assert.Equal(t, claim.Inconclusive, verdict(t, checkDrift, func(s algo.Setup) algo.Setup {
		s.Stop.Iterations = 1
		return s
	}))
}

func TestTheConstantsOfThePotential(t *testing.T) {
	c := constants()
	p, exists := potentialOf(&c)
	require.True(t, exists)
	assert.InDeltaSlice(t, []float64{weight, fall, zeta, harm}, []float64{p.weight, p.fall, p.zeta, p.harm}, 1e-12)

	c.Eta2 = 50
	p, _ = potentialOf(&c)
	assert.InDelta(t, 59, p.zeta, 1e-12)
	c.Bhm = 60
	c.Estimates.Accuracy = 0
	p, _ = potentialOf(&c)
	assert.InDelta(t, 69, p.zeta, 1e-12)
}

func TestTheConditionsOfTheSupermartingale(t *testing.T) {
	for factor, want := range map[float64]bool{1 - 1e-5: true, 1 + 1e-5: false} {
		c := constants()
		c.Estimates.Beta = 1 - factor*fall/harm
		theta, holds := meanFall(&c)
		assert.Equal(t, want, holds)
		assert.InDelta(t, (1-factor)*fall, theta, 1e-12)

		c.Estimates.Beta = 0.9999
		c.P = 1 / (1 + factor*0.9999/4/0.0001)
		_, holds = meanFall(&c)
		assert.Equal(t, want, holds)
	}

	c := constants()
	c.P, c.Estimates.Beta = 0, 1
	_, holds := meanFall(&c)
	assert.True(t, holds, "with estimates that are always good, no model needs to be")
}

func TestTheScaledChangeOfThePotential(t *testing.T) {
	c := constants()
	c.Estimates.Beta = 1
	d := newDrifts(c)
	d.Observe(changingPotential(3, 1, record{}).iteration(0))
	d.Observe(record{grad: 1, delta: 0.5, nextDelta: 0.125, actual: 1}.iteration(1))
	assert.InDelta(t, 3/(harm+8), d.far.Mean(), 1e-12)
	assert.InDelta(t, -4/harm, d.near.Mean(), 1e-12)
}

func TestTheBoundOnTheTime(t *testing.T) {
	c := constants()
	c.Estimates.Beta = 1
	// With ε = ζ/10 the radius d is 0.5/9.
	want := 0.7/0.4*(2+weight/4)/(fall/324) + 1
	assert.InEpsilon(t, want, timeBound(&c, 2, zeta/10), 1e-12)
	c.DeltaMax = 0.5 // Then δ_max/γ is the least of the three.
	assert.InEpsilon(t, (want-1)/9+1, timeBound(&c, 2, 1e9), 1e-12)
	c.P, c.Estimates.Beta = 0.52/0.9999, 0.9999 // The factor pβ/(2pβ−1) is then 13.
	assert.InEpsilon(t, 13*(2+weight/4)/((fall-harm/1e4)/36)+1, timeBound(&c, 2, 1e9), 1e-12)
	c.P = 0.5
	assert.Equal(t, math.Inf(1), timeBound(&c, 2, 1))
	c = constants()
	assert.Equal(t, math.Inf(1), timeBound(&c, 2, 1), "β is too low")
}

func TestReturnsAreTimedAndCut(t *testing.T) {
	var r returns
	radius := 1.0
	observe := func(factor float64) {
		r.Observe(record{delta: radius, nextDelta: radius * factor}.iteration(0))
		radius *= factor
	}
	for _, factor := range []float64{2, 0.5, 0.5, 2, 2} {
		observe(factor)
	}
	for range longestReturn {
		observe(0.5)
	}
	assert.Equal(t, []float64{1, 4, longestReturn}, r.times)
	assert.InEpsilon(t, -5*math.Pow(0.8, longestReturn), cutOff(0.8).Low, 1e-9)
}

func TestTheBoundOnTheFloor(t *testing.T) {
	c := constants()
	c.Relax = 0.3
	// Here b = ε/80, from the term in κ_ef.
	b := floorBound(&c) / 80
	assert.InEpsilon(t, 2*0.7*0.52/0.4, 0.45*(b/3)*(b/3), 1e-12)
}

func TestTheWindowsOfTheFloor(t *testing.T) {
	l := newLows(claim.Constants{})
	for k, grad := range map[int]float64{399: 1, 400: 3, 599: 4, 600: 2, 700: 5} {
		l.Observe(record{grad: grad}.iteration(k))
	}
	assert.Equal(t, lows{early: 3, late: 2}, *l)
}

func TestAPowerLawIsDrawnWithItsQuantilesAndSlope(t *testing.T) {
	var law powerLaw
	law.add(10, []float64{9, 8, 7, 6, 5, 4, 3, 2, 1, 0})
	law.add(1000, []float64{15, 14, 13, 12, 11, 10, 9, 8, 7, 6})
	slope, pairs := law.exponent(0.05)
	assert.InDelta(t, 3, slope.Value, 1e-12)
	assert.EqualValues(t, 10, pairs)
	drawn := law.series("", 1, 2)
	assert.Equal(t, []float64{5, 1, 8}, []float64{drawn[0].Y[0], drawn[0].Low[0], drawn[0].High[0]})
	assert.InDeltaSlice(t, []float64{5, 9}, []float64(drawn[1].Y), 1e-12)
}

func TestARunWithoutAPartnerGivesNoSlope(t *testing.T) {
	for _, logs := range [][][]float64{{{0, 0}, {1, 1, 9}}, {{0, 0, 9}, {1, 1}}} {
		law := powerLaw{parameters: []float64{1, 10}, logs: logs}
		slope, pairs := law.exponent(0.05)
		assert.InDelta(t, 1, slope.Value, 1e-12)
		assert.EqualValues(t, 2, pairs)
	}
}

func TestTheSufficientCurveStaysInItsBox(t *testing.T) {
	curve := SufficientCurve(0.7, 0)
	for i, p := range curve.X {
		assert.InDelta(t, 1.0/440, (1-p)*(1-curve.Y[i]), 1e-12)
	}
	assert.InDelta(t, 0.7, curve.X[0], 1e-12)
	assert.InDelta(t, 0.5, curve.Y[len(curve.Y)-1], 1e-9)
	assert.InDelta(t, 0.5, SufficientCurve(0, 0).X[0], 1e-12)
	assert.Empty(t, SufficientCurve(0.99, 0.9).X)
}
