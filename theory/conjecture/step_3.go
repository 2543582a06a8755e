package conjecture

import (
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func step3() claim.Claim {
	return claim.Claim{
		ID:        "conjecture-step-3",
		Title:     "Step 3, that an episode ends, is what gives way below ½",
		Predicted: "T = ∞ below ½",
		Statement: episodeSetting + `
			For $p ≥ ½$, $T$ is finite. Below $½$ the constant $c$ is too large for step 1, but a smaller one serves
			for steps 1, 2 and 4 while $p > 1/(1+γ)$. Step 3 fails at once: from $m$ levels below $β$ the episode ends
			only with probability $(p/q)ᵐ$.`,
		RestsOn: []string{"coupling-5.1"},
		Method: `
			At $p = 0.38$ and 0.42 with $γ = 2$ and $m = 3$, the share of episodes that end is compared with $(p/q)³$,
			and the drift of the radius with $pγ + q/γ − 1$, which must be shown to be still positive.`,
		Check: checkStep3,
	}
}

func checkStep3(e *claim.Env) claim.Finding {
	var f claim.Finding
	points := figure.Series{Label: "episodes that ended within 400 iterations", Kind: figure.Points, Color: 1}
	law := func(p float64) float64 { return martingale.ClimbProbability(p, episodeDepth) }
	for _, p := range []float64{0.38, 0.42} {
		s, all := watchEpisodes(e, rejected, p, 2400)
		want := martingale.Interval{
			Low:  1 - martingale.ClimbSurvival(p, episodeDepth, episodeHorizon)[episodeHorizon],
			High: law(p),
		}
		ended := stats.ShareOf(all.rose, e.Alpha(4))
		f.Add(stats.Agreement(s.Name, "step 3 fails: (p/q)³", want, ended, all.rose.N(), claim.FailsAsPredicted))
		f.Add(stats.Agreement(s.Name, "step 1 survives with the drift pγ + q/γ − 1", stats.Exactly(1.5*p-0.5),
			all.relativeDrift(e.Alpha(4)), 0, claim.Consistent))
		stats.ShareOf(all.rose, 0.05).Draw(&points, p)
	}
	f.Measured = stats.Agreeing(f.Rows)
	f.Figures = []figure.Figure{{
		Name:    e.ID(),
		Title:   "The chance that an episode ends",
		Caption: "Shares with exact 95 % intervals. Step 1 would survive down to the vertical line.",
		X:       figure.Axis{Label: "probability p of a good model"},
		Y:       figure.Axis{Label: "share of episodes", Max: 1.03},
		Series: []figure.Series{
			points,
			figure.Mark("p = 1/(1+γ)", 1./3, 0, 1),
			figure.Curve("min{1, (p/q)³}", 2, floats.Span(make([]float64, 61), 0.3, 0.6), law),
		},
	}}
	return f
}
