package check

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// level is a function of one variable with a given value.
type level float64

func (level) Dim() int                  { return 1 }
func (l level) Value([]float64) float64 { return float64(l) }

// swing shows one iteration for each value of f, in which the measure jumps from 1 to 2.1.
func swing(radius float64, values ...float64) *swings {
	w := &swings{lipschitz: 4, floor: 1e-12}
	at := func(value float64) *problem.Point {
		p := problem.NewPoint(level(value), []float64{0})
		p.GradNorm = 0
		return p
	}
	for k := range len(values) - 1 {
		it := &algo.Iteration{K: int64(k), At: at(values[k]), Next: at(values[k+1]), Radius: wide.Of(radius)}
		w.observe(it, 1, 2.1)
	}
	return w
}

func TestASwingMustBeSlowAndMustNotRaiseF(t *testing.T) {
	slow := swing(0.25/0.99, 3, 2, 2, 1)
	assert.False(t, slow.closest.Violated())
	assert.EqualValues(t, 3, slow.count)

	fast := swing(0.25/1.01, 3, 2, 1)
	assert.True(t, fast.closest.Violated())
	assert.Zero(t, fast.k)

	risen := swing(1, 3, 2, 2.0000001, 5)
	assert.True(t, risen.closest.Violated())
	assert.Contains(t, risen.closest.String(), "f is no higher")
	assert.EqualValues(t, 1, risen.k)
	assert.True(t, swing(1, 3, 3.0000001).closest.Violated())

	// The rounding error of f is 10⁻¹³ where f and ∇f are 0.
	assert.False(t, swing(1, 0, 1e-13).closest.Violated())
	assert.True(t, swing(1, 0, 1.01e-13).closest.Violated())
}

func TestASwingFromTheFloorOfTheMeasureIsNotCounted(t *testing.T) {
	at := problem.NewPoint(problem.Sphere(1), []float64{0})
	for floor, want := range map[float64]int64{0.99: 1, 1: 0} {
		w := swings{floor: floor}
		w.observe(&algo.Iteration{At: at, Next: at}, 1, 2.1)
		assert.Equal(t, want, w.count, floor)
	}
}
