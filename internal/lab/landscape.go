package lab

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/internal/contour"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// landscape is a square of the plane of the first two coordinates, through the start.
type landscape struct {
	X    float64 `json:"x"`
	Y    float64 `json:"y"`
	Half float64 `json:"half"`
	// Lines are segments of contours, on a square from −1 to 1.
	Lines [][4]float32 `json:"lines"`
}

// survey maps the given window or, if that is nil, one that holds the path.
func survey(ctx context.Context, s algo.Setup, states []state, window []float64) landscape {
	var m landscape
	if window != nil {
		m = landscape{X: window[0], Y: window[1], Half: window[2]}
	} else {
		m = fit(states, goal(ctx, s))
	}
	span := func(centre, half float64) []float64 {
		return floats.Span(make([]float64, 81), centre-half, centre+half)
	}
	field := figure.Plane(s.Problem, s.X0, 0, 1, span(m.X, m.Half), span(m.Y, m.Half))
	field.X, field.Y, m.Lines = span(0, 1), span(0, 1), [][4]float32{}
	for _, l := range contour.Lines(field) {
		m.Lines = append(m.Lines, [4]float32{float32(l[0]), float32(l[1]), float32(l[2]), float32(l[3])})
	}
	return m
}

// goal returns where a short run on good models alone ends, so that a run that sticks is shown with
// the way that it has yet to go. If there is no such place it returns the start.
func goal(ctx context.Context, s algo.Setup) []float64 {
	models, _ := s.Models.(model.Controlled) // the lab has no others
	s.Models, s.Stop, s.Method.Delta0 = models.Good, algo.Stop{Iterations: 200, Tol: 1e-3}, min(1, s.Method.DeltaMax)
	if runner, err := algo.NewRunner(s); err == nil {
		if end, _ := runner.Run(ctx, 0, 0, nil); end.Status == algo.Converged {
			return end.X
		}
	}
	return s.X0
}

// fit returns a square around the iterates and the goal.
func fit(states []state, goal []float64) landscape {
	xs, ys := []float64{goal[0]}, []float64{goal[1]}
	for _, s := range states {
		xs, ys = append(xs, s.X[0]), append(ys, s.X[1])
	}
	m := landscape{X: floats.Min(xs)/2 + floats.Max(xs)/2, Y: floats.Min(ys)/2 + floats.Max(ys)/2}
	m.Half = 0.7 * max(floats.Max(xs)-floats.Min(xs), floats.Max(ys)-floats.Min(ys), math.Hypot(goal[0], goal[1])/2)
	if !drawable(m.X, m.Y, m.Half) {
		return landscape{Half: 2}
	}
	return m
}
