package morewild

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The value is written out by cases, and the derivatives come from a formula. They must be of one function.
func TestTheHelicalValleyAgreesWithItsFormulaInEveryQuadrant(t *testing.T) {
	p, err := Get(9)
	require.NoError(t, err)
	h, ok := p.Function.(helical)
	require.True(t, ok)
	assert.IsType(t, h, h.Clone())
	for _, x := range []float64{-2, -0.05, 0.05, 2} {
		for _, y := range []float64{-0.7, 0, 0.7} {
			point := []float64{x, y, 0.3}
			assert.InEpsilon(t, h.Formula.Value(point), h.Value(point), 1e-12, point)
		}
	}
	assert.InEpsilon(t, 15*15+1, h.Value([]float64{0, 1, 1}), 1e-14, "a quarter turn")
}
