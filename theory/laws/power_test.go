package laws

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

// scaledChecks has each claim that is a formula, with that formula multiplied by a factor.
var scaledChecks = map[string]func(e *claim.Env, factor float64) claim.Finding{
	"theorem-4.1-fails": func(e *claim.Env, factor float64) claim.Finding {
		return checkTheorem41Fails(e, func(p float64, m int) float64 { return factor * martingale.ClimbProbability(p, m) })
	},
	"lemma-4.1-fails": func(e *claim.Env, factor float64) claim.Finding {
		return checkLemma41Fails(e, func(p float64) float64 { return factor * (1 - p) / p })
	},
	"ruin": func(e *claim.Env, factor float64) claim.Finding {
		return checkRuin(e, func(p float64, m int) float64 { return factor * martingale.ClimbProbability(p, m) })
	},
	"climb-time": func(e *claim.Env, factor float64) claim.Finding {
		return checkClimbTime(e, func(p float64, m int) float64 { return factor * martingale.MeanClimbTime(p, m) })
	},
	"climb-tail": func(e *claim.Env, factor float64) claim.Finding {
		return checkClimbTail(e, func(m int, k float64) float64 { return factor * martingale.FairClimbTail(m, k) })
	},
	"travel-mean": func(e *claim.Env, factor float64) claim.Finding {
		return checkTravelMean(e, func(travel martingale.Travel) float64 { return factor * travel.Mean() })
	},
	"travel-tail": func(e *claim.Env, factor float64) claim.Finding {
		return checkTravelTail(e, func(travel martingale.Travel) float64 { return factor * travel.Exponent() })
	},
	"threshold-unequal": func(e *claim.Env, factor float64) claim.Finding {
		scaled := func(grow, shrink float64) float64 { return factor * martingale.CriticalP(grow, shrink) }
		return checkThresholdUnequal(e, scaled)
	},
	"threshold-random": func(e *claim.Env, factor float64) claim.Finding {
		return checkThresholdRandom(e, func(n int, eta1 float64) float64 { return factor * luckyThreshold(n, eta1) })
	},
	"complexity-exponent": func(e *claim.Env, factor float64) claim.Finding {
		return checkComplexityExponent(e, func(a float64) float64 { return factor * (2 + a) / (1 + a) })
	},
	"blow-up": func(e *claim.Env, factor float64) claim.Finding {
		return checkBlowUp(e, func(p float64, m int) float64 { return factor * martingale.MeanClimbTime(p, m) })
	},
}

func TestAFormulaThatIsOffByItsStatedPowerIsRefuted(t *testing.T) {
	for id, check := range scaledChecks {
		t.Run(id, func(t *testing.T) {
			scaled := func(factor float64) claim.Finding {
				return find(t, claim.Options{Effort: 0.15}, func(e *claim.Env) claim.Finding { return check(e, factor) })
			}
			// An error in the last digit that the exact calculation fixes is found by that alone.
			lastDigit := 1e-8
			if id == "climb-tail" {
				lastDigit = 1e-4
			}
			slight := scaled(1 + lastDigit)
			refuting := rowsWhere(slight, isViolated)
			assert.Equal(t, refuting, rowsWhere(claim.Finding{Rows: refuting}, isExact))
			assert.Equal(t, id != "lemma-4.1-fails", len(refuting) > 0, "all others have an exact calculation")

			// The same runs refute, in every row and on either side, an error just beyond their resolution.
			coarsest := 0.0
			for _, row := range rowsWhere(slight, isSampled) {
				coarsest = max(coarsest, row.Resolution)
			}
			require.Positive(t, coarsest)
			for _, factor := range []float64{1 + 1.01*coarsest, 1 - 1.01*coarsest} {
				for _, row := range rowsWhere(scaled(factor), isSampled) {
					assert.Equal(t, claim.Violated, row.Verdict, "%+v", row)
				}
			}
		})
	}
}

func TestAClimbOfOneLevelTooFewIsRefutedByTheRunsAlone(t *testing.T) {
	f := find(t, claim.Options{Effort: 0.25}, func(e *claim.Env) claim.Finding {
		return checkRuin(e, func(p float64, m int) float64 { return martingale.ClimbProbability(p, m-1) })
	})
	assert.NotEmpty(t, rowsWhere(f, func(r claim.Row) bool { return isSampled(r) && isViolated(r) }))
}

func TestTheFairTailKeepsBetweenItsBoundsFromTheStart(t *testing.T) {
	for m := 1; m <= 40; m++ {
		for k, survival := range martingale.ClimbSurvival(0.5, m, 3000)[1:] {
			steps := float64(k + 1)
			asymptote := martingale.FairClimbTail(m, steps)
			if survival > asymptote || survival < asymptote*(1-float64(m*m)/steps) {
				t.Fatalf("at m = %d and k = %g the chance is %g, and its asymptote %g", m, steps, survival, asymptote)
			}
		}
	}
}

func TestEachBoundOfTheUnconditionalCoinIsRefutedBeyondItsStatedPower(t *testing.T) {
	check := func(bounds coinBounds) claim.Finding {
		return find(t, claim.Options{Effort: 0.25}, func(e *claim.Env) claim.Finding { return checkUnconditionalCoin(e, bounds) })
	}
	stated := coinBounds{band: 3, radii: 11.7}
	var reached coinBounds
	_, err := fmt.Sscanf(check(stated).Power, "A band narrower than %f, or a bound on Σδ below %f", &reached.band, &reached.radii)
	require.NoError(t, err)
	assert.InEpsilon(t, stated.band, reached.band, 0.1)
	assert.InEpsilon(t, stated.radii, reached.radii, 0.01)
	assert.Equal(t, claim.Violated, check(coinBounds{band: reached.band - 0.001, radii: stated.radii}).Verdict)
	assert.Equal(t, claim.Violated, check(coinBounds{band: stated.band, radii: reached.radii - 0.01}).Verdict)
}

func TestEachStepOfTheDeadlineCanBeRefuted(t *testing.T) {
	for name, c := range map[string]struct {
		ofLevel, ofTime float64
		want            claim.Verdict
	}{
		"as stated":              {ofLevel: 1, ofTime: 1, want: claim.Consistent},
		"a level far too low":    {ofLevel: 0.004, ofTime: 1, want: claim.Violated},
		"a little too few steps": {ofLevel: 1, ofTime: 0.96, want: claim.Violated},
	} {
		d := deadlines{
			level:     func(s algo.Setup, eps float64) float64 { return c.ofLevel * hittingLevel(s, eps) },
			iteration: func(p, level, risk float64) float64 { return c.ofTime * martingale.ClimbDeadline(p, level, risk) },
		}
		f := find(t, claim.Options{Effort: 0.25}, func(e *claim.Env) claim.Finding { return checkComplexity(e, d) })
		assert.Equal(t, c.want, f.Verdict, name)
	}
}

func TestTheMediansIntervalIsThatOfTheSignTest(t *testing.T) {
	// Of ten fair tosses, at most one is heads with probability 11/1024, and at most two with 56/1024.
	values := []float64{10, 9, 8, 7, 6, 5, 4, 3, 2, 1}
	got := stats.MedianOf(values, 0.05)
	assert.Equal(t, 5.5, got.Value)
	assert.Equal(t, martingale.Interval{Low: 2, High: 9}, got.Interval)
	assert.Greater(t, stats.MedianOf(values, 0.001).Width(), 1e300)
}
