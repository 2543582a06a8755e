package conjecture

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func TestTheEigenstepWinsOneLevelAboveTheLastSafeRadiusAllAlongTheStretch(t *testing.T) {
	withEnv(t, claim.Options{}, func(e *claim.Env) {
		for _, x := range []float64{stretchStart, 3 * math.Pi / 2, stretchEnd} {
			for radius, leaves := range map[float64]bool{lastSafeRadius: false, 1.5 * lastSafeRadius: true} {
				s := suite.Flags(e, "--algorithm 5.1 --problem ramp --p 1 --iterations 1",
					fmt.Sprintf("--x0 %g,0 --delta0 %g", x, radius))
				unused := func(claim.Constants) *escapes { return &escapes{} }
				claim.Watch(e, s, 1, unused, func(_ int, _ *escapes, r algo.Result) {
					assert.Equal(t, leaves, r.X[1] != 0, "at x = %g and δ = %g", x, radius)
				})
			}
		}
	})
}

// onRamp is a forged iteration from (x, 0) to (x + dx, y), at a radius that is the given share of ‖∇f‖.
func onRamp(x, dx, y, share float64) *algo.Iteration {
	at := problem.NewPoint(problem.Ramp(), []float64{x, 0})
	next := problem.NewPoint(problem.Ramp(), []float64{x + dx, y})
	return &algo.Iteration{At: at, Next: next, Radius: wide.Of(share * at.GradNorm)}
}

func TestAnEscapeIsCreditedToTheLastPush(t *testing.T) {
	// A throttle of two levels pushes below a quarter of ‖∇f‖.
	w := throttled{gamma: 2, m: 2}.observer()
	w.Observe(onRamp(4.25, 0.125, 0, 0.24))
	w.Observe(onRamp(4.375, 0.0625, 0, 0.25))
	w.Observe(onRamp(4.5, 0.25, 0, 0.24))
	assert.False(t, w.Finished())
	w.Observe(onRamp(4.75, 0, 0.01, 1))
	assert.Equal(t, &escapes{ratio: 0.25, over: true, pushes: martingale.Tally{Heads: 1, Tails: 1}, length: 0.375}, w)

	all := &escapes{pushes: martingale.Tally{Heads: 2, Tails: 96}, length: 0.125}
	all.add(w)
	rate := all.rate(0.05)
	perPush := martingale.Tally{Heads: 3, Tails: 97}.Interval(0.05)
	assert.InEpsilonSlice(t, []float64{3 / 0.5, perPush.Low * 200, perPush.High * 200},
		[]float64{rate.Value, rate.Low, rate.High}, 1e-12)
}

func TestARunEndsInPlaceOfAPushBeyondTheStretchOrAfterAThousand(t *testing.T) {
	w := throttled{gamma: 2, m: 2}.observer()
	w.Observe(onRamp(5, 0.001, 0, 0.2))
	w.Observe(onRamp(5.001, 0.001, 0, 0.4))
	assert.False(t, w.Finished(), "the climb after the last push is followed to its end")
	w.Observe(onRamp(5.002, 0.001, 0, 0.2))
	assert.True(t, w.Finished())
	assert.Equal(t, martingale.Tally{Tails: 1}, w.pushes)

	w = throttled{gamma: 2, m: 2}.observer()
	push := onRamp(4.5, 0.001, 0, 0.2)
	for range 1001 {
		require.False(t, w.Finished())
		w.Observe(push)
	}
	assert.True(t, w.Finished())
	assert.Equal(t, martingale.Tally{Tails: 1000}, w.pushes)
}

func TestTheRateOfEscapesIsThatOfTheGamblersRuin(t *testing.T) {
	for _, c := range []throttled{{p: 0.25, gamma: 2, m: 1}, {p: 0.4, gamma: 3, m: 4}} {
		r := (1 - c.p) / c.p
		chance := (r - 1) / (math.Pow(r, float64(c.m+2)) - 1)
		push := lastSafeRadius / math.Pow(c.gamma, float64(c.m))
		assert.InEpsilon(t, chance/push, c.escapeRate(), 1e-12, "%+v", c)
	}
}

func TestTheFactorForOneLevelIsTheLawsAndHasTheErrorsOfBothRates(t *testing.T) {
	shallow, deep := throttled{p: 0.4, gamma: 3, m: 2}, throttled{p: 0.4, gamma: 3, m: 5}
	off := func(c throttled, low, high float64) stats.Estimate {
		rate := c.escapeRate()
		return stats.Estimate{Value: rate, Interval: martingale.Interval{Low: low * rate, High: high * rate}}
	}
	// Here γp/q = 2. The quotient of the rates may be 8 times too low or 27 times too high, over three levels.
	got := factorPerLevel(shallow, deep, off(shallow, 1./3, 2), off(deep, 1./4, 9))
	assert.InEpsilonSlice(t, []float64{2, 1, 6}, []float64{got.Value, got.Low, got.High}, 1e-12)
}

func TestTheRunsFindTheTurnAtAThird(t *testing.T) {
	f := find(t, claim.Options{Effort: 0.02}, checkThrottleLaw)
	assert.NotEqual(t, claim.Violated, f.Verdict, f.Reason)
	// The factor at p = ⅓ is 2p/q. If the runs measure another, they put the turn where that would be 1.
	var factor, turn float64
	const atTurn = "one more level, at p = 0.333 and γ = 2"
	i := slices.IndexFunc(f.Rows, func(r claim.Row) bool { return r.Scenario == atTurn })
	require.NotEqual(t, -1, i)
	_, err := fmt.Sscanf(f.Rows[i].Measured+" "+f.Measured, "%f [%s %s %f", &factor, new(string), new(string), &turn)
	require.NoError(t, err)
	assert.InDelta(t, 1/(1+2*factor), turn, 0.002)
	assert.InDelta(t, 1./3, turn, 0.06)
}

func TestTheFactorIsMeasuredBetweenTheShallowestAndTheDeepestThrottle(t *testing.T) {
	rows := find(t, claim.Options{Effort: 0.002}, checkThrottleLaw).Rows
	measured := func(row int) float64 {
		value, err := strconv.ParseFloat(strings.Fields(rows[row].Measured)[0], 64)
		require.NoError(t, err)
		return value
	}
	// The first rows have p/q = ⅓ and m = 1, 2 and 4. Each value is printed to three digits.
	want := math.Cbrt(measured(2) * (1 - 1./729) / (measured(0) * (1 - 1./27)))
	assert.InEpsilon(t, want, measured(3), 0.005)
}
