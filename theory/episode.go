package theory

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/martingale"
)

// episode follows the first episode of a run, or sums up many.
type episode struct {
	c         Constants
	eps, beta float64
	over      bool

	drift, weighted martingale.DriftTest // δₖ₊₁ − δₖ − cδₖ, in units of δₖ and of β
	path, gain      float64              // Σδ and δ_T − δ₀, in units of β
	overshoot       bool                 // δ_T > γβ
	rose, escaped   martingale.Tally     // ended by δ ≥ β, and by τ ≤ ε
}

func newEpisode(c Constants) *episode {
	bound := martingale.DriftTest{Bound: max(c.Grow-1-c.radiusDrift(), 1-c.Shrink+c.radiusDrift())}
	return &episode{c: c, drift: bound, weighted: bound}
}

// epsilonAt returns an ε with τ > 2ε.
func epsilonAt(tau float64) float64 { return 0.49 * tau }

func (w *episode) Observe(it *algo.Iteration) {
	if it.K == 0 {
		w.eps = epsilonAt(it.At.Tau())
		w.beta = w.c.beta(w.eps)
	}
	delta, factor := it.Radius.Float64()/w.beta, it.NextRadius.Div(it.Radius).Float64()
	clipped(&w.drift, factor-1-w.c.radiusDrift())
	clipped(&w.weighted, delta*(factor-1-w.c.radiusDrift()))
	w.path, w.gain = w.path+delta, w.gain+delta*(factor-1)
	w.overshoot = it.NextRadius.Exceeds(w.c.Grow * w.beta)
	rose, escaped := !it.NextRadius.Below(w.beta), it.Next.Tau() <= w.eps
	if w.over = rose || escaped || it.K+1 == w.c.Horizon; w.over {
		w.rose.Observe(rose)
		w.escaped.Observe(escaped && !rose)
	}
}

func (w *episode) Finished() bool { return w.over }

// Episodes start this many levels below β, and are cut off at this horizon.
const (
	episodeDepth   = 3
	episodeHorizon = 400
)

// episodes returns a scenario that starts an episode at once, and the sum of its runs.
func (e *Env) episodes(flags string, p float64, runs int) (Scenario, *episode) {
	flags = fmt.Sprint("--algorithm 5.1 --delta-max 1 --tol 0 --iterations ", episodeHorizon, " ", flags, " ", atP(p))
	s := e.flags(flags)
	c := ConstantsOf(s.Setup)
	beta := c.beta(epsilonAt(problem.NewPoint(s.Setup.Problem, s.Setup.X0).Tau()))
	// The power of 2 that lies between episodeDepth and episodeDepth − 1 levels below β.
	s = e.flags(flags, fmt.Sprint("--delta0 ", math.Exp2(math.Ceil(math.Log2(beta))-episodeDepth)))
	all := newEpisode(c)
	Watch(e, s, runs, newEpisode, func(_ int, w *episode, _ algo.Result) {
		all.drift.Add(w.drift)
		all.weighted.Add(w.weighted)
		all.rose.Add(w.rose)
		all.escaped.Add(w.escaped)
		all.path, all.gain, all.overshoot = all.path+w.path, all.gain+w.gain, all.overshoot || w.overshoot
	})
	return s, all
}

// rejected is the scenario in which log δ is exactly the walk.
const rejected = "--problem saddle --x0 0,0 --bad zero"

// eachEpisodes visits the scenarios of the steps. The walk is set at p = ½ against rejected bad models.
func (e *Env) eachEpisodes(runs int, visit func(s Scenario, all *episode, alpha float64, walk bool)) {
	setups := []string{rejected, "--problem monkey --x0 1,0.2 --noise 0.5 --bad huge --coin adaptive", "--problem valley --x0 -0.5,0,0.04 --bad sideways"}
	ps := []float64{0.5, 0.6, 0.8}
	for _, flags := range setups {
		for _, p := range ps {
			s, all := e.episodes(flags, p, runs)
			visit(s, all, e.Alpha(len(setups)*len(ps)), flags == rejected && p == 0.5)
		}
	}
}
