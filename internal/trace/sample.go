package trace

import (
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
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
	gradient     float64 // ‖∇f‖ after the last iteration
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
	s.seen, s.walk, s.gradient = s.seen+1, it.Walk, it.Next.GradNorm
}

// MeasureName returns the symbol of the setup's stationarity measure.
func MeasureName(s algo.Setup) string {
	if s.Method.Algorithm == algo.Alg51 {
		return "τ"
	}
	return "‖∇f‖"
}

// Finish adds the state in which the run ended. Call it once, before asking for figures.
func (s *Sample) Finish(r algo.Result) {
	last := state{float64(r.Iterations), float64(r.Walk), r.Radius.Log10(), r.Measure, math.NaN(), r.X}
	if s.SecondOrder {
		if last.gradient, last.tau = s.gradient, r.Measure; s.seen == 0 {
			last.gradient = math.NaN()
		}
	}
	s.states = append(s.states, last)
}

func (s *Sample) series(label string, color int, value func(state) float64) figure.Series {
	line := figure.Series{Label: label, Kind: figure.Line, Color: color}
	for _, now := range s.states {
		line.Add(now.k, value(now))
	}
	return line
}

const iteration = "iteration k"

// Measure returns the figure of the distance from stationarity. Its first series is the setup's own measure.
func (s *Sample) Measure(setup algo.Setup) figure.Figure {
	f := figure.Figure{
		Name: "measure", Title: "The distance from stationarity", X: figure.Axis{Label: iteration}, Y: figure.Axis{Label: "size", Scale: figure.Exponent},
		Series: []figure.Series{s.series("‖∇f(xₖ)‖", 2, func(s state) float64 { return math.Log10(s.gradient) })},
	}
	if s.SecondOrder {
		f.Series = slices.Insert(f.Series, 0, s.series("τ(xₖ)", 3, func(s state) float64 { return math.Log10(s.tau) }))
	}
	if setup.Stop.Tol > 0 {
		f.Series = append(f.Series, figure.Level("tolerance", math.Log10(setup.Stop.Tol), 0, s.states[len(s.states)-1].k))
	}
	return f
}

// Progress returns the figure of [Sample.Measure] with the radius.
func (s *Sample) Progress(setup algo.Setup) figure.Figure {
	f := s.Measure(setup)
	f.Name, f.Title = "progress", "The radius and the distance from stationarity"
	f.Caption = "The method cannot see the true measure. The radius follows it down because of the test against η₂."
	f.Series = append(f.Series, s.series("δₖ", 1, func(s state) float64 { return s.logRadius }))
	return f
}

// Walk returns the figure of the walk with the logarithm of the radius.
func (s *Sample) Walk(setup algo.Setup) figure.Figure {
	first, level := s.states[0].logRadius, math.Log10(setup.Method.Grow)
	return figure.Figure{
		Name: "walk", Title: "The walk W and the logarithm of the radius", X: figure.Axis{Label: iteration}, Y: figure.Axis{Label: "levels"},
		Caption: "W is the number of good models less that of bad ones. " +
			"Under the paper's rule, the logarithm of a small radius does at least as well.",
		Series: []figure.Series{
			s.series("W: good less bad so far", 4, func(s state) float64 { return s.walk }),
			s.series("levels of δₖ above δ₀", 1, func(s state) float64 { return (s.logRadius - first) / level }),
		},
	}
}

// Path returns the figure of the iterates over the contours of f, or none unless there are 2 to 100 variables.
func (s *Sample) Path(f problem.Function) (figure.Figure, bool) {
	n := len(s.states[len(s.states)-1].x)
	if n < 2 || n > mostCoordinates {
		return figure.Figure{}, false
	}
	var iterates [][]float64
	for _, now := range s.states {
		iterates = append(iterates, now.x)
	}
	return pathFigure(f, slices.CompactFunc(iterates, slices.Equal)), true
}

// Figures returns those of a report: the progress, the walk if there was a coin, and the path.
func (s *Sample) Figures(setup algo.Setup) []figure.Figure {
	figures := []figure.Figure{s.Progress(setup)}
	if slices.ContainsFunc(s.states, func(s state) bool { return s.walk != 0 }) {
		figures = append(figures, s.Walk(setup))
	}
	if path, ok := s.Path(setup.Problem); ok {
		figures = append(figures, path)
	}
	return figures
}
