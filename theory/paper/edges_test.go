package paper_test

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// outcome is what a monitor makes of a record.
type outcome string

const (
	noCase   outcome = "no case"
	holds    outcome = "holds"
	violated outcome = "violated"
)

// An edge is a record at a tie, or within rounding of a bound.
type edge struct {
	ids, name string
	change    func(*claim.Constants)
	record    record
	want      outcome
}

func assertEdges(t *testing.T, edges []edge) {
	t.Helper()
	for _, e := range edges {
		forge := one(func(float64) record { return e.record })
		if e.change != nil {
			forge = with(e.change, forge)
		}
		for _, id := range strings.Fields(e.ids) {
			got := holds
			if check := judge(t, id, forge, 1); check.Violated() {
				got = violated
			} else if !check.Applies() {
				got = noCase
			}
			assert.Equal(t, e.want, got, "%s: %s", id, e.name)
		}
	}
}

func TestARatioOnItsThresholdPassesAndAGradientOnItsThresholdMayGoEitherWay(t *testing.T) {
	const id = "algorithm-3.1"
	// At δ = 0.5 the radius test has the threshold η₂δ = 1.5.
	moved := func(rho, g, nextDelta float64) record {
		return record{next: site{x: 0.5}, g: along(-g), delta: 0.5, length: 0.5, rho: rho, nextDelta: nextDelta}
	}
	assertEdges(t, []edge{
		{ids: id, name: "ρ = η₀ accepts", record: moved(0.2, 2, 0.5), want: holds},
		{ids: id, name: "ρ = η₁ enlarges", record: moved(0.4, 2, 1.5), want: holds},
		{ids: id, name: "‖g‖ = η₂δ enlarges", record: moved(1, 1.5, 1.5), want: holds},
		{ids: id, name: "‖g‖ = η₂δ keeps", record: moved(1, 1.5, 0.5), want: holds},
	})
}

func TestTheNextIterateMayBeOffByOneLastDigit(t *testing.T) {
	const s, digit = 0.47, 0x1p-54
	to := func(x float64) record {
		return record{next: site{x: x}, g: along(-2), delta: 0.5, length: s, rho: 1, nextDelta: 1.5}
	}
	assertEdges(t, []edge{
		{ids: "algorithm-3.1", name: "one digit", record: to(s + digit), want: holds},
		{ids: "algorithm-3.1", name: "two digits", record: to(s + 2*digit), want: violated},
	})
}

func TestAModelThatOwesNoDecreaseIsACaseOnlyIfSomethingElseIsWrong(t *testing.T) {
	const both = "assumption-3.1 assumption-5.2"
	// The eigenvalues are known to 10⁻¹⁴ of ‖H‖.
	curved := func(least float64) record { return record{h: diagonal(least, 4), delta: 0.5} }
	assertEdges(t, []edge{
		{ids: both, name: "the zero model", record: record{delta: 0.5, length: 0.5}, want: noCase},
		{ids: both, name: "a step outside", record: record{delta: 0.5, length: 0.6}, want: violated},
		{ids: both, name: "a Hessian that is NaN", record: curved(math.NaN()), want: violated},
		{ids: "assumption-5.2", name: "curvature within rounding", record: curved(-3.8e-14), want: noCase},
		{ids: "assumption-5.2", name: "curvature beyond rounding", record: curved(-4.2e-14), want: violated},
	})
}

// A move must be 10⁻⁵ of 1 + ‖x‖ or more.
func TestOnlyAMoveThatKeepsTenDigitsIsACase(t *testing.T) {
	const all = "assumption-3.3 assumption-5.1 lemma-5.2"
	fromThree := func(length float64) record {
		end := problem.NewPoint(site{}, []float64{3 + 0.6*length, 0.8 * length})
		return record{at: site{x: 3}, change: func(it *algo.Iteration) { it.Next = end }}
	}
	assertEdges(t, []edge{
		{ids: all, name: "just long enough", record: record{next: site{x: 1e-5}}, want: holds},
		{ids: all, name: "long enough far out", record: fromThree(4.04e-5), want: holds},
		{ids: all, name: "too short far out", record: fromThree(3.96e-5), want: noCase},
	})
}

// Where f and x are 0, the rounding error of f is 10⁻¹³.
func TestTheLevelSetIsWidenedByTheRoundingOfF(t *testing.T) {
	const both = "assumption-3.3 assumption-5.1"
	to := func(value float64) record { return record{next: site{x: 1, value: value}} }
	atLeastZero := func(c *claim.Constants) { c.Lower = 0 }
	assertEdges(t, []edge{
		{ids: both, name: "a rise by rounding", record: to(1e-13), want: holds},
		{ids: both, name: "a larger rise", record: to(1.01e-13), want: violated},
		{ids: both, name: "below f_* by rounding", change: atLeastZero, record: to(-1e-13), want: holds},
		{ids: both, name: "farther below", change: atLeastZero, record: to(-1.01e-13), want: violated},
	})
}

// Each record asks for a decrease of k·10⁻¹³, which it has, although the value of f does not show it.
func TestASumOfDecreasesIsForgivenTheRoundingOfF(t *testing.T) {
	keeps := func(delta float64) record {
		return record{at: site{grad: along(2)}, delta: delta, nextDelta: delta, actual: 1}
	}
	noFirstRadius := func(c *claim.Constants) { c.Delta0 = 0 }
	for k, want := range map[float64]outcome{0.99: holds, 1.01: violated} {
		fall := k * 1e-13
		assertEdges(t, []edge{
			// The bound on δ² is γ²·fall/C/(1 − 1/16), with C = 0.009.
			{ids: "lemma-3.1", change: noFirstRadius, record: keeps(math.Sqrt(fall * 1000 * 16 / 15)), want: want},
			{ids: "lemma-4.2", name: "η₁εδ/4 = δ/5", record: keeps(5 * fall), want: want},
			{ids: "lemma-5.4", name: "η₀η₂δ³/2 = 0.3δ³", record: keeps(math.Cbrt(fall / 0.3)), want: want},
		})
	}
}

// The bound of Lemma 3.2 is 0.05 here, and ‖g‖ is trusted to 10⁻¹² of its size.
func TestARadiusWithinRoundingOfItsBoundIsNoCase(t *testing.T) {
	below := func(share float64) record {
		return record{g: along(-2), delta: 0.05 * (1 - share), length: 0.01, actual: 0.02}
	}
	assertEdges(t, []edge{
		{ids: "lemma-3.2", name: "within rounding", record: below(0.95e-12), want: noCase},
		{ids: "lemma-3.2", name: "clear of it", record: below(1.05e-12), want: holds},
	})
}

func TestAtATinyRadiusTheModelMustKnowTauToRounding(t *testing.T) {
	offBy := func(miss float64) record { return record{at: site{grad: along(1)}, g: along(1 + miss), delta: 1e-200} }
	assertEdges(t, []edge{
		{ids: "lemma-5.3", name: "within rounding", record: offBy(0.9e-14), want: holds},
		{ids: "lemma-5.3", name: "beyond it", record: offBy(1.1e-14), want: violated},
	})
}

func TestThereIsNoCaseWithoutAKnownConstantOrAnAscent(t *testing.T) {
	unknown := func(c *claim.Constants) { c.Bhm, c.Lg = math.Inf(1), math.Inf(1) }
	rise := func(to float64) record {
		return record{at: site{grad: along(4)}, next: site{grad: along(to)}, delta: 1}
	}
	assertEdges(t, []edge{
		{ids: "lemma-3.1", change: unknown, record: record{nextDelta: 1}, want: noCase},
		{ids: "ascent-pairs", name: "to 2ε", record: rise(8), want: noCase},
		{ids: "ascent-pairs", name: "past 2ε", record: rise(9), want: holds},
		{ids: "ascent-pairs", change: unknown, record: rise(9), want: noCase},
	})
}
