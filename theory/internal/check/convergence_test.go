package check

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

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

// climb shows a sequence of radii to the trials, with a window of 3. The measure is 32, so b is 1, until it becomes last.
func climb(c *claim.Constants, firstK int64, last float64, radii ...float64) martingale.Tally {
	w := climbs{c: c, window: window{steps: 3}}
	for i := range len(radii) - 1 {
		after := 32.0
		if i == len(radii)-2 {
			after = last
		}
		w.observe(&algo.Iteration{K: firstK + int64(i), Radius: wide.Of(radii[i]), NextRadius: wide.Of(radii[i+1])}, 32, after)
	}
	return w.trials
}

func TestATrialFailsOnlyIfItsWindowPassesWithoutAClimb(t *testing.T) {
	c := walker(0.5, 2, 0.5)
	passed, failed := martingale.Tally{Heads: 1}, martingale.Tally{Tails: 1}
	assert.Equal(t, passed, climb(c, 0, 32, 0.99, 0.5, 0.99, 1.98), "it climbs at the last moment")
	assert.Equal(t, failed, climb(c, 0, 32, 0.99, 0.5, 0.99, 1.97), "it falls just short")
	assert.Equal(t, passed, climb(c, 0, 32, 0.99, 0.5, 0.25), "its window is still open")
	assert.Equal(t, passed, climb(c, 0, 15.9, 0.99, 0.5, 0.25, 0.1), "the measure has halved")
	assert.Equal(t, failed, climb(c, 0, 16.1, 0.99, 0.5, 0.25, 0.1), "the measure has not quite halved")
	assert.Zero(t, climb(c, 0, 32, 1.01, 0.5), "the radius is not below b")
	assert.Equal(t, failed, climb(c, 97, 32, 0.99, 0.5, 0.25, 0.1), "the window just fits")
	assert.Zero(t, climb(c, 98, 32, 0.99, 0.5, 0.25), "the window passes the horizon")
	assert.Equal(t, martingale.Tally{Heads: 2, Tails: 1}, climb(c, 0, 32, 0.1, 0.2, 0.1, 0.1, 0.1, 0.2))

	unequal := walker(0.5, 4, 0.5)
	assert.Equal(t, passed, climb(unequal, 0, 32, 0.249, 0.1))
	assert.Zero(t, climb(unequal, 0, 32, 0.251, 0.1))
}

// level is a function of one variable with a given value.
type level float64

func (level) Dim() int                  { return 1 }
func (l level) Value([]float64) float64 { return float64(l) }

// swing shows one iteration for each value of f, in which the measure jumps from 1 to 2.1.
func swing(radius float64, values ...float64) *swings {
	w := &swings{lipschitz: 4, floor: 1e-12}
	at := func(value float64) *problem.Point {
		p := problem.NewPoint(level(value), []float64{0})
		p.GradNorm = 0
		return p
	}
	for k := range len(values) - 1 {
		w.observe(&algo.Iteration{K: int64(k), At: at(values[k]), Next: at(values[k+1]), Radius: wide.Of(radius)}, 1, 2.1)
	}
	return w
}

func TestASwingMustBeSlowAndMustNotRaiseF(t *testing.T) {
	slow := swing(0.25/0.99, 3, 2, 2, 1)
	assert.False(t, slow.closest.Violated())
	assert.EqualValues(t, 3, slow.count)

	fast := swing(0.25/1.01, 3, 2, 1)
	assert.True(t, fast.closest.Violated())
	assert.Zero(t, fast.k)

	risen := swing(1, 3, 2, 2.0000001, 5)
	assert.True(t, risen.closest.Violated())
	assert.Contains(t, risen.closest.String(), "f is no higher")
	assert.EqualValues(t, 1, risen.k)
	assert.True(t, swing(1, 3, 3.0000001).closest.Violated())
}

// The reference looks back from each point of a path for the ascent pair with the largest ε that ends there.
func TestAscentsFindsThePairsOfTheDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		path := rapid.SliceOfN(rapid.SampledFrom([]float64{0, 0.7, 1, 1.3, 1.6, 2, 2.5, 3.5, 4, 5, 9, 20}), 2, 12).Draw(t, "path")
		var a Ascents
		for end := 1; end < len(path); end++ {
			var wantEps, wantSteps float64
			for eps := 1. / 16; 2*eps < path[end]; eps *= 2 {
				start := end - 1
				for start >= 0 && eps < path[start] && path[start] <= 2*eps {
					start--
				}
				if start >= 0 && path[start] <= eps {
					wantEps, wantSteps = eps, float64(end-start)
				}
			}
			eps, steps := a.Step(path[end-1], path[end], 1)
			require.Equal(t, [2]float64{wantEps, wantSteps}, [2]float64{eps, steps}, "at %d", end)
		}
	})
}

func TestRunsMustArriveFromOutsideAllOfThemOrMostNearTheThreshold(t *testing.T) {
	judge := func(p float64, o outcome) claim.Verdict {
		o.window = window{steps: 10, risk: 0.03}
		setup := algo.Setup{Problem: problem.Sphere(1), X0: []float64{1}, Method: algo.NewMethod(algo.Alg31)}
		setup.Models = model.Controlled{P: p, Good: model.Linear{}, Bad: model.Zero{}}
		return o.row(claim.Scenario{Setup: setup}, 1e-6).Verdict
	}
	all, nearlyAll := martingale.Tally{Heads: 100}, martingale.Tally{Heads: 99, Tails: 1}
	assert.Equal(t, claim.Consistent, judge(0.6, outcome{arrived: all}))
	assert.Equal(t, claim.Inconclusive, judge(0.6, outcome{arrived: nearlyAll}))
	assert.Equal(t, claim.Inconclusive, judge(0.6, outcome{arrived: all, startsInside: true}))
	assert.Equal(t, claim.Consistent, judge(0.59, outcome{arrived: martingale.Tally{Heads: 70, Tails: 30}}))
	assert.Equal(t, claim.Inconclusive, judge(0.59, outcome{arrived: martingale.Tally{Heads: 63, Tails: 37}}))
	assert.Equal(t, claim.Violated, judge(0.6, outcome{arrived: all, brokenSwing: "too fast"}))
	assert.Equal(t, claim.Violated, judge(0.6, outcome{arrived: all, trials: martingale.Tally{Heads: 9550, Tails: 450}}))
	assert.Equal(t, claim.Consistent, judge(0.6, outcome{arrived: all, trials: martingale.Tally{Heads: 9650, Tails: 350}}))
	assert.Equal(t, "99.9 % got there", (&outcome{arrived: martingale.Tally{Heads: 9999, Tails: 1}}).shareArrived())
}

func TestTheClimbsPassOnlyWithThePowerToFindTwiceTheRisk(t *testing.T) {
	for trials, want := range map[int64]claim.Verdict{2500: claim.Inconclusive, 4000: claim.Consistent} {
		o := outcome{window: window{risk: 0.03}, trials: martingale.Tally{Heads: trials}}
		assert.Equal(t, want, o.climbRow("", 1e-6, true).Verdict, trials)
		assert.Equal(t, claim.Consistent, o.climbRow("", 1e-6, false).Verdict)
	}
}

func TestTheMeasuresOfAlgorithm51HaveTheirOwnConstants(t *testing.T) {
	c := walker(0.5, 2, 0.5)
	c.Algorithm = algo.Alg51
	c.Lh, c.Bfg = 3, 5
	c.Quadratic = model.Accuracy{Ef: 1}
	assert.InDelta(t, 19, tau.lipschitz(c), 0)
	assert.InDelta(t, 4, gradientNorm.lipschitz(c), 0)
	assert.InDelta(t, 1./16, tau.safeRadius(c, 1), 1e-15)
	assert.InDelta(t, 1./64, gradientNorm.safeRadius(c, 1), 1e-15)
	assert.Zero(t, tau.safeRadius(c, 3.9e-12), "τ may be rounding alone")
	assert.Positive(t, tau.safeRadius(c, 4.1e-12))
	assert.Equal(t, tau, Convergence{}.measure(c))
	assert.Equal(t, gradientNorm, Convergence{Gradient: true}.measure(c))
	assert.InDelta(t, 0.25, RadiusDrift(c), 1e-15)
}
