package model_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
)

func TestASubspaceModelIsARandomProjectionOfTheGradient(t *testing.T) {
	const draws = 40_000
	grad := []float64{0.8, 0, -0.6, 0, 0}
	// The share of ‖∇f‖² that is kept is Beta(1, 3/2) for any plane, and 1, 0.64, 0.36 or 0 for two axes.
	for source, meanSquare := range map[model.Subspace]float64{
		{Dim: 2}:             8.0 / 35,
		{Dim: 2, Axes: true}: 0.1 + 0.3*(0.64*0.64+0.36*0.36),
	} {
		at := &model.Site{Point: problem.NewPoint(problem.Sphere(5), grad)}
		at.Begin(1, 0)
		mean := make([]float64, len(grad))
		var squares float64
		for range draws {
			g := source.Model(at).G
			kept := floats.Dot(g, g)
			require.InDelta(t, kept, floats.Dot(g, grad), 1e-14, "what is left out is orthogonal to g")
			floats.AddScaled(mean, 1.0/draws, g)
			squares += kept * kept / draws
			at.Advance()
		}
		assert.InDeltaSlice(t, []float64{0.32, 0, -0.24, 0, 0}, mean, 0.01, "%+v", source)
		assert.InDelta(t, meanSquare, squares, 0.008, "%+v", source)

		source.Dim = 5
		assert.Equal(t, grad, source.Model(at).G)
	}
}

func TestASubspaceModelNeedsADimensionAndAGradient(t *testing.T) {
	assert.ErrorContains(t, model.Subspace{}.Validate(), "at least 1")
	assert.NoError(t, model.Subspace{Dim: 1}.Validate())

	at := siteAt(problem.Func(2, floats.Sum), 1, 3, 4)
	model.Subspace{Dim: 1}.Model(at)
	assert.ErrorContains(t, at.Err(), "needs the gradient")
}
