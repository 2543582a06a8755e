package guard_test

import (
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo/internal/guard"
)

func TestAFunctionMayOverwriteItsArgument(t *testing.T) {
	x := []float64{3, 4}
	value, panicked := guard.Value(func(x []float64) float64 {
		defer clear(x)
		return floats.Sum(x)
	}, make([]float64, 2), x)
	assert.NoError(t, panicked)
	assert.Equal(t, 7.0, value)

	doubled := make([]float64, 2)
	guard.Fill(func(out, x []float64) {
		floats.ScaleTo(out, 2, x)
		clear(x)
	}, doubled, make([]float64, 2), x)
	assert.Equal(t, []float64{6, 8}, doubled)
	assert.Equal(t, []float64{3, 4}, x)
}

func TestAPanicGivesNaN(t *testing.T) {
	value, panicked := guard.Value(func([]float64) float64 { panic("not today") }, nil, nil)
	assert.True(t, math.IsNaN(value))
	assert.EqualError(t, panicked, "it panicked: not today")

	out := make([]float64, 3)
	guard.Fill(func(out, _ []float64) {
		out[0] = 1
		panic("halfway")
	}, out, nil, nil)
	assert.Equal(t, 3, floats.Count(math.IsNaN, out))
}

func TestAStartNeedsOneFiniteCoordinateForEachVariable(t *testing.T) {
	assert.NoError(t, guard.Start(1, []float64{0}))
	assert.NoError(t, guard.Start(2, []float64{0.1, -math.MaxFloat64}))
	for _, c := range []struct {
		n    int
		x0   []float64
		want string
	}{
		{n: 0, want: "the dimension must be at least 1, not 0"},
		{n: 2, x0: []float64{1}, want: "x0 must have 2 coordinates for this problem, not 1"},
		{n: 2, x0: []float64{1, 2, 3}, want: "x0 must have 2 coordinates for this problem, not 3"},
		{n: 2, x0: []float64{math.NaN(), 2}, want: "x0 must be finite, but coordinate 1 is NaN"},
		{n: 2, x0: []float64{1, math.Inf(-1)}, want: "x0 must be finite, but coordinate 2 is -Inf"},
	} {
		assert.EqualError(t, guard.Start(c.n, c.x0), c.want)
	}
}

func TestTheFirstValueMustBeFinite(t *testing.T) {
	assert.NoError(t, guard.First(-math.MaxFloat64, nil))
	assert.ErrorContains(t, guard.First(math.Inf(1), nil), "it is +Inf there: it overflows")
	assert.ErrorContains(t, guard.First(math.Inf(-1), nil), "it is -Inf there: it overflows")
	assert.ErrorContains(t, guard.First(math.NaN(), nil), "it is NaN there; choose another x0")
	panicked := errors.New("it panicked")
	assert.ErrorIs(t, guard.First(math.NaN(), panicked), panicked)
}

type sound struct{}

func (sound) Dim() int { return 1 }

type fallible struct {
	sound
	fault error
}

func (f fallible) Err() error { return f.fault }

func TestOnlyAnObjectiveThatReportsAFaultHasOne(t *testing.T) {
	fault := errors.New("the licence has expired")
	assert.NoError(t, guard.Err(sound{}))
	assert.NoError(t, guard.Err(fallible{}))
	assert.ErrorIs(t, guard.Err(fallible{fault: fault}), fault)
}
