package check

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// walker has b = ε/16 for the measure ε.
func walker(p, grow, shrink float64) *claim.Constants {
	return &claim.Constants{
		Method:    algo.Method{Algorithm: algo.Alg31, Eta1: 0.5, Eta2: 1, Grow: grow, Shrink: shrink, DeltaMax: 100},
		Constants: problem.Constants{Lg: 4},
		Guarantee: model.Guarantee{P: p, Linear: model.Accuracy{Ef: 1, Eg: 1}},
		Horizon:   100,
	}
}

func TestTheWindowIsThatOfTheWalk(t *testing.T) {
	for _, p := range []float64{0.5, 0.6, 0.8, 1} {
		w := windowFor(walker(p, 1.5, 1/1.5))
		law := martingale.Evolve(int(w.steps), 1, func(int, int) float64 { return p }).Survival
		assert.InDelta(t, law[w.steps], w.risk, 1e-12, p)
		assert.LessOrEqual(t, w.risk, 0.03, p)
		assert.Greater(t, law[w.steps-1], 0.03, p)
	}
	below := windowFor(walker(0.25, 2, 0.5))
	assert.EqualValues(t, 1000, below.steps)
	assert.InDelta(t, 2./3, below.risk, 1e-9)

	// With the factors 4 and ½ a climb takes H, THH, TTHH or THTH within four steps.
	unequal := windowFor(walker(0.85, 4, 0.5))
	assert.EqualValues(t, 4, unequal.steps)
	assert.InDelta(t, 1-(0.85+0.15*0.85*0.85+2*0.15*0.15*0.85*0.85), unequal.risk, 1e-12)
}

// At p = 0.9 the window is 3 if THH is a climb, and 4 if it falls short. The walk is forgiven half of what a run is.
func TestFactorsThatDifferByRoundingAloneCountAsEqual(t *testing.T) {
	assert.EqualValues(t, 3, windowFor(walker(0.9, 2, 0.5*(1-0.49*claim.Rounding))).steps)
	assert.EqualValues(t, 4, windowFor(walker(0.9, 2, 0.5*(1-0.51*claim.Rounding))).steps)

	assert.NotZero(t, climb(walker(0.5, 2, 0.5*(1+0.95e-12)), 0, 32, 0.99, 0.5), "a trial may begin just below b")
	assert.Zero(t, climb(walker(0.5, 2, 0.5*(1+1.05e-12)), 0, 32, 0.99, 0.5), "it must begin a level lower")
}

// climb shows a sequence of radii to the trials, with a window of 3. The measure is 32, so b is 1,
// until it becomes last.
func climb(c *claim.Constants, firstK int64, last float64, radii ...float64) martingale.Tally {
	w := climbs{c: c, window: window{steps: 3}}
	for i := range len(radii) - 1 {
		after := 32.0
		if i == len(radii)-2 {
			after = last
		}
		it := &algo.Iteration{K: firstK + int64(i), Radius: wide.Of(radii[i]), NextRadius: wide.Of(radii[i+1])}
		w.observe(it, 32, after)
	}
	return w.trials
}

func TestATrialFailsOnlyIfItsWindowPassesWithoutAClimb(t *testing.T) {
	c := walker(0.5, 2, 0.5)
	passed, failed := martingale.Tally{Heads: 1}, martingale.Tally{Tails: 1}
	assert.Equal(t, passed, climb(c, 0, 32, 0.99, 0.5, 0.99, 1.98), "it climbs at the last moment")
	assert.Equal(t, failed, climb(c, 0, 32, 0.99, 0.5, 0.99, 1.97), "it falls just short")
	assert.Equal(t, passed, climb(c, 0, 32, 0.99, 0.5, 0.25), "its window is still open")
	assert.Equal(t, passed, climb(c, 0, 15.9, 0.99, 0.5, 0.25, 0.1), "the measure is below ε")
	assert.Equal(t, failed, climb(c, 0, 16, 0.99, 0.5, 0.25, 0.1), "the measure is still ε")
	assert.Zero(t, climb(c, 0, 32, 1.01, 0.5), "the radius is not below b")
	assert.Equal(t, failed, climb(c, 97, 32, 0.99, 0.5, 0.25, 0.1), "the window just fits")
	assert.Zero(t, climb(c, 98, 32, 0.99, 0.5, 0.25), "the window passes the horizon")
	assert.Equal(t, martingale.Tally{Heads: 2, Tails: 1}, climb(c, 0, 32, 0.1, 0.2, 0.1, 0.1, 0.1, 0.2))

	unequal := walker(0.5, 4, 0.5)
	assert.Equal(t, passed, climb(unequal, 0, 32, 0.249, 0.1))
	assert.Zero(t, climb(unequal, 0, 32, 0.251, 0.1))
}
