package conjecture

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestTheDriftOfASmallRadiusHasItsWorkedValues(t *testing.T) {
	assert.InDelta(t, 0.25, leastDrift(2), 1e-15)
	assert.InDelta(t, 2./3, leastDrift(3), 1e-15)
	assert.InDelta(t, 2./3, drift(0.5, 3), 1e-15)
	assert.InDelta(t, 0.7, drift(0.8, 2), 1e-15)
	assert.InDelta(t, 0, drift(1./(1+4), 4), 1e-15)
}

func TestTheBetaOfAnEpisodeIsTheLesserOfItsTwoBounds(t *testing.T) {
	// At τ = 1000, ε = 499. Then cε/(2γκ_Lτ) is ε/32, and b is ε/(2η₂).
	c := exactConstants()
	assert.InEpsilon(t, 499./32, episodeBeta(&c, 1000), 1e-12)
	c.Eta2 = 50
	assert.InEpsilon(t, 499./100, episodeBeta(&c, 1000), 1e-12)
}

func TestAnEpisodeEndsAtBetaAtEpsilonOrAtTheHorizon(t *testing.T) {
	c := exactConstants()
	eps, beta := episodeEpsilon(1000), episodeBeta(&c, 1000)
	yes, no := martingale.Tally{Heads: 1}, martingale.Tally{Tails: 1}
	for name, want := range map[string]struct {
		k                    int64
		tau, radius          float64
		rose, escaped, ended martingale.Tally
	}{
		"not yet":     {k: 98, tau: 1.001 * eps, radius: 0.999 * beta},
		"the horizon": {k: 99, tau: 1.001 * eps, radius: 0.999 * beta, rose: no, escaped: no, ended: no},
		"δ = β":       {k: 1, tau: 1.001 * eps, radius: beta, rose: yes, escaped: no, ended: yes},
		"τ = ε":       {k: 1, tau: eps, radius: 0.999 * beta, rose: no, escaped: yes, ended: yes},
		"both":        {k: 1, tau: eps, radius: 1.5 * beta, rose: yes, escaped: no, ended: yes},
	} {
		w := newEpisode(c)
		w.Observe(move{from: 1000, to: 600, delta: 4, next: 8}.at(0))
		w.Observe(move{from: 600, to: want.tau, delta: 8, next: want.radius}.at(want.k))
		assert.Equal(t, want.rose, w.rose, name)
		assert.Equal(t, want.escaped, w.escaped, name)
		assert.Equal(t, want.ended, w.ended(), name)
		assert.Equal(t, want.ended.N() == 1, w.Finished(), name)
		if w.Finished() {
			assert.InEpsilon(t, want.radius/beta, w.highest, 1e-12, name)
		}
	}
}

// episodeOf follows an episode in which τ stays at 1000, and the radius takes the given values.
func episodeOf(c claim.Constants, radii ...float64) *episode {
	w := newEpisode(c)
	for k := range len(radii) - 1 {
		w.Observe(move{from: 1000, to: 1000, delta: radii[k], next: radii[k+1]}.at(int64(k)))
	}
	return w
}

func TestEpisodesAddUpToTheDriftAndTheGainOfAllTheirSteps(t *testing.T) {
	c := exactConstants()
	all := newEpisode(c)
	all.add(episodeOf(c, 12, 24))
	all.add(episodeOf(c, 8, 4, 8, 16))
	assert.Equal(t, martingale.Tally{Heads: 2}, all.rose)
	assert.Equal(t, martingale.Tally{Tails: 2}, all.escaped)
	assert.InEpsilon(t, 24/(499./32), all.highest, 1e-12)
	assert.InEpsilon(t, (1-0.5+1+1)/4, all.relativeDrift(0.05).Value, 1e-12)
	// The radii gain 12 + 8, along a path of 12 + 20.
	assert.InEpsilon(t, 20/(0.25*32), all.gainPerPath(0.05).Value, 1e-12)
}

func TestTheDriftOfAnEpisodeIsBoundedByItsLargerMove(t *testing.T) {
	// Without a step the interval is c, give or take the larger distance from c to γ_inc − 1 or to γ_dec − 1.
	for shrink, want := range map[float64]martingale.Interval{
		0.25: {Low: -0.75, High: 1.25},
		0.75: {Low: -0.5, High: 1},
	} {
		c := exactConstants()
		c.Shrink = shrink
		assert.Equal(t, want, newEpisode(c).relativeDrift(0.05).Interval)
	}
}

func TestAnEpisodeOfGoodModelsClimbsItsDepthAndPassesBetaByAlmostGamma(t *testing.T) {
	withEnv(t, withChance(1, 1), func(e *claim.Env) {
		for _, from := range append(rejectedStarts(), slackStarts()...) {
			s, all := watchEpisodes(e, from, 2)
			assert.Equal(t, from.p, s.Setup.Guarantee().P)
			assert.NotEmpty(t, s.Flags)
			assert.Equal(t, martingale.Tally{Heads: 2}, all.rose, s.Name)
			assert.EqualValues(t, 2*3, all.drift.N(), s.Name)
			assert.InEpsilon(t, 0.998*from.gamma, all.highest, 5e-4, s.Name) // δ₀ is rounded to four digits.
		}
	})
}

// radii keeps the least radius of a run, and the greatest relative difference between δ and the fall of τ.
type radii struct {
	least, fallError float64
}

func (r *radii) Observe(it *algo.Iteration) {
	delta := it.Radius.Float64()
	r.least = min(r.least, delta)
	r.fallError = max(r.fallError, math.Abs((it.At.Tau()-it.Next.Tau())/delta-1))
}

func TestInTheWorstCaseEveryStepLowersTauAndBadOnesShrinkTheRadiusToLevel13(t *testing.T) {
	withEnv(t, claim.Options{}, func(e *claim.Env) {
		s := usualStart(worstCase, 1e-9, 2).scenario(e, episodeBeta)
		assert.Equal(t, "the worst case at p = 1e-09 and γ = 2, from level 3 below β", s.Name)
		assert.Nil(t, s.Flags, "no flags can replay this adversary")
		newObserver := func(claim.Constants) *radii { return &radii{least: 1} }
		claim.Watch(e, s, 1, newObserver, func(_ int, got *radii, _ algo.Result) {
			assert.Equal(t, s.Setup.Method.Delta0/1024, got.least)
			assert.Less(t, got.fallError, 1e-9)
		})
	})
}

func TestTheTimidSlopeIsHalfTheRadiusDownToItsFloor(t *testing.T) {
	// With γ = 4 and β = 1, the levels 12 and 13 are 2⁻²² and 2⁻²⁴.
	floor := timidFloor(1, 4)
	assert.InEpsilon(t, 0x1p-23, floor, 1e-12)
	at := model.Site{Point: problem.NewPoint(problem.Sphere(2), []float64{3, 4})}
	for radius, want := range map[float64][]float64{floor: {0.3 * floor, 0.4 * floor}, 0.99 * floor: {3, 4}} {
		at.Radius = wide.Of(radius)
		assert.InEpsilonSlice(t, want, timid{floor: floor}.Mislead(model.Model{}, &at).G, 1e-12)
	}
}

func TestLateArrivalsEncloseTheChanceOfClimbingAfterTheHorizon(t *testing.T) {
	// Within three iterations only three heads climb three levels. What is left open is rounding, and the chance
	// 3·√(2/πk) that a fair walk takes over k = 250,000, times (4pq)^(k/2).
	fair := 3 * math.Sqrt(2/(math.Pi*250_000))
	for _, c := range []struct{ p, ever, open float64 }{
		{p: 0.25, ever: 1. / 27},
		{p: 0.5, ever: 1, open: fair},
		{p: 0.501, ever: 1, open: fair * math.Exp(-0.500001)},
	} {
		got := lateArrivals(start{p: c.p, depth: 3, horizon: 3})
		assert.True(t, got.Contains(c.p*c.p*c.p-c.ever), "%+v: %v", c, got)
		assert.InDelta(t, c.open+2e-8, got.Width(), 1e-9, "%+v", c)
	}
}
