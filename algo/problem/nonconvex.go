package problem

import "math"

// Rastrigin returns Σ xᵢ² + 10(1 − cos 2πxᵢ), which has a local minimizer near every
// small integer point. Its κ_Lg and κ_Lh are global.
func Rastrigin(n int) Known {
	const w = 2 * math.Pi
	return separable(n, ripple{1, 10, w}, Constants{Bfg: math.Inf(1), Lg: 2 + 10*w*w, Lh: 10 * w * w * w})
}

// Well returns Σ xᵢ²/(1+xᵢ²), the Geman–McClure loss: one minimizer, surrounded by a
// plateau of negative curvature. Its constants are global.
func Well(n int) Known { return separable(n, well{}, bumpConstants(n)) }

// Hill returns Σ 1/(1+xᵢ²), which has no minimizer: ∇f → 0 only as x → ∞.
// Its constants are global.
func Hill(n int) Known { return separable(n, bump{}, bumpConstants(n)) }

func bumpConstants(n int) Constants {
	return Constants{Bfg: bumpSlope * math.Sqrt(float64(n)), Lg: 2, Lh: bumpThird}
}

// Pendulums returns Σ (1 − cos xᵢ) + Σ (1 − cos(xᵢ − xᵢ₊₁)), the energy of a chain of
// coupled pendulums: periodic, not separable and full of saddles. Its constants are global.
func Pendulums(n int) Known {
	// The differences of a unit vector have squares that sum to at most 4, and none exceeds √2.
	a := separable(n, versine, Constants{Bfg: 3 * math.Sqrt(float64(n)), Lg: 5, Lh: 1 + 4*math.Sqrt2})
	for i := range n - 1 {
		a.ridges = append(a.ridges, ridge{versine, i, i + 1, 1, -1})
	}
	return a
}

// Slope returns f(x) = x₁. It is unbounded below, so it breaks Assumption 3.3; it is
// the setting in which log δ is a free random walk.
func Slope(n int) Known {
	return &assembly{n: n, ridges: []ridge{along(0, line{})}, global: Constants{Lower: math.Inf(-1), Bfg: 1, Unbounded: true}}
}
