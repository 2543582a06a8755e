package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestAStreamThatRepeatsAStretchOfAnotherIsFound(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for shared, want := range map[int]bool{50: false, 64: true} {
		a, b := &runBits{}, &runBits{}
		for k := range bitCount {
			a.coin[k], a.other[k] = rng.IntN(2) == 0, rng.IntN(2) == 0
			b.coin[k], b.other[k] = rng.IntN(2) == 0, rng.IntN(2) == 0
		}
		copy(b.other[:shared], a.coin[bitCount-shared:])
		assert.Equal(t, want, checkDistinct([]*runBits{a, b}).failed > 0, shared)
	}
}

// A stream of 128 bits has 65 stretches of 64.
func TestAtMostAMillionStretchesAreCompared(t *testing.T) {
	assert.EqualValues(t, 7000*2*65, checkDistinct(slices.Repeat([]*runBits{{}}, 7001)).checked)
}

func TestStretchesThatDifferInTheirFirstBitAreDistinct(t *testing.T) {
	bits := &runBits{}
	bits.coin[0] = true
	bits.other[bitCount-1] = true
	// Besides the stretch of zeros there are only those that begin and end with the two set bits.
	all := checkDistinct([]*runBits{bits})
	assert.EqualValues(t, 3, all.checked-all.failed)
	assert.Equal(t, "the bits 0000000000000000 occur twice", all.first)
}

// oneRun is the effort at which each batch has a single run, so that each of the 12 seeds has three.
const oneRun = 0.01

func TestEachPairOfNeighbouringStreamsIsCompared(t *testing.T) {
	f := findingOf(t, claim.Options{Effort: oneRun}, checkStreams)
	assert.Equal(t, claim.Consistent, f.Verdict)
	assert.Equal(t, "6 of 6 agree", f.Measured)
	checked := map[string]int64{}
	for _, row := range f.Rows {
		checked[row.Scenario] = row.Checked
	}
	assert.Equal(t, map[string]int64{
		"the same seed and run":         3,
		"all streams":                   12 * 3 * 2 * 65,
		"neighbouring seeds":            11 * 3 * 2 * 128,
		"neighbouring runs":             12 * 2 * 2 * 128,
		"the coin and the other stream": 12 * 3 * 128,
		"consecutive draws":             12 * 3 * 2 * 127,
	}, checked)
}

func TestEachFaultOfTheStreamsIsFoundInItsRow(t *testing.T) {
	telling := func(bit func(*model.Site) bool) model.Source {
		return model.Func(func(at *model.Site) model.Model {
			if bit(at) {
				return model.Model{G: []float64{2}}
			}
			return model.Model{G: []float64{1}}
		})
	}
	shared := rand.New(rand.NewPCG(1, 2))
	for name, c := range map[string]struct {
		good model.Source
		want []string
	}{
		"one stream for both": {
			good: telling(func(at *model.Site) bool { return at.Side == model.Heads }),
			want: []string{"all streams", "the coin and the other stream"},
		},
		"a stream that no seed restarts": {
			good: telling(func(*model.Site) bool { return shared.IntN(2) == 0 }),
			want: []string{"the same seed and run"},
		},
		"the same bits in every run": {
			good: telling(func(*model.Site) bool { return true }),
			want: []string{"all streams", "neighbouring seeds", "neighbouring runs", "consecutive draws"},
		},
	} {
		faulty := func(s *algo.Setup) { s.Models = model.Controlled{P: 0.5, Good: c.good, Bad: model.Flip{}} }
		var violated []string
		for _, row := range findingOf(t, tampering(oneRun, faulty), checkStreams).Rows {
			if row.Verdict == claim.Violated {
				violated = append(violated, row.Scenario)
			}
		}
		assert.Equal(t, c.want, violated, name)
	}
}

// At an effort of 1/25 the margin is 2 % times 5. The interval of n fair bits reaches z/√n of ½ to either side, and
// each of the five tests has a fifth of the false-alarm rate.
func TestAgreementPassesOnlyWithANarrowInterval(t *testing.T) {
	for reach, want := range map[float64]claim.Verdict{0.097: claim.Consistent, 0.103: claim.Inconclusive} {
		alpha := 5 * 2 * distuv.UnitNormal.CDF(-reach*math.Sqrt(12*3*128))
		assert.Equal(t, want, findingOf(t, claim.Options{Effort: 0.04, Alpha: alpha}, checkStreams).Verdict, reach)
	}
}

func TestBitsAgreeWhereTheyAreEqual(t *testing.T) {
	var agreed martingale.Tally
	countAgreement(&agreed, []bool{true, false, true}, []bool{true, false, false, true})
	assert.Equal(t, martingale.Tally{Heads: 2, Tails: 1}, agreed)
}

func TestEachTestOfAgreementHasAFifthOfTheFalseAlarmRate(t *testing.T) {
	o := claim.Options{Effort: oneRun, Alpha: 0.005}
	var agreed martingale.Tally
	within(t, o, func(e *claim.Env) {
		bySeed, _ := readStreams(e)
		for _, bits := range slices.Concat(bySeed...) {
			countAgreement(&agreed, bits.coin[:], bits.other[:])
		}
	})
	share := montecarlo.ExactInterval(agreed.Heads, agreed.N(), 0.001)
	assert.InEpsilon(t, max(share.High-0.5, 0.5-share.Low)/0.5, findingOf(t, o, checkStreams).Rows[4].Resolution, 1e-9)
}
