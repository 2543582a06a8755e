package conjecture

import (
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

// againstP collects what the scenarios with γ = 2 measured, for a figure over p.
type againstP struct{ exact, slack figure.Series }

func newAgainstP(exactLabel string) *againstP {
	return &againstP{
		exact: figure.Series{Label: exactLabel, Kind: figure.Points, Color: 1},
		slack: figure.Series{Label: "other scenarios", Kind: figure.Points, Color: 2},
	}
}

// add draws an estimate. Scenarios with the same p are set a little apart, so that none hides another.
func (a *againstP) add(from start, got stats.Estimate) {
	switch {
	case from.gamma != 2:
	case from.setup == onMonkey:
		got.Draw(&a.slack, from.p+0.005)
	case from.setup == inValley:
		got.Draw(&a.slack, from.p+0.01)
	default:
		got.Draw(&a.exact, from.p)
	}
}

// figures returns the figure of the points, with the predicted curves.
func (a *againstP) figures(e *claim.Env, title, label string, curves ...figure.Series) []figure.Figure {
	return []figure.Figure{{
		Name:  e.ID(),
		Title: title,
		Caption: "One point for each scenario with γ = 2, and the interval that the test used. " +
			"Points that share a p are set a little apart.",
		X:      figure.Axis{Label: "probability p of a good model"},
		Y:      figure.Axis{Label: label},
		Series: append([]figure.Series{a.exact, a.slack}, curves...),
	}}
}
