package rare

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// bounded is an objective with given constants.
type bounded struct {
	problem.Smooth
	constants problem.Constants
}

func (b bounded) Constants([]float64, float64) problem.Constants { return b.constants }

func TestAToleranceIsOutOfReachOnlyBeyondTheLongestStepsAndRounding(t *testing.T) {
	// The longest steps are 1, 2, 4, 4 and 4, which makes 15. For each unit of that, ‖∇f‖ falls by at most κ_Lg = 2,
	// and τ by at most κ_bfg·κ_Lh + κ_Lg = 5.
	for algorithm, edge := range map[algo.Algorithm]float64{algo.Alg31: 1 + 2*15, algo.Alg51: 1 + 5*15} {
		setup := algo.Setup{
			Problem: bounded{constants: problem.Constants{Lg: 2, Lh: 1, Bfg: 3}},
			Method:  algo.NewMethod(algorithm),
			Stop:    algo.Stop{Iterations: 5, Tol: 1},
		}
		setup.Method.DeltaMax = 4
		assert.False(t, outOfReach(setup, edge*(1+0.95e-9)), algorithm)
		assert.True(t, outOfReach(setup, edge*(1+1.05e-9)), algorithm)
	}
}

func TestAConstantThatARunContradictsProvesNothing(t *testing.T) {
	// On ½x² the true κ_Lg is 1. The first step has the length 1, and lowers ‖∇f‖ from 100 by as much.
	for stated, proved := range map[float64]bool{1: true, 1 - 0.95e-7: true, 1 - 1.05e-7: false, 0.001: false} {
		setup := lineSetup(100)
		setup.Problem = bounded{Smooth: problem.Sphere(1), constants: problem.Constants{Lg: stated}}
		setup.Stop.Iterations = 1
		got, err := cannotConverge(t.Context(), setup, 1)
		require.NoError(t, err)
		assert.Equal(t, proved, got, stated)
	}
}
