package sweep

import (
	"slices"

	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/noisy"
)

// withSufficientCondition adds that of STORM to a phase diagram over p and β, as far as it lies within the grid.
func (r *Result) withSufficientCondition(f figure.Figure) figure.Figure {
	overBoth := len(r.plan.Axes) == 2 && r.plan.Axes[0].Name == "beta" && r.plan.Axes[1].Name == "p"
	if !overBoth || f.Y.Scale != figure.Linear {
		return f
	}
	ps, betas := r.positions(1), r.positions(0)
	whole := noisy.SufficientCurve(slices.Min(ps), slices.Min(betas))
	shown := figure.Series{Label: whole.Label, Kind: whole.Kind, Color: whole.Color}
	for i, p := range whole.X {
		if p <= slices.Max(ps) && whole.Y[i] <= slices.Max(betas) {
			shown.Add(p, whole.Y[i])
		}
	}
	if len(shown.X) > 1 {
		f.Series = append(f.Series, shown)
		f.Caption += " The sufficient condition holds only above its curve, and is from an example with other constants."
	}
	return f
}
