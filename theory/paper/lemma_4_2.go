package paper

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func lemma42() claim.Claim {
	return claim.Claim{
		ID:        "lemma-4.2",
		Title:     "The radii at large gradients have a finite sum",
		Predicted: "Σδ finite",
		Statement: `
			For $p ≥ ½$ and every $ε > 0$, the sum of $δₖ$ over the iterations with $‖∇f(xₖ)‖ > ε$ is finite almost
			surely. The core of the proof: over those that also have a fully linear model and $δ < b$,
			$Σδ ≤ 4(f(x₀) − f_*)/(η₁κ_fcd·ε)$. Lemma 4.1 takes care of the others.`,
		Assumes: []claim.Assumption{claim.BoundedBelow, claim.LipschitzGradient, claim.BoundedModels},
		RestsOn: []string{"assumption-3.3", "lemma-3.1", "lemma-3.2", "lemma-4.1"},
		Method: `
			The core is checked on every path: each such iteration lowers $f$ by $η₁εδ/4$, for the largest $ε$ that it
			allows, and these amounts add up to no more than the fall in $f$. A short step lowers $f$ by about $εδ$,
			so no case can use more than a quarter of this bound. For the others, the good iterations
			must carry a share $p$ of $Σδ$, or more if the coin is not independent, with $ε$ a hundredth of
			$‖∇f(x₀)‖$. Finiteness itself is not observed.`,
		Monitor:    summableRadii,
		Algorithms: suite.FirstOrder().Algorithms,
		Check:      checkLemma42,
	}
}

func checkLemma42(e *claim.Env) claim.Finding {
	f := e.Monitor(summableRadii, suite.Runs, suite.FirstOrder().Scenarios(e)...)
	scenarios := suite.Cross(e, "--delta0 1e-5 --tol 1e-3 --iterations 500", []string{
		"--problem sphere",
		"--problem pendulums --algorithm 4.1 --bad orthogonal --coin adaptive",
	}, 0.5, 0.6)
	alpha := e.Alpha(len(scenarios))
	for _, s := range scenarios {
		all := newRadiusShares(claim.ConstantsOf(s.Setup))
		claim.Watch(e, s, 3200, newRadiusShares, func(_ int, run *radiusShares, _ algo.Result) {
			all.surplus.Add(run.surplus)
			all.total += run.total
		})
		f.Add(check.GoodShare(e, s, "Σδ", &all.surplus, all.total, alpha))
	}
	f.Power += " For the share of Σδ: " + stats.EqualityPower(f.Rows)
	return f
}

func summableRadii(c claim.Constants) claim.Monitor {
	var start, noise, paid float64
	return claim.MonitorFunc(func(it *algo.Iteration) claim.Check {
		if it.K == 0 {
			start = it.At.Value()
		}
		if it.Accepted {
			noise += recompute.ValueNoise(it.At)
		}
		eps := it.At.GradNorm
		if it.Coin != model.Heads || !it.Radius.Below(c.B(eps)) {
			return claim.NotApplicable()
		}
		price := it.Radius.Scale(c.Eta1 * eps / 4)
		paid += price.Float64()
		return claim.AtMostWide("η₁εδ/4 ≤ f(x) − f(x+s)", price, it.Actual).
			And(claim.AtMost("Σ η₁εδ/4 ≤ f(x₀) − f(x)", paid, start-it.Next.Value()+noise))
	})
}

// radiusShares weighs the tosses by δ/b while ‖∇f‖ > ε and δ < b.
type radiusShares struct {
	c          claim.Constants
	eps, total float64
	surplus    martingale.DriftTest
}

func newRadiusShares(c claim.Constants) *radiusShares {
	return &radiusShares{c: c, surplus: martingale.DriftTest{Bound: 1}}
}

func (w *radiusShares) Observe(it *algo.Iteration) {
	if it.K == 0 {
		w.eps = it.At.GradNorm / 100
	}
	b := w.c.B(w.eps)
	if it.At.GradNorm > w.eps && it.Radius.Below(b) {
		z := it.Radius.Float64() / b
		w.total += z
		stats.ObserveClipped(&w.surplus, (float64(it.Coin+1)/2-w.c.P)*z)
	}
}
