package baseline

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/internal/guard"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// asking returns a method that asks for f at the given points whatever happens, and the values that it gets.
func asking(points ...float64) (Method, *[]float64) {
	var got []float64
	return newMethod("", "", func(_ context.Context, f problem.Function, _ []float64, _ uint64) error {
		for _, x := range points {
			got = append(got, f.Value([]float64{x}))
		}
		return nil
	}), &got
}

func TestASearchGetsInfinityOnceItsBudgetIsSpent(t *testing.T) {
	m, got := asking(4, 2, 0)
	h, err := m.Run(t.Context(), problem.Sphere(1), []float64{4}, 2, 1)
	require.NoError(t, err)
	assert.Equal(t, []float64{8, 2, math.Inf(1)}, *got)
	assert.Equal(t, 2.0, h.Best())
}

func TestOnlyTheFirstValueAtTheStartMustBeFinite(t *testing.T) {
	values := []float64{3, math.NaN(), 1}
	m, got := asking(4, 4, 0)
	flaky := problem.Func(1, func([]float64) float64 { return values[len(*got)] })
	_, err := m.Run(t.Context(), flaky, []float64{4}, 9, 1)
	require.NoError(t, err)
	assert.Equal(t, []float64{3, math.Inf(1), 1}, *got)
}

var errBroken = errors.New("broken")

// broken is a function whose values are junk.
type broken struct{ problem.Function }

func (broken) Err() error { return errBroken }

func TestTheValueOfABrokenFunctionIsNoRecord(t *testing.T) {
	h, err := Compass().Run(t.Context(), broken{problem.Sphere(1)}, []float64{4}, 9, 1)
	require.ErrorIs(t, err, errBroken)
	assert.Equal(t, History{evaluations: 1}, h)
}

// original is a function that may be used only through its clones.
type original struct{ problem.Function }

func (original) Value([]float64) float64   { return math.NaN() }
func (o original) Clone() problem.Function { return o.Function }

func TestARunUsesACloneOfAFunctionThatCannotBeShared(t *testing.T) {
	h, err := Compass().Run(t.Context(), original{problem.Sphere(1)}, []float64{4}, 1, 1)
	require.NoError(t, err)
	assert.Equal(t, 8.0, h.Best())
}

func TestCostsHideNeitherClonesNorFaultsFromAMethodOfOnesOwn(t *testing.T) {
	own := Method{Run: func(_ context.Context, f problem.Function, x0 []float64, _ int64, _ uint64) (History, error) {
		var h History
		h.Add(problem.Unshared(f).Value(x0))
		return h, guard.Err(f)
	}}
	costs, err := own.Costs(t.Context(), original{problem.Sphere(1)}, []float64{4}, []float64{8}, 1, 1)
	require.NoError(t, err)
	assert.Equal(t, []float64{1}, costs)
	_, err = own.Costs(t.Context(), broken{problem.Sphere(1)}, []float64{4}, []float64{8}, 1, 1)
	assert.ErrorIs(t, err, errBroken)
}
