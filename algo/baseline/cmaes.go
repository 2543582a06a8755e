package baseline

import (
	"math"

	"gonum.org/v1/gonum/optimize"
)

// CMAES returns gonum's CMA-ES with its default population. It samples around x₀ and never evaluates x₀ itself.
func CMAES() Method {
	return newMethod("CMA-ES", "gonum's, with a first step of 0.3·max{1, ‖x₀‖∞}", viaGonum(func(x0 []float64, seed uint64) optimize.Method {
		return &optimize.CmaEsChol{InitStepSize: 0.3 * firstStep(x0), StopLogDet: math.NaN(), Src: stream(seed)}
	}))
}
