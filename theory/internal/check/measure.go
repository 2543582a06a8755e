package check

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
)

// measure is the quantity that a convergence statement is about.
type measure int

const (
	gradientNorm measure = iota
	tau
)

func (m measure) at(p *problem.Point) float64 {
	if m == tau {
		return p.Tau()
	}
	return p.GradNorm
}

// recomputed returns the measure at x from the derivatives of f alone, less its rounding error.
func (m measure) recomputed(f problem.Function, x []float64) float64 {
	value, slack := recompute.MeasureAt(f, x, m == tau)
	return value - slack
}

func (m measure) lipschitz(c *claim.Constants) float64 {
	if m == tau {
		return c.Ltau()
	}
	return c.Lg
}

// floor returns the size below which the measure may be rounding alone.
func (m measure) floor(c *claim.Constants) float64 {
	if math.IsInf(c.Lg, 1) {
		return 1e-12
	}
	return 1e-12 * max(1, c.Lg)
}

// safeRadius returns the radius below which a good model enlarges δ while the measure is at least eps.
func (m measure) safeRadius(c *claim.Constants, eps float64) float64 {
	switch {
	case !c.SecondOrder():
		return c.B(eps)
	case eps < m.floor(c):
		return 0
	case m == gradientNorm:
		return c.B(eps / max(1, c.Lg)) // τ is at least ‖∇f‖/max{1, κ_bhf}.
	}
	return c.B(eps)
}
