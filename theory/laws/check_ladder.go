package laws

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// ladderLevels is the height at which the walk of a ladder has converged.
const ladderLevels = 5

const ladderMethod = `
	The runs are on $½x²$ from $x = 1$ with Taylor models, $γ = 10⁴$ and $δ₀ = 2·10⁻¹⁶$. Their steps are too short to
	matter until a good model meets $δ = 2$, so they converge exactly when $W$ first reaches $m = 5$.`

// ladder returns the scenario of ladderMethod. Its horizon must be below 10,000.
func ladder(e *claim.Env, p float64, horizon int) claim.Scenario {
	const flags = "--dim 1 --x0 1 --model taylor --bad zero --gamma 1e4 --delta0 2e-16"
	return suite.Flags(e, flags, fmt.Sprint("--iterations ", horizon), suite.AtP(p))
}

// logSum returns ln Σ exp(term(i)) over i = 0, 1, …, for terms that in the end fall at least geometrically.
func logSum(term func(i int) float64) float64 {
	terms := []float64{term(0)}
	for terms[len(terms)-1] > terms[0]-45 {
		terms = append(terms, term(len(terms)))
	}
	return floats.LogSumExp(terms)
}

// logUnclimbed returns ln P(T > k), where T is the time that a walk with p > ½ takes to climb m ≤ k levels. It sums
// the hitting-time theorem, P(T = n) = (m/n)·P(W_n = m), over the tail, so it keeps its digits at any depth.
func logUnclimbed(p float64, m, k int) float64 {
	first := k + 1 + (k+1-m)%2
	return logSum(func(i int) float64 {
		n := float64(first + 2*i)
		return math.Log(float64(m)/n) + distuv.Binomial{N: n, P: p}.LogProb((n+float64(m))/2)
	})
}

// logFewHeads returns the logarithm of the chance of at most the given heads in k tosses. They are fewer than pk.
func logFewHeads(p float64, k, heads int) float64 {
	tosses := distuv.Binomial{N: float64(k), P: p}
	return logSum(func(i int) float64 { return tosses.LogProb(float64(heads - i)) })
}
