package paper_test

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// A monitor whose hypothesis is too narrow tests a weaker lemma than it states. So each term of each
// bound on the radius is made the least in turn, with a model and a true measure of 2.
func TestEachHypothesisIsMetJustInsideItsBoundAndNotJustOver(t *testing.T) {
	type change = func(*claim.Constants)
	usual := func(*claim.Constants) {}
	accurate := func(ef, eta2 float64) change {
		return func(c *claim.Constants) { c.Quadratic, c.Eta2 = model.Accuracy{Ef: ef, Eg: 1e-6, Eh: 1e-6}, eta2 }
	}
	for _, h := range []struct {
		ids, term string
		change    change
		bound     float64
	}{
		{"lemma-3.2", "(1−η₁)‖g‖/(4κ_ef)", usual, 0.6 * 2 / 24},
		{"lemma-3.2", "‖g‖/κ_bhm", func(c *claim.Constants) { c.Bhm = 400 }, 2. / 400},
		{"lemma-5.5", "c", usual, 0.6 * 2 / 10},
		{"lemma-5.5", "√c", accurate(0.1, 3), math.Sqrt(3)},
		{"lemma-5.5", "τᵐ", accurate(0.001, 3), 2},
		{"coupling lemma-4.2", "(1−η₁)ε/(8κ_ef)", usual, 0.6 * 2 / 48},
		{"coupling lemma-4.2", "ε/(2κ_eg)", func(c *claim.Constants) { c.Linear.Eg = 90 }, 2. / 180},
		{"coupling lemma-4.2", "ε/(2κ_bhm)", func(c *claim.Constants) { c.Bhm = 400 }, 2. / 800},
		{"coupling lemma-4.2 coupling-5.1", "ε/(2η₂)", func(c *claim.Constants) { c.Eta2 = 300 }, 2. / 600},
		{"coupling lemma-4.2 coupling-5.1", "δ_max/γ", func(c *claim.Constants) { c.DeltaMax = 0.003 }, 0.001},
		{"coupling-5.1 saddle", "ε/(2κ_eτ)", usual, 2. / 88},
		{"coupling-5.1", "c", accurate(2.5, 3), 0.6 * 2 / 20},
		{"coupling-5.1", "ε/2", accurate(0.001, 0.1), 1},
	} {
		for _, id := range strings.Fields(h.ids) {
			t.Run(id+": "+h.term, func(t *testing.T) {
				at := site{grad: along(2)}
				if id == "saddle" {
					at = site{hess: diagonal(0, -2)}
				}
				atRadius := func(tails bool) forgery {
					return with(h.change, one(func(k float64) record {
						return record{at: at, g: along(-2), delta: h.bound * k, length: h.bound * k, tails: tails}
					}))
				}
				assert.True(t, judge(t, id, atRadius(false), 0.99).Applies())
				assert.False(t, judge(t, id, atRadius(false), 1.01).Applies())
				assert.Equal(t, strings.HasPrefix(id, "coupling"), judge(t, id, atRadius(true), 0.99).Applies())
			})
		}
	}
}

func TestStatementsAboutGoodModelsSayNothingOfBadOnes(t *testing.T) {
	wild := one(func(float64) record { return record{g: along(1e6), h: diagonal(1e6, 0), delta: 0.5, tails: true} })
	for _, id := range []string{"definition-3.1", "definition-5.1", "lemma-5.1", "lemma-5.3"} {
		assert.False(t, judge(t, id, wild, 1).Applies(), id)
	}
	assert.True(t, judge(t, "assumption-3.2", wild, 1).Violated())
}

func TestAnIterationThatShrinksTheRadiusOwesNothing(t *testing.T) {
	shrinks := one(func(k float64) record { return record{delta: 0.5, nextDelta: 0.5 / k} })
	for _, id := range []string{"lemma-3.1", "lemma-5.4"} {
		assert.False(t, judge(t, id, shrinks, 1.01).Applies(), id)
		assert.True(t, judge(t, id, shrinks, 1).Violated(), id)
	}
}

// A radius above b ends a stretch, and the next one starts afresh from its own radius.
func TestTheCouplingStartsAgainAfterALargeRadius(t *testing.T) {
	far := site{grad: along(2)}
	stretches := func(_ *claim.Constants, k float64) []record {
		return []record{
			{at: far, delta: 1e-3, nextDelta: 1, tails: true},
			{at: far, delta: 1, nextDelta: 1e-9},
			{at: far, delta: 1e-9, nextDelta: 0.25e-9 / k, tails: true},
		}
	}
	assert.False(t, judge(t, "coupling", stretches, 0.99).Violated())
	assert.True(t, judge(t, "coupling", stretches, 1.01).Violated())
}
