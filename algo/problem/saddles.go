package problem

import "math"

// Saddle returns ½x² + cos y − 1. The origin is a strict saddle, to which the gradient
// leads from anywhere on the line y = 0. Its κ_Lg and κ_Lh are global.
func Saddle() Known {
	return &assembly{
		n:      2,
		ridges: []ridge{along(0, ripple{bowl: 0.5}), along(1, ripple{height: -1, frequency: 1})},
		global: Constants{Lower: -2, Bfg: math.Inf(1), Lg: 1, Lh: 1},
	}
}

// Monkey returns Σ sin(wᵀx) over three unit vectors w at 120° to each other. Near the
// origin it is the monkey saddle −(x³ − 3xy²)/8, where τ = 0 although f falls on three
// sides. It is bounded, and its constants are global.
func Monkey() Known {
	root := math.Sqrt(3) / 2
	return &assembly{
		n:      2,
		ridges: []ridge{along(0, sine{}), {sine{}, 0, 1, -0.5, root}, {sine{}, 0, 1, -0.5, -root}},
		// Σ(wᵀd)² = 3/2 and Σ|wᵀd| ≤ 2 for every unit d.
		global: Constants{Lower: -3, Bfg: 2, Lg: 1.5, Lh: 1.5},
	}
}

// Valley returns sin(x)·y²/(1+y²) + z²/(1+z²). The whole line y = z = 0 is stationary,
// with τ = max{0, −2 sin x}, so iterates can creep along it from positive into negative
// curvature. Its constants are global; they were maximized numerically and rounded up.
func Valley() Known {
	return &assembly{
		n:        3,
		ridges:   []ridge{along(2, well{})},
		products: []product{{sine{}, well{}, 0, 1}},
		global:   Constants{Lower: -1, Bfg: 1.193, Lg: 2, Lh: bumpThird},
	}
}

// Staircase returns Σⱼ sin(xⱼ)(1 − cos yⱼ) + z²/(1+z²) in the 2m+1 variables
// x₁, y₁, …, x_m, y_m, z. Each of its m valleys is like that of [Valley]. A run that has
// fallen out of one comes to rest in the others, so τ can rise from 0 again and again.
// Its constants are global.
func Staircase(m int) Known {
	// sin x·(1 − cos y) = sin x − ½sin(x+y) − ½sin(x−y), and the valleys share no variable.
	a := &assembly{
		n:      2*m + 1,
		ridges: []ridge{along(2*m, well{})},
		global: Constants{Lower: -2 * float64(m), Bfg: math.Hypot(2*math.Sqrt(float64(m)), bumpSlope), Lg: 2, Lh: bumpThird},
	}
	for j := range m {
		a.products = append(a.products, product{sine{}, versine, 2 * j, 2*j + 1})
	}
	return a
}

// XY2 returns xy², the example of Section 5.3 of the paper. It is unbounded below and
// so is its Hessian: it breaks Assumption 5.1, and only its κ_Lh is finite.
func XY2() Known {
	inf := math.Inf(1)
	return &assembly{
		n:        2,
		products: []product{{line{}, ripple{bowl: 1}, 0, 1}},
		global:   Constants{Lower: -inf, Bfg: inf, Lg: inf, Lh: 4 / math.Sqrt(3), Unbounded: true},
	}
}
