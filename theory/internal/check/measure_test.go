package check

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
)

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
	assert.Positive(t, tau.safeRadius(c, 4e-12))
	assert.Equal(t, tau, Convergence{}.measure(c))
	assert.Equal(t, gradientNorm, Convergence{Gradient: true}.measure(c))
	assert.InDelta(t, 0.25, RadiusDrift(c), 1e-15)
}

func TestASmallOrUnknownCurvatureCountsAsOne(t *testing.T) {
	c := walker(0.5, 2, 0.5)
	c.Algorithm = algo.Alg51
	c.Quadratic = model.Accuracy{Ef: 1}
	c.Lg = 0.5
	assert.InDelta(t, 1./16, gradientNorm.safeRadius(c, 1), 1e-15)
	assert.Equal(t, 1e-12, tau.floor(c))
	c.Lg = math.Inf(1)
	assert.Equal(t, 1e-12, tau.floor(c))
}

// Here ∇f = (6, 8) and ‖∇²f‖ = 4.
func TestAMeasureThatIsComputedAgainErrsOnTheLowSide(t *testing.T) {
	f, x := problem.Quadratic(2, 4), []float64{6, 2}
	for m, want := range map[measure]float64{gradientNorm: 10, tau: 2.5} {
		assert.InEpsilon(t, want, m.at(problem.NewPoint(f, x)), 1e-15)
		assert.InEpsilon(t, want, m.recomputed(f, x), 1e-13)
		assert.Less(t, m.recomputed(f, x), want)
	}
}
