package algo

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// StallRisk bounds the probability that a run that ended as [Stalled] would ever have
// converged.
const StallRisk = 1e-9

// stallBound decides when a run is beyond recovery.
//
// Let the measure be μ > tol, with Lipschitz constant κ, and let bad models be rejected
// while δ ≤ r·μ. As long as the sum D of all further radii stays below
//
//	L = min{(μ − tol)/(2κ), r·μ/2},
//
// the measure stays above (μ + tol)/2 and every bad model is rejected. Each iteration
// then multiplies δ by at most Grow with probability p, and by Shrink otherwise. With
// φ = p·Grow^α + (1−p)·Shrink^α < 1, Markov's inequality for D^α gives
//
//	P(D ≥ L) ≤ (δ/L)^α / (1 − φ)            for α ≤ 1, since t^α is subadditive,
//	P(D ≥ L) ≤ (δ/L)^α / (1 − φ^(1/α))^α    for α > 1, by Minkowski's inequality.
//
// Such an α exists exactly when p is below [Method.Threshold].
type stallBound struct {
	applies              bool
	fraction             wide.Float // the δ/L at which the best bound equals StallRisk
	tol, kappa, rejected float64
}

func newStallBound(s Setup) stallBound {
	p, rejected, ok := walks(s)
	b := stallBound{tol: s.Stop.Tol, kappa: s.Constants().Lg, rejected: rejected}
	if s.Method.Algorithm == Alg51 {
		// A flipped gradient does not spoil a step along negative curvature.
		b.kappa, ok = s.Constants().Ltau(), ok && math.IsInf(rejected, 1)
	}
	if !ok || s.Stop.NoStall || s.Stop.Tol == 0 || p >= s.Method.Threshold() || !finite(b.kappa) {
		return stallBound{}
	}
	best := math.Inf(-1)
	for alpha := 1e-6; alpha < 100; alpha *= 1.01 {
		phi := p*math.Pow(s.Method.Grow, alpha) + (1-p)*math.Pow(s.Method.Shrink, alpha)
		if phi < 1-1e-13 {
			q := max(alpha, 1)
			best = max(best, (math.Log(StallRisk)+q*math.Log1p(-math.Pow(phi, 1/q)))/alpha)
		}
	}
	b.applies, b.fraction = finite(best), wide.Exp(best)
	return b
}

// limit returns L.
func (b *stallBound) limit(measure float64) float64 {
	return min((measure-b.tol)/(2*b.kappa), b.rejected*measure/2)
}

// radius returns the radius below which a run with this measure has stalled.
func (b *stallBound) radius(measure float64) wide.Float { return b.fraction.Scale(b.limit(measure)) }

// walks reports whether the setup is made of parts for which [model.Controlled.Walks]
// holds, and returns p and the ratio r. It knows nothing of a user's rule or solver, or of noise.
func walks(s Setup) (p, rejected float64, ok bool) {
	c, controlled := s.Models.(model.Controlled)
	if !controlled || s.Method.Rule != nil || s.Noisy() || !givesCauchyDecrease(s.Method.Solver) {
		return 0, 0, false
	}
	rejected, ok = c.Walks(s.Constants(), s.Method.DeltaMax)
	return c.P, rejected, ok
}

func givesCauchyDecrease(s subproblem.Solver) bool {
	switch s := s.(type) {
	case nil, subproblem.Cauchy, subproblem.CG, subproblem.Exact:
		return true
	case subproblem.Eigenstep:
		return givesCauchyDecrease(s.Or)
	}
	return false
}
