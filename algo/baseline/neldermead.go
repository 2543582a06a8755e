package baseline

import "gonum.org/v1/gonum/optimize"

// NelderMead returns gonum's simplex method. It uses no randomness.
func NelderMead() Method {
	return newMethod("Nelder–Mead", "gonum's, with a first simplex of size max{1, ‖x₀‖∞}", viaGonum(func(x0 []float64, _ uint64) optimize.Method {
		return &optimize.NelderMead{SimplexSize: firstStep(x0)}
	}))
}
