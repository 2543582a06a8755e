package formula

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/internal/recorded"
)

// bothDifferences returns a and b for the step h > 0 from x, as jets give them and as wide jets do.
func bothDifferences(f *Formula, x, h float64) (both [2][2]float64) {
	grad := []float64{slopeAt(f, x)}
	both[0][0], both[0][1] = f.Difference([]float64{x}, grad, []float64{1}, h)
	both[1][0], both[1][1] = f.wideDifference([]float64{x}, grad, []float64{1}, h)
	return both
}

func TestTheWholeChangeIsInTheSlopeOnlyWhereALongStepWouldCancel(t *testing.T) {
	for _, c := range []struct {
		text string
		h    float64 // The step is from 1.
		a, b float64
	}{
		// The mean rate of 1/x is −1/(1+h), and the slope may be 256 times that.
		{text: "1/x", h: 255, a: -1, b: 1. / 256},
		{text: "1/x", h: 256, a: -1. / 257},
		// These end where they began. A step is long for a quotient if it more than doubles the divisor.
		{text: "1/x+x/2", h: 1, a: -0.5, b: 0.5},
		{text: "1/x+x/2.125", h: 1.125},
	} {
		for way, got := range bothDifferences(compiled(t, c.text), 1, c.h) {
			assert.InDeltaSlice(t, []float64{c.a, c.b}, got[:], 1e-15, "%+v, way %d", c, way)
		}
	}
}

func TestAStepIntoOverflowIsInfiniteAndOneWithinItUndefined(t *testing.T) {
	assert.Equal(t, [2][2]float64{{inf, 0}, {inf, 0}}, bothDifferences(compiled(t, "exp(x)"), 0, 1000))
	assert.True(t, math.IsNaN(bothDifferences(compiled(t, "exp(x)"), 1000, 1)[0][0]))
}

// Each of these is 0 at the start, and its end would be lost if it were computed from the ends of its parts.
func TestTheEndOfAShortStepKeepsItsDigits(t *testing.T) {
	for _, text := range []string{"1+1e-20*x-1", "log(1+1e-20*x)"} {
		f := compiled(t, text)
		bothDifferences(f, 0, 1)
		assert.InEpsilon(t, 1e-20, f.jets.output.end, 1e-14, text)
		assert.InEpsilon(t, 1e-20, f.wideJets[f.value.outputs[0]].end.Float64(), 1e-14, text)
	}
}

func TestEndsAreSubtractedOnlyIfATermIsMoreThanFourTimesTheirSize(t *testing.T) {
	for term, change := range map[float64]float64{-16: 7, 16: 7, -16.5: 4, 16.5: 4} {
		j := jet{value: -1, end: 3, rate: 7}
		j.subtractIfBetter(term, 1)
		assert.Equal(t, change, j.rate, term)
		w := wideJet{value: wide.Of(-1), end: wide.Of(3), change: wide.Of(7)}
		w.subtractIfBetter(wide.Of(term))
		assert.Equal(t, change, w.change.Float64(), term)
	}
}

func TestAFunctionOfAConstantIsConstantEvenWhereItHasNoDerivative(t *testing.T) {
	var j jet
	assert.False(t, j.call(acos, 0, &jet{value: 1, end: 1}, 0.5))
	assert.Zero(t, j)

	step := wideStep{length: wideOne}
	assert.Zero(t, step.call(acos, 0, &wideJet{value: wideOne, end: wideOne}))
	assert.Equal(t, wideStep{length: wideOne}, step)
}

func TestAPartWithAnInfiniteTermTakesItsChangeFromItsEnds(t *testing.T) {
	infinite := wide.Of(inf)
	for _, u := range []wideJet{
		{change: infinite},
		{change: wideTwo, linear: infinite},
		{change: wideTwo, rest: infinite},
	} {
		u.end = wideTwo
		step := wideStep{length: wideOne}
		got := step.apply(instruction[int32]{op: opAdd}, &u, &wideJet{})
		assert.Equal(t, wideJet{end: wideTwo, change: wideTwo, linear: wideTwo}, got, u)
		assert.True(t, step.kink && step.long, u)
	}

	step := wideStep{length: wideOne}
	got := step.call(exp, 0, &wideJet{end: infinite.Neg(), change: infinite.Neg()})
	assert.Equal(t, wideJet{value: wideOne, change: wide.Of(-1), linear: wide.Of(-1)}, got)
}

// sample is a function at a point. Only a power has the exponent e.
type sample struct {
	name string
	f    function
	x, e float64
}

var samples = []sample{
	{name: "x^0.5", f: power, x: 3, e: 0.5},
	{name: "x^-20", f: power, x: 3, e: -20},
	{name: "sin", f: sin, x: 0.25},
	{name: "sin", f: sin, x: 1e100},
	{name: "cos", f: cos, x: 0.25},
	{name: "tan", f: tan, x: math.Pi / 4},
	{name: "asin", f: asin, x: -0.25},
	{name: "acos", f: acos, x: 0.25},
	{name: "atan", f: atan, x: 0.25},
	{name: "atan", f: atan, x: -3},
	{name: "sinh", f: sinh, x: 0.25},
	{name: "cosh", f: cosh, x: 0.25},
	{name: "tanh", f: tanh, x: 0.25},
	{name: "exp", f: exp, x: 0.25},
	{name: "log", f: log, x: 0.25},
	{name: "log1p", f: log1p, x: 0.25},
}

func TestAStepIsLongForBothKindsOfJetBeyondAQuarterOfTheScale(t *testing.T) {
	for _, s := range samples {
		_, _, scale := s.f.local(s.x, s.e)
		assert.InEpsilon(t, scale, s.f.wideScale(wide.Of(s.x), s.e).Float64(), 1e-15, s.name)
		for share, long := range map[float64]bool{0.2499: false, 0.2501: true} {
			h := share * scale
			assert.Equal(t, long, new(jet).call(s.f, s.e, &jet{value: s.x, end: s.x + h, rate: 1, slope: 1}, h), s.name)
			step := wideStep{length: wide.Of(h)}
			step.call(s.f, s.e, &wideJet{value: wide.Of(s.x), end: wide.Of(s.x + h), change: step.length})
			assert.Equal(t, long, step.long, s.name)
		}
	}
	assert.False(t, new(jet).call(exp, 0, &jet{end: 0.5, rate: 1, slope: 1}, 0.5), "exactly a quarter is short")

	// Far out, these two change over the distance to their singularities near 0.
	far := wideTwo.Pow(5000)
	assert.Equal(t, far, log1p.wideScale(far, 0))
	assert.Equal(t, far, atan.wideScale(far.Neg(), 0))
}

func TestRecordedScalesAndQuadratures(t *testing.T) {
	var text strings.Builder
	for _, s := range samples {
		_, _, scale := s.f.local(s.x, s.e)
		fmt.Fprintf(&text, "%s at %.6g has the scale %.6g\n", s.name, s.x, scale)
	}
	for _, share := range []float64{4.99e-4, 5e-4} {
		fmt.Fprintf(&text, "a step of %g of the scale is integrated with %d nodes\n", share, len(ruleFor(share).nodes))
	}
	recorded.Check(t, text.String())
}

func TestTheChangeOfALogarithmKeepsItsDigitsAtAnySize(t *testing.T) {
	for _, c := range []struct{ x, y, want float64 }{
		{x: 0x1p1000, y: 0x1.8p1000, want: math.Log(1.5)},
		{x: 0x1p-1000, y: 0x1.8p-1000, want: math.Log(1.5)},
		{x: 0x1p1000, y: 0x1p-1000, want: -2000 * math.Ln2},
		{x: 0x1p-1000, y: 0x1p1000, want: 2000 * math.Ln2},
	} {
		assert.InEpsilon(t, c.want, log.change(c.x, c.y, 0), 1e-15, "%+v", c)
	}
}
