package paper_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// conclusion is one conjunct of a monitor, with records that come to its bound. The bounds here are worked
// out by hand from the paper and the values of constants.
type conclusion struct {
	ids, conjunct string
	forge         forgery
}

func TestEachConclusionFailsJustOverItsBoundAndHoldsJustInside(t *testing.T) {
	for _, c := range conclusions() {
		for _, id := range strings.Fields(c.ids) {
			t.Run(id+": "+c.conjunct, func(t *testing.T) {
				over := judge(t, id, c.forge, 1.01)
				assert.True(t, over.Violated(), over)
				assert.Contains(t, over.String(), c.conjunct)
				inside := judge(t, id, c.forge, 0.99)
				assert.True(t, inside.Applies())
				assert.False(t, inside.Violated(), inside)
			})
		}
	}
}

func TestEveryMonitorHasForgedRecords(t *testing.T) {
	var forged []string
	for _, c := range conclusions() {
		forged = append(forged, strings.Fields(c.ids)...)
	}
	for _, c := range allClaims() {
		if c.Monitor != nil {
			assert.Contains(t, forged, c.ID)
		}
	}
}

func conclusions() []conclusion {
	return slices.Concat(ruleConclusions(), ratioConclusions(), stepConclusions(), smoothnessConclusions(),
		accuracyConclusions(), radiusConclusions())
}

// one is a forgery of one record with the usual constants.
func one(forge func(k float64) record) forgery {
	return func(_ *claim.Constants, k float64) []record { return []record{forge(k)} }
}

// with changes the constants of a forgery.
func with(change func(*claim.Constants), forge forgery) forgery {
	return func(c *claim.Constants, k float64) []record {
		change(c)
		return forge(c, k)
	}
}

// off turns the factor into one for an equality, which is met only at 1.
func off(k float64) float64 { return max(k, 1) }

func ruleConclusions() []conclusion {
	const both = "algorithm-3.1 algorithm-5.1"
	const radius = "the next radius is the one"
	// moved is a step of 0.5 at δ = 0.5, where η₂δ = 1.5 and η₃δ = 0.3.
	moved := func(rho, g, nextDelta float64) record {
		return record{next: site{x: 0.5}, g: along(-g), delta: 0.5, length: 0.5, rho: rho, nextDelta: nextDelta}
	}
	stayed := func(rho, nextDelta float64) record {
		return record{g: along(-2), delta: 0.5, length: 0.5, rho: rho, nextDelta: nextDelta, rejected: true}
	}
	second := func(change func(r *record, k float64)) forgery {
		return func(_ *claim.Constants, k float64) []record {
			r := stayed(0, 0.125/4)
			r.delta = 0.125
			change(&r, off(k))
			return []record{stayed(0, 0.125), r}
		}
	}
	return []conclusion{
		{both, "accepted exactly if", one(func(k float64) record { return stayed(0.2*k, 0.125) })},
		{both, "accepted exactly if", one(func(k float64) record { return moved(0.2/k, 2, 0.5) })},
		{both, radius, one(func(k float64) record { return stayed(0, 0.125*off(k)) })},
		{both, radius, one(func(k float64) record { return moved(1, 2, 1.5/off(k)) })},
		{both, radius, one(func(k float64) record { return moved(0.4/k, 2, 1.5) })},
		{both, radius, one(func(k float64) record { return moved(0.4*k, 2, 0.5) })},
		{both, radius, one(func(k float64) record { return moved(1, 1.5/k, 1.5) })},
		{"algorithm-3.1", radius, one(func(k float64) record { return moved(1, 1.5*k, 0.5) })},
		{"algorithm-3.1", radius, one(func(k float64) record { return moved(1, 0.3/k, 0.5) })},
		{"algorithm-3.1", radius, one(func(k float64) record { return moved(1, 0.3*k, 0.125) })},
		{"algorithm-5.1", radius, one(func(k float64) record { return moved(1, 1.5*k, 0.125) })},
		{"algorithm-5.1", radius, one(func(k float64) record { // τᵐ = ‖g‖/‖H‖
			r := moved(1, 6/k, 1.5)
			r.h = diagonal(0, 4)
			return r
		})},
		{"algorithm-5.1", radius, one(func(k float64) record { // τᵐ = −λ_min(H)
			r := moved(1, 0.1, 1.5)
			r.h = diagonal(0, -1.5/k)
			return r
		})},
		{both, radius, with(func(c *claim.Constants) { c.DeltaMax = 0.7 },
			one(func(k float64) record { return moved(1, 2, 0.7*off(k)) }))},
		{both, "x moves by s", one(func(k float64) record {
			r := moved(1, 2, 1.5)
			r.next.x *= off(k)
			return r
		})},
		{both, "x moves by s", one(func(k float64) record {
			r := stayed(0, 0.125)
			r.next.x = off(k) - 1
			return r
		})},
		{both, "predicts no decrease", one(func(k float64) record {
			r := moved(1, 16, 1.5)
			r.h = diagonal(64*k, 0)
			if k < 1 {
				r.h = nil
			}
			r.change = func(it *algo.Iteration) { it.Model.G[1] = 1000 }
			return r
		})},
		{both, "starts where the last", second(func(r *record, k float64) { r.delta, r.nextDelta = r.delta*k, r.nextDelta*k })},
		{both, "starts where the last", second(func(r *record, k float64) { r.at.x, r.next.x = k-1, k-1 })},
		{both, "starts where the last", second(func(r *record, k float64) {
			r.change = func(it *algo.Iteration) { it.K += int64(math.Ceil(k - 1)) }
		})},
	}
}

func ratioConclusions() []conclusion {
	// On 5x²/2 a linear model at −1 predicts 5t, and f falls by 5t − 5t²/2.
	step := func(length, decreaseError, rhoError float64) record {
		actual := 5*length - 2.5*length*length + decreaseError
		return record{
			g: along(-5), length: length, actual: actual, rho: actual/(5*length) + rhoError,
			change: func(it *algo.Iteration) { it.At = problem.NewPoint(cubic{}, along(-1)) },
		}
	}
	const id = "rho-at-any-depth"
	return []conclusion{
		// The rounding allowed is 10⁻¹² of 1 + f(x) + f(x+s) + ‖∇f‖·(‖x‖ + ‖s‖).
		{id, "f(x) − f(x+s) to rounding", one(func(k float64) record { return step(0.5, k*11.625e-12, 0) })},
		{id, "f(x) − f(x+s) to rounding", one(func(k float64) record { // From −2, f falls from 10 to 5.625.
			actual := 4.375 + k*41.625e-12
			return record{
				g: along(-10), length: 0.5, actual: actual, rho: actual / 5,
				change: func(it *algo.Iteration) { it.At = problem.NewPoint(cubic{}, along(-2)) },
			}
		})},
		{id, "f(x) − f(x+s) to rounding", one(func(k float64) record {
			// From the top of cos x only the rounding of x + s counts, which is 10⁻¹⁵ of ‖∇f(x+s)‖·‖x+s‖.
			const length = 1e8*math.Pi + math.Pi/6
			actual := 1 - math.Cos(length) + k*1e-15*length/2
			return record{
				g: along(-1), length: length, actual: actual, rho: actual / length,
				change: func(it *algo.Iteration) { it.At = problem.NewPoint(waves{}, along(0)) },
			}
		})},
		{id, "Taylor's", one(func(k float64) record { return step(2e-5, k*11*8e-15/6, 0) })},
		{id, "ρ is the ratio", one(func(k float64) record { return step(0.5, 0, k*1.75e-13) })},
	}
}

func stepConclusions() []conclusion {
	const both = "assumption-3.1 assumption-5.2"
	const required = "the required decrease"
	return []conclusion{
		{both, "‖s‖ ≤ δ", one(func(k float64) record { return record{g: along(-2), delta: 0.5, length: 0.5 * k} })},
		{both, "‖s‖ ≤ δ", one(func(k float64) record { return record{g: along(-2), delta: 0.5, length: 0.25, direction: along(2 * k)} })},
		{both, required, one(func(k float64) record { return record{g: along(-3), delta: 0.5, length: 0.25 / k} })},
		{both, required, one(func(k float64) record {
			return record{g: along(-3), h: diagonal(0, 10), delta: 0.5, length: 0.15 / k}
		})},
		{both, required, one(func(k float64) record {
			return record{g: along(-0.01), h: diagonal(0, 0.05), delta: 0.5, length: 0.1 / k}
		})},
		{"assumption-3.1", required, one(func(k float64) record {
			return record{g: along(-3), h: diagonal(0, -10), delta: 0.5, length: 0.15 / k}
		})},
		{"assumption-5.2", required, one(func(k float64) record { // The decrease t + 3t² is held against 3δ².
			return record{g: along(-1), h: diagonal(-6, 0), delta: 0.5, length: (math.Sqrt(1+9/k) - 1) / 6}
		})},
		{"assumption-3.2", "‖H‖ ≤ κ_bhm", one(func(k float64) record { return record{h: diagonal(1, -4*k)} })},
		{"assumption-3.2", "‖H‖ ≤ κ_bhm", one(func(k float64) record { return record{h: []float64{k, 3 * k, 3 * k, k}} })},
		{"assumption-3.2", "‖H‖ ≤ κ_bhm", one(func(k float64) record {
			return record{h: []float64{2 * k, k, k, k, 2 * k, k, k, k, 2 * k}}
		})},
		{"lemma-3.2 lemma-5.5", "1 − ρ ≤ 1 − η₁", one(func(k float64) record {
			return record{g: along(-2), delta: 1e-3, length: 1e-3, actual: 2e-3 * (1 - 0.6*k)}
		})},
		{"saddle", "lowers f is accepted", one(func(k float64) record {
			return record{at: site{hess: diagonal(1, -1)}, delta: 1e-3, actual: 1 - k}
		})},
		{"saddle", "lowers f is accepted", one(func(k float64) record {
			return record{at: site{hess: diagonal(1, -1)}, delta: 1e-3, actual: 1, rejected: k > 1}
		})},
	}
}

func smoothnessConclusions() []conclusion {
	const both = "assumption-3.3 assumption-5.1"
	move := func(next site) record {
		next.x = 0.02
		return record{next: next}
	}
	tauRises := func(by float64) forgery {
		return one(func(k float64) record { return move(site{hess: diagonal(0, -by*0.02*k)}) })
	}
	return []conclusion{
		{both, "f does not rise", one(func(k float64) record { return move(site{value: (k - 1) * 1e-9}) })},
		{both, "f ≥ f_*", one(func(k float64) record { return move(site{value: -17 * k}) })},
		{"assumption-3.3", "κ_Lg‖y − x‖", one(func(k float64) record { return move(site{grad: []float64{0.06 * k, 0.08 * k}}) })},
		{"assumption-5.1", "κ_bfg", one(func(k float64) record { return move(site{grad: []float64{5 * k, 12 * k}}) })},
		{"assumption-5.1", "κ_bhf", one(func(k float64) record {
			r := move(site{hess: diagonal(0, -5*k)})
			r.at.hess = diagonal(0, -4.9)
			return r
		})},
		{"assumption-5.1", "κ_Lh‖y − x‖", tauRises(11)},
		{"lemma-5.2", "κ_Lτ‖y − x‖", tauRises(13*11 + 5)},
		{"lemma-5.2", "κ_Lτ‖y − x‖", with(func(c *claim.Constants) { c.Bfg = 0.1 }, tauRises(11))},
		{"lemma-5.2", "κ_Lτ‖y − x‖", with(func(c *claim.Constants) { c.Lh, c.Bfg = 0, math.Inf(1) }, tauRises(5))},
		{"lemma-5.2", "κ_Lτ‖y − x‖", one(func(k float64) record { // τ falls to 1.
			r := move(site{hess: diagonal(0, -1)})
			r.at.hess = diagonal(0, -1-148*0.02*k)
			return r
		})},
		{"lemma-5.2", "the reported τ is right", one(func(k float64) record {
			r := move(site{hess: diagonal(0, -1)})
			r.change = func(it *algo.Iteration) {
				it.Next.Tau()
				it.Next.Hessian()[3] *= off(k)
			}
			return r
		})},
		{"ascent-pairs", "ε/κ_Lg ≤ Σδ", one(func(k float64) record {
			return record{at: site{grad: along(4)}, next: site{grad: along(8.1)}, delta: 0.8 / k}
		})},
		{"ascent-pairs", "ε/κ_Lg ≤ Σδ", func(_ *claim.Constants, k float64) []record {
			low, middle, high := site{grad: along(3.9)}, site{grad: along(8)}, site{grad: along(8.1)}
			return []record{
				{at: low, next: low, delta: 5, rejected: true},
				{at: low, next: middle, delta: 0.5 / k},
				{at: middle, next: middle, delta: 0.2 / k, rejected: true},
				{at: middle, next: high, delta: 0.1 / k},
			}
		}},
	}
}

func accuracyConclusions() []conclusion {
	// The model at 0 has the given errors there. Those of a cubic are greatest on the edge of the ball.
	modelOf := func(f cubic, delta, g float64, h []float64, declare func(c *claim.Constants, k float64)) forgery {
		return func(c *claim.Constants, k float64) []record {
			c.Linear = model.Accuracy{Ef: 1e9, Eg: 1e9}
			c.Quadratic = model.Accuracy{Ef: 1e9, Eg: 1e9, Eh: 1e9}
			c.Lh = f.a
			declare(c, k)
			change := func(it *algo.Iteration) { it.At = problem.NewPoint(f, along(0)) }
			return []record{{g: along(g), h: h, delta: delta, change: change}}
		}
	}
	linear := func(declare func(c *claim.Constants, k float64)) forgery {
		return modelOf(cubic{}, 0.5, 1.5, nil, declare)
	}
	// These errors are 3δ² in g and 2δ in H, with the sign of the cubic term's at s = −δ.
	quadratic := func(declare func(c *claim.Constants, k float64)) forgery {
		return modelOf(cubic{a: 12}, 0.5, -0.75, diagonal(6, 0), declare)
	}
	tauMisses := func(by float64) forgery {
		return one(func(k float64) record { return record{at: site{grad: along(1)}, g: along(1 + by*0.5*k), delta: 0.5} })
	}
	return []conclusion{
		{"definition-3.1", "the value's error", linear(func(c *claim.Constants, k float64) { c.Linear.Ef = (3 + 2.5) / k })},
		{"definition-3.1", "the gradient's error", linear(func(c *claim.Constants, k float64) { c.Linear.Eg = (3 + 5) / k })},
		{"definition-5.1", "the value's error", quadratic(func(c *claim.Constants, k float64) { c.Quadratic.Ef = (3 + 1 + 2) / k })},
		{"definition-5.1", "the gradient's error", quadratic(func(c *claim.Constants, k float64) { c.Quadratic.Eg = (3 + 2 + 6) / k })},
		{"definition-5.1", "the Hessian's error", quadratic(func(c *claim.Constants, k float64) { c.Quadratic.Eh = (2 + 12) / k })},
		{"definition-5.1", "the Hessian's error", modelOf(cubic{}, 1e-8, 0, diagonal(5, 2e-8),
			func(c *claim.Constants, k float64) { c.Quadratic.Eh = 2 / k })},
		{"lemma-5.1", "κ_bhf + κ_eh·δ_max", one(func(k float64) record { return record{h: diagonal(-(5+1.5*7)*k, 0)} })},
		{"lemma-5.3", "κ_eτ", tauMisses(3.5*7 + 13*1.5)},
		{"lemma-5.3", "κ_eτ", with(func(c *claim.Constants) { c.Quadratic.Eg, c.Bfg = 0.01, 0.1 }, tauMisses(1.5))},
		{"lemma-5.3", "κ_eτ", with(func(c *claim.Constants) { c.Quadratic.Eh, c.Bfg = 0, math.Inf(1) }, tauMisses(3.5*7))},
	}
}

func radiusConclusions() []conclusion {
	// pays keeps the radius and lowers f by the given price, over the factor. The value of f falls by far more.
	pays := func(delta, price float64) forgery {
		return one(func(k float64) record {
			return record{at: site{value: 1e6, grad: along(2)}, delta: delta, nextDelta: delta, actual: price / k}
		})
	}
	// falls has two iterations that each record a huge decrease, while f really falls by the given amount in all.
	falls := func(first, second float64, by func(k float64) float64) forgery {
		return func(_ *claim.Constants, k float64) []record {
			start, end := site{value: 3, grad: along(2)}, site{value: 3 - by(k), grad: along(2)}
			return []record{
				{at: start, next: end, delta: first, nextDelta: second, actual: 1e6},
				{at: end, next: end, delta: second, nextDelta: second, actual: 1e6},
			}
		}
	}
	const price = 0.2 / 2 * 0.6 * 0.6 / 4
	const couplings = "coupling coupling-5.1"
	far := site{grad: along(2)}
	return []conclusion{
		{"lemma-3.1", "Cδ²", pays(2, price*4)},
		{"lemma-3.1", "Cδ²", with(func(c *claim.Constants) { c.Bhm = 0.3 }, pays(2, 0.2/2*0.6*4))},
		// Σδ² = 1.6² + 1.2² = 4 is held against (δ₀² + γ²·fall/C)/(1 − 1/16).
		{"lemma-3.1", "Σδ²", falls(1.6, 1.2, func(k float64) float64 { return (4/k*15/16 - 0.25) * price / 9 })},
		{"lemma-5.4", "the required decrease ≤", pays(0.5, 0.2/2*3*0.125)},
		{"lemma-5.4", "the required decrease ≤", pays(2, 0.2/2*3*4)},
		{"lemma-5.4", "the required decrease ≤", with(func(c *claim.Constants) { c.Eta2 = 0.7 }, pays(2, 0.2/2*0.7*0.7*4))},
		{"lemma-5.4", "the required decreases", falls(2, 3, func(k float64) float64 { return 0.3 * (4 + 9) / k })},
		{"lemma-4.2", "η₁εδ/4 ≤ f(x) − f(x+s)", pays(0.01, 0.4*2*0.01/4)},
		{"lemma-4.2", "Σ η₁εδ/4", falls(0.01, 0.02, func(k float64) float64 { return 0.4 * 2 * 0.03 / 4 / k })},
		{couplings, "multiplies δ by γ", one(func(k float64) record { return record{at: far, delta: 1e-3, nextDelta: 3e-3 * off(k)} })},
		{couplings, "the walk's radius", one(func(k float64) record {
			return record{at: far, delta: 1e-3, nextDelta: 0.25e-3 / k, tails: true}
		})},
		// The radius loses a little at the end of a stretch in which it had kept pace with the walk.
		{couplings, "the walk's radius", func(_ *claim.Constants, k float64) []record {
			return []record{
				{at: far, delta: 1e-3, nextDelta: 3e-3},
				{at: far, delta: 3e-3, nextDelta: 3e-3, tails: true},
				{at: far, delta: 3e-3, nextDelta: 3e-3 / 16 / k, tails: true},
			}
		}},
	}
}
