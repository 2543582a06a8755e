package suite_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/internal/rigged"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// On λx²/2 with the default parameters, linear models have b = 0.225ε and Taylor models in Algorithm 5.1 have b = ε/2.
// The ε is half the measure, and in Algorithm 5.1 it is divided by max{1, λ} as well.
func TestADeeperScenarioStartsAtThePowerOfTenBelowItsLevel(t *testing.T) {
	for _, c := range []struct {
		name          string
		algorithm     algo.Algorithm
		lambda, start float64
		levels        int
		want          float64
	}{
		{"b = 0.0101", algo.Alg31, 1, 0.09, 0, 1e-2},
		{"b = 0.0099", algo.Alg31, 1, 0.088, 0, 1e-3},
		{"b/2¹⁰ = 0.00101", algo.Alg31, 1, 9.2, 10, 1e-3},
		{"b/2¹⁰ = 0.00099", algo.Alg31, 1, 9, 10, 1e-4},
		{"b = 1.01 lies above the user's radius", algo.Alg31, 1, 9, 0, 0.5},
		{"the level lies beyond float64", algo.Alg31, 1, 9, 2000, 1e-300},
		{"b = x/16 = 0.101", algo.Alg51, 4, 1.62, 0, 0.1},
		{"b = x/16 = 0.099", algo.Alg51, 4, 1.58, 0, 0.01},
		{"b = x/8 = 0.101", algo.Alg51, 0.5, 0.81, 0, 0.1},
		{"b = x/8 = 0.099", algo.Alg51, 0.5, 0.79, 0, 0.01},
	} {
		setup := algo.Setup{
			Problem: problem.Quadratic(1, c.lambda),
			X0:      []float64{c.start},
			Method:  algo.NewMethod(c.algorithm),
			Models:  model.Linear{},
			Stop:    algo.Stop{Iterations: 5, Tol: 1},
		}
		setup.Method.Delta0 = 0.5
		if c.algorithm == algo.Alg51 {
			setup.Models = model.Taylor{}
		}
		rigged.Env(t, claim.Options{}, func(e *claim.Env) {
			deep, known := suite.Deeper(e, e.Scenario("mine", setup), c.levels, 70)
			assert.True(t, known, c.name)
			assert.InEpsilon(t, c.want, deep.Setup.Method.Delta0, 1e-14, c.name)
			assert.Equal(t, algo.Stop{Iterations: 70, NoStall: true}, deep.Setup.Stop)
			assert.Equal(t, fmt.Sprint("mine, from δ₀ = ", deep.Setup.Method.Delta0), deep.Name)
			assert.Nil(t, deep.Flags)
		})
	}
}

func TestTheFlagsOfADeeperScenarioReplayIt(t *testing.T) {
	rigged.Env(t, claim.Options{}, func(e *claim.Env) {
		given := suite.Flags(e, "--dim 1 --x0 9.2 --past-floor")
		deep, known := suite.Deeper(e, given, 10, 70)
		assert.True(t, known)
		assert.Equal(t, suite.Flags(e, "--dim 1 --x0 9.2 --delta0 0.001 --tol 0 --iterations 70").Flags, deep.Flags)

		given.Flags = []string{"--no-such-flag"}
		deep, _ = suite.Deeper(e, given, 10, 70)
		assert.Nil(t, deep.Flags, "flags that cannot be read are not passed on")
	})
}

func TestNoScenarioIsDeeperWithoutARadiusB(t *testing.T) {
	rigged.Env(t, claim.Options{}, func(e *claim.Env) {
		for _, flags := range []string{"--x0 0,0", "--model subspace --subspace-dim 1"} {
			_, known := suite.Deeper(e, suite.Flags(e, flags), 10, 70)
			assert.False(t, known, flags)
		}
	})
}

func TestADeeperRadiusPrintsAsAPowerOfTen(t *testing.T) {
	rigged.Env(t, claim.Options{}, func(e *claim.Env) {
		for levels := 20; levels < 1000; levels += 3 {
			deep, _ := suite.Deeper(e, suite.Flags(e, ""), levels, 70)
			assert.Regexp(t, `--delta0 1e-\d+ `, deep.Name)
		}
	})
}
