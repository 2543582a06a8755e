package morewild_test

import (
	"encoding/json"
	"fmt"
	"os"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/problem/morewild"
)

type reference struct {
	morewild.Problem
	F0, F1 float64
	X1     []float64
}

func references(t *testing.T) []reference {
	t.Helper()
	data, err := os.ReadFile("testdata/values.json")
	require.NoError(t, err)
	var rows []reference
	require.NoError(t, json.Unmarshal(data, &rows))
	require.Len(t, rows, morewild.Count)
	return rows
}

// forEach runs a subtest for each problem.
func forEach(t *testing.T, test func(t *testing.T, p reference)) {
	for i, p := range references(t) {
		t.Run(strconv.Itoa(i+1), func(t *testing.T) {
			var err error
			p.Problem, err = morewild.Get(i + 1)
			require.NoError(t, err)
			test(t, p)
		})
	}
}

func TestValuesMatchTheReference(t *testing.T) {
	forEach(t, func(t *testing.T, p reference) {
		assert.InEpsilon(t, p.F0, p.Function.Value(p.X0), 1e-10, p.Name)
		assert.InEpsilon(t, p.F1, p.Function.Value(p.X1), 1e-10, p.Name)
		assert.Less(t, p.Best, p.F0, p.Name)
	})
}

func TestDerivativesMatchDifferences(t *testing.T) {
	forEach(t, func(t *testing.T, p reference) {
		f, ok := p.Function.(problem.Smooth)
		require.True(t, ok)
		n := f.Dim()
		g, h := make([]float64, n), make([]float64, n*n)
		f.Gradient(g, p.X1)
		f.Hessian(h, p.X1)
		gradient, hessian := fd.Gradient(nil, f.Value, p.X1, &fd.Settings{Formula: fd.Central}), mat.NewDense(n, n, nil)
		fd.Jacobian(hessian, f.Gradient, p.X1, &fd.JacobianSettings{Formula: fd.Central})
		// The step of 6·10⁻⁶ errs by (6·10⁻⁶·rate)², and the fastest rate is Osborne 1's 640.
		assert.InDeltaSlice(t, gradient, g, 1e-5*floats.Norm(g, 2), p.Name)
		assert.InDeltaSlice(t, hessian.RawMatrix().Data, h, 1e-5*floats.Norm(h, 2), p.Name)
	})
}

// A first step of ‖x₀‖∞ along the first axis lands on x₁ = 0 exactly.
func TestHelicalValleyWhereItsAngleJumps(t *testing.T) {
	p, err := morewild.Get(9)
	require.NoError(t, err)
	assert.InDelta(t, 100, p.Function.Value([]float64{0, 0, 0}), 1e-12)
	assert.InDelta(t, 625, p.Function.Value([]float64{0, 1, 0}), 1e-12)
	assert.InDelta(t, 625, p.Function.Value([]float64{0, -1, 0}), 1e-12)
	assert.InDelta(t, 5625, p.Function.Value([]float64{-1e-12, -1, 0}), 1e-6)
}

func TestNEWUOASolvesTheRecordedNumbers(t *testing.T) {
	var solved [3]int64
	for i := range morewild.Count {
		p, err := morewild.Get(i + 1)
		require.NoError(t, err)
		for k, cost := range p.NEWUOA {
			solved[k] += min(cost, 1)
		}
	}
	assert.Equal(t, [3]int64{49, 47, 42}, solved)
}

func TestNumbersOutOfRange(t *testing.T) {
	for _, i := range []int{-1, 0, morewild.Count + 1} {
		_, err := morewild.Get(i)
		assert.ErrorContains(t, err, "from 1 to 53")
	}
}

func ExampleGet() {
	p, _ := morewild.Get(7)
	fmt.Printf("%s from %v: %.1f\n", p.Name, p.X0, p.Function.Value(p.X0))
	// Output: Rosenbrock from [-1.2 1]: 24.2
}
