package conjecture

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

const episodeSetting = `
	From this project's proof of Conjecture 5.1 by stopping times, which no person has refereed. Let
	$c = (γ−1)²/(2γ)$ and $β = min{b, cε/(2γκ_Lτ)}$. An episode starts with $τ > 2ε$ and $δ < β$, and ends at the
	first time $T$ with $δ ≥ β$ or $τ ≤ ε$.`

// episodeEpsilon returns an ε for which τ is just above 2ε.
func episodeEpsilon(tau float64) float64 { return 0.499 * tau }

// episodeBeta returns the β of an episode that starts at the given τ.
func episodeBeta(c *claim.Constants, tau float64) float64 {
	eps := episodeEpsilon(tau)
	return min(c.B(eps), leastDrift(c.Grow)*eps/(2*c.Grow*c.Ltau()))
}

// episode follows the first episode of a run, or sums up many.
type episode struct {
	constants    claim.Constants
	c, eps, beta float64
	over         bool

	drift, weighted martingale.DriftTest // δₖ₊₁ − δₖ − cδₖ, in units of δₖ and of β
	path            float64              // Σδ, in units of β
	highest         float64              // δ_T, in units of β
	rose, escaped   martingale.Tally     // ended by δ ≥ β, and by τ ≤ ε
}

func newEpisode(constants claim.Constants) *episode {
	c := leastDrift(constants.Grow)
	test := martingale.DriftTest{Bound: max(constants.Grow-1-c, 1-constants.Shrink+c)}
	return &episode{constants: constants, c: c, drift: test, weighted: test}
}

func (w *episode) Observe(it *algo.Iteration) {
	if it.K == 0 {
		w.eps = episodeEpsilon(it.At.Tau())
		w.beta = episodeBeta(&w.constants, it.At.Tau())
	}
	delta := it.Radius.Float64() / w.beta
	growth := it.NextRadius.Div(it.Radius).Float64() - 1
	stats.ObserveClipped(&w.drift, growth-w.c)
	stats.ObserveClipped(&w.weighted, delta*(growth-w.c))
	w.path += delta

	rose := !it.NextRadius.Below(w.beta)
	escaped := it.Next.Tau() <= w.eps
	w.over = rose || escaped || it.K+1 == w.constants.Horizon
	if w.over {
		w.highest = it.NextRadius.Float64() / w.beta
		w.rose.Observe(rose)
		w.escaped.Observe(escaped && !rose)
	}
}

func (w *episode) Finished() bool { return w.over }

func (w *episode) add(other *episode) {
	w.drift.Add(other.drift)
	w.weighted.Add(other.weighted)
	w.rose.Add(other.rose)
	w.escaped.Add(other.escaped)
	w.path += other.path
	w.highest = max(w.highest, other.highest)
}

// ended counts as heads the episodes that ended in either way, and as tails those that met the horizon.
func (w *episode) ended() martingale.Tally {
	return martingale.Tally{Heads: w.rose.Heads + w.escaped.Heads, Tails: w.rose.Tails - w.escaped.Heads}
}

// relativeDrift estimates the mean of (δₖ₊₁ − δₖ)/δₖ.
func (w *episode) relativeDrift(alpha float64) stats.Estimate {
	return stats.DriftOf(&w.drift, alpha).Affine(w.c, 1)
}

// gainPerPath estimates the sum of the mean gains of the radius, divided by cΣδ.
func (w *episode) gainPerPath(alpha float64) stats.Estimate {
	return stats.DriftOf(&w.weighted, alpha).Affine(1, float64(w.weighted.N())/(w.c*w.path))
}

// watchEpisodes returns a scenario that starts an episode at once, and the sum of its runs.
func watchEpisodes(e *claim.Env, from start, runs int) (claim.Scenario, *episode) {
	s := from.scenario(e, episodeBeta)
	all := newEpisode(claim.ConstantsOf(s.Setup))
	claim.Watch(e, s, runs, newEpisode, func(_ int, w *episode, _ algo.Result) { all.add(w) })
	return s, all
}

// rejectedStarts lists those at which steps 1 and 2 have an exact value. At p = ½ it is their bound.
func rejectedStarts() []start {
	return []start{
		usualStart(rejected, 0.5, 2),
		usualStart(rejected, 0.5, 3),
		usualStart(rejected, 0.6, 2),
		usualStart(rejected, 0.8, 2),
	}
}
