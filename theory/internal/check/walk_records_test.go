package check

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/trustwalk/trustwalk/internal/rigged"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// By the reflection principle a fair walk reaches m as often as it ends at m or above, plus as often as it ends above.
// After 1,000 steps it ends at 12 if it has had 506 heads.
func TestTheChanceOfReachingALevelIsThatOfTheReflectionPrinciple(t *testing.T) {
	heads := distuv.Binomial{N: 1000, P: 0.5}
	assert.InDelta(t, heads.Survival(505)+heads.Survival(506), ReachChance(0.5, 12), 1e-9)
}

// Run r has r + 9 heads and then only tails. All start at the minimizer, where a run would usually end.
func TestTheWalkIsWatchedUntilItsHorizonOrItsTopLevel(t *testing.T) {
	o := claim.Options{Tamper: rigged.Coin(func(run int, k int64) bool { return k < int64(run+9) })}
	work := rigged.Env(t, o, func(e *claim.Env) {
		reached := WalkRecords(e, suite.Flags(e, "--x0 0,0"), 5)
		want := []martingale.Tally{{Heads: 5}, {Heads: 4, Tails: 1}, {Heads: 3, Tails: 2}, {Heads: 2, Tails: 3}}
		assert.Equal(t, want, reached[8:], "levels 9 to 12")
	})
	assert.EqualValues(t, 3*1000+2*12, work.Iterations)
}

// If the one run gets there, the exact 95 % interval begins at 0.025.
func TestRecordsAreDrawnOverTheirLaw(t *testing.T) {
	var f figure.Figure
	DrawRecords(&f, 0.25, []martingale.Tally{{Heads: 1}, {Tails: 1}})
	points, law := f.Series[0], f.Series[1]
	assert.Equal(t, []figure.Values{{1, 2}, {1, 0}}, []figure.Values{points.X, points.Y})
	assert.InDelta(t, 0.025, points.Low[0], 1e-12)
	assert.InDeltaSlice(t, []float64{1. / 3, 1. / 9}, []float64(law.Y), 1e-9, "(p/q)ᵐ")
}
