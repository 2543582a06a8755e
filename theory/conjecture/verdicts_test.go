package conjecture

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func TestEachEqualityIsHeldOnBothSidesAndToItsMargin(t *testing.T) {
	var s claim.Scenario
	// Within three iterations an episode from three levels down ends with the chance p³.
	brief := func(p float64) start { return start{p: p, gamma: 2, depth: 3, horizon: 3} }
	// With r = q/p = 3 and m = 1 an escape follows a push with the chance (r − 1)/(r³ − 1).
	// A push has the length d/γ.
	throttle := throttled{p: 0.25, gamma: 2, m: 1}
	const escapes = 2. / 26 / (0.0195 / 2)
	for name, c := range map[string]struct {
		row func(e *claim.Env, got stats.Estimate) claim.Row
		// The runs should measure want, and a pass may leave open that much on either side.
		want, open float64
		pass       claim.Verdict
	}{
		"step 1 at ½": {
			row:  func(e *claim.Env, got stats.Estimate) claim.Row { return driftRow(e, s, brief(0.5), got, 1) },
			want: 0.25, open: 0.05 * 0.25,
		},
		"step 1": {
			row:  func(e *claim.Env, got stats.Estimate) claim.Row { return driftRow(e, s, brief(0.55), got, 1) },
			want: 0.325, open: 0.05 * 0.325,
		},
		"step 2": {
			row:  func(e *claim.Env, got stats.Estimate) claim.Row { return gainRow(e, s, brief(0.8), got, 1) },
			want: 2.8, open: 0.07 * 2.8,
		},
		"step 3": {
			row:  func(e *claim.Env, got stats.Estimate) claim.Row { return allEndRow(e, s, brief(0.8), got, 1) },
			want: 0.512, open: 0.05,
		},
		"step 3 fails": {
			row:  func(e *claim.Env, got stats.Estimate) claim.Row { return someEndRow(e, s, brief(0.4), got, 1) },
			want: 0.064, open: 0.1 * 8 / 27, pass: claim.FailsAsPredicted,
		},
		"step 1 survives": {
			row:  func(e *claim.Env, got stats.Estimate) claim.Row { return survivingDriftRow(e, s, brief(0.4), got) },
			want: 0.1, open: 0.07 * 0.1,
		},
		"step 4": {
			row:  func(e *claim.Env, got stats.Estimate) claim.Row { return attainedRow(e, s, 0.06, got, 1) },
			want: 0.06, open: 0.2 * 0.06,
		},
		"Z": {
			row:  func(e *claim.Env, got stats.Estimate) claim.Row { return martingaleRow(e, s, got, 1) },
			want: 1, open: 0.07,
		},
		"the rate of escapes": {
			row:  func(e *claim.Env, got stats.Estimate) claim.Row { return rateRow(e, s, throttle, got, 1) },
			want: escapes, open: 0.2 * escapes,
		},
		"one more level": {
			row:  func(e *claim.Env, got stats.Estimate) claim.Row { return turnRow(e, throttle, got) },
			want: 2. / 3, open: 0.09 * 2 / 3,
		},
	} {
		withEnv(t, claim.Options{}, func(e *claim.Env) {
			verdict := func(low, high float64) claim.Verdict {
				return c.row(e, between(c.want+low*c.open, c.want+high*c.open)).Verdict
			}
			assert.Equal(t, cmp.Or(c.pass, claim.Consistent), verdict(-0.99, 0.99), name)
			assert.Equal(t, claim.Inconclusive, verdict(-1.01, 1.01), name)
			assert.Equal(t, claim.Violated, verdict(0.001, 1), name)
			assert.Equal(t, claim.Violated, verdict(-1, -0.001), name)
		})
	}
}

func TestTheDriftIsCalledCAtAHalfAlone(t *testing.T) {
	withEnv(t, claim.Options{}, func(e *claim.Env) {
		for p, want := range map[float64]string{0.5: "c = 0.25", 0.55: "pγ + q/γ − 1 = 0.325"} {
			assert.Equal(t, want, driftRow(e, claim.Scenario{}, start{p: p, gamma: 2}, stats.Estimate{}, 1).Predicted)
		}
	})
}

func TestALowerBoundPassesAboveItOrWithinAQuarterOfIt(t *testing.T) {
	for got, want := range map[stats.Estimate]claim.Verdict{
		between(1, 3.99):   claim.Violated,
		between(3, 4):      claim.Consistent,
		between(3, 4.99):   claim.Consistent,
		between(3, 5):      claim.Inconclusive,
		between(4, 100):    claim.Inconclusive,
		between(4.01, 100): claim.Consistent,
	} {
		assert.Equal(t, want, atLeast(claim.Scenario{}, 4, got, 1).Verdict, got)
	}
}

func TestTheLastRadiusMustComeWithinOnePerCentOfItsBound(t *testing.T) {
	for highest, want := range map[float64]claim.Verdict{
		0.99: claim.Inconclusive, 0.991: claim.Consistent, 1: claim.Consistent, 1.001: claim.Violated,
	} {
		assert.Equal(t, want, lastRadiusRow(highest).Verdict, highest)
	}
}

func TestTheHighestLastRadiusIsTakenOverAllScenariosInUnitsOfGammaBeta(t *testing.T) {
	// Only the runs of one problem start too high, by 1 %, and they climb from level 1 at once.
	for _, dim := range []int{2, 3} {
		o := withChance(1, oneRun)
		good := o.Tamper
		o.Tamper = func(s algo.Setup) algo.Setup {
			if len(s.X0) == dim && (dim == 3 || s.X0[0] == 0) {
				s.Method.Delta0 *= 1.01 * math.Pow(s.Method.Grow, 2)
			}
			return good(s)
		}
		rows := find(t, o, checkStep2).Rows
		assert.Equal(t, "at most 1.008·γβ", rows[len(rows)-1].Measured, dim)
		assert.Equal(t, claim.Violated, rows[len(rows)-1].Verdict, dim)
	}
}

func TestEpisodesInWhichTauHalvesMustNotExceedFAndBeShownBelowAHalf(t *testing.T) {
	for got, want := range map[stats.Estimate]claim.Verdict{
		between(0.061, 0.2): claim.Violated,
		between(0.06, 0.2):  claim.Consistent,
		between(0, 0.49):    claim.Consistent,
		between(0, 0.5):     claim.Inconclusive,
	} {
		assert.Equal(t, want, seldomRow(claim.Scenario{}, 0.06, got, 1).Verdict, got)
	}
}

func TestAwayFromTheTurnAPassMustTellTheFactorFromOne(t *testing.T) {
	// With γ = 3 the turn is at p = ¼. At p = 0.245 the factor is 0.974.
	for _, c := range []struct {
		p      float64
		factor stats.Estimate
		want   claim.Verdict
	}{
		{p: 0.25, factor: between(0.95, 1.05), want: claim.Consistent},
		{p: 0.25 + 0.9e-9, factor: between(0.95, 1.05), want: claim.Consistent},
		{p: 0.25 + 1.1e-9, factor: between(0.95, 1.05), want: claim.Inconclusive},
		{p: 0.245, factor: between(0.95, 0.999), want: claim.Consistent},
		{p: 0.245, factor: between(0.95, 1.001), want: claim.Inconclusive},
		{p: 0.245, factor: between(0.99, 1.001), want: claim.Violated},
	} {
		withEnv(t, claim.Options{}, func(e *claim.Env) {
			assert.Equal(t, c.want, turnRow(e, throttled{p: c.p, gamma: 3}, c.factor).Verdict, "%+v", c)
		})
	}
}

func TestEachClaimDividesItsFalseAlarmRateAmongItsStatisticalRows(t *testing.T) {
	// With good models alone the runs of a scenario are all alike. So the first row can be worked out again from
	// as many runs of its scenario, at the rate that it should have had.
	const effort = 0.005
	episodes := func(e *claim.Env, from start, runs int) *episode {
		_, all := watchEpisodes(e, from, runs)
		return all
	}
	share := func(tally martingale.Tally) func(*claim.Env, float64) stats.Estimate {
		return func(_ *claim.Env, alpha float64) stats.Estimate { return stats.ShareOf(tally, alpha) }
	}
	for name, c := range map[string]struct {
		check func(*claim.Env) claim.Finding
		first func(e *claim.Env, alpha float64) stats.Estimate
		// free is the number of rows that make no test of their own.
		free int
	}{
		"step 1": {check: checkStep1, first: func(e *claim.Env, alpha float64) stats.Estimate {
			return episodes(e, usualStart(rejected, 0.5, 2), 8000).relativeDrift(alpha)
		}},
		"step 2": {check: checkStep2, free: 1, first: func(e *claim.Env, alpha float64) stats.Estimate {
			return episodes(e, usualStart(rejected, 0.5, 2), 16_000).gainPerPath(alpha)
		}},
		"step 3":       {check: checkStep3, first: share(martingale.Tally{Heads: 4000 * effort})},
		"step 3 fails": {check: checkStep3Fails, first: share(martingale.Tally{Heads: 10_000 * effort})},
		"step 4":       {check: checkStep4, first: share(martingale.Tally{Tails: 32_000 * effort})},
		"Z": {check: checkSubmartingale, first: func(e *claim.Env, alpha float64) stats.Estimate {
			_, all := watchZ(e, usualStart(worstCase, 0.5, 2), 10_000)
			return gainPerLoss(&all.free, alpha)
		}},
		"swings": {check: checkThrottleLaw, free: 4, first: func(e *claim.Env, alpha float64) stats.Estimate {
			_, rate := measureEscapes(e, throttled{p: 0.25, gamma: 2, m: 1}, alpha)
			return rate
		}},
	} {
		t.Run(name, func(t *testing.T) {
			rows := find(t, withChance(1, effort), c.check).Rows
			withEnv(t, withChance(1, effort), func(e *claim.Env) {
				assert.Equal(t, c.first(e, testAlpha/float64(len(rows)-c.free)).String(), rows[0].Measured)
			})
		})
	}
}

func TestAgainstOtherAdversariesEpisodesEndAtLeastAsOftenAsTheWalkClimbs(t *testing.T) {
	rows := find(t, withChance(1, oneRun), checkStep3).Rows
	for i, from := range slackStarts() {
		walk := martingale.Evolve(100, 3, func(int, int) float64 { return from.p })
		assert.Equal(t, fmt.Sprintf("at least %.4g", 1-walk.Survival[100]), rows[len(rows)-6+i].Predicted)
	}
}

func TestWhereTheProofsHaveRoomToSpareTheGainMustBeAtLeastOne(t *testing.T) {
	for rows, check := range map[int]func(*claim.Env) claim.Finding{6: checkStep2, 5 + 6: checkSubmartingale} {
		f := find(t, withChance(1, oneRun), check)
		assert.Len(t, slices.DeleteFunc(f.Rows, func(r claim.Row) bool { return r.Predicted != "at least 1" }), rows)
	}
}

func TestEpisodesWithoutAGoodModelAreDrawnAsStillOpen(t *testing.T) {
	f := find(t, withChance(0, oneRun), checkStep3)
	assert.Equal(t, "0 % ended at ½", f.Measured)
	assert.Equal(t, figure.Values{10, 100, 1000}, f.Figures[0].Series[0].X)
	assert.Equal(t, figure.Values{1, 1, 1}, f.Figures[0].Series[0].Y)
}

func TestRadiiThatNeverComeNearTheirBoundGiveNoPass(t *testing.T) {
	tiny := func(s algo.Setup) algo.Setup {
		s.Method.Delta0 = 1e-100
		return s
	}
	rows := find(t, claim.Options{Effort: oneRun, Tamper: tiny}, checkStep2).Rows
	assert.Equal(t, "at most 0.000·γβ", rows[len(rows)-1].Measured)
	assert.Equal(t, claim.Inconclusive, rows[len(rows)-1].Verdict)
}
