package problem

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
)

// Rosenbrock returns Σ_{i<n} 100(xᵢ₊₁ − xᵢ²)² + (1 − xᵢ)², for n ≥ 2. Its constants hold
// on a box around L_enl, so they grow with f(x₀) and δ_max.
func Rosenbrock(n int) Known { return &rosenbrock{n} }

type rosenbrock struct{ n int }

func (r *rosenbrock) Dim() int { return r.n }

func (*rosenbrock) Value(x []float64) float64 {
	sum := 0.0
	for i := 1; i < len(x); i++ {
		u := x[i-1]
		bend := x[i] - u*u
		sum += 100*bend*bend + (1-u)*(1-u)
	}
	return sum
}

func (*rosenbrock) Gradient(g, x []float64) {
	carry := 0.0
	for i := 1; i < len(x); i++ {
		u := x[i-1]
		bend := x[i] - u*u
		g[i-1] = carry - 400*u*bend - 2*(1-u)
		carry = 200 * bend
	}
	g[len(x)-1] = carry
}

func (*rosenbrock) Hessian(h, x []float64) {
	n, carry := len(x), 0.0
	if n > 2 {
		clear(h)
	}
	for i := 1; i < n; i++ {
		u := x[i-1]
		h[(i-1)*n+i-1] = carry + 1200*u*u - 400*x[i] + 2
		h[(i-1)*n+i], h[i*n+i-1] = -400*u, -400*u
		carry = 200
	}
	h[n*n-1] = carry
}

func (*rosenbrock) Difference(x, grad, d []float64, t float64) (a, b float64) {
	for i := 1; i < len(x); i++ {
		// The step changes xᵢ − u² by t·rate.
		u, du := x[i-1], d[i-1]
		rate := d[i] - du*(2*u+t*du)
		b += 100*rate*rate + du*du*(1-200*(x[i]-u*u))
	}
	return linalg.Dot(grad, d), b
}

func (r *rosenbrock) Constants(x0 []float64, deltaMax float64) Constants {
	// On the level set |1 − xᵢ| ≤ √f₀ and |xᵢ₊₁ − xᵢ²| ≤ √f₀/10 for i < n.
	f0 := r.Value(x0)
	root := math.Sqrt(f0)
	inner := 1 + root + deltaMax
	last := (1+root)*(1+root) + root/10 + deltaMax
	// Both bounds are largest absolute row sums.
	lg := 1200*inner*inner + 400*last + 202 + 800*inner
	return Constants{Bfg: gradientBound(f0, lg, deltaMax), Lg: lg, Lh: 2400*inner + 1200}
}
