package theory

import (
	"fmt"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/figure"
)

const failureMethod = "A run counts as failed only when it has stalled: a moment bound on the distance that it can still travel puts its chance of " +
	"ever converging below 10⁻⁹. The share of such runs must be shown to exceed 0.01. The runs go on to the horizon all the same, and a " +
	"stalled one that converges is a violation."

func failureBelowHalf() Claim {
	return Claim{
		ID: "failure-below-half", Title: "Below ½ the method can stop short of a stationary point", Predicted: "some runs stall",
		Statement: "If p < ½ and bad models are rejected, log δ drifts down, the radii have a finite sum, and with positive probability the iterates " +
			"converge to a point that is not stationary. The threshold ½ is therefore sharp. (This is not a result of the paper.)",
		Method: failureMethod,
		Check: func(e *Env) Finding {
			f := stalls(e, e.cross("--iterations 3000", []string{
				"--problem sphere",
				"--problem rosenbrock --algorithm 4.1 --model taylor --solver exact --bad worst",
				"--problem pendulums --dim 3 --noise 0.5 --bad zero",
			}, 0.3, 0.4, 0.45))
			f.Figures = []figure.Figure{shareFigure(e, "share-converged", "--problem sphere")}
			return f
		},
	}
}

func theorem51Fails() Claim {
	return Claim{
		ID: "theorem-5.1-fails", Title: "Below ½ Algorithm 5.1 can stop short too", Predicted: "some runs stall",
		Statement: "If p < ½ and bad models are rejected, then with positive probability the iterates of Algorithm 5.1 converge to a point with τ > 0, " +
			"even next to a strict saddle.",
		Method: failureMethod,
		Check: func(e *Env) Finding {
			f := stalls(e, e.cross("--algorithm 5.1 --delta0 0.1 --iterations 3000", []string{
				"--problem saddle --x0 0,0 --bad zero", "--problem monkey --solver exact --bad worst",
			}, 0.3, 0.45))
			f.Figures = []figure.Figure{shareFigure(e, e.claim, "--algorithm 5.1 --problem saddle --x0 0,0 --bad zero --delta0 0.1")}
			return f
		},
	}
}

// fate notes whether a run against rejected bad models has passed the point of no return.
type fate struct {
	c Constants
	// reach·δ bounds the change that the measure can still undergo, but for StallRisk.
	reach, tol float64
	stalled    bool
}

func (w *fate) Observe(it *algo.Iteration) {
	w.stalled = w.stalled || it.NextRadius.Scale(w.reach).Below(w.c.measure(it.Next)-w.tol)
}

func stalls(e *Env, scenarios []Scenario) Finding {
	var f Finding
	var all martingale.Tally
	for _, s := range scenarios {
		c := ConstantsOf(s.Setup)
		lipschitz := c.Lg
		if c.secondOrder() {
			lipschitz = c.Ltau()
		}
		reach := lipschitz * martingale.Travel{P: c.P, Gamma: c.Grow}.Beyond(algo.StallRisk)
		var tally martingale.Tally
		recovered := 0
		s.Setup.Stop.NoStall = true
		Watch(e, s, 120, func(c Constants) *fate { return &fate{c: c, reach: reach, tol: s.Setup.Stop.Tol} }, func(_ int, w *fate, r algo.Result) {
			if tally.Observe(w.stalled); w.stalled && r.Status == algo.Converged {
				recovered++
			}
		})
		// Each stalled run recovers with probability StallRisk at most; Markov's inequality does the rest.
		refuted := float64(recovered)*e.Alpha(len(scenarios)) > float64(tally.N())*algo.StallRisk
		share := shareOf(tally, evidenceAlpha)
		f.Add(Row{s.Name, "a positive share stalls for good", fmt.Sprintf("%v stalled; %d recovered", share, recovered), tally.N(),
			judge(refuted, share.Low > 0.01 && recovered == 0, FailsAsPredicted)})
		all.Add(tally)
	}
	f.Measured = fmt.Sprintf("%.0f %% stalled", 100*all.Share())
	return f
}

func shareFigure(e *Env, name, flags string) figure.Figure {
	horizons := []int64{100, 1000, 10_000}
	series := make([]figure.Series, len(horizons))
	for _, p := range []float64{0.3, 0.35, 0.4, 0.43, 0.45, 0.47, 0.49, 0.5, 0.51, 0.53, 0.55, 0.6, 0.65, 0.7} {
		curve := e.summarize(e.flags(flags, atP(p)), 400, montecarlo.Options{}).Survival()
		for i, k := range horizons {
			left, interval := curve.At(k, 0.05)
			series[i].Label, series[i].Kind, series[i].Color = fmt.Sprintf("by iteration %d", k), figure.Line, i+1
			series[i].AddRange(p, 1-left, 1-interval.High, 1-interval.Low)
		}
	}
	return figure.Figure{
		Name: name, Title: "The share of runs that converge, against p",
		Caption: "Runs of " + flags + " that reach the tolerance 10⁻⁶, with exact 95 % intervals. From ½ on, a longer horizon takes the share " +
			"towards 1. Below ½ it does not, because the other runs have stalled.",
		X: figure.Axis{Label: "probability p of a good model"}, Y: figure.Axis{Label: "share converged", Max: 1.03},
		Series: append(series, figure.Series{Label: "guaranteed in the limit", Kind: figure.Theory, X: []float64{0.3, 0.5, 0.5, 0.7}, Y: []float64{0, 0, 1, 1}}),
	}
}
