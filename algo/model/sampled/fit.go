package sampled

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/trustwalk/trustwalk/algo/model"
)

// Kind says which model is fitted to the sample.
type Kind string

// The kinds. Each passes through f(x). With more points than it has coefficients, n or
// n(n+3)/2, it is the regression by least squares. With up to n points each gives H = 0 and
// the interpolating g of least norm.
const (
	Linear    Kind = "linear"    // H = 0
	Quadratic Kind = "quadratic" // any H; if points are lacking it falls back on Frobenius
	Frobenius Kind = "frobenius" // the interpolating H of least Σ Hᵢⱼ²
	// Sparse is the interpolating H of least Σ |Hᵢⱼ|, after Bandeira, Scheinberg and Vicente
	// (2012). It recovers a sparse Hessian from far fewer points than it has coefficients.
	Sparse Kind = "sparse"
)

// Fit is the model fitted to values of f at points around the iterate. A point at which
// f is not finite is left out, and a singular set of points gives the least-squares fit of
// least norm.
type Fit struct {
	Kind Kind
	// Samples ≥ 0 is the number of points besides the iterate; see [Fit.Size] for the default, 0.
	Samples int
	// Design is the law of the points; the default is [Gaussian].
	Design Design
	// Reuse keeps the nearest earlier sample and trial points within 4δ, and draws only what is
	// then lacking: at least one point, unless the last step was accepted.
	Reuse bool
}

// Size returns the number of points besides the iterate in n variables. Unless Samples gives it,
// that is n for [Linear], n(n+3)/2 for [Quadratic], 2n for [Frobenius], and for [Sparse] 6n or
// n(n+3)/2, whichever is less.
func (f Fit) Size(n int) int { return cmp.Or(f.Samples, f.defaultSamples(n)) }

func (f Fit) defaultSamples(n int) int {
	switch f.Kind {
	case Linear:
		return n
	case Frobenius:
		return 2 * n
	case Sparse:
		return min(6*n, f.coefficients(n))
	default:
		return f.coefficients(n)
	}
}

func (f Fit) coefficients(n int) int {
	if f.Kind == Linear {
		return n
	}
	return n * (n + 3) / 2
}

// Validate reports a field that is out of range in any dimension.
func (f Fit) Validate() error {
	switch {
	case !slices.Contains([]Kind{Linear, Quadratic, Frobenius, Sparse}, f.Kind):
		return fmt.Errorf("the kind of a fit must be %s, %s, %s or %s, not %q", Linear, Quadratic, Frobenius, Sparse, f.Kind)
	case !slices.Contains([]Design{"", Gaussian, Uniform, Coordinate}, f.Design):
		return fmt.Errorf("the design must be %s, %s or %s, not %q", Coordinate, Gaussian, Uniform, f.Design)
	case f.Design == Coordinate && f.Reuse:
		return fmt.Errorf("the design %s is a fixed set of points, so it cannot reuse others", Coordinate)
	case f.Samples < 0:
		return fmt.Errorf("samples must be positive, or 0 for the default, not %d", f.Samples)
	}
	return nil
}

// maxEntries bounds the matrix of a fit, points times coefficients, to 64 MiB.
const maxEntries = 1 << 23

// Check is [Fit.Validate] for n variables. It also refuses a [Quadratic] fit with too few
// points, and any fit whose points times coefficients exceed 2²³.
func (f Fit) Check(n int) error {
	switch err := f.Validate(); {
	case err != nil:
		return err
	case n < 1 || n > maxEntries:
		return fmt.Errorf("a fit cannot be made in %d variables", n)
	case f.Size(n) > maxEntries/f.coefficients(n):
		return fmt.Errorf("a %s fit of %d coefficients to %d points is too large: their product may be at most %d",
			f.Kind, f.coefficients(n), f.Size(n), maxEntries)
	case f.Kind == Quadratic && f.Size(n) < f.coefficients(n):
		return fmt.Errorf("a quadratic fit in %d variables needs at least %d samples, not %d; the kinds %s and %s take fewer",
			n, f.coefficients(n), f.Samples, Frobenius, Sparse)
	}
	return nil
}

// Model implements [model.Source], with fresh points only.
func (f Fit) Model(at *model.Site) model.Model { return (&store{Fit: f}).Model(at) }

// Fresh implements [model.Stateful]. With Reuse the result is a [model.Learner].
func (f Fit) Fresh(int) model.Source {
	if f.Reuse {
		return &store{Fit: f}
	}
	return f
}
