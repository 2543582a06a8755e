package trace

import (
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// Sample keeps evenly spaced iterations of a run, at most a few thousand. The zero value is
// ready, and follows ‖∇f‖.
type Sample struct {
	// SecondOrder makes it follow τ too.
	SecondOrder bool

	states       []state
	seen, stride int64
	walk         int64
}

type state struct {
	k, walk, logRadius, gradient, tau float64
	x                                 []float64
}

// Observe takes in an iteration.
func (s *Sample) Observe(it *algo.Iteration) {
	if s.stride = max(s.stride, 1); s.seen%s.stride == 0 {
		now := state{float64(it.K), float64(s.walk), it.Radius.Log10(), it.At.GradNorm, math.NaN(), nil}
		if s.SecondOrder {
			now.tau = it.At.Tau()
		}
		if len(it.At.X) <= mostCoordinates {
			now.x = slices.Clone(it.At.X)
		}
		if s.states = append(s.states, now); len(s.states) == 4096 {
			for i := range 2048 {
				s.states[i] = s.states[2*i]
			}
			s.states, s.stride = s.states[:2048], 2*s.stride
		}
	}
	s.seen, s.walk = s.seen+1, it.Walk
}

// MeasureName returns the symbol of the setup's stationarity measure.
func MeasureName(s algo.Setup) string {
	if s.Method.Algorithm == algo.Alg51 {
		return "τ"
	}
	return "‖∇f‖"
}

// Figures returns those of the run: the measure with the radius, the walk with the radius
// and, in 2 to 100 variables, the path.
func (s *Sample) Figures(setup algo.Setup, r algo.Result) []figure.Figure {
	last := state{float64(r.Iterations), float64(r.Walk), r.Radius.Log10(), r.Measure, math.NaN(), r.X}
	if s.SecondOrder {
		last.gradient, last.tau = math.NaN(), r.Measure
	}
	states := append(slices.Clip(s.states), last)
	series := func(label string, kind figure.Kind, color int, value func(state) float64) figure.Series {
		line := figure.Series{Label: label, Kind: kind, Color: color}
		for _, now := range states {
			line.Add(now.k, value(now))
		}
		return line
	}
	k := figure.Axis{Label: "iteration k"}
	progress := figure.Figure{
		Name: "progress", Title: "The radius and the distance from stationarity", X: k, Y: figure.Axis{Label: "size", Scale: figure.Exponent},
		Caption: "The method cannot see the true measure. The radius follows it down because of the test against η₂.",
		Series: []figure.Series{
			series("δₖ", figure.Line, 1, func(s state) float64 { return s.logRadius }),
			series("‖∇f(xₖ)‖", figure.Line, 2, func(s state) float64 { return math.Log10(s.gradient) }),
		},
	}
	if s.SecondOrder {
		progress.Series = append(progress.Series, series("τ(xₖ)", figure.Line, 3, func(s state) float64 { return math.Log10(s.tau) }))
	}
	if setup.Stop.Tol > 0 {
		progress.Series = append(progress.Series, figure.Level("tolerance", math.Log10(setup.Stop.Tol), 0, last.k))
	}
	figures := []figure.Figure{progress}
	if slices.ContainsFunc(states, func(s state) bool { return s.walk != 0 }) {
		figures = append(figures, figure.Figure{
			Name: "walk", Title: "The walk W and the logarithm of the radius", X: k, Y: figure.Axis{Label: "levels"},
			Caption: "W is the number of good models less that of bad ones. While the radius is small, its logarithm does at least as well.",
			Series: []figure.Series{
				series("Wₖ₋₁", figure.Line, 2, func(s state) float64 { return s.walk }),
				series("levels of δₖ above δ₀", figure.Line, 1, func(s state) float64 { return (s.logRadius - states[0].logRadius) / math.Log10(setup.Method.Grow) }),
			},
		})
	}
	if n := len(r.X); n >= 2 && n <= mostCoordinates {
		var iterates [][]float64
		for _, now := range states {
			iterates = append(iterates, now.x)
		}
		figures = append(figures, figure.Path("path", "The path of the iterates", setup.Problem, slices.CompactFunc(iterates, slices.Equal)))
	}
	return figures
}
