package conjecture

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

const episodeSetting = `
	From this project's own argument for Conjecture 5.1, which has had no peer review. Let $c = (γ−1)²/(2γ)$ and
	$β = min{b, cε/(2γκ_Lτ)}$. An episode starts with $τ > 2ε$ and $δ < β$, and ends at the first time $T$ with $δ ≥ β$
	or $τ ≤ ε$.`

// Episodes start this many levels below β, and are cut off at this horizon.
const (
	episodeDepth   = 3
	episodeHorizon = 400
)

// rejected is the scenario in which log δ is exactly the walk.
const rejected = "--problem saddle --x0 0,0 --bad zero"

// epsilonAt returns an ε with τ > 2ε.
func epsilonAt(tau float64) float64 { return 0.49 * tau }

// betaFor returns the radius β of the argument for a given ε.
func betaFor(c *claim.Constants, eps float64) float64 {
	return min(c.B(eps), check.RadiusDrift(c)*eps/(2*c.Grow*c.Ltau()))
}

// episode follows the first episode of a run, or sums up many.
type episode struct {
	constants    claim.Constants
	c, eps, beta float64
	over         bool

	drift, weighted martingale.DriftTest // δₖ₊₁ − δₖ − cδₖ, in units of δₖ and of β
	path, gain      float64              // Σδ and δ_T − δ₀, in units of β
	overshoot       bool                 // δ_T > γβ
	rose, escaped   martingale.Tally     // ended by δ ≥ β, and by τ ≤ ε
}

func newEpisode(constants claim.Constants) *episode {
	c := check.RadiusDrift(&constants)
	test := martingale.DriftTest{Bound: max(constants.Grow-1-c, 1-constants.Shrink+c)}
	return &episode{constants: constants, c: c, drift: test, weighted: test}
}

func (w *episode) Observe(it *algo.Iteration) {
	if it.K == 0 {
		w.eps = epsilonAt(it.At.Tau())
		w.beta = betaFor(&w.constants, w.eps)
	}
	delta := it.Radius.Float64() / w.beta
	growth := it.NextRadius.Div(it.Radius).Float64() - 1
	stats.ObserveClipped(&w.drift, growth-w.c)
	stats.ObserveClipped(&w.weighted, delta*(growth-w.c))
	w.path += delta
	w.gain += delta * growth
	w.overshoot = it.NextRadius.Exceeds(w.constants.Grow * w.beta)

	rose := !it.NextRadius.Below(w.beta)
	escaped := it.Next.Tau() <= w.eps
	w.over = rose || escaped || it.K+1 == w.constants.Horizon
	if w.over {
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
	w.gain += other.gain
	w.overshoot = w.overshoot || other.overshoot
}

// relativeDrift estimates the mean of (δₖ₊₁ − δₖ)/δₖ.
func (w *episode) relativeDrift(alpha float64) stats.Estimate {
	return stats.DriftOf(&w.drift, alpha).Affine(w.c, 1)
}

// watchEpisodes returns a scenario that starts an episode at once, and the sum of its runs.
func watchEpisodes(e *claim.Env, setup string, p float64, runs int) (claim.Scenario, *episode) {
	flags := fmt.Sprint("--algorithm 5.1 --delta-max 1 --tol 0 --iterations ", episodeHorizon, " ", setup, " ", suite.AtP(p))
	s := suite.Flags(e, flags)
	constants := claim.ConstantsOf(s.Setup)
	beta := betaFor(&constants, epsilonAt(problem.NewPoint(s.Setup.Problem, s.Setup.X0).Tau()))
	// δ₀ is the power of 2 that lies between episodeDepth and episodeDepth − 1 levels below β.
	s = suite.Flags(e, flags, fmt.Sprint("--delta0 ", math.Exp2(math.Ceil(math.Log2(beta))-episodeDepth)))
	all := newEpisode(constants)
	claim.Watch(e, s, runs, newEpisode, func(_ int, w *episode, _ algo.Result) { all.add(w) })
	return s, all
}

// eachScenario visits the episodes of each scenario of the steps. tight is set at p = ½ against rejected bad models.
func eachScenario(e *claim.Env, runs int, visit func(s claim.Scenario, all *episode, alpha float64, tight bool)) {
	setups := []string{
		rejected,
		"--problem monkey --x0 1,0.2 --noise 0.5 --bad huge --coin adaptive",
		"--problem valley --x0 -0.5,0,0.04 --bad sideways",
	}
	ps := []float64{0.5, 0.6, 0.8}
	for _, setup := range setups {
		for _, p := range ps {
			s, all := watchEpisodes(e, setup, p, runs)
			visit(s, all, e.Alpha(len(setups)*len(ps)), setup == rejected && p == 0.5)
		}
	}
}

// stepFigure draws what eachScenario measured against p.
func stepFigure(e *claim.Env, title, label string, series ...figure.Series) []figure.Figure {
	return []figure.Figure{{
		Name:    e.ID(),
		Title:   title,
		Caption: "One point for each scenario, with the interval that the test used.",
		X:       figure.Axis{Label: "probability p of a good model", Min: 0.47, Max: 0.83},
		Y:       figure.Axis{Label: label},
		Series:  series,
	}}
}
