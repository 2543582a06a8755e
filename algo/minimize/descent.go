package minimize

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// These settings, and the weights of the fit, were chosen on the Moré–Wild problems.
const (
	firstRadius = 0.5 // in units of the size of each variable
	lastRadius  = firstRadius * 1e-12
	doubt       = 1   // the variance of the gradient above which a failed step calls for a sample
	learning    = 0.5 // how fast the region takes the shape of the model
	maxWarp     = 1e8 // the condition up to which one descent may deform its first region
	// lastRadiusAfterSurvey is in units of the steps of a survey, which are short already.
	lastRadiusAfterSurvey = 1e-8
)

// descent is the trust-region method from one start. It works in coordinates y with x = at.x + shape·y,
// in which the trust region is a ball.
type descent struct {
	*search
	at      sample // the best point of this descent
	samples []sample
	walls   walls

	shape, inverse *mat.Dense
	warp           *mat.Dense // the shape in units of the first one
	radius         float64
	hessian        *mat.Dense // of the last model, in y
	sub            subproblem.Instance

	// arrived, unless nil, says that the descent need not go on from a point.
	arrived func(sample) bool
}

// ending is the cause of the end of a descent.
type ending int

const (
	settled  ending = iota // there is nothing more to gain with this region
	crawling               // f still falls, but so slowly that a fresh start is likely to be quicker
)

// newDescent starts from a point, with the columns of shape as its unit steps, and samples twice along each.
func (s *search) newDescent(from sample, shape *mat.Dense) *descent {
	n := len(from.x)
	d := &descent{
		search:  s,
		at:      from,
		samples: []sample{from},
		walls:   walls{height: math.Inf(1), sound: from.f},
		shape:   shape,
		inverse: invert(shape),
		warp:    diagonal(slices.Repeat([]float64{1}, n)),
		radius:  firstRadius,
		hessian: mat.NewDense(n, n, nil),
	}
	for _, i := range s.rng.Perm(n) {
		axis, before := make([]float64, n), d.at.f
		axis[i] = 1
		if d.try(axis, -d.radius) < before {
			axis[i] = -1 // go on the same way from the new point
		}
		d.try(axis, d.radius)
	}
	return d
}

// invert returns the inverse of an upper triangular matrix.
func invert(upper *mat.Dense) *mat.Dense {
	n, _ := upper.Dims()
	var inverse mat.TriDense
	// The error only warns of the condition, which is that of the problem.
	_ = inverse.InverseTri(mat.NewTriDense(n, mat.Upper, upper.RawMatrix().Data))
	return mat.DenseCopyOf(&inverse)
}

// medianGap returns the median distance of the samples' values from the least.
func (d *descent) medianGap() float64 {
	gaps := make([]float64, len(d.samples))
	for i, p := range d.samples {
		gaps[i] = p.f - d.at.f
	}
	slices.Sort(gaps)
	return gaps[len(gaps)/2]
}

// run iterates until the radius is below the given one, or there is cause to stop sooner.
func (d *descent) run(last float64) ending {
	// A survey sees a runaway, or the way along a valley too narrow for the models, far sooner than they do.
	reach := 1e6 * max(largest(d.at.x), mat.Norm(d.shape, math.Inf(1)))
	outgrown := func() bool { return largest(d.at.x) > reach || mat.Cond(d.warp, 1) > maxWarp }

	gain := math.Inf(1)
	for {
		before, until := d.at.f, d.Evaluations+d.patience
		for d.Evaluations < until {
			if d.Status != "" || d.radius < last || outgrown() || d.arrived != nil && d.arrived(d.at) {
				return settled
			}
			d.Iterations++
			d.iterate()
		}
		earlier := gain
		gain = before - d.at.f
		if gain < d.negligible() {
			return settled
		}
		// A descent that closes in on a minimizer gains ever less. One that crawls gains little, again and again.
		steady := gain > earlier/4
		if steady && gain < 0.05*math.Abs(d.at.f) && gain < 0.01*d.spread() {
			return crawling
		}
	}
}

// try evaluates f at the given distance from the best point, along a unit direction in y.
func (d *descent) try(direction []float64, length float64) float64 {
	step := make([]float64, len(direction))
	linalg.MulVec(step, d.shape.RawMatrix().Data, direction)
	return d.visit(moved(d.at.x, length, step))
}

// visit returns f(x), or +Inf where that is undefined or behind a wall. It keeps the sample, and
// moves to it if it is the best.
func (d *descent) visit(x []float64) float64 {
	if slices.Equal(x, d.at.x) { // the step was lost in rounding
		return d.at.f
	}
	p := sample{x: x, f: d.evaluate(x)}
	if p.f >= d.walls.height {
		return math.Inf(1)
	}
	d.samples = append(d.samples, p)
	if p.f < d.at.f {
		d.at = p
	}
	return p.f
}

func (d *descent) iterate() {
	d.findWalls()
	m, ok := d.fit()
	if !ok {
		d.explore(nil)
		d.radius /= 2
		return
	}
	d.sub.Set(m.Model, wide.Of(d.radius))
	step := subproblem.Exact{}.Solve(&d.sub)
	length, predicted := step.Length.Float64(), m.Decrease(step).Float64()
	before, rho := d.at.f, -1.0
	if predicted > 0x1p-52*math.Abs(before) && length > 1e-14 {
		rho = (before - d.try(step.Direction, length)) / predicted
	}
	switch {
	case rho >= 0.7:
		d.radius = min(max(2*length, d.radius/2), 1e150)
	case rho >= 0.1:
		d.radius = max(length, d.radius/2)
	default:
		// A failure is held against the radius only if the gradient was well determined.
		unknown, variance := m.leastKnown()
		if variance > doubt && !math.IsInf(rho, -1) && d.explore(unknown) {
			d.radius *= 0.9
		} else {
			d.radius = max(length/2, d.radius/4)
		}
	}
	d.reshape()
}

// explore samples the boundary at random, near the given direction if there is one, and reports
// whether f is defined there.
func (d *descent) explore(near []float64) bool {
	direction := make([]float64, len(d.at.x))
	linalg.RandomUnit(direction, d.rng)
	if near != nil {
		linalg.AddScaledTo(direction, direction, math.Copysign(3, linalg.Dot(direction, near)), near)
		linalg.Normalize(direction)
	}
	return !math.IsInf(d.try(direction, d.radius/2), 1)
}

// reshape stretches the coordinates a little along the model's flat directions, at constant volume.
func (d *descent) reshape() {
	n := len(d.at.x)
	var e linalg.Eigen
	e.Factorize(d.hessian.RawMatrix().Data, n)
	if !(e.Norm() > 0) {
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
	d.shape.Mul(d.shape, stretch)
	d.inverse.Mul(undo, d.inverse)
	d.warp.Mul(d.warp, stretch)
	d.hessian.Product(stretch, mat.DenseCopyOf(d.hessian), stretch)
}
