package formula

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

// The scratch space of the slow arithmetics is made on first use, so its absence shows that float64 sufficed.
func TestOrdinaryPointsNeedOnlyFloat64(t *testing.T) {
	for _, text := range ordinaryFormulas {
		f := compiled(t, text)
		x := []float64{0.3}
		f.Value(x)
		curvatureAt(f, 0.3)
		f.Difference(x, []float64{slopeAt(f, 0.3)}, []float64{1}, 0.01)
		assert.Nil(t, f.wideValues, text)
		assert.Nil(t, f.gradient.nearby, text)
		assert.Nil(t, f.hessian.nearby, text)
		assert.Nil(t, f.wideJets, text)
	}
}

func TestFloat64IsTrustedWithDivisorsAndFunctionsOnlyWithinAQuarterOfItsRange(t *testing.T) {
	above, below := math.Nextafter(0x1p-256, 1), math.Nextafter(0x1p256, 1)
	for _, c := range []struct {
		text    string
		x       float64
		trusted bool
	}{
		{text: "1/x", x: below, trusted: true},
		{text: "1/x", x: 0x1p256},
		{text: "0.5/x", x: above, trusted: true},
		{text: "0.5/x", x: 0x1p-256},
		{text: "x/2", x: 2 * below, trusted: true},
		{text: "x/2", x: 0x1p257},
		{text: "log(x)", x: above, trusted: true},
		{text: "log(x)", x: 0x1p-256},
		{text: "sqrt(x)", x: below, trusted: true},
		{text: "sqrt(x)", x: 0x1p256},
		{text: "x^32", x: 255, trusted: true},
		{text: "x^32", x: 256},
		{text: "sin(x)", x: 0, trusted: true},
		{text: "max(x, 1)", x: 0, trusted: true},
		// A part that is fine does not excuse a later one.
		{text: "sin(x)+exp(x)", x: 200},
		{text: "sin(x)+1/x", x: 1e100},
		// A product is trusted until it overflows.
		{text: "x*x", x: 1e154, trusted: true},
		{text: "x*x", x: 1e155},
	} {
		assert.Equal(t, c.trusted, compiled(t, c.text).value.run(make([]float64, 1), []float64{c.x}), "%+v", c)
	}
}

func TestAProductMayOverflowIfTheResultDoesNot(t *testing.T) {
	assert.InEpsilon(t, 1e100, compiled(t, "1e-300*x^4").Value([]float64{1e100}), 1e-14)
}

func TestAStepIsFollowedInWideArithmeticIfEitherEndNeedsIt(t *testing.T) {
	for _, c := range []struct {
		text string
		x, h float64
		wide bool
	}{
		{text: "1/x^4", x: 1e-30, h: 1, wide: true},
		{text: "1/x^4", x: 1, h: 1e30, wide: true},
		{text: "exp(-x)", x: -200, h: 200, wide: true},
		{text: "exp(x)", h: 200, wide: true},
		{text: "x", h: 0x1p256},
		{text: "x", h: 0x1.1p256, wide: true},
	} {
		f := compiled(t, c.text)
		f.Difference([]float64{c.x}, []float64{slopeAt(f, c.x)}, []float64{1}, c.h)
		assert.Equal(t, c.wide, f.wideJets != nil, "%+v", c)
	}
}
