package noisy

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/internal/rigged"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestTheLateFloorOfEveryOtherRunIsHeldAgainstTheEarlyFloorOfTheOneBefore(t *testing.T) {
	const noise = 1e-4
	measured := func(tamper rigged.Tamper) (found floors) {
		o := claim.Options{Effort: rigged.EffortFor(4, 240), Tamper: tamper}
		work := rigged.Env(t, o, func(e *claim.Env) { found.measure(e, "--dim 1", noise) })
		assert.EqualValues(t, 4*800, work.Iterations)
		return found
	}
	falling := measured(rigged.All(creeping(model.Heads), rigged.Start(100)))
	assert.Equal(t, martingale.Tally{Heads: 2}, falling.fallen)
	assert.Equal(t, martingale.Tally{Tails: 4}, falling.within)
	assert.InDeltaSlice(t, []float64{2, 2, 2, 2}, falling.law.logs[0], 1e-6)

	var bound float64
	onTheBound := func(s algo.Setup) algo.Setup {
		c := claim.ConstantsOf(s)
		bound = floorBound(&c)
		return rigged.Start(bound)(s)
	}
	still := measured(rigged.All(onTheBound, frozen))
	assert.Equal(t, martingale.Tally{Tails: 2}, still.fallen)
	assert.Equal(t, martingale.Tally{Heads: 4}, still.within)
	assert.InDeltaSlice(t, []float64{-4, math.Log10(bound)}, []float64{still.bound.X[0], still.bound.Y[0]}, 1e-12)
}

func TestEachRowOfTheFloorPassesOnlyOnEnoughEvidence(t *testing.T) {
	rigged.Env(t, claim.Options{}, func(e *claim.Env) {
		found := floors{fallen: martingale.Tally{Heads: 50, Tails: 50}}
		// The exponent must be known to a tenth of ½.
		for spread, want := range map[float64]claim.Verdict{0.0495: claim.Consistent, 0.0505: claim.Inconclusive} {
			slopes := slices.Repeat([]float64{0.5 - spread, 0.5 + spread}, 10)
			found.law = powerLaw{parameters: []float64{1, 10}, logs: [][]float64{make([]float64, 20), slopes}}
			assert.Equal(t, want, found.rows(e, 0.5, 0.001)[0].Verdict, spread)
		}
		// The share with a lower floor must be known to a quarter of ½.
		rigged.AssertPassesWithin(t, 0.125, evenSplit, func(alpha float64) claim.Verdict {
			return found.rows(e, 0.5, alpha)[1].Verdict
		})
		// A share of 0.9 is excluded once 0.9ⁿ < 0.0005, which is from n = 73 on.
		for runs, want := range map[int64]claim.Verdict{72: claim.Inconclusive, 73: claim.Consistent} {
			found.within = martingale.Tally{Heads: runs}
			assert.Equal(t, want, found.rows(e, 0.5, 0.001)[2].Verdict, runs)
		}
	})
}

// Four sizes of the noise give four pairs of runs. That all four go one way has the chance ⅛. Each of the two setups
// has two tests.
func TestTheRowsOfTheFloorShareTheFalseAlarmRate(t *testing.T) {
	rigged.AssertViolatedFrom(t, 4*2./16, func(alpha float64) claim.Verdict {
		o := claim.Options{Alpha: alpha, Effort: rigged.EffortFor(2, 240), Tamper: frozen}
		f := rigged.Finding(t, o, byID(t, "noise-floor").Check)
		assert.Equal(t, "the exponent of ε_f = 0.5", f.Rows[0].Predicted)
		return f.Rows[1].Verdict
	})
}

// Runs that never move have the same floor at any noise, so they measure the exponent to be exactly 0.
func TestThePowerOfTheFloorSpeaksOfTheExponentAlone(t *testing.T) {
	o := claim.Options{Alpha: 0.5, Effort: rigged.EffortFor(6, 240)}
	f := rig(t, byID(t, "noise-floor").Check, o, settled+1, frozen)
	assert.Contains(t, f.Power, "all off by more than 100 %, or any one that was off by more than 100 %")
}
