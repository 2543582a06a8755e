package theory

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/figure"
)

const thresholdMethod = "The threshold search brackets the p at which log δ has no drift at tiny radii, on the real algorithm, and the bracket must " +
	"contain the prediction. A pass needs a bracket narrower than 0.04. That the method converges above this p and can fail below it is " +
	"tested by other claims, for the paper's factors only."

// Threshold returns the critical p that theory predicts for a setup, if it has a formula:
// for the paper's rule with an independent, adaptive or bursty coin, against bad models
// that are rejected at small radii or that point in a random direction.
func Threshold(s algo.Setup) (p float64, known bool) {
	c, controlled := s.Models.(model.Controlled)
	m := s.Method.Resolved()
	if !controlled || m.Rule != nil {
		return 0, false
	}
	p = m.Threshold()
	switch c.Bad.(type) {
	case model.Zero, model.Worst:
	case model.Flip, model.Orthogonal:
		if m.Algorithm == algo.Alg51 { // it depends on whether ∇f vanishes at x₀
			return 0, false
		}
	case model.Random:
		if m.Algorithm == algo.Alg51 {
			return 0, false
		}
		// At a tiny radius ρ = cos θ. From η₁ the radius grows, and from η₀ it is kept.
		n := len(s.X0)
		lucky := (m.Drift(martingale.CapProbability(n, m.Eta1)) -
			(martingale.CapProbability(n, m.Eta0)-martingale.CapProbability(n, m.Eta1))*math.Log(m.Shrink))
		p = max(0, lucky/(lucky-math.Log(m.Grow)))
	default:
		return 0, false
	}
	switch c.Coin.(type) {
	case nil, model.Independent, model.Adaptive:
		return p, true
	case model.Bursty: // its share is 2p/(1+p)
		return p / (2 - p), true
	}
	return 0, false
}

func thresholdUnequal() Claim {
	return Claim{
		ID: "threshold-unequal", Title: "The threshold for unequal factors", Predicted: "p₀ from factors",
		Statement: "With a growth factor γ_inc and a shrink factor γ_dec, against bad models that are rejected, the drift of log δ changes sign at " +
			"p₀ = ln(1/γ_dec)/ln(γ_inc/γ_dec). That is ½ when γ_inc·γ_dec = 1.",
		Method: thresholdMethod,
		Check: func(e *Env) Finding {
			f, points := thresholds(e, []string{
				"--problem sphere --gamma-inc 1.25", "--problem quadratic --bad zero --algorithm 4.1",
				"--problem rosenbrock --model taylor --gamma-inc 4",
			}, func(s algo.Setup) (x, want float64) {
				return s.Method.Grow, martingale.CriticalP(s.Method.Grow, s.Method.Shrink)
			})
			f.Figures = []figure.Figure{{
				Name: e.claim, Title: "The threshold against the growth factor, for γ_dec = ½", Caption: "Each bar is the bracket that the search found.",
				X: figure.Axis{Label: "growth factor γ_inc"}, Y: figure.Axis{Label: "critical p"},
				Series: []figure.Series{points, figure.Curve("ln 2 / ln(2γ_inc)", 0, floats.Span(make([]float64, 60), 1.1, 5),
					func(grow float64) float64 { return martingale.CriticalP(grow, 0.5) })},
			}}
			return f
		},
	}
}

func thresholdRandom() Claim {
	critical := func(n float64) float64 { return martingale.LuckyCriticalP(0.5, martingale.CapProbability(int(n), 0.1)) }
	return Claim{
		ID: "threshold-random", Title: "A lower threshold against random directions", Predicted: "(½−a)/(1−a)",
		Statement: "p ≥ ½ is not necessary against mild bad models. A linear model with a uniformly random g of norm ‖∇f‖ is accepted, as δ → 0, with " +
			"probability a = P(cos θ ≥ η₁), so the threshold falls to (½ − a)/(1 − a).",
		Method: thresholdMethod,
		Check: func(e *Env) Finding {
			f, points := thresholds(e, []string{"--bad random", "--problem quadratic --dim 10 --bad random", "--dim 50 --bad random"},
				func(s algo.Setup) (x, want float64) { return float64(len(s.X0)), critical(float64(len(s.X0))) })
			f.Figures = []figure.Figure{{
				Name: e.claim, Title: "The threshold against random directions, for η₁ = 0.1",
				Caption: "Each bar is the bracket that the search found. In high dimension a random direction is of no help, and the threshold tends to ½.",
				X:       figure.Axis{Label: "dimension n", Scale: figure.Log}, Y: figure.Axis{Label: "critical p", Max: 0.52},
				Series: []figure.Series{points, figure.Curve("(½ − a)/(1 − a)", 0, []float64{1, 2, 3, 4, 6, 10, 15, 20, 30, 50, 70, 100, 150, 200, 300, 500, 1000}, critical)},
			}}
			return f
		},
	}
}

func thresholds(e *Env, setups []string, predict func(algo.Setup) (x, want float64)) (Finding, figure.Series) {
	var f Finding
	points := figure.Series{Label: "measured", Kind: figure.Points, Color: 1}
	for _, flags := range setups {
		s := e.flags(flags)
		found, err := montecarlo.Search{
			Setup: func(p float64) algo.Setup { return e.tampered(withP(s.Setup, p)) },
			Seed:  s.Seed, Alpha: e.Alpha(len(setups)), Width: min(0.039, 0.025/math.Sqrt(e.options.Effort)),
			Budget: int64(2e7 * max(1, e.options.Effort)), Workers: e.options.Workers,
		}.Run(e.ctx)
		if e.err = cmp.Or(e.err, e.ctx.Err()); err != nil {
			e.failure = cmp.Or(e.failure, err)
			continue
		}
		x, want := predict(s.Setup)
		row := Row{Scenario: s.Name, Predicted: fmt.Sprintf("%.4f", want), Measured: estimate{found.Estimate, found.Interval}.String(),
			Verdict: judge(!found.Interval.Contains(want), found.Exists && found.Narrow, Consistent)}
		for _, p := range found.Probes {
			row.Checked, e.runs, e.iterations = row.Checked+p.Iterations, e.runs+int64(p.Runs), e.iterations+p.Iterations
		}
		f.Add(row)
		points.AddRange(x, found.Estimate, found.Interval.Low, found.Interval.High)
	}
	f.Measured = f.agreeing()
	return f, points
}

func withP(s algo.Setup, p float64) algo.Setup {
	c, _ := s.Models.(model.Controlled) // as every built-in scenario's models are
	c.P = p
	s.Models = c
	return s
}
