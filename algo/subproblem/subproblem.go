// Package subproblem solves, exactly or approximately, the trust-region subproblem
//
//	minimize gᵀs + ½sᵀHs subject to ‖s‖ ≤ δ.
//
// A step is returned as a unit direction and a [wide.Float] length, so it keeps
// its meaning at radii far below the range of float64. No solver allocates once
// its [Instance] has been used.
package subproblem

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// Model is the quadratic m(x+s) − m(x) = gᵀs + ½sᵀHs.
type Model struct {
	G []float64 // the n entries of g
	H []float64 // the n² entries of the symmetric H, row after row; nil for H = 0
}

// Step is s = Length·Direction.
type Step struct {
	Direction []float64 // a unit vector, unless Length is 0
	Length    wide.Float
}

// Decrease returns m(x) − m(x+s).
func (m Model) Decrease(s Step) wide.Float { return m.decrease(s.Direction, s.Length) }

// decrease is Decrease for the step t·d.
func (m *Model) decrease(d []float64, t wide.Float) wide.Float {
	slope := linalg.Dot(m.G, d)
	bend := linalg.Quadratic(m.H, d) / 2

	// Far from the ends of float64 its arithmetic gives the same bits as the wide one, and costs less.
	if length := t.Float64(); linalg.Moderate(length) && linalg.Moderate(math.Abs(slope)) && math.Abs(bend) < 0x1p500 {
		return wide.Of(-(float64(bend*length) + slope) * length)
	}
	return t.Scale(bend).Add(wide.Of(slope)).Mul(t).Neg()
}

// A Solver computes a step within the trust region. It keeps no state of its own,
// so that one value serves all goroutines; scratch space comes from the instance.
type Solver interface {
	Solve(p *Instance) Step
}

// Instance is one subproblem together with the scratch space to solve it. The zero
// value is ready for [Instance.Set].
type Instance struct {
	Model
	GradNorm float64 // ‖g‖
	Radius   wide.Float

	eigen   linalg.Eigen
	vectors linalg.Arena
}

// Set poses a new subproblem. Steps computed for the previous one become invalid.
func (p *Instance) Set(m Model, radius wide.Float) {
	p.G, p.H, p.GradNorm, p.Radius = m.G, m.H, linalg.Norm(m.G), radius
	p.vectors.Reset()
}

// Vector returns scratch space for n numbers, valid until the next Set. Its contents
// are arbitrary.
func (p *Instance) Vector() []float64 { return p.vectors.Take(len(p.G)) }

// Tau returns the model's second-order measure τᵐ = max{‖g‖/max{1, ‖H‖}, −λ_min(H)}.
func (p *Instance) Tau() float64 {
	least, norm := p.eigen.Extremes(p.H, len(p.G))
	return linalg.Tau(p.GradNorm, least, norm)
}

// HessianNorm returns the spectral norm ‖H‖.
func (p *Instance) HessianNorm() float64 {
	_, norm := p.eigen.Extremes(p.H, len(p.G))
	return norm
}

// better returns the step t·d if that lowers the model more than the other step, and else the other.
// It takes the parts of a step, since the compiler would copy a Step through memory.
func (p *Instance) better(otherD []float64, otherT wide.Float, d []float64, t wide.Float) ([]float64, wide.Float) {
	if p.decrease(otherD, otherT).Less(p.decrease(d, t)) {
		return d, t
	}
	return otherD, otherT
}

// stepOf joins the two parts of a step.
func stepOf(d []float64, t wide.Float) Step { return Step{Direction: d, Length: t} }
