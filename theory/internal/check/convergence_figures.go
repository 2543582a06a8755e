package check

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// SurvivalFigure draws the share of runs whose measure, with the given symbol, has not yet become small.
func SurvivalFigure(e *claim.Env, flags, symbol string) figure.Figure {
	const horizon = 10_000
	f := figure.Figure{
		Name:  e.ID(),
		Title: "Runs that have not yet reached " + symbol + " ≤ 10⁻⁶",
		Caption: "Kaplan–Meier estimates with pointwise 95 % intervals, for " + flags + ". Above ½ the share vanishes " +
			"exponentially. At ½ it falls like that of a fair walk, with no floor; the dashed line is that of a walk " +
			"with one level to climb, to show the slope.",
		X: figure.Axis{Label: "iteration k", Scale: figure.Log, Min: 5, Max: horizon},
		Y: figure.Axis{Label: "share not converged", Scale: figure.Log, Min: 0.002, Max: 1.2},
	}
	for i, p := range []float64{0.5, 0.55, 0.75} {
		summary := e.Summarize(suite.Flags(e, flags, suite.AtP(p)), 2000, montecarlo.Options{})
		f.Series = append(f.Series, figure.Survival(fmt.Sprint("p = ", p), i+1, summary, horizon))
	}
	fair := func(k float64) float64 { return martingale.FairClimbTail(1, k) }
	f.Series = append(f.Series, figure.Curve("√(2/πk)", 0, []float64{100, horizon}, fair))
	return f
}

// LimFigure sets the liminf of a measure against its lim. The worst-case rate is k^(−1/order).
func LimFigure(e *claim.Env, name, flags, symbol string, order float64) figure.Figure {
	s := suite.Flags(e, flags, "--tol 0")
	bands := e.Summarize(s, 200, montecarlo.Options{Bands: true}).Bands
	shown := float64(s.Setup.Stop.Iterations) / 2
	tail := figure.Band("lim: the greatest from k on", 2, bands, montecarlo.Limsup, 0.8)
	worstCase := func(k float64) float64 { return tail.High[0] - math.Log10(k)/order }
	return figure.Figure{
		Name:  name,
		Title: "liminf against lim",
		Caption: "Median and middle 80 % over the runs of " + s.Name + ". The running minimum tends to 0 if the liminf " +
			"is 0, and the supremum over the tail if the limit is. The last half of the horizon is not drawn, because " +
			"the tail is too short there. The dashed line has the slope of the worst-case rate for the minimum; its " +
			"height is arbitrary.",
		X: figure.Axis{Label: "iteration k", Scale: figure.Log, Min: 1, Max: shown},
		Y: figure.Axis{Label: symbol, Scale: figure.Exponent},
		Series: []figure.Series{
			tail,
			figure.Band("liminf: the least up to k", 1, bands, montecarlo.Liminf, 0.8),
			figure.Curve("slope of the worst case", 0, []float64{1, shown}, worstCase),
		},
	}
}
