// Package check has the checks that serve more than one claim, each in a file named for what it checks.
package check

import (
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// RadiusRuleMethod describes [RadiusRule].
const RadiusRuleMethod = `
	At each iteration the decision and the next radius are worked out again from the record and the declared
	parameters, and the next iterate is compared with $x + s$. Within rounding of a threshold of the radius test either
	outcome is allowed. In one variable there is no such rounding, and some scenarios meet the thresholds exactly.`

// RadiusRule checks that each iteration follows the rules of its algorithm.
func RadiusRule(c claim.Constants) claim.Monitor {
	var offered recompute.Spectrum
	var k int64
	var x []float64
	radius := wide.Of(c.Delta0)
	return claim.MonitorFunc(func(it *algo.Iteration) claim.Check {
		carried := it.K == k && it.Radius == radius && (x == nil || slices.Equal(it.At.X, x))
		k = it.K + 1
		radius = it.NextRadius
		x = append(x[:0], it.Next.X...)

		measure, slack := offered.ModelMeasure(&c, it)
		ruled := sameRadius(it.NextRadius, nextRadius(&c, it, measure-slack)) ||
			sameRadius(it.NextRadius, nextRadius(&c, it, measure+slack))
		// Under STORM's rule the radius, which is checked as well, shows whether the step has passed its test.
		refusedByStorm := c.Algorithm == algo.Storm && it.NextRadius.Less(it.Radius)
		taken := it.Rho >= c.Eta0 && !refusedByStorm
		return claim.That("the iteration starts where the last one ended", carried).
			And(claim.That("the step is accepted exactly if ρ is large enough", it.Accepted == taken)).
			And(claim.That("the next radius is the one that the rule gives", ruled)).
			And(claim.That("x moves by s if the step is accepted, and stays if not", movedByStep(it))).
			And(claim.That("a model that predicts no decrease is rejected", !it.Accepted || !predictsRise(it)))
	})
}

func sameRadius(a, b wide.Float) bool { return math.Abs(a.Div(b).Float64()-1) < claim.Rounding }

// predictsRise reports whether the model predicts no decrease, beyond any doubt from rounding.
func predictsRise(it *algo.Iteration) bool {
	noise := recompute.DecreaseNoise(it.Model.G, it.Model.H, it.Step.Length)
	return !recompute.Predicted(it).Add(noise).Positive()
}

// nextRadius returns the radius that the rule gives if the model has this stationarity measure.
func nextRadius(c *claim.Constants, it *algo.Iteration, measure float64) wide.Float {
	if !(it.Rho >= c.Eta0) || it.Radius.Scale(c.Eta3).Exceeds(measure) {
		return it.Radius.Scale(c.Shrink)
	}
	if it.Rho < c.Eta1 || it.Radius.Scale(c.Eta2).Exceeds(measure) {
		return it.Radius
	}
	return wide.Min(it.Radius.Scale(c.Grow), wide.Of(c.DeltaMax))
}

func movedByStep(it *algo.Iteration) bool {
	length := 0.0
	if it.Accepted {
		length = it.Step.Length.Float64()
	}
	for i, x := range it.At.X {
		s := length * it.Step.Direction[i]
		if !(math.Abs(it.Next.X[i]-(x+s)) <= 0x1p-52*(math.Abs(x)+math.Abs(s))) {
			return false
		}
	}
	return true
}

// RadiusTestFigure draws the radius of one run beside the model's measure, whose symbol is given.
func RadiusTestFigure(flags, symbol string) func(*claim.Env) figure.Figure {
	return func(e *claim.Env) figure.Figure {
		s := suite.Flags(e, flags, "--iterations 100 --p 0.8")
		run := suite.FirstRun(e, s, func(c *claim.Constants, it *algo.Iteration) []float64 {
			measure, _ := new(recompute.Spectrum).ModelMeasure(c, it)
			return []float64{it.Radius.Log10(), math.Log10(measure / c.Eta2)}
		})
		return figure.Figure{
			Name:    e.ID(),
			Title:   "The radius test in one run",
			Caption: "After an accepted step the radius grows only if it lies below the dashed line. Run 0 of " + s.Name + ".",
			X:       figure.Axis{Label: "iteration k"},
			Y:       figure.Axis{Label: "radius", Scale: figure.Exponent},
			Series:  []figure.Series{run.Series("δₖ", figure.Trail, 1, 0), run.Series(symbol+"/η₂", figure.Theory, 0, 1)},
		}
	}
}
