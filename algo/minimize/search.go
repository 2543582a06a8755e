package minimize

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// These settings, and the weights of the fit, were chosen on the Moré–Wild problems.
const (
	firstRadius = 0.5 // in units of the size of each variable
	lastRadius  = firstRadius * 1e-12
	doubt       = 1   // the variance of the gradient above which a failed step calls for a sample
	learning    = 0.5 // how fast the region takes the shape of the model
)

// search works in coordinates y with x = X + shape·y, in which the trust region is a ball.
type search struct {
	Result
	ctx     context.Context
	f       problem.Function
	x0      []float64
	options Options
	rng     *rand.Rand
	samples []sample

	shape, inverse *mat.Dense
	radius         float64
	hessian        *mat.Dense // of the last model, in y
	sub            subproblem.Instance
}

func (s *search) run() {
	s.evaluate(s.X)
	for sizes := s.firstSizes(); s.Status == ""; sizes = s.sizes() {
		s.begin(sizes)
		for s.Status == "" && s.radius >= lastRadius {
			s.Iterations++
			s.iterate()
		}
		s.poll()
	}
}

// firstSizes returns the sizes that give the first region of [Options].
func (s *search) firstSizes() []float64 {
	sizes, fallback := make([]float64, len(s.x0)), max(1, largest(s.x0))
	for i, x := range s.x0 {
		switch {
		case s.options.Delta0 > 0:
			sizes[i] = s.options.Delta0 / firstRadius
		case math.Abs(x) > 1e-8*fallback:
			sizes[i] = math.Abs(x)
		default:
			sizes[i] = fallback
		}
	}
	return sizes
}

// begin forgets all but the best point, scales each variable by its size, and samples twice along each axis.
func (s *search) begin(sizes []float64) {
	n := len(s.X)
	s.shape, s.inverse, s.hessian, s.radius = mat.NewDense(n, n, nil), mat.NewDense(n, n, nil), mat.NewDense(n, n, nil), firstRadius
	s.samples = []sample{{s.X, s.F}}
	for i, size := range sizes {
		s.shape.Set(i, i, size)
		s.inverse.Set(i, i, 1/size)
	}
	for _, i := range s.rng.Perm(n) {
		axis, before := make([]float64, n), s.F
		if axis[i] = 1; s.try(axis, -s.radius) < before {
			axis[i] = -1 // go on the same way from the new point
		}
		s.try(axis, s.radius)
	}
}

// try evaluates f at the given distance from the best point, along a unit direction in y.
func (s *search) try(direction []float64, length float64) float64 {
	x := make([]float64, len(s.X))
	linalg.MulVec(x, s.shape.RawMatrix().Data, direction)
	linalg.AddScaledTo(x, s.X, length, x)
	return s.evaluate(x)
}

func (s *search) iterate() {
	m, ok := s.fit()
	if !ok {
		s.explore(nil)
		s.radius /= 2
		return
	}
	s.sub.Set(m.Model, wide.Of(s.radius))
	step := subproblem.Exact{}.Solve(&s.sub)
	length, predicted, before, rho := step.Length.Float64(), m.Decrease(step).Float64(), s.F, -1.0
	if predicted > 0x1p-52*math.Abs(before) && length > 1e-14 {
		rho = (before - s.try(step.Direction, length)) / predicted
	}
	switch {
	case rho >= 0.7:
		s.radius = min(max(2*length, s.radius/2), 1e150)
	case rho >= 0.1:
		s.radius = max(length, s.radius/2)
	default:
		// A failure is held against the radius only if the gradient was well determined.
		if unknown, variance := m.leastKnown(); variance > doubt && !math.IsInf(rho, -1) {
			if s.explore(unknown) {
				s.radius *= 0.9
				break
			}
		}
		s.radius = max(length/2, s.radius/4)
	}
	s.reshape()
}

// explore samples the boundary at random, near the given direction if there is one, and reports
// whether f is defined there.
func (s *search) explore(near []float64) bool {
	d := make([]float64, len(s.X))
	linalg.RandomUnit(d, s.rng)
	if near != nil {
		linalg.AddScaledTo(d, d, math.Copysign(3, linalg.Dot(d, near)), near)
		linalg.Normalize(d)
	}
	return !math.IsInf(s.try(d, s.radius/2), 1)
}

// reshape stretches the coordinates a little along the model's flat directions, at constant volume.
func (s *search) reshape() {
	n := len(s.X)
	var e linalg.Eigen
	if e.Factorize(s.hessian.RawMatrix().Data, n); !(e.Norm() > 0) || mat.Norm(s.shape, 2)*mat.Norm(s.inverse, 2) > 1e10 {
		return
	}
	logs := make([]float64, n)
	for i, lambda := range e.Values {
		logs[i] = -math.Log(max(math.Abs(lambda), 1e-3*e.Norm())) / 2 * learning / float64(n)
	}
	floats.AddConst(-floats.Sum(logs)/float64(n), logs)
	stretch, undo := mat.NewDense(n, n, nil), mat.NewDense(n, n, nil)
	for i, l := range logs {
		linalg.AddOuter(stretch.RawMatrix().Data, math.Exp(l), e.Vector(i))
		linalg.AddOuter(undo.RawMatrix().Data, math.Exp(-l), e.Vector(i))
	}
	s.shape.Mul(s.shape, stretch)
	s.inverse.Mul(undo, s.inverse)
	s.hessian.Product(stretch, mat.DenseCopyOf(s.hessian), stretch)
}
