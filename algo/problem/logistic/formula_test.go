package logistic

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/problem"
)

func TestTheObjectiveAndItsConstantsAreTheDocumentedOnes(t *testing.T) {
	f, err := New([][]float64{{3, 4}, {0, 2}}, []float64{1, -1}, 0.5)
	require.NoError(t, err)
	w := []float64{2, -1}
	value := (math.Log(1+math.Exp(-2))+math.Log(1+math.Exp(-2)))/2 + 0.5*5/2
	assert.InEpsilon(t, value, f.Value(w), 1e-14)

	c := f.Constants(w, 3)
	assert.Equal(t, (25.+4)/2/4+0.5, c.Lg)
	assert.InEpsilon(t, (125.+8)/2/(6*math.Sqrt(3)), c.Lh, 1e-14)
	assert.InEpsilon(t, math.Sqrt(2*c.Lg*value)+3*c.Lg, c.Bfg, 1e-14)

	p := problem.NewPoint(f, w)
	g, h := []float64{9, 9}, []float64{9, 9, 9, 9}
	f.Gradient(g, w)
	f.Hessian(h, w)
	assert.Equal(t, p.Grad, g)
	assert.Equal(t, p.Hessian(), h)
}

func TestFarFromTheBoundaryNoDigitIsLost(t *testing.T) {
	f, err := New([][]float64{{1}}, []float64{1}, 0)
	require.NoError(t, err)
	assert.Equal(t, 1000.0, f.Value([]float64{-1000}))
	assert.InEpsilon(t, math.Exp(-50), f.Value([]float64{50}), 1e-14)
	for _, w := range []float64{-50, 50} {
		assert.InEpsilon(t, math.Exp(-50), problem.NewPoint(f, []float64{w}).Hessian()[0], 1e-14)
	}
}

// A stored experiment on generated examples holds only their seed, so the order of the draws is fixed.
func TestGeneratedLabelsFollowTheLogisticModel(t *testing.T) {
	features, labels := Generate(200, 3, 7)
	require.Len(t, labels, 200)
	twin := rand.New(rand.NewPCG(7, 0))
	for i, row := range features {
		require.Equal(t, []float64{twin.NormFloat64(), twin.NormFloat64(), twin.NormFloat64()}, row)
		odds := math.Exp(row[0] - row[1] + row[2])
		require.Equal(t, math.Copysign(1, odds/(1+odds)-twin.Float64()), labels[i])
	}
}

func TestErrorsCountRowsFromOne(t *testing.T) {
	refusal := func(features [][]float64, ridge float64) error {
		_, err := New(features, []float64{1, -1}, ridge)
		return err
	}
	assert.ErrorContains(t, refusal([][]float64{{}, {}}, 0), "one feature")
	assert.ErrorContains(t, refusal([][]float64{{1}, {math.Inf(-1)}}, 0), "row 2 has a feature")
	assert.ErrorContains(t, refusal([][]float64{{1}, {1}}, math.Inf(1)), "ridge")
	assert.ErrorContains(t, refusal([][]float64{{1}, {1}}, -0.01), "ridge")
}
