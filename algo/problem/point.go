package problem

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/guard"
	"github.com/trustwalk/trustwalk/algo/internal/linalg"
)

// Point is an iterate with the truth about f there. The value, the Hessian and τ are
// computed when first asked for. Its slices must not be changed.
type Point struct {
	X        []float64
	Grad     []float64 // ∇f(X); nil unless f is [Smooth]
	GradNorm float64   // ‖∇f(X)‖; NaN unless f is [Smooth]

	f      Function
	smooth Smooth
	exact  Exact

	hasValue, hasHessian, hasTau bool
	value, tau, least, lastTrial float64
	hessian, probeHessian        []float64
	eigen                        linalg.Eigen
	probeX, probeGrad, argument  []float64
}

// NewPoint returns the point x of f. It keeps a copy of x.
func NewPoint(f Function, x []float64) *Point {
	n := f.Dim()
	// One padded block, so that the points of two workers do not share a cache line.
	store := make([]float64, 5*n+16)
	p := &Point{
		f:        f,
		X:        store[:n:n],
		probeX:   store[n : 2*n : 2*n],
		argument: store[4*n : 5*n : 5*n],
		GradNorm: math.NaN(),
	}
	if p.smooth, _ = f.(Smooth); p.smooth != nil {
		p.Grad, p.probeGrad = store[2*n:3*n:3*n], store[3*n:4*n:4*n]
		p.exact, _ = f.(Exact)
	}
	p.Set(x)
	return p
}

// Set moves the point to x.
func (p *Point) Set(x []float64) {
	copy(p.X, x)
	p.refresh()
}

// Step moves the point to from.X + t·d.
func (p *Point) Step(from *Point, d []float64, t float64) {
	linalg.AddScaledTo(p.X, from.X, t, d)
	p.refresh()
}

func (p *Point) refresh() {
	p.hasValue, p.hasHessian, p.hasTau = false, false, false
	if p.exact != nil { // the hot path, without the cost of a guard
		p.smooth.Gradient(p.Grad, p.X)
	} else if p.smooth != nil {
		p.gradientAt(p.Grad, p.X)
	} else {
		return
	}
	square := linalg.Dot(p.Grad, p.Grad)
	p.GradNorm = math.Sqrt(square)
	if !linalg.Moderate(square) { // Only then is the call of Norm needed.
		p.GradNorm = linalg.Norm(p.Grad)
	}
}

func (p *Point) valueAt(x []float64) float64 {
	value, _ := guard.Value(p.f.Value, p.argument, x)
	return value
}

func (p *Point) gradientAt(g, x []float64) { guard.Fill(p.smooth.Gradient, g, p.argument, x) }

func (p *Point) hessianAt(h, x []float64) { guard.Fill(p.smooth.Hessian, h, p.argument, x) }

// Function returns the objective.
func (p *Point) Function() Function { return p.f }

// Value returns f(X).
func (p *Point) Value() float64 {
	if !p.hasValue {
		p.value, p.hasValue = p.valueAt(p.X), true
	}
	return p.value
}

// Hessian returns ∇²f(X), row after row, or nil unless f is [Smooth].
func (p *Point) Hessian() []float64 {
	if !p.hasHessian {
		p.findHessian()
	}
	return p.hessian
}

func (p *Point) findHessian() {
	if p.smooth == nil {
		return
	}
	if n := len(p.X); p.hessian == nil {
		p.hessian = make([]float64, n*n+16)[: n*n : n*n]
	}
	if p.exact != nil { // the hot path, with one call less
		p.smooth.Hessian(p.hessian, p.X)
	} else {
		p.hessianAt(p.hessian, p.X)
	}
	p.hasHessian = true
}

// Tau returns the second-order measure τ = max{‖∇f‖/max{1, ‖∇²f‖}, −λ_min(∇²f)}.
func (p *Point) Tau() float64 {
	if !p.hasTau {
		p.findTau()
	}
	return p.tau
}

func (p *Point) findTau() {
	least, norm := p.eigen.Extremes(p.Hessian(), len(p.X))
	p.tau, p.least, p.hasTau = linalg.Tau(p.GradNorm, least, norm), least, true
}

// LeastCurvature returns λ_min(∇²f).
func (p *Point) LeastCurvature() float64 {
	if !p.hasTau {
		p.findTau()
	}
	return p.least
}

// Resolution returns the size below which ‖∇f‖ means nothing at this point: the change
// in ∇f when X moves by a few units in its last place, or that move itself times the
// given curvature if that is more. f must be [Smooth].
func (p *Point) Resolution(curvature float64) float64 {
	move := 4 * epsilon * linalg.Norm(p.X)
	resolution := max(curvature*move, smallestGradient)
	for _, turn := range [...]float64{1, -1} {
		shift := move / math.Sqrt(float64(len(p.X)))
		for i, x := range p.X {
			p.probeX[i] = x + shift
			shift *= turn
		}
		p.gradientAt(p.probeGrad, p.probeX)
		linalg.AddScaledTo(p.probeGrad, p.probeGrad, -1, p.Grad)
		if change := linalg.Norm(p.probeGrad); change > resolution && !math.IsInf(change, 0) {
			resolution = change
		}
	}
	return resolution
}

const (
	epsilon = 0x1p-52
	// smallestGradient keeps f, which goes as ‖∇f‖² near a minimizer, within float64.
	smallestGradient = 1e-140
)
