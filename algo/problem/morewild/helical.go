package morewild

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/problem/formula"
)

// helicalValley is the number of that function among the 22.
const helicalValley = 5

// helical is the helical valley with the benchmark's convention on x₁ = 0: θ is ¼ there, or 0
// if x₂ = 0 too. A formula has no cases, and gives NaN on the half-plane x₁ = 0, x₂ ≤ 0.
type helical struct{ *formula.Formula }

func (h helical) Clone() problem.Function {
	f, _ := h.Formula.Clone().(*formula.Formula) // a clone has the type of its original
	return helical{f}
}

func (helical) Value(x []float64) float64 {
	theta := 0.0
	switch {
	case x[0] > 0:
		theta = math.Atan(x[1]/x[0]) / (2 * math.Pi)
	case x[0] < 0:
		theta = math.Atan(x[1]/x[0])/(2*math.Pi) + 0.5
	case x[1] != 0:
		theta = 0.25
	}
	along, across := 10*(x[2]-10*theta), 10*(math.Hypot(x[0], x[1])-1)
	return along*along + across*across + x[2]*x[2]
}
