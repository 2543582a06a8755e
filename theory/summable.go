package theory

import (
	"fmt"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/martingale"
)

func lemma42() Claim {
	return Claim{
		ID: "lemma-4.2", Title: "The radii at large gradients have a finite sum", Predicted: "Σδ finite",
		Statement: "For p ≥ ½ and every ε > 0, the sum of δₖ over the iterations with ‖∇f(xₖ)‖ > ε is finite almost surely. The core of the proof: " +
			"over those that also have a fully linear model and δ < b, Σδ ≤ 4(f(x₀) − f_*)/(η₁κ_fcd·ε). Lemma 4.1 takes care of the others.",
		Method: "The core is checked on every path: each such iteration lowers f by η₁εδ/4, for the largest ε that it allows, and these amounts add up " +
			"to no more than the fall in f. For the others, an e-process bets against the good iterations carrying a share p of Σδ, with ε a " +
			"hundredth of ‖∇f(x₀)‖; a pass needs that share pinned down to ±0.1. Finiteness itself is not observed.",
		Monitor: summable, Algorithms: firstOrder().algorithms,
		Check: func(e *Env) Finding {
			f := e.Monitor(summable, suiteRuns, firstOrderSuite(e)...)
			scenarios := e.cross("--delta0 1e-5 --tol 1e-3 --iterations 500",
				[]string{"--problem sphere", "--problem pendulums --algorithm 4.1 --bad orthogonal --coin adaptive"}, 0.5, 0.6)
			alpha := e.Alpha(len(scenarios))
			for _, s := range scenarios {
				all := newCarried(Constants{})
				Watch(e, s, 1600, newCarried, func(_ int, c *carried, _ algo.Result) { all.surplus.Add(c.surplus); all.total += c.total })
				p, scale := s.Setup.Guarantee().P, float64(all.surplus.N())/all.total
				interval := all.surplus.Interval(2 * alpha)
				share := estimate{p + scale*all.surplus.Mean(), martingale.Interval{Low: p + scale*interval.Low, High: p + scale*interval.High}}
				f.Add(Row{s.Name, fmt.Sprintf("good iterations carry ≥ %g of Σδ", p), share.String(), all.surplus.N(),
					judge(all.surplus.Below(0).Rejects(alpha), share.Width() < 0.2, Consistent)})
			}
			return f
		},
	}
}

func summable(c Constants) Monitor {
	var start, noise, paid float64
	return MonitorFunc(func(it *algo.Iteration) Check {
		if it.K == 0 {
			start = it.At.Value()
		}
		if it.Accepted {
			noise += valueNoise(it.At)
		}
		eps := it.At.GradNorm
		if it.Coin != model.Heads || !it.Radius.Below(c.B(eps)) {
			return NotApplicable()
		}
		price := it.Radius.Scale(c.Eta1 * eps / 4)
		paid += price.Float64()
		return AtMostWide("η₁εδ/4 ≤ f(x) − f(x+s)", price, it.Actual).
			And(AtMost("Σ η₁εδ/4 ≤ f(x₀) − f(x)", paid, start-it.Next.Value()+noise))
	})
}

// carried weighs the tosses by δ/b while ‖∇f‖ > ε and δ < b.
type carried struct {
	c          Constants
	eps, total float64
	surplus    martingale.DriftTest
}

func newCarried(c Constants) *carried { return &carried{c: c, surplus: martingale.DriftTest{Bound: 1}} }

func (w *carried) Observe(it *algo.Iteration) {
	if it.K == 0 {
		w.eps = it.At.GradNorm / 100
	}
	if b := w.c.B(w.eps); it.At.GradNorm > w.eps && it.Radius.Below(b) {
		z := it.Radius.Float64() / b
		w.total += z
		clipped(&w.surplus, (float64(it.Coin+1)/2-w.c.P)*z)
	}
}
