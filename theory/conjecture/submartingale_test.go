package conjecture

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestZIsCutAtBothEnds(t *testing.T) {
	z := potential{eps: 10, k: 4}
	assert.Equal(t, 20.0, z.at(12, 1.25))
	assert.Equal(t, 30.0, z.at(25, 1.25))
	assert.Equal(t, 35.0, z.at(70, 1.25))
}

func TestZHasTheConstantsOfTheStatement(t *testing.T) {
	// K = κ_Lτ/c is 2/¼. Then ε/K is below b = ε/(2η₂), until η₂ is large.
	c := exactConstants()
	assert.Equal(t, potential{eps: 16, k: 8, beta: 2}, newPotential(&c, 48))
	c.Eta2 = 8
	assert.Equal(t, potential{eps: 16, k: 8, beta: 1}, newPotential(&c, 48))
}

// zAfter returns what one more move adds to a run that began at τ = 48, so that ε = 16, K = 8 and β = 2.
func zAfter(m move) *zSteps {
	w := newZSteps(exactConstants())
	empty := w.every
	w.Observe(move{from: 48, to: 48, delta: 1, next: 1}.at(0))
	w.every = empty
	w.free = empty
	w.Observe(m.at(1))
	return w
}

func TestTheGainOfZIsCountedInUnitsOfTheGreatestLoss(t *testing.T) {
	// At δ = ½ the greatest loss is κ_Lτ·δ = 1. The gain is 1 more than the change of Z.
	for m, want := range map[move]float64{
		{from: 40, to: 39, delta: 0.5, next: 1}:       1 + (-1 + 4),
		{from: 40, to: 39, delta: 0.5, next: 0.25}:    1 + (-1 - 2),
		{from: 40, to: 41, delta: 0.5, next: 1}:       1 + (1 + 4),
		{from: 40, to: 42, delta: 0.5, next: 1}:       1 + (1 + 4), // No lawful step gains more.
		{from: 40, to: 39.75, delta: 0.25, next: 0.5}: 1 + (-0.25+2)/0.5,
	} {
		w := zAfter(m)
		assert.InDelta(t, want, gainPerLoss(&w.every, 0.05).Value, 1e-12, "%+v", m)
		assert.Equal(t, w.every, w.free, "%+v", m)
	}
}

func TestOnlyStepsClearOfTwoEpsilonAndOfTheTimidFloorCanBeTight(t *testing.T) {
	// From δ = ½ the worst step leads to Z = τ − 1 + 2, which is 2ε at τ = 31.
	floor := timidFloor(2, 2)
	for m, want := range map[move]int64{
		{from: 31, to: 31, delta: 0.5, next: 1}:              0,
		{from: 31.01, to: 31, delta: 0.5, next: 1}:           1,
		{from: 40, to: 40, delta: floor, next: floor}:        0,
		{from: 40, to: 40, delta: 1.01 * floor, next: floor}: 1,
	} {
		w := zAfter(m)
		assert.Equal(t, want, w.free.N(), "%+v", m)
		assert.EqualValues(t, 1, w.every.N(), "%+v", m)
	}
}

func TestZIsFollowedUntilBetaOrUntilItsIncrementsAreLostInRounding(t *testing.T) {
	// Kδ is 10⁻¹⁰ of ε at δ = 2·10⁻¹⁰.
	for next, want := range map[float64]bool{2: true, 1.99: false, 2.01e-10: false, 1.99e-10: true} {
		assert.Equal(t, want, zAfter(move{from: 40, to: 40, delta: 1, next: next}).Finished(), next)
	}
}

func TestEachStepOfZCountsAsOneCase(t *testing.T) {
	f := find(t, claim.Options{Effort: 0.001}, checkSubmartingale)
	assert.Equal(t, f.Iterations, f.Checked)
	assert.Positive(t, f.Rows[0].Checked)
	assert.Contains(t, f.Rows[1].Scenario, "; all steps")
}
