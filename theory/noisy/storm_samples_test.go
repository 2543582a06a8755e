package noisy

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/estimate"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/internal/rigged"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// inTurn gives the estimates that it is given, one after another and over again.
func inTurn(estimates ...estimate.Estimate) rigged.Tamper {
	return func(s algo.Setup) algo.Setup {
		calls := -1
		s.Estimates = estimate.Func(func(*estimate.Site) estimate.Estimate {
			calls++
			return estimates[calls%len(estimates)]
		})
		return s
	}
}

// At this effort the margin of 0.015 is 25 times as wide. Row 0 has β = ½, and four rows share the false-alarm rate.
func TestTheShareOfAccurateEstimatesMustBeMeasuredClosely(t *testing.T) {
	halfAccurate := inTurn(estimate.Estimate{}, estimate.Estimate{AtTrial: wide.Of(1)})
	rigged.AssertPassesWithin(t, 25*0.015*0.5, evenSplit, func(alpha float64) claim.Verdict {
		o := claim.Options{Alpha: 4 * alpha, Effort: 1. / 625}
		return rig(t, byID(t, "storm-samples").Check, o, 100, halfAccurate).Rows[0].Verdict
	})
}

// costing makes the cost of a run's one iteration follow ε to the given powers, which the runs take in turn. It
// relies on the order of the scenarios: two for β, and then ε = 2⁻¹⁰, 2⁻²⁰, 2⁻³⁰ and 2⁻⁴⁰ at each p.
func costing(powers ...float64) rigged.Tamper {
	scenario := 0
	return func(s algo.Setup) algo.Setup {
		halvings := 10 * float64((scenario+2)%4)
		scenario++
		var costs []estimate.Estimate
		for _, power := range powers {
			costs = append(costs, estimate.Estimate{Samples: wide.Of(math.Exp2(-halvings * power))})
		}
		return inTurn(costs...)(s)
	}
}

// At a sixteenth of the effort a pass may leave 0.16 of the exponent open, which is 0.63 beside the start's 0.01.
func TestTheExponentOfTheSamplesMayBeOffByAHundredth(t *testing.T) {
	for _, c := range []struct {
		powers []float64
		want   claim.Verdict
	}{
		{powers: []float64{-4.0101}, want: claim.Violated},
		{powers: []float64{-4.0099}, want: claim.Consistent},
		{powers: []float64{-3.9901}, want: claim.Consistent},
		{powers: []float64{-3.9899}, want: claim.Violated},
		{powers: []float64{-4.625, -3.375}, want: claim.Consistent},
		{powers: []float64{-4.635, -3.365}, want: claim.Inconclusive},
	} {
		f := rig(t, byID(t, "storm-samples").Check, claim.Options{Effort: 1. / 16}, 1, costing(c.powers...))
		assert.Equal(t, c.want, f.Rows[3].Verdict, c.powers)
	}
}

func TestSamplesAreSummedUntilTheGradientIsDownToEpsilon(t *testing.T) {
	run := spending{arrival: arrival{eps: 2}}
	for _, gradient := range []float64{3, 2.01, 2} {
		assert.False(t, run.Finished())
		it := record{grad: gradient}.iteration(0)
		it.Estimate.Samples = wide.Of(5)
		run.Observe(it)
	}
	assert.True(t, run.Finished())
	assert.Equal(t, 15.0, run.samples.Float64())
}
