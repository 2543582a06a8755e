package laws

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/martingale"
)

// Threshold returns the critical p that theory predicts for a setup, if it has a formula:
// for the paper's rule with an independent, adaptive or bursty coin, against bad models
// that are rejected at small radii or that point in a random direction. Good models, if the
// setup names any, must state that they are always accurate.
// With estimates of f it knows only the zero model and those that lead uphill.
func Threshold(s algo.Setup) (p float64, known bool) {
	models, controlled := s.Models.(model.Controlled)
	m := s.Method.Resolved()
	accurate := models.Good == nil || model.GuaranteeOf(models.Good, problem.Constants{}, m.DeltaMax).P == 1
	if !controlled || !accurate || m.Rule != nil {
		return 0, false
	}
	share, known := criticalShare(m, models.Bad, len(s.X0))
	if s.Noisy() {
		share, known = noisyShare(m, models.Bad, s.Estimates)
	}
	if !known {
		return 0, false
	}
	switch models.Coin.(type) {
	case nil, model.Independent, model.Adaptive:
		return share, true
	case model.Bursty: // Its share of heads is 2p/(1+p).
		return share / (2 - share), true
	}
	return 0, false
}

// criticalShare returns the share of good models at which log δ has no drift, in n variables.
func criticalShare(m algo.Method, bad model.Adversary, n int) (share float64, known bool) {
	// In Algorithm 5.1 the fate of a wrong gradient depends on whether ∇f vanishes at the iterate.
	firstOrder := m.Algorithm != algo.Alg51
	switch bad.(type) {
	case model.Zero, model.Worst:
		return m.Threshold(), true
	case model.Flip, model.Orthogonal:
		return m.Threshold(), firstOrder
	case model.Random:
		// At a tiny radius ρ = cos θ. From η₁ the radius grows, and from η₀ it is kept.
		grows := martingale.CapProbability(n, m.Eta1)
		kept := martingale.CapProbability(n, m.Eta0) - grows
		driftIfBad := m.Drift(grows) - kept*math.Log(m.Shrink)
		return max(0, driftIfBad/(driftIfBad-math.Log(m.Grow))), firstOrder
	}
	return 0, false
}
