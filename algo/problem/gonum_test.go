package problem_test

import (
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/trustwalk/trustwalk/algo/internal/guard"
	"github.com/trustwalk/trustwalk/algo/problem"
)

func TestGonumsStatusIsAskedBeforeEachValue(t *testing.T) {
	var status optimize.Status
	var fault error
	f := problem.FromGonum(1, optimize.Problem{
		Func:   floats.Sum,
		Status: func() (optimize.Status, error) { return status, fault },
	})
	x := []float64{3}

	status = optimize.RuntimeLimit
	assert.True(t, math.IsNaN(f.Value(x)))
	assert.EqualError(t, guard.Err(f), "the problem's Status ended the search with RuntimeLimit")
	assert.NoError(t, guard.Err(problem.Unshared(f)), "a clone has not been stopped")

	status, fault = optimize.NotTerminated, errors.New("out of fuel")
	assert.True(t, math.IsNaN(f.Value(x)))
	assert.ErrorIs(t, guard.Err(f), fault)

	fault = nil
	assert.Equal(t, 3.0, f.Value(x))
	assert.NoError(t, guard.Err(f))
}
