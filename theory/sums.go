package theory

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// The bet behind Lemma 4.1: the product of 1 − stake·BZ reaches 1/risk with probability at most risk.
const (
	sumStake = 0.2
	sumRisk  = 0.2
)

func lemma41() Claim {
	return Claim{
		ID: "lemma-4.1", Title: "The bad iterations cannot carry an infinite sum alone", Predicted: "P(lead) ≤ 0.2",
		Statement: "Let Zₖ ≥ 0 be bounded and known before toss k, and let Bₖ = +1 with conditional probability at least ½, else −1. Write Σ₊ and " +
			"Σ₋ for the sums of Z over the two kinds of toss. Then Σ₊ < ∞ together with Σ₋ = ∞ has probability 0.",
		Method: "Z is ‖∇f‖/(2 + ‖∇f‖) along real runs and B the coin. By Ville's inequality, ln(1.2)·Σ₋ + ln(0.8)·Σ₊ ever exceeds ln 5 with probability " +
			"at most 0.2; such bounds imply the lemma. The share of runs in which it does is tested, with the power to find 0.4, and an " +
			"e-process bets against the proof's own claim that Σ₊ − Σ₋ is a submartingale.",
		Check: func(e *Env) Finding {
			var f Finding
			scenarios := e.cross(sumFlags, []string{"--problem rosenbrock", "--problem quadratic --algorithm 4.1 --coin adaptive"}, 0.5, 0.6)
			alpha, most := e.Alpha(2*len(scenarios)), 0.0
			f.Figures = []figure.Figure{sumFigure(e, "The sum over bad iterations keeps pace with that over good ones")}
			for i, s := range scenarios {
				w := e.weigh(s)
				refuted := exact(w.led, 2*alpha).Low > sumRisk || w.difference.Below(0).Rejects(alpha)
				f.Add(Row{s.Name, "share with such a lead ≤ 0.2", shareOf(w.led, 2*alpha).String(), w.led.N(),
					judge(refuted, detects(w.led.N(), 1-sumRisk, 0.2, alpha), Consistent)})
				if most = max(most, w.led.Share()); i < 2 {
					w.draw(&f.Figures[0], s)
				}
			}
			f.Measured = fmt.Sprintf("at most %.2f", most)
			return f
		},
	}
}

func lemma41Fails() Claim {
	return Claim{
		ID: "lemma-4.1-fails", Title: "Below ½ the proof of Lemma 4.1 fails; its conclusion fails only at p = 0", Predicted: "Σ₊ − Σ₋ falls",
		Statement: "For p < ½, Σ₊ − Σ₋ is no longer a submartingale: it tends to −∞ wherever ΣZ does. The lemma's conclusion survives for every " +
			"p > 0, by Lévy's extension of the Borel–Cantelli lemma: Σ₋/Σ₊ tends to q/p, so both sums diverge. It fails at p = 0.",
		Method: "The submartingale property must be refuted, and the good iterations' share of ΣZ must agree with p. At p = 0 that share is 0 " +
			"while Σ₋ grows without bound, which is the event that the lemma excludes.",
		Check: func(e *Env) Finding {
			f := Finding{Figures: []figure.Figure{sumFigure(e, "Below ½ both sums still diverge, unless p = 0")}}
			scenarios := e.cross(sumFlags, []string{"--problem rosenbrock"}, 0, 0.25, 0.4)
			alpha := e.Alpha(2 * len(scenarios))
			for _, s := range scenarios {
				w, p := e.weigh(s), s.Setup.Guarantee().P
				refuted := w.surplus.Below(0).Rejects(alpha) || w.surplus.Above(0).Rejects(alpha)
				f.Add(Row{s.Name, fmt.Sprintf("not a submartingale; Σ₊/(Σ₊ + Σ₋) → %g", p), fmt.Sprintf("%.4f", w.good/(w.good+w.bad)), w.led.N(),
					judge(refuted, w.difference.Below(0).Rejects(evidenceAlpha), FailsAsPredicted)})
				w.draw(&f.Figures[0], s)
			}
			f.Measured = f.agreeing()
			return f
		},
	}
}

const sumFlags = "--tol 0 --iterations 300"

// weights follows the two sums of Lemma 4.1, for one run or for many together.
type weights struct {
	p, good, bad float64
	lead         bool
	difference   martingale.DriftTest // B·Z
	surplus      martingale.DriftTest // (1{heads} − p)·Z
	led          martingale.Tally
	ends         figure.Series
}

func newWeights(c Constants) *weights {
	return &weights{p: c.P, difference: martingale.DriftTest{Bound: 1}, surplus: martingale.DriftTest{Bound: 1}}
}

func (w *weights) Observe(it *algo.Iteration) {
	z := it.At.GradNorm / (2 + it.At.GradNorm)
	if it.Coin == model.Heads {
		w.good += z
	} else {
		w.bad += z
	}
	clipped(&w.difference, float64(it.Coin)*z)
	clipped(&w.surplus, (float64(it.Coin+1)/2-w.p)*z)
	w.lead = w.lead || math.Log1p(sumStake)*w.bad+math.Log1p(-sumStake)*w.good > -math.Log(sumRisk)
}

func (e *Env) weigh(s Scenario) *weights {
	all := newWeights(Constants{})
	Watch(e, s, 1400, newWeights, func(run int, w *weights, _ algo.Result) {
		all.good, all.bad = all.good+w.good, all.bad+w.bad
		all.difference.Add(w.difference)
		all.surplus.Add(w.surplus)
		if all.led.Observe(w.lead); run < 60 {
			all.ends.Add(w.good, w.bad)
		}
	})
	return all
}

func sumFigure(e *Env, title string) figure.Figure {
	return figure.Figure{
		Name: e.claim, Title: title, Caption: "The two sums at the end of each of the first 60 runs on Rosenbrock's function.",
		X: figure.Axis{Label: "Σ₊, over good iterations", Min: -5, Max: 220}, Y: figure.Axis{Label: "Σ₋, over bad iterations", Max: 310},
	}
}

func (w *weights) draw(f *figure.Figure, s Scenario) {
	p := s.Setup.Guarantee().P
	w.ends.Label, w.ends.Kind, w.ends.Color = fmt.Sprint("p = ", p), figure.Points, 1+len(f.Series)/2
	f.Series = append(f.Series, w.ends, figure.Series{Label: "Σ₋/Σ₊ = q/p", Kind: figure.Theory, X: []float64{0, 330 * p}, Y: []float64{0, 330 * (1 - p)}})
}
