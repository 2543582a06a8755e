package conjecture

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func submartingale() claim.Claim {
	return claim.Claim{
		ID:        "conjecture-z",
		Title:     "Z is a submartingale while the radius is small",
		Predicted: "Z does not fall",
		Statement: `
			From this project's short proof of Conjecture 5.1, which no person has refereed. Let $p > 1/(1+γ)$ and
			$c = pγ + q/γ − 1$, which is $(γ−1)²/(2γ)$ at $p = ½$. Put $K = κ_Lτ/c$, $β = min{b, ε/K}$ and
			$Zₖ = max{2ε, min{τₖ, 3ε} + Kδₖ}$. If $δₖ < β$, then $E[Zₖ₊₁ | past] ≥ Zₖ$: what $Kδ$ gains in the mean makes
			up for the most that $τ$ can lose, which is $κ_Lτ·δₖ$. No smaller $K$ serves.`,
		RestsOn: []string{"conjecture-bounds", "definition-5.2", "coupling-5.1"},
		Method: `
			Runs start with $τ = 3ε$ and go on until $δ ≥ β$. A confidence sequence measures the mean of
			$1 + (Zₖ₊₁ − Zₖ)/(κ_Lτ·δₖ)$, the gain for each unit of the greatest loss, which must not lie below 1. The
			claim is tight on the sphere, against an adversary whose steps lead straight to the minimizer and yet
			shrink the radius. There the mean is held to 1 on both sides, over the steps at which $Z$ cannot fall to
			$2ε$.`,
		Check: checkSubmartingale,
	}
}

// martingaleRow holds the gain of Z for each unit of the greatest loss to 1, on both sides.
func martingaleRow(e *claim.Env, s claim.Scenario, got stats.Estimate, cases int64) claim.Row {
	return stats.Equality{
		Scenario: s.Name + "; steps clear of 2ε",
		Formula:  "gain/loss",
		Want:     1,
		Got:      got,
		Cases:    cases,
		Margin:   0.07,
	}.Row(e, claim.Consistent)
}

func checkSubmartingale(e *claim.Env) claim.Finding {
	var f claim.Finding
	tight := []start{
		usualStart(worstCase, 0.5, 2),
		usualStart(worstCase, 0.5, 3),
		usualStart(worstCase, 0.42, 2),
		usualStart(worstCase, 0.6, 2),
		usualStart(worstCase, 0.8, 2),
	}
	alpha := e.Alpha(2*len(tight) + len(slackStarts()))
	points := newAgainstP("the worst case")
	for _, from := range tight {
		s, all := watchZ(e, from, 10_000)
		got := gainPerLoss(&all.free, alpha)
		f.Add(martingaleRow(e, s, got, all.free.N()))
		s.Name += "; all steps"
		f.Add(atLeast(s, 1, gainPerLoss(&all.every, alpha), all.every.N()-all.free.N()))
		points.add(from, got)
	}
	for _, from := range slackStarts() {
		s, all := watchZ(e, from, 1200)
		got := gainPerLoss(&all.every, alpha)
		f.Add(atLeast(s, 1, got, all.every.N()))
		points.add(from, got)
	}
	f.Measured = stats.Agreeing(f.Rows)
	f.Power = stats.EqualityPower(f.Rows)
	f.Figures = points.figures(e, "The drift of Z", "gain for each unit of the greatest loss",
		figure.Level("a martingale", 1, 0.4, 0.83))
	return f
}

// potential is the process Z for one ε.
type potential struct{ eps, k, beta float64 }

// newPotential returns the Z whose cap 3ε is the given τ.
func newPotential(c *claim.Constants, tau float64) potential {
	eps := tau / 3
	k := c.Ltau() / drift(c.P, c.Grow)
	return potential{eps: eps, k: k, beta: min(c.B(eps), eps/k)}
}

func (z potential) at(tau, delta float64) float64 { return max(2*z.eps, min(tau, 3*z.eps)+z.k*delta) }

// zSteps follows Z in one run until the radius reaches β, or sums up many runs.
type zSteps struct {
	c    claim.Constants
	z    potential
	over bool
	// every has the increments of Z in units of κ_Lτ·δ. free has those of them that can be tight: Z cannot
	// fall to 2ε, and the radius is above the floor of [timid].
	every, free martingale.DriftTest
}

func newZSteps(c claim.Constants) *zSteps {
	test := martingale.DriftTest{Bound: 1 + (c.Grow-1)/drift(c.P, c.Grow)}
	return &zSteps{c: c, every: test, free: test}
}

func (w *zSteps) Observe(it *algo.Iteration) {
	tau := it.At.Tau()
	if it.K == 0 {
		w.z = newPotential(&w.c, tau)
	}
	delta := it.Radius.Float64()
	loss := w.c.Ltau() * delta
	increment := (w.z.at(it.Next.Tau(), it.NextRadius.Float64()) - w.z.at(tau, delta)) / loss
	stats.ObserveClipped(&w.every, increment)
	if w.z.at(tau-loss, delta*w.c.Shrink) > 2*w.z.eps && delta > timidFloor(w.z.beta, w.c.Grow) {
		stats.ObserveClipped(&w.free, increment)
	}
	// A run also ends before the increments of Z are lost in its rounding.
	w.over = !it.NextRadius.Below(w.z.beta) || it.NextRadius.Below(1e-10*w.z.eps/w.z.k)
}

func (w *zSteps) Finished() bool { return w.over }

func watchZ(e *claim.Env, from start, runs int) (claim.Scenario, *zSteps) {
	s := from.scenario(e, func(c *claim.Constants, tau float64) float64 { return newPotential(c, tau).beta })
	all := newZSteps(claim.ConstantsOf(s.Setup))
	claim.Watch(e, s, runs, newZSteps, func(_ int, w *zSteps, _ algo.Result) {
		all.every.Add(w.every)
		all.free.Add(w.free)
	})
	return s, all
}

func gainPerLoss(increments *martingale.DriftTest, alpha float64) stats.Estimate {
	return stats.DriftOf(increments, alpha).Affine(1, 1)
}
