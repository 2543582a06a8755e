package claim_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestTheDefaultsOfAMethodAreThoseOfItsDocumentation(t *testing.T) {
	for algorithm, eta3 := range map[algo.Algorithm]float64{algo.Alg31: 3, algo.Alg41: 0.75, algo.Alg51: 3} {
		s := sphere(1)
		s.Method = algo.NewMethod(algorithm)
		s.Method.Eta2 = 3
		c := claim.ConstantsOf(s)
		assert.Equal(t, eta3, c.Eta3)
		assert.Equal(t, c.Eta1, c.Eta0)
		assert.Equal(t, algorithm == algo.Alg51, c.Solver == subproblem.Eigenstep{})
		assert.Equal(t, algorithm != algo.Alg51, c.Solver == subproblem.Cauchy{})
	}
}

// Each term of the paper's b is made the least in turn, for ε = 2. With η₁ = 0.4, c = (1−η₁)ε/(8κ_ef) is 0.15/κ_ef.
func TestTheRadiusBIsTheLeastOfItsTerms(t *testing.T) {
	type constants = claim.Constants
	inf := math.Inf(1)
	for _, c := range []struct {
		term      string
		algorithm algo.Algorithm
		change    func(*constants)
		want      float64
	}{
		{"ε/(2κ_eg)", algo.Alg31, func(c *constants) { c.Linear.Eg = 5 }, 0.2},
		{"ε/(2κ_bhm)", algo.Alg31, func(c *constants) { c.Bhm = 4 }, 0.25},
		{"ε/(2η₂)", algo.Alg31, func(c *constants) { c.Eta2 = 8 }, 0.125},
		{"c", algo.Alg31, func(c *constants) { c.Linear.Ef = 3 }, 0.05},
		{"δ_max/γ", algo.Alg31, func(*constants) {}, 7. / 3},
		{"an unknown constant", algo.Alg31, func(c *constants) { c.Linear.Eg = inf }, 0},
		{"a constant that is NaN", algo.Alg31, func(c *constants) { c.Bhm = math.NaN() }, 0},
		{"ε/2", algo.Alg51, func(*constants) {}, 1},
		{"c", algo.Alg51, func(c *constants) { c.Quadratic.Ef = 3 }, 0.05},
		{"ε/(2κ_eτ) by κ_eh", algo.Alg51, func(c *constants) { c.Quadratic.Eh = 5 }, 0.2},
		{"ε/(2κ_eτ) by κ_eg·δ_max + κ_bfg·κ_eh", algo.Alg51, func(c *constants) {
			c.Quadratic, c.Bfg = model.Accuracy{Eg: 2, Eh: 3}, 12
		}, 0.02},
		{"ε/(2κ_eτ) without κ_bfg", algo.Alg51, func(c *constants) { c.Quadratic.Eg, c.Bfg = 2, inf }, 1. / 14},
	} {
		k := constants{Method: algo.Method{Algorithm: c.algorithm, Eta1: 0.4, Eta2: 0.01, Grow: 3, DeltaMax: 7}}
		c.change(&k)
		assert.InDelta(t, c.want, k.B(2), 1e-15, "%s in Algorithm %s", c.term, c.algorithm)
	}
}

// With η₁ = 0.4 and a measure of 10, (1−η₁)·measure/(4κ_ef) is 1.5/κ_ef.
func TestTheSafeRadiusIsThatOfLemmas32And55(t *testing.T) {
	c := claim.Constants{Method: algo.Method{Algorithm: algo.Alg31, Eta1: 0.4}}
	c.Linear.Ef = 3
	assert.InDelta(t, 0.5, c.SafeRadius(10), 1e-15)
	c.Algorithm = algo.Alg51
	c.Quadratic.Ef = 0.375
	assert.InDelta(t, 2, c.SafeRadius(10), 1e-15, "the square root of 4")
}
