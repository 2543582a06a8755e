package minimize

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/theory/figure"
)

// history follows the best value of a search.
type history struct {
	evaluations float64
	steps       figure.Series // the corners of a staircase
}

func (h *history) add(value float64) {
	h.evaluations++
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return
	}
	if len(h.steps.Y) > 0 {
		best := h.steps.Y[len(h.steps.Y)-1]
		if value >= best {
			return
		}
		h.steps.Add(h.evaluations, best)
	}
	h.steps.Add(h.evaluations, value)
}

// figures draws the best value against the evaluations, unless there was no value.
func (h *history) figures() []figure.Figure {
	if len(h.steps.Y) == 0 {
		return nil
	}
	last := len(h.steps.Y) - 1
	first, least := h.steps.Y[0], h.steps.Y[last]
	line := figure.Series{Label: "best value", Kind: figure.Line, Color: 1}
	gap := figure.Series{Label: "best value less the final one", Kind: figure.Line, Color: 1}
	for i, y := range h.steps.Y {
		line.Add(h.steps.X[i], y)
		if y > least {
			gap.Add(h.steps.X[i], y-least)
		}
	}
	line.Add(h.evaluations, least)

	evaluations := figure.Axis{Label: "evaluations", Max: max(h.evaluations, 2)}
	best := figure.Figure{
		Name:    "best-value",
		Title:   "The best value so far",
		Caption: fmt.Sprintf("The least value, %.6g, came at evaluation %.0f of %.0f.", least, h.steps.X[last], h.evaluations),
		X:       evaluations,
		Y:       figure.Axis{Label: "f"},
		Series:  []figure.Series{line},
	}
	if least >= 0 && first > 100*least && last > 0 {
		best.Y.Scale = figure.Log
		if least == 0 {
			best.Caption += " A logarithmic axis cannot show it."
		}
	}
	if last == 0 || best.Y.Scale == figure.Log && least < 1e-6*first {
		return []figure.Figure{best}
	}
	// Unless f falls to about 0, the first figure hides all the later progress.
	return []figure.Figure{best, {
		Name:    "remaining-decrease",
		Title:   "The decrease still to come",
		Caption: "The final value is the least that this search found, which need not be the minimum.",
		X:       evaluations,
		Y:       figure.Axis{Label: "f − final f", Scale: figure.Log},
		Series:  []figure.Series{gap},
	}}
}
