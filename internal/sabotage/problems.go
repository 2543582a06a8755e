package sabotage

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// subtracting takes the decrease the way that everyone does at first.
type subtracting struct {
	problem.Smooth
	trial []float64
}

func (s *subtracting) Clone() problem.Function {
	return &subtracting{problem.Unshared(s.Smooth), make([]float64, s.Dim())}
}

func (s *subtracting) Difference(x, _, d []float64, t float64) (a, b float64) {
	if t == 0 {
		return 0, 0
	}
	return (s.Value(floats.AddScaledTo(s.trial, x, t, d)) - s.Value(x)) / t, 0
}

func plainFloat64(s algo.Setup) algo.Setup {
	if f, ok := s.Problem.(problem.Smooth); ok {
		s.Problem = &subtracting{Smooth: f}
	}
	return rule(func(_ algo.Method, sound algo.Rule, t algo.Trial) (bool, wide.Float) {
		accept, next := sound.Judge(t)
		return accept, wide.Of(max(next.Float64(), math.SmallestNonzeroFloat64))
	})(s)
}

const steepness = 20

type steep struct {
	problem.Smooth
	at *problem.Point
}

func (s *steep) Clone() problem.Function {
	f := problem.Unshared(s.Smooth)
	return &steep{f, problem.NewPoint(f, make([]float64, f.Dim()))}
}

func (s *steep) Value(x []float64) float64 { return steepness * s.Smooth.Value(x) }

func (s *steep) Gradient(g, x []float64) {
	s.Smooth.Gradient(g, x)
	floats.Scale(steepness, g)
}

func (s *steep) Hessian(h, x []float64) {
	s.Smooth.Hessian(h, x)
	floats.Scale(steepness, h)
}

func (s *steep) Difference(x, _, d []float64, t float64) (a, b float64) {
	s.at.Set(x)
	a, b = s.at.Difference(d, t)
	return steepness * a, steepness * b
}

func steeper(s algo.Setup) algo.Setup {
	if f, ok := s.Problem.(problem.Smooth); ok {
		s.Problem = &steep{Smooth: f}
	}
	return s
}
