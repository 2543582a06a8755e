package theory

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/figure"
)

const rulesMethod = "At each iteration the decision and the next radius are worked out again from the record and the declared " +
	"parameters, and the next iterate is compared with x + s. A step within rounding of a threshold of the radius test is left out."

func algorithm31() Claim {
	return monitored(Claim{
		ID: "algorithm-3.1", Title: "Algorithms 3.1 and 4.1 follow their rules", Predicted: "rules followed",
		Statement: "If ρ < η₁, x stays and δ is divided by γ. Otherwise x moves to x + s, and δ is divided by γ if ‖g‖ < η₂δ and " +
			"becomes min{γδ, δ_max} if not. Algorithm 4.1 keeps δ if η₃δ ≤ ‖g‖ < η₂δ. With two thresholds, η₀ ≤ ρ < η₁ accepts " +
			"the step and keeps a radius that would have grown. A model that predicts no decrease is rejected.",
		Method: rulesMethod, Monitor: rules,
	}, firstOrder(), radiusFigure("--problem rosenbrock --model taylor --solver exact", "‖g‖"))
}

func algorithm51() Claim {
	return monitored(Claim{
		ID: "algorithm-5.1", Title: "Algorithm 5.1 follows its rules", Predicted: "rules followed",
		Statement: "Algorithm 5.1 is Algorithm 3.1 with the model's measure τᵐ = max{‖g‖/max{1, ‖H‖}, −λ_min(H)} in place of ‖g‖. " +
			"(The preprint prints the true τ there, which the method cannot know; its proofs use τᵐ.)",
		Method: rulesMethod, Monitor: rules,
	}, secondOrder(), radiusFigure("--algorithm 5.1 --problem monkey --bad hide --delta0 0.001", "τᵐ"))
}

func rules(c Constants) Monitor {
	var model spectrum
	radius := wide.Of(c.Delta0)
	return MonitorFunc(func(it *algo.Iteration) Check {
		carried := That("δ is the radius that the last iteration chose", it.Radius == radius)
		radius = it.NextRadius
		measure, slack := model.modelMeasure(&c, it)
		accept := it.Rho >= c.Eta0
		want := nextRadius(&c, it, measure-slack)
		if want != nextRadius(&c, it, measure+slack) && !carried.Violated() {
			return NotApplicable()
		}
		return carried.
			And(That("the step is accepted exactly if ρ is large enough", it.Accepted == accept)).
			And(That("the next radius is the one that the rule gives", math.Abs(it.NextRadius.Div(want).Float64()-1) < rounding)).
			And(That("x moves by s if the step is accepted, and stays if not", moved(it)))
	})
}

func nextRadius(c *Constants, it *algo.Iteration, measure float64) wide.Float {
	measure = max(measure, 0)
	if !(it.Rho >= c.Eta0) || it.Radius.Scale(c.Eta3).Exceeds(measure) {
		return it.Radius.Scale(c.Shrink)
	}
	if it.Rho < c.Eta1 || it.Radius.Scale(c.Eta2).Exceeds(measure) {
		return it.Radius
	}
	return wide.Min(it.Radius.Scale(c.Grow), wide.Of(c.DeltaMax))
}

func moved(it *algo.Iteration) bool {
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

func radiusFigure(flags, measure string) func(*Env) figure.Figure {
	return func(e *Env) figure.Figure {
		s := e.flags(flags, "--iterations 100 --p 0.8")
		run := e.firstRun(s, func(c *Constants, it *algo.Iteration) []float64 {
			m, _ := new(spectrum).modelMeasure(c, it)
			return []float64{it.Radius.Log10(), math.Log10(m / c.Eta2)}
		})
		return figure.Figure{
			Name: e.claim, Title: "The radius test in one run",
			Caption: "After an accepted step the radius grows only if it lies below the dashed line. Run 0 of " + s.Name + ".",
			X:       figure.Axis{Label: "iteration k"}, Y: figure.Axis{Label: "radius", Scale: figure.Exponent},
			Series: []figure.Series{run.series("δₖ", figure.Trail, 1, 0), run.series(measure+"/η₂", figure.Theory, 0, 1)},
		}
	}
}
