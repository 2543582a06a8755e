package conjecture

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/internal/number"
	"github.com/trustwalk/trustwalk/theory/conjecture"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// Phase is one cell of the phase diagram. [conjecture.Phase] explains what is measured.
type Phase struct {
	P         float64     `json:"p"`
	Gamma     float64     `json:"gamma"`
	Converged study.Share `json:"converged"`
	Throttled bool        `json:"throttled"`
}

// phaseRuns is the standard number of runs in each experiment of a cell.
const phaseRuns = 200

// mapPhases measures the cells, and draws them.
func (w work) mapPhases(ctx context.Context) ([]Phase, figure.Figure, error) {
	field := &figure.Field{
		Label: "share that converged",
		// The border between two columns lies at p = ½.
		X: []float64{0.075, 0.125, 0.175, 0.225, 0.275, 0.325, 0.375, 0.425, 0.475, 0.525, 0.575, 0.625},
		Y: []float64{1.5, 2, 2.5, 3, 3.5, 4},
	}
	runs := w.scaled(phaseRuns, 1)
	marks := figure.Series{Label: "a deeper throttle makes escapes rarer", Kind: figure.Points, Color: 2}
	var all []Phase
	for _, gamma := range field.Y {
		var row figure.Values
		for _, p := range field.X {
			found, err := conjecture.Probe{
				P:        p,
				Gamma:    gamma,
				Runs:     runs,
				Seed:     w.Seed + uint64(len(all))<<32, // No two cells share their coins.
				Workers:  w.Workers,
				Progress: w.advance,
			}.Run(ctx)
			if err != nil {
				return nil, figure.Figure{}, err
			}
			converged := number.ExactShare(found.Converged.Heads, found.Converged.N())
			all = append(all, Phase{P: p, Gamma: gamma, Converged: converged, Throttled: found.Throttled})
			row = append(row, found.Converged.Share())
			if found.Throttled {
				marks.Add(p, gamma)
			}
		}
		field.Z = append(field.Z, row)
	}
	return all, phaseFigure(field, marks, runs), nil
}

func phaseFigure(field *figure.Field, marks figure.Series, runs int) figure.Figure {
	const lowest, highest = 1.25, 4.25
	turn := figure.Series{Label: "p = 1/(1+γ)", Kind: figure.Theory, Color: 2}
	for _, gamma := range floats.Span(make([]float64, 40), lowest, highest) {
		turn.Add(1/(1+gamma), gamma)
	}
	return figure.Figure{
		Name:  "phase-diagram",
		Title: "The three regimes over p and γ",
		Caption: fmt.Sprintf("τ can swing for ever left of the curve, converges between the two boundaries, and tends "+
			"to 0 right of the line. The shade is the share of %d runs that went from a saddle to τ ≤ 10⁻³ within 1,000 "+
			"iterations, from δ₀ = γ⁻⁶ and with bad models rejected. A mark shows, with 95 %% confidence, that escapes "+
			"from the ramp's valley are rarer against a throttle of 4 levels than of 1. Near the curve, and where escapes "+
			"are very rare, the runs are too few to tell.", runs),
		X:      figure.Axis{Label: "probability p of a good model"},
		Y:      figure.Axis{Label: "factor γ of the radius"},
		Field:  field,
		Series: []figure.Series{marks, turn, figure.Mark("p = ½", 0.5, lowest, highest)},
	}
}
