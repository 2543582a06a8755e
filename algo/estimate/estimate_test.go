package estimate_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo/estimate"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/internal/recorded"
)

// deep is a radius of 10⁻⁴⁰⁰.
func deep() wide.Float { return wide.Of(1e-200).Scale(1e-200) }

// siteAt returns a step of the given length, which predicts a decrease of four times that and has ρ = 0.5.
func siteAt(radius wide.Float) *estimate.Site {
	at := &estimate.Site{Radius: radius, Actual: radius.Scale(2), Predicted: radius.Scale(4), Rho: 0.5, Eta1: 0.1}
	at.Begin(1, 0)
	return at
}

func TestTheRatio(t *testing.T) {
	at := siteAt(wide.Of(0.5))
	at.Relax = 0.25
	assert.Equal(t, 2.125, at.Ratio(estimate.Estimate{AtIterate: wide.Of(1), AtTrial: wide.Of(-2)}))
	assert.Equal(t, 0.625, at.Ratio(estimate.Exact{}.Estimate(at)))
}

func TestAFixedErrorAgainstAVanishingDecrease(t *testing.T) {
	at := siteAt(deep())
	hiding := estimate.Bounded{Bound: 0.1, Bad: estimate.Reject{}}
	assert.Equal(t, math.Inf(-1), at.Ratio(hiding.Estimate(at)))
	at.Relax = 0.2
	assert.Equal(t, 0.5, at.Ratio(hiding.Estimate(at)))
	at.Relax = 0.2000001
	assert.Equal(t, math.Inf(1), at.Ratio(hiding.Estimate(at)))
	assert.Equal(t, -1.0, at.Ratio(at.Staged(-1)))
}

func TestStagedErrorsGiveTheirRatio(t *testing.T) {
	at := siteAt(wide.Of(0.5))
	at.Relax = 0.25
	e := at.Staged(-3)
	assert.Equal(t, -3.0, at.Ratio(estimate.Estimate{AtIterate: e.AtIterate, AtTrial: e.AtTrial}))
	assert.Equal(t, wide.Of(2), e.Samples)
}

func TestWhatTheAdversariesDo(t *testing.T) {
	for _, c := range []struct {
		bad       estimate.Adversary
		rho, sign float64
	}{
		{estimate.Reject{}, 0.5, -1},
		{estimate.Reject{}, -0.5, -1},
		{estimate.Deceive{}, 0.1, -1},
		{estimate.Deceive{}, 0.099, 1},
	} {
		at := siteAt(deep())
		at.Rho = c.rho
		e := estimate.Controlled{Bad: c.bad}.Estimate(at)
		assert.Equal(t, c.sign, at.Ratio(e), c)
		assert.Equal(t, model.Tails, e.Coin)
		want := estimate.Estimate{AtIterate: wide.Of(3 * c.sign), AtTrial: wide.Of(-3 * c.sign), Samples: wide.Of(2)}
		assert.Equal(t, want, estimate.Bounded{Bound: 3, Bad: c.bad}.Estimate(at), c)
	}
}

// mean returns that of a function of many estimates at one site. Its standard error is 1/200 of the function's spread.
func mean(source estimate.Source, at *estimate.Site, of func(estimate.Estimate) float64) float64 {
	const draws = 40_000
	sum := 0.0
	for range draws {
		sum += of(source.Estimate(at))
	}
	return sum / draws
}

// moments returns the means of the two errors, of their squares and of their product, in the given unit.
func moments(source estimate.Source, at *estimate.Site, unit wide.Float) (all []float64) {
	for _, powers := range [][2]float64{{1, 0}, {0, 1}, {2, 0}, {0, 2}, {1, 1}} {
		all = append(all, mean(source, at, func(e estimate.Estimate) float64 {
			return math.Pow(e.AtIterate.Div(unit).Float64(), powers[0]) * math.Pow(e.AtTrial.Div(unit).Float64(), powers[1])
		}))
	}
	return all
}

func TestTheLawsOfTheErrors(t *testing.T) {
	at := siteAt(deep())
	area := deep().Mul(deep())
	signs := moments(estimate.Controlled{Beta: 1, Accuracy: 3}, at, area.Scale(3))
	assert.InDeltaSlice(t, []float64{0, 0, 1, 1, 0}, signs, 0.025)
	uniform := moments(estimate.Bounded{Bound: 3}, at, wide.Of(3))
	assert.InDeltaSlice(t, []float64{0, 0, 1.0 / 3, 1.0 / 3, 0}, uniform, 0.015)
	// A standard normal number lies within ±2 with probability 0.9545.
	normal := moments(estimate.Gaussian{Sigma: 7, Beta: 0.9545 * 0.9545, Accuracy: 3}, at, area.Scale(1.5))
	assert.InDeltaSlice(t, []float64{0, 0, 1, 1, 0}, normal, 0.04)
}

func TestTheCoinsOfControlledEstimates(t *testing.T) {
	at := siteAt(wide.Of(1))
	coin := func(e estimate.Estimate) float64 { return float64(e.Coin) }
	assert.InDelta(t, 0.6, mean(estimate.Controlled{Beta: 0.8, Bad: estimate.Reject{}}, at, coin), 0.02)
	assert.InDelta(t, 0, mean(estimate.Controlled{Bad: estimate.Random{}}, at, at.Ratio), 0.025)
	assert.Equal(t, estimate.Estimate{Coin: model.Heads, Samples: wide.Of(2)}, estimate.Controlled{Beta: 1}.Estimate(at))
}

func TestAControlledEstimateIsAccurateOnlyIfItsDrawIsBelowBeta(t *testing.T) {
	u := siteAt(wide.Of(1)).Rand().Float64()
	for beta, want := range map[float64]model.Side{u: model.Tails, math.Nextafter(u, 1): model.Heads} {
		assert.Equal(t, want, estimate.Controlled{Beta: beta, Bad: estimate.Reject{}}.Estimate(siteAt(wide.Of(1))).Coin)
	}
}

func TestAnyAccuracyAboveZeroGivesErrorsAndZeroDrawsNoSigns(t *testing.T) {
	e := estimate.Controlled{Beta: 1, Accuracy: 1e-300}.Estimate(siteAt(wide.Of(2)))
	assert.Equal(t, wide.Of(4e-300), e.AtIterate.Abs())
	assert.Equal(t, wide.Of(4e-300), e.AtTrial.Abs())

	at, twin := siteAt(wide.Of(2)), siteAt(wide.Of(2))
	estimate.Controlled{Beta: 1}.Estimate(at)
	twin.Rand().Float64() // This is the toss of the coin.
	assert.Equal(t, twin.Rand().Uint64(), at.Rand().Uint64())
}

// A run is replayed from its seed alone, so the way from the stream to the errors must stay as it is.
func TestRecordedErrors(t *testing.T) {
	var text strings.Builder
	for _, source := range []estimate.Source{
		estimate.Controlled{Beta: 0.6, Accuracy: 3, Bad: estimate.Random{}},
		estimate.Bounded{Bound: 3},
		estimate.Bounded{Bound: 3, Bad: estimate.Random{}},
		estimate.Gaussian{Sigma: 3, Beta: 0.6, Accuracy: 2},
	} {
		fmt.Fprintf(&text, "%T%+[1]v\n", source)
		at := siteAt(wide.Of(0.5))
		for range 6 {
			e := source.Estimate(at)
			fmt.Fprintf(&text, "  coin %d, errors %.6g and %.6g\n", e.Coin, e.AtIterate.Float64(), e.AtTrial.Float64())
		}
	}
	recorded.Check(t, text.String())
}

func TestTheNumberOfSamples(t *testing.T) {
	g := estimate.Gaussian{Sigma: 3, Beta: 0.95 * 0.95, Accuracy: 0.5}
	const atOne = 1.959963984540054 * 1.959963984540054 * 36
	assert.Equal(t, wide.Of(139), g.Samples(wide.Of(1)))
	assert.Equal(t, wide.Of(2213), g.Samples(wide.Of(0.5)))
	assert.Equal(t, wide.Of(1), g.Samples(wide.Of(100)))
	assert.InDelta(t, 1600+math.Log10(atOne), g.Samples(deep()).Log10(), 1e-9)
	assert.Equal(t, wide.Of(278), g.Estimate(siteAt(wide.Of(1))).Samples)

	g.Beta = 1 // This counts as 1 − 10⁻⁹, for which z = 6.219.
	assert.InDelta(t, 6.219*6.219*36, g.Samples(wide.Of(1)).Float64(), 1)
	g.Sigma = 0
	assert.Equal(t, estimate.Estimate{Samples: wide.Of(2)}, g.Estimate(siteAt(deep())))
}

func TestGuarantees(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct {
		source estimate.Source
		want   estimate.Guarantee
	}{
		{nil, estimate.Guarantee{Beta: 1}},
		{estimate.Bounded{}, estimate.Guarantee{Beta: 1}},
		{estimate.Bounded{Bound: 2}, estimate.Guarantee{Accuracy: inf, Bound: 2}},
		{estimate.Controlled{Beta: 0.5, Accuracy: 2}, estimate.Guarantee{Beta: 0.5, Accuracy: 2, Bound: inf}},
		{estimate.Gaussian{Sigma: 3, Beta: 0.5, Accuracy: 2}, estimate.Guarantee{Beta: 0.5, Accuracy: 2, Bound: inf}},
		{estimate.Gaussian{Beta: 1, Accuracy: 2}, estimate.Guarantee{Beta: 1 - 1e-9, Accuracy: 2, Bound: inf}},
		{estimate.Func(nil), estimate.Guarantee{Accuracy: inf, Bound: inf}},
	} {
		assert.Equal(t, c.want, estimate.GuaranteeOf(c.source), c.source)
	}
}

func TestValidation(t *testing.T) {
	bad := estimate.Reject{}
	for source, want := range map[interface{ Validate() error }]string{
		estimate.Controlled{Bad: bad}:                 "",
		estimate.Controlled{Beta: 1, Bad: bad}:        "",
		estimate.Controlled{Beta: 1}:                  "need an adversary",
		estimate.Controlled{Beta: 1.01, Bad: bad}:     "beta must be in [0, 1], not 1.01",
		estimate.Controlled{Beta: -0.01, Bad: bad}:    "beta",
		estimate.Controlled{Accuracy: -0.1, Bad: bad}: "estimate-error",
		estimate.Bounded{}:                            "",
		estimate.Bounded{Bound: math.Inf(1)}:          "estimate-error",
		estimate.Bounded{Bound: math.NaN()}:           "estimate-error",
		estimate.Gaussian{Accuracy: 0.1}:              "",
		estimate.Gaussian{}:                           "estimate-accuracy",
		estimate.Gaussian{Accuracy: math.Inf(1)}:      "estimate-accuracy",
		estimate.Gaussian{Accuracy: 1, Sigma: -1}:     "estimate-error",
		estimate.Gaussian{Accuracy: 1, Beta: 2}:       "beta",
	} {
		if want == "" {
			assert.NoError(t, source.Validate())
		} else {
			assert.ErrorContains(t, source.Validate(), want)
		}
	}
}

func TestTheStreamDependsOnTheSeedAndTheRunAlone(t *testing.T) {
	var at estimate.Site
	first := func(seed uint64, run int) uint64 {
		at.Begin(seed, run)
		return at.Rand().Uint64()
	}
	seen := map[uint64]bool{}
	for seed := range uint64(4) {
		for run := range 4 {
			seen[first(seed, run)] = true
			assert.Equal(t, first(seed, run), first(seed, run))
		}
	}
	assert.Len(t, seen, 16)
	assert.Equal(t, rand.NewChaCha8([32]byte{0: 2, 1: 1, 8: 4, 9: 3}).Uint64(), first(0x0102, 0x0304))
}

func TestAnOracleGivesValues(t *testing.T) {
	// On ½x² this step from 3 to 2 lowers f by 2.5.
	at := siteAt(wide.Of(1.25))
	at.Point = problem.NewPoint(problem.Sphere(1), []float64{3})
	at.Step = subproblem.Step{Direction: []float64{-1}, Length: wide.Of(1)}
	at.Relax = 1
	e := estimate.Oracle(func(x []float64, radius wide.Float, _ *rand.Rand) (float64, float64) {
		value := 5 * x[0]
		x[0] = math.NaN()
		return value, 4 * radius.Float64()
	}).Estimate(at)
	assert.Equal(t, []wide.Float{wide.Of(10.5), wide.Of(8), wide.Of(10)}, []wide.Float{e.AtIterate, e.AtTrial, e.Samples})
	assert.Equal(t, 1.2, at.Ratio(e))
	assert.Equal(t, []float64{3}, at.Point.X)

	// Values that are all the same hide a decrease, also one that is lost in the rounding of their errors.
	constant := estimate.Oracle(func([]float64, wide.Float, *rand.Rand) (float64, float64) { return 1e30, 1 })
	at.Relax = 0
	assert.Zero(t, at.Ratio(constant.Estimate(at)))

	broken := estimate.Oracle(func([]float64, wide.Float, *rand.Rand) (float64, float64) { panic("broken") })
	assert.True(t, math.IsNaN(at.Ratio(broken.Estimate(at))))
}
