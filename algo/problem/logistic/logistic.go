// Package logistic provides logistic regression as an objective: a convex finite sum with known
// constants, on which subsampled models can be audited.
package logistic

import (
	"errors"
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// Regression is the objective
//
//	f(w) = (1/N) Σᵢ ln(1 + exp(−yᵢaᵢᵀw)) + ½·ridge·‖w‖²
//
// for N rows of features aᵢ with labels yᵢ. It is [problem.Known] and a [problem.FiniteSum], each
// of whose terms includes the ridge. It is safe for concurrent use.
type Regression struct {
	rows  [][]float64 // −yᵢaᵢ
	ridge float64
}

// New returns the regression of labels, each +1 or −1, on the rows of features, with ridge ≥ 0.
// It copies the data. It adds no intercept: for one, add a column of ones.
func New(features [][]float64, labels []float64, ridge float64) (*Regression, error) {
	switch {
	case len(features) == 0 || len(features[0]) == 0:
		return nil, errors.New("logistic regression needs at least one row and one feature")
	case len(labels) != len(features):
		return nil, fmt.Errorf("there are %d rows of features but %d labels", len(features), len(labels))
	case !(ridge >= 0) || math.IsInf(ridge, 0):
		return nil, fmt.Errorf("the ridge must be finite and 0 or more, not %g", ridge)
	}
	n := len(features[0])
	r, store := &Regression{ridge: ridge}, make([]float64, len(features)*n)
	for i, row := range features {
		switch size := linalg.Norm(row); {
		case len(row) != n:
			return nil, fmt.Errorf("row %d has %d features, but row 1 has %d", i+1, len(row), n)
		case math.IsNaN(size) || math.IsInf(size, 0):
			return nil, fmt.Errorf("row %d has a feature that is not finite", i+1)
		case math.Abs(labels[i]) != 1:
			return nil, fmt.Errorf("the label of row %d must be +1 or −1, not %g", i+1, labels[i])
		}
		r.rows = append(r.rows, store[i*n:(i+1)*n])
		linalg.ScaleTo(r.rows[i], -labels[i], row)
	}
	return r, nil
}

// Dim returns the number of features.
func (r *Regression) Dim() int { return len(r.rows[0]) }

// Terms returns the number of rows.
func (r *Regression) Terms() int { return len(r.rows) }

func (r *Regression) mean(sum float64) float64 { return sum / float64(len(r.rows)) }

// Value returns f(w).
func (r *Regression) Value(w []float64) float64 {
	sum := 0.0
	for _, row := range r.rows {
		sum += softplus(linalg.Dot(row, w))
	}
	size := linalg.Norm(w)
	return r.mean(sum) + r.ridge*size*size/2
}

// AddTermGradient implements [problem.FiniteSum].
func (r *Regression) AddTermGradient(g, w []float64, i int) {
	weight := sigmoid(linalg.Dot(r.rows[i], w))
	for j, a := range r.rows[i] {
		g[j] += weight*a + r.ridge*w[j]
	}
}

// Gradient implements [problem.Smooth].
func (r *Regression) Gradient(g, w []float64) {
	clear(g)
	for i := range r.rows {
		r.AddTermGradient(g, w, i)
	}
	linalg.DivideTo(g, g, float64(len(r.rows)))
}

// Hessian implements [problem.Smooth].
func (r *Regression) Hessian(h, w []float64) {
	clear(h)
	for _, row := range r.rows {
		s := sigmoid(-math.Abs(linalg.Dot(row, w)))
		linalg.AddOuter(h, r.mean(s*(1-s)), row)
	}
	for i := 0; i < len(h); i += len(w) + 1 {
		h[i] += r.ridge
	}
}

// Difference implements [problem.Exact]. All terms of b are positive, so none cancel.
func (r *Regression) Difference(w, grad, d []float64, t float64) (a, b float64) {
	for _, row := range r.rows {
		speed := linalg.Dot(row, d)
		b += speed * speed * remainder(linalg.Dot(row, w), t*speed)
	}
	return linalg.Dot(grad, d), r.mean(b) + r.ridge/2
}

// Constants implements [problem.Bounded]. All but κ_bfg hold on the whole of ℝⁿ.
func (r *Regression) Constants(w0 []float64, deltaMax float64) problem.Constants {
	var squares, cubes float64
	for _, row := range r.rows {
		size := linalg.Norm(row)
		squares, cubes = squares+size*size, cubes+size*size*size
	}
	// The second and third derivatives of softplus are at most ¼ and 1/(6√3). On the level set
	// ‖∇f‖² ≤ 2κ_Lg·f(w₀), since f ≥ 0.
	lg := r.mean(squares)/4 + r.ridge
	return problem.Constants{Lg: lg, Lh: r.mean(cubes) / (6 * math.Sqrt(3)), Bfg: math.Sqrt(2*lg*r.Value(w0)) + lg*deltaMax}
}
