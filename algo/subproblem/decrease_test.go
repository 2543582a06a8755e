package subproblem_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

func TestADecreaseHasTheBitsOfWideArithmeticAtEveryScale(t *testing.T) {
	sizes := []float64{0, 3e-300, 7e-140, 3e-30, 0.7, 1, 3e29, 7e140, 3e300}
	for _, slope := range sizes {
		for _, bend := range sizes {
			for _, length := range sizes {
				m := subproblem.Model{G: []float64{-slope}, H: []float64{2 * bend}}
				step := subproblem.Step{Direction: []float64{1}, Length: wide.Of(length)}
				want := wide.Of(slope).Sub(step.Length.Scale(bend)).Mul(step.Length)
				require.Equal(t, want, m.Decrease(step), "slope %g, bend %g, length %g", slope, bend, length)
			}
		}
	}
}
