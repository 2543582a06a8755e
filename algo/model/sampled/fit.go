package sampled

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/model"
)

// Kind says which model is fitted to the sample.
type Kind string

// The kinds. Each passes through f(x), and falls back on least squares with more points than
// it has coefficients. With fewer it interpolates.
const (
	Linear    Kind = "linear"    // H = 0; by default n points
	Quadratic Kind = "quadratic" // by default all n(n+3)/2 points; with fewer it is Frobenius
	Frobenius Kind = "frobenius" // the H of least Frobenius norm; by default 2n points
	Sparse    Kind = "sparse"    // the least ℓ₁ norm of H's upper triangle; by default 6n points, or all
)

// Fit is the model fitted to values of f at random points around the iterate.
type Fit struct {
	Kind Kind
	// Samples is the number of points besides the iterate; 0 stands for the kind's default.
	Samples int
	// Uniform draws them from the ball. Otherwise they are Gaussian, with a mean square distance of δ².
	Uniform bool
	// Reuse keeps earlier sample and trial points within 4δ, and draws only what is then lacking.
	Reuse bool
}

// Size returns the number of points in n variables.
func (f Fit) Size(n int) int {
	full := n * (n + 3) / 2
	return cmp.Or(f.Samples, map[Kind]int{Linear: n, Quadratic: full, Frobenius: 2 * n, Sparse: min(6*n, full)}[f.Kind])
}

// Validate reports an unknown kind or a negative number of samples.
func (f Fit) Validate() error {
	if (Fit{Kind: f.Kind}).Size(1) == 0 || f.Samples < 0 {
		return fmt.Errorf("a fit needs a known kind and 0 or more samples, not %q and %d", f.Kind, f.Samples)
	}
	return nil
}

// Model implements [model.Source], with fresh points only.
func (f Fit) Model(at *model.Site) model.Model { return (&store{Fit: f}).Model(at) }

// Fresh implements [model.Stateful].
func (f Fit) Fresh(int) model.Source {
	if f.Reuse {
		return &store{Fit: f}
	}
	return f
}

type point struct {
	x []float64
	f float64
}

// store is a fit with the points that it may use again.
type store struct {
	Fit
	points []point
}

// Learn implements [model.Learner].
func (s *store) Learn(x []float64, f float64) {
	if f-f == 0 {
		s.points = append(s.points, point{slices.Clone(x), f})
	}
}

func (s *store) Model(at *model.Site) model.Model {
	centre, delta := at.Point.X, at.Radius.Float64()
	n, size := len(centre), s.Size(len(centre))
	distance := func(p point) float64 { return floats.Distance(p.x, centre, 2) }
	s.points = slices.DeleteFunc(s.points, func(p point) bool { return distance(p) > 4*delta || distance(p) < 1e-6*delta })
	slices.SortStableFunc(s.points, func(a, b point) int { return cmp.Compare(distance(a), distance(b)) })
	s.points = s.points[:min(len(s.points), size-1)] // one new point at least, so that a bad set does not last
	for range size - len(s.points) {
		x, reach := make([]float64, n), delta/math.Sqrt(float64(n))
		for i := range x {
			x[i] = at.Rand().NormFloat64()
		}
		if s.Uniform {
			reach = delta * math.Pow(at.Rand().Float64(), 1/float64(n)) / linalg.Norm(x)
		}
		linalg.AddScaledTo(x, centre, reach, x)
		s.Learn(x, at.Evaluate(x))
	}
	// The fit is made on the unit ball, at the points as they were rounded.
	offsets, values := make([]float64, 0, len(s.points)*n), make([]float64, 0, len(s.points))
	for _, p := range s.points {
		for i, xi := range p.x {
			offsets = append(offsets, (xi-centre[i])/delta)
		}
		values = append(values, (p.f-at.Point.Value())/delta)
	}
	s.Learn(centre, at.Point.Value())
	g, h := solve(s.Kind, n, offsets, values)
	linalg.DivideTo(h, h, delta)
	if size := linalg.Norm(g) + linalg.Norm(h); g == nil || size-size != 0 {
		return model.Model{G: at.Vector()}
	}
	return model.Model{G: g, H: h}
}
