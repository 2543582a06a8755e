package laws

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func thresholdRandom() claim.Claim {
	return claim.Claim{
		ID:        "threshold-random",
		Title:     "A lower threshold against random directions",
		Predicted: "p₀ = (½−a)/(1−a)",
		Statement: `
			$p ≥ ½$ is not necessary against mild bad models. A linear model with a uniformly random $g$ of norm $‖∇f‖$
			is accepted, as $δ → 0$, with probability $a = P(cos θ ≥ η₁)$. With an independent coin and the paper's
			factors, the drift of $log δ$ therefore changes sign at $(½ − a)/(1 − a)$.`,
		RestsOn: []string{"coupling"},
		Method: `
			The formula is compared with the root of the drift, with $a$ found by quadrature, and again with $a$
			measured in runs at tiny radii. In those a bad model must enlarge the radius exactly when $cos θ ≥ η₁$, and
			the share of good models must agree with $p$.` + thresholdsMethod,
		Check: func(e *claim.Env) claim.Finding { return checkThresholdRandom(e, luckyThreshold) },
	}
}

// luckyFormula gives the threshold against random directions in n variables.
type luckyFormula func(n int, eta1 float64) float64

const luckyName = "(½ − a)/(1 − a)"

func luckyThreshold(n int, eta1 float64) float64 {
	return martingale.LuckyCriticalP(0.5, martingale.CapProbability(n, eta1))
}

// capByQuadrature returns P(cos θ ≥ c) in n ≥ 2 variables, where θ has a density in proportion to sinⁿ⁻² θ.
func capByQuadrature(n int, c float64) float64 {
	density := func(theta float64) float64 { return math.Pow(math.Sin(theta), float64(n-2)) }
	return quad.Fixed(density, 0, math.Acos(c), 100, nil, 0) / quad.Fixed(density, 0, math.Pi, 100, nil, 0)
}

// radiusFollowsLuck says which bad models enlarge a tiny radius.
func radiusFollowsLuck() stepRule {
	return stepRule{
		statement: "δ grows on a good model and on a bad one with cos θ ≥ η₁, and falls on any other",
		start: func(c claim.Constants) stepTest {
			return radiusGrowsWhen(c, func(it *algo.Iteration) bool {
				cosine := floats.Dot(it.Model.G, it.At.Grad) / floats.Dot(it.At.Grad, it.At.Grad)
				return it.Coin == model.Heads || cosine >= c.Eta1
			})
		},
	}
}

// luck counts as heads the bad models that enlarged the radius.
type luck struct{ bad martingale.Tally }

func (w *luck) Observe(it *algo.Iteration) {
	if it.Coin != model.Heads {
		w.bad.Observe(it.Radius.Less(it.NextRadius))
	}
}

func (w *luck) Finished() bool { return false }

// luckyFlags keep the radius tiny: it cannot climb the 660 levels to 1 within the horizon.
const luckyFlags = "--bad random --delta0 1e-200 --tol 0 --iterations 500 --p 0.1"

// measureLuck holds the formula against the threshold that follows from the bad models of a scenario. It
// makes two statistical tests.
func measureLuck(l *ledger, s claim.Scenario, formula luckyFormula) {
	var bad martingale.Tally
	newObserver := func(claim.Constants) *luck { return &luck{} }
	tosses := follow(l, s, 600, []stepRule{radiusFollowsLuck()}, newObserver, func(w *luck, _ algo.Result) { bad.Add(w.bad) })
	l.addCoin(s, tosses)
	l.addEquality(luckEquality(s, formula, bad, l.nextAlpha()))
}

// luckEquality holds the formula against the root of the drift. Heads are the bad models that enlarged the radius.
func luckEquality(s claim.Scenario, formula luckyFormula, bad martingale.Tally, alpha float64) stats.Equality {
	m := s.Setup.Method
	threshold := func(a float64) float64 { return driftRoot(m.Grow, m.Shrink, a) }
	a := bad.Interval(alpha)
	return stats.Equality{
		Scenario: s.Name,
		Formula:  luckyName,
		Want:     formula(len(s.Setup.X0), m.Eta1),
		Got: stats.Estimate{
			Value:    threshold(bad.Share()),
			Interval: martingale.Interval{Low: threshold(a.High), High: threshold(a.Low)},
		},
		Cases:  bad.N(),
		Margin: 0.06,
	}
}

func checkThresholdRandom(e *claim.Env, formula luckyFormula) claim.Finding {
	followed := []claim.Scenario{
		suite.Flags(e, luckyFlags, "--problem rosenbrock --eta1 0.5"),
		suite.Flags(e, luckyFlags, "--problem quadratic --dim 5 --eta1 0.3"),
	}
	searched := []claim.Scenario{
		suite.Flags(e, "--bad random --dim 8"),
		suite.Flags(e, "--bad random --dim 25"),
	}
	l := newLedger(e, claim.Consistent, 2*len(followed)+len(searched))

	var values []exactValue
	for _, s := range append(followed, searched...) {
		n, m := len(s.Setup.X0), s.Setup.Method
		truth := driftRoot(m.Grow, m.Shrink, capByQuadrature(n, m.Eta1))
		values = append(values, exactThreshold(s, formula(n, m.Eta1), truth)...)
	}
	l.addExact("the root of the drift, with a by quadrature", luckyName, values)
	for _, s := range followed {
		measureLuck(l, s, formula)
	}
	curve := func(n float64) float64 { return formula(int(n), searched[0].Setup.Method.Eta1) }
	points := figure.Series{Label: "measured", Kind: figure.Points, Color: 1}
	for _, s := range searched {
		n := float64(len(s.Setup.X0))
		searchThreshold(l, s, luckyName, curve(n), &points, n)
	}
	dimensions := []float64{1, 2, 3, 4, 6, 10, 15, 20, 30, 50, 70, 100, 150, 200, 300, 500, 1000}
	return l.lawFinding(figure.Figure{
		Name:  e.ID(),
		Title: "The threshold against random directions, for η₁ = 0.1",
		Caption: "Each bar is the bracket that the search found. In high dimension a random direction is of no help, " +
			"and the threshold tends to ½.",
		X:      figure.Axis{Label: "dimension n", Scale: figure.Log},
		Y:      figure.Axis{Label: "critical p", Max: 0.52},
		Series: []figure.Series{points, figure.Curve(luckyName, 0, dimensions, curve)},
	})
}
