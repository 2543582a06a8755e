package noisy

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// SufficientCurve returns the edge of the condition (1−p)(1−β) ≤ 1/440, with p across and β upwards, as far as both
// are at least the given values and at least ½. The example of Chen, Menickelly and Scheinberg reportedly needs that
// condition, for constants of its own. It holds above the curve.
func SufficientCurve(leastP, leastBeta float64) figure.Series {
	const product = 1.0 / 440
	curve := figure.Series{Label: "STORM's sufficient condition, (1−p)(1−β) = 1/440", Kind: figure.Theory, Color: 2}
	widest, narrowest := 1-max(leastP, 0.5), product/(1-max(leastBeta, 0.5))
	if widest <= narrowest {
		return curve
	}
	for _, miss := range floats.LogSpan(make([]float64, 60), widest, narrowest) {
		curve.Add(1-miss, 1-product/miss)
	}
	return curve
}

func phaseDiagram(e *claim.Env) figure.Figure {
	const flags = controlled + " --delta0 0.001 --iterations 1000"
	grid := floats.Span(make([]float64, 13), 0.4, 1)
	field := &figure.Field{Label: "share converged", X: grid, Y: grid}
	for _, beta := range grid {
		var row figure.Values
		for _, p := range grid {
			s := suite.Flags(e, flags, fmt.Sprintf("--p %.2f --beta %.2f", p, beta))
			row = append(row, converged(e, s, 40).Share())
		}
		field.Z = append(field.Z, row)
	}
	boundary := func(p float64) float64 { return 0.5 / p }
	return figure.Figure{
		Name:  "noise-phase-diagram",
		Title: "Where runs with noisy values converge",
		Caption: "Runs of " + flags + ", in which all that is bad is rejected. The sufficient condition holds only " +
			"above its curve, and has to allow for estimates that deceive.",
		X:     figure.Axis{Label: "probability p of a good model"},
		Y:     figure.Axis{Label: "probability β of good estimates"},
		Field: field,
		Series: []figure.Series{
			figure.Curve("the threshold, pβ = ½", 0, floats.Span(make([]float64, 40), 0.5, 1), boundary),
			SufficientCurve(0, 0),
		},
	}
}
