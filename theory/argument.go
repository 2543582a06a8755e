package theory

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// These claims are steps of this project's argument for Conjecture 5.1; see docs/conjecture.md.

const argumentSetting = "From this project's own argument for Conjecture 5.1, which has had no peer review. Let c = (γ−1)²/(2γ) and " +
	"β = min{b, cε/(2γκ_Lτ)}. An episode starts with τ > 2ε and δ < β, and ends at the first time T with δ ≥ β or τ ≤ ε. "

func stepFigure(e *Env, title, label string, series ...figure.Series) []figure.Figure {
	return []figure.Figure{{
		Name: e.claim, Title: title, Caption: "One point for each scenario, with the interval that the test used.",
		X: figure.Axis{Label: "probability p of a good model", Min: 0.47, Max: 0.83}, Y: figure.Axis{Label: label}, Series: series,
	}}
}

func conjectureStep1() Claim {
	return Claim{
		ID: "conjecture-step-1", Title: "Step 1: a small radius drifts upwards", Predicted: "drift ≥ cδ",
		Statement: argumentSetting + "Within an episode, for p ≥ ½, E[δₖ₊₁ − δₖ | past] ≥ cδₖ.",
		Method: "A confidence sequence for the mean of (δₖ₊₁ − δₖ)/δₖ over the iterations of the episodes must not lie below c. A pass needs its lower " +
			"end above c/2.",
		Check: func(e *Env) Finding {
			var f Finding
			points := figure.Series{Label: "measured", Kind: figure.Points, Color: 1}
			e.eachEpisodes(2400, func(s Scenario, all *episode, alpha float64, walk bool) {
				c, i := all.c.radiusDrift(), all.drift.Interval(alpha)
				got := estimate{c + all.drift.Mean(), martingale.Interval{Low: c + i.Low, High: c + i.High}}
				f.Add(Row{s.Name, fmt.Sprintf("at least c = %g", c), got.String(), all.drift.N(), judge(got.High < c, got.Low > c/2, Consistent)})
				if points.AddRange(all.c.P, got.value, got.Low, got.High); walk {
					f.Measured = fmt.Sprintf("%.3fc at ½", got.value/c)
				}
			})
			f.Figures = stepFigure(e, "The relative drift of a small radius, for γ = 2", "mean of (δₖ₊₁ − δₖ)/δₖ", points,
				figure.Level("the bound c", 0.25, 0.47, 0.83),
				figure.Curve("pγ + q/γ − 1, if bad models are rejected", 2, []float64{0.47, 0.83}, func(p float64) float64 { return 1.5*p - 0.5 }))
			return f
		},
	}
}

func conjectureStep2() Claim {
	return Claim{
		ID: "conjecture-step-2", Title: "Step 2: an episode's path is short", Predicted: "cΣδ ≤ δ_T − δ₀",
		Statement: argumentSetting + "For p ≥ ½ and every horizon n, c·E[Σδ] ≤ E[δ at T∧n] − δ₀ ≤ γβ, where the sum runs up to T∧n. The first inequality " +
			"is an equality at p = ½ if bad models are rejected.",
		Method: "The ratio of the two sides of the first inequality is measured, with an interval from an e-process on the difference, which must not " +
			"lie above 1. At p = ½ against rejected models it must contain 1, which shows the step to be tight. The second inequality is checked " +
			"on every episode. A pass needs each interval to end below 1.5.",
		Check: func(e *Env) Finding {
			var f Finding
			points := figure.Series{Label: "measured", Kind: figure.Points, Color: 1}
			e.eachEpisodes(4000, func(s Scenario, all *episode, alpha float64, walk bool) {
				i, scale := all.weighted.Interval(alpha), float64(all.weighted.N())/all.gain
				got := estimate{all.c.radiusDrift() * all.path / all.gain, martingale.Interval{Low: 1 - scale*i.High, High: 1 - scale*i.Low}}
				row := Row{s.Name, "ratio ≤ 1", got.String(), all.rose.N(), judge(i.High < 0 || all.overshoot, all.gain > 0 && got.High < 1.5, Consistent)}
				if points.AddRange(all.c.P, got.value, got.Low, got.High); walk {
					row.Predicted, row.Verdict = "ratio = 1", row.Verdict.and(judge(i.Low > 0, true, Consistent))
					f.Measured = fmt.Sprintf("ratio %.2f at ½", got.value)
				}
				f.Add(row)
			})
			f.Figures = stepFigure(e, "The length of an episode against its bound, for γ = 2", "c·E[Σδ] / E[δ_T − δ₀]", points,
				figure.Level("the bound", 1, 0.47, 0.83),
				figure.Curve("if bad models are rejected", 2, floats.Span(make([]float64, 40), 0.5, 0.83), func(p float64) float64 { return 0.25 / (1.5*p - 0.5) }))
			return f
		},
	}
}

func conjectureStep3() Claim {
	return Claim{
		ID: "conjecture-step-3", Title: "Step 3, that an episode ends, is what gives way below ½", Predicted: "T = ∞ below ½",
		Statement: argumentSetting + "For p ≥ ½, T is finite. Below ½ the constant c is too large for step 1, but a smaller one serves for steps 1, 2 and 4 " +
			"while p > 1/(1+γ). Step 3 fails at once: from m levels below β the episode ends only with probability (p/q)ᵐ.",
		Method: "At p = 0.38 and 0.42 with γ = 2 and m = 3, the share of episodes that end is compared with (p/q)³, and the drift of the radius with " +
			"pγ + q/γ − 1, which must be shown to be still positive.",
		Check: func(e *Env) Finding {
			var f Finding
			points := figure.Series{Label: "episodes that ended within 400 iterations", Kind: figure.Points, Color: 1}
			for _, p := range []float64{0.38, 0.42} {
				s, all := e.episodes(rejected, p, 2400)
				want := martingale.Interval{Low: 1 - martingale.ClimbSurvival(p, episodeDepth, episodeHorizon)[episodeHorizon], High: martingale.ClimbProbability(p, episodeDepth)}
				f.Add(agreement(s.Name, "step 3 fails: (p/q)³", want, shareOf(all.rose, e.Alpha(4)), all.rose.N(), FailsAsPredicted))
				c, i := all.c.radiusDrift(), all.drift.Interval(e.Alpha(4))
				f.Add(agreement(s.Name, "step 1 survives with the drift pγ + q/γ − 1", exactly(1.5*p-0.5),
					estimate{c + all.drift.Mean(), martingale.Interval{Low: c + i.Low, High: c + i.High}}, 0, Consistent))
				addShare(&points, p, all.rose)
			}
			f.Measured, f.Figures = f.agreeing(), []figure.Figure{{
				Name: e.claim, Title: "The chance that an episode ends", Caption: "Shares with exact 95 % intervals. Step 1 would survive down to the vertical line.",
				X: figure.Axis{Label: "probability p of a good model"}, Y: figure.Axis{Label: "share of episodes", Max: 1.03},
				Series: []figure.Series{points, figure.Mark("p = 1/(1+γ)", 1./3, 0, 1), figure.Curve("min{1, (p/q)³}", 2, floats.Span(make([]float64, 61), 0.3, 0.6),
					func(p float64) float64 { return martingale.ClimbProbability(p, episodeDepth) })},
			}}
			return f
		},
	}
}

func conjectureStep4() Claim {
	return Claim{
		ID: "conjecture-step-4", Title: "Step 4: τ seldom halves before the radius is back", Predicted: "P(escape) ≤ ½",
		Statement: argumentSetting + "For p ≥ ½ an episode ends with τ ≤ ε, and not with δ ≥ β, with probability at most κ_Lτ·γβ/(cε) ≤ ½.",
		Method: "The share of episodes that end in this way is tested against ½, with the power to find 0.75. The bound is far from tight, so a pass " +
			"says little.",
		Check: func(e *Env) Finding {
			var f Finding
			var total martingale.Tally
			points := figure.Series{Label: "measured", Kind: figure.Points, Color: 1}
			e.eachEpisodes(1200, func(s Scenario, all *episode, alpha float64, _ bool) {
				got := shareOf(all.escaped, alpha)
				f.Add(Row{s.Name, "at most 0.5", got.String(), all.escaped.N(), judge(got.Low > 0.5, detects(all.escaped.N(), 0.5, 0.25, alpha), Consistent)})
				points.AddRange(all.c.P, got.value, got.Low, got.High)
				total.Add(all.escaped)
			})
			f.Measured = fmt.Sprintf("%d of %d", total.Heads, total.N())
			f.Figures = stepFigure(e, "Episodes in which τ halves first", "share of episodes", points, figure.Level("the bound", 0.5, 0.47, 0.83))
			return f
		},
	}
}
