package conjecture

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/theory/claim"
)

// forged is a step on the sphere in one variable, where τ = |x| and κ_Lτ = 1. The declared δ₀ is 0.5 and γ is 3.
type forged struct {
	k                 int64
	from, to          float64
	delta, next, ltau float64
}

func (f forged) check() claim.Check {
	var c claim.Constants
	c.Delta0 = 0.5
	c.Grow = 3
	c.Shrink = 1. / 3
	c.Lg = f.ltau
	return stepBounds(c).Check(move{from: f.from, to: f.to, delta: f.delta, next: f.next}.at(f.k))
}

func TestEachBoundOnAStepIsSharp(t *testing.T) {
	for name, c := range map[string]struct {
		forge func(f *forged, factor float64)
		says  string
	}{
		"a large first radius": {forge: func(f *forged, by float64) { f.k, f.delta = 0, 0.5*by }, says: "δ₀"},
		"a small first radius": {forge: func(f *forged, by float64) { f.k, f.delta = 0, 0.5/by }, says: "δ₀"},
		"growth":               {forge: func(f *forged, by float64) { f.next = 3 * f.delta * by }, says: "γδₖ"},
		"shrinking":            {forge: func(f *forged, by float64) { f.next = f.delta / 3 / by }, says: "γδₖ"},
		"a fall of τ":          {forge: func(f *forged, by float64) { f.to = f.from - f.delta*by }, says: "κ_Lτ"},
		"a rise of τ":          {forge: func(f *forged, by float64) { f.to = f.from + f.delta*by }, says: "κ_Lτ"},
		"a smaller constant":   {forge: func(f *forged, by float64) { f.to, f.ltau = 4.9, 0.25/by }, says: "κ_Lτ"},
		"a very short step": {
			forge: func(f *forged, by float64) { f.delta, f.next, f.to = 1e-10, 1e-10, f.from-1e-10*by },
			says:  "κ_Lτ",
		},
	} {
		inside := forged{k: 7, from: 5, to: 5, delta: 0.4, next: 0.4, ltau: 1}
		over := inside
		c.forge(&inside, 1)
		c.forge(&over, 1.01)
		assert.True(t, inside.check().Applies(), name)
		assert.False(t, inside.check().Violated(), name)
		assert.True(t, over.check().Violated(), name)
		assert.Contains(t, over.check().String(), c.says, name)
	}
}

func TestAMeasureThatIsNoNumberIsAViolation(t *testing.T) {
	check := forged{k: 1, from: math.NaN(), delta: 1, next: 1, ltau: 1}.check()
	assert.True(t, check.Violated())
	assert.Contains(t, check.String(), "τ ≥ 0")
}

func TestAStepIsNoCaseWithoutTheLipschitzConstant(t *testing.T) {
	assert.False(t, forged{k: 1, from: 5, to: 4, delta: 1, next: 1, ltau: math.Inf(1)}.check().Applies())
}

func TestOnlyTheFirstRadiusMustBeTheDeclaredOne(t *testing.T) {
	assert.False(t, forged{k: 1, from: 5, to: 5, delta: 0.4, next: 0.4, ltau: 1}.check().Violated())
}

func TestTheFactorOfTheRadiusIsForgivenItsRoundingAndNoMore(t *testing.T) {
	// These are variables, so that their products are rounded as those of a run are.
	grow, shrink := 3., 1./3
	for next, want := range map[float64]bool{
		grow * (1 + claim.Rounding):   false,
		grow * (1 + 1.1e-9):           true,
		shrink * (1 - claim.Rounding): false,
		shrink * (1 - 1.1e-9):         true,
	} {
		assert.Equal(t, want, forged{k: 1, from: 5, to: 5, delta: 1, next: next, ltau: 1}.check().Violated(), next)
	}
}

func TestTheChangeOfTauIsForgivenItsRoundingAndNoMore(t *testing.T) {
	// Each τ near 4 may be off by 10⁻¹⁴ of itself, and x by 2⁻⁵⁰ of itself, which κ_Lτ = 1024 magnifies.
	const slack = 2*4e-14 + 1024*0x1p-50*4
	const change = 0x1p-37
	check := forged{k: 1, from: 4, to: 4 + change, delta: 0x1p-47, next: 0x1p-47, ltau: 1024}.check()
	assert.InEpsilon(t, (change-slack)/change, check.Use(), 1e-9)

	still := forged{k: 1, from: 0, to: 0, delta: 1e-30, next: 1e-30, ltau: 1}.check()
	assert.True(t, still.Applies())
	assert.Zero(t, still.Use())
}
