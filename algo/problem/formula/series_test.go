package formula

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/internal/recorded"
)

func TestASeriesKeepsItsLargestOrdersAndDropsWhatCancels(t *testing.T) {
	order := func(c float64, k int64) wide.Float { return epsilon.Pow(k).Scale(c) }
	var s series
	for _, k := range []int64{2, 4, 0, 3, 1, 5} {
		s.include(order(float64(k+1), k))
	}
	assert.Equal(t, series{order(1, 0), order(2, 1), order(3, 2), order(4, 3)}, s)
	s.include(order(-2-0x1p-50, 1))
	s.include(order(-3+0x1p-40, 2))
	s.include(order(-1+0x1p-52, 0))
	assert.Equal(t, series{order(0x1p-52, 0), order(0x1p-40, 2), order(4, 3)}, s,
		"rounding is dropped only in multiples of ε")
}

// With h = ε + ε², acos(1 − h) = √(2h)·(1 + h/12 + …) = √(2ε)·(1 + 7ε/12 + …).
func TestArcsHaveTheirSeriesAtTheEdges(t *testing.T) {
	root := widePower(epsilon.Scale(2), 0.5)
	for _, side := range []float64{1, -1} {
		s := series{wide.Of(side), epsilon.Scale(-side), epsilon.Pow(2).Scale(-side)}
		got := s.call(asin, 0)
		assert.Equal(t, side*math.Pi/2, got[0].Float64())
		assert.InEpsilon(t, -side, got[1].Div(root).Float64(), 1e-14)
		assert.InEpsilon(t, -side*7/12, got[2].Div(root).Div(epsilon).Float64(), 1e-14)
	}
}

// A further ε³ in h adds ε²/2 to the series of √(h/ε), and changes nothing before that.
func TestTheLastTermOfAnArgumentReachesTheSeriesOfAnArc(t *testing.T) {
	for _, side := range []float64{1, -1} {
		without := series{wide.Of(side), epsilon.Scale(-side), epsilon.Pow(2).Scale(-side)}
		with := without
		with[3] = epsilon.Pow(3).Scale(-side)
		gain := with.call(acos, 0)
		base := without.call(acos, 0)
		gain = gain.minus(&base)
		assert.InEpsilon(t, side/2, gain[0].Div(widePower(epsilon.Scale(2), 0.5)).Div(epsilon.Pow(2)).Float64(), 1e-13)
	}
}

func TestOrdersDifferByMoreThanTheEighthRootOfEpsilon(t *testing.T) {
	assert.True(t, infinitesimal(widePower(epsilon, 1/7.9)))
	assert.False(t, infinitesimal(widePower(epsilon, 1/8.1)))
}

func TestMultiplesOfEpsilonCancelIfTheyAgreeTo46Bits(t *testing.T) {
	for _, order := range []wide.Float{epsilon, epsilon.Pow(-1)} {
		assert.True(t, cancels(order, order.Scale(-1+63*0x1p-52)))
		assert.False(t, cancels(order, order.Scale(-1+64*0x1p-52)))
	}
}

func TestAnInfiniteSeriesHasNoFurtherTerms(t *testing.T) {
	infinite, two := series{wide.Of(inf)}, series{wideTwo, epsilon.Neg()}
	assert.Equal(t, infinite, infinite.times(&two))
	assert.Equal(t, infinite, two.times(&infinite))
	assert.Equal(t, infinite, two.over(&series{}))
	assert.Zero(t, two.over(&infinite))
	assert.Equal(t, series{wide.Of(-inf)}, (&series{wide.Of(-1), epsilon}).call(log1p, 0))
}

func TestAnApproachIsMirroredOnlyFromJustOutsideTheDomain(t *testing.T) {
	outside := series{epsilon.Pow(2).Neg()}
	assert.Equal(t, series{epsilon}, outside.call(power, 0.5))
	assert.Equal(t, series{epsilon.Pow(6).Neg()}, outside.call(power, 3))
	assert.True(t, isNaN((&series{wide.Of(-0.05), epsilon}).call(power, 0.5)[0]))
}

func TestTheLargerOfTwoSeriesIsUndefinedIfEitherIs(t *testing.T) {
	one, undefined := series{wideOne}, series{wide.Of(math.NaN())}
	assert.True(t, isNaN(applyNearby(instruction[int32]{op: opMax}, &one, &undefined)[0]))
	assert.True(t, isNaN(applyNearby(instruction[int32]{op: opMax}, &undefined, &one)[0]))
}

// At the tip of a cone the gradient is the direction of approach.
func TestRecordedDirectionOfApproach(t *testing.T) {
	g := make([]float64, 3)
	compiled(t, "sqrt(x^2+y^2+z^2)").Gradient(g, make([]float64, 3))
	recorded.Check(t, fmt.Sprintf("the gradient of ‖x‖ at 0 is %.6f", g))
}
