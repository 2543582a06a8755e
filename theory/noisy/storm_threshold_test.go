package noisy

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/internal/rigged"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// At this effort the margin of 0.015 is 25 times as wide. Row 0 has pβ = ½, and six rows share the false-alarm rate.
func TestTheShareOfGrowingRadiiMustBeMeasuredClosely(t *testing.T) {
	rigged.AssertPassesWithin(t, 25*0.015*0.5, evenSplit, func(alpha float64) claim.Verdict {
		o := claim.Options{Alpha: 6 * alpha, Effort: 1. / 625}
		f := rig(t, byID(t, "storm-threshold").Check, o, 100, rigged.Rule(false, 2, 0.5))
		assert.Equal(t, "pβ = 0.45", f.Rows[3].Predicted)
		return f.Rows[0].Verdict
	})
}

// At pβ = ½ a radius grows or shrinks ten times in a row with the chance 2/1024.
func TestTheRowsOfTheThresholdShareTheFalseAlarmRate(t *testing.T) {
	rigged.AssertViolatedFrom(t, 6*2./1024, func(alpha float64) claim.Verdict {
		o := claim.Options{Alpha: alpha, Effort: rigged.OneRun}
		return rig(t, byID(t, "storm-threshold").Check, o, 10, rigged.Rule(false, 2)).Rows[0].Verdict
	})
}

// ending judges runs that all end with the given gradient. The tolerance is 10⁻⁶.
func ending(t *testing.T, row func(*claim.Env) claim.Row, runs int, gradient float64) claim.Verdict {
	t.Helper()
	return rig(t, oneRow(row), claim.Options{Effort: rigged.EffortFor(runs, 400)}, 0, rigged.Start(gradient)).Verdict
}

// A share of 0.8 is excluded once 0.8ⁿ < 0.0005, which is from n = 35 on.
func TestAboveTheThresholdMostRunsMustBeShownToConverge(t *testing.T) {
	assert.Equal(t, claim.Consistent, ending(t, aboveThreshold, 35, 1e-6))
	assert.Equal(t, claim.Inconclusive, ending(t, aboveThreshold, 34, 1e-6))
	assert.Equal(t, claim.Inconclusive, ending(t, aboveThreshold, 35, 1.01e-6))
}

func TestBelowTheThresholdRunsMayConvergeNoMoreOftenThanTheyClimb(t *testing.T) {
	at := func(alpha float64) func(*claim.Env) claim.Row {
		return func(e *claim.Env) claim.Row { return belowThreshold(e, alpha) }
	}
	// It is twenty levels from 10⁻⁹ to 10⁻³, and pβ = 0.44. The interval spends half of its level on each side.
	rigged.AssertViolatedFrom(t, 2*math.Pow(0.44/0.56, 20), func(alpha float64) claim.Verdict {
		return ending(t, at(alpha), 1, 0)
	})
	// A share of 0.3 is excluded once 0.7ⁿ < 0.0005, which is from n = 22 on.
	assert.Equal(t, claim.Consistent, ending(t, at(0.001), 22, 1))
	assert.Equal(t, claim.Inconclusive, ending(t, at(0.001), 21, 1))
}
