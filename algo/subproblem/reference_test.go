package subproblem

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/trustwalk/trustwalk/algo/wide"
)

// The solvers fall back on one another, so a decrease that is large enough says little about any one of them. Each
// is here compared, step for step, with a reference that uses none of them.

// A sample is a subproblem in gonum's types.
type sample struct {
	g     *mat.VecDense
	h     *mat.SymDense
	delta float64
}

// samples returns convex and indefinite subproblems in 1 to 5 variables, with radii from 0.03 to 30.
func samples() []sample {
	rng := rand.New(rand.NewPCG(5, 6))
	var all []sample
	for trial := range 600 {
		n := 1 + trial%5
		s := sample{g: mat.NewVecDense(n, nil), h: mat.NewSymDense(n, nil), delta: math.Exp(7*rng.Float64() - 3.5)}
		shift := []float64{0, 1.5, 6}[trial%3]
		for i := range n {
			s.g.SetVec(i, rng.NormFloat64())
			for j := range i {
				s.h.SetSym(i, j, rng.NormFloat64())
				s.h.RawSymmetric().Data[i*n+j] = s.h.At(i, j)
			}
			s.h.SetSym(i, i, shift+rng.NormFloat64())
		}
		all = append(all, s)
	}
	return all
}

func (s sample) value(step *mat.VecDense) float64 {
	return mat.Dot(s.g, step) + mat.Inner(step, s.h, step)/2
}

func times(c float64, v mat.Vector) *mat.VecDense {
	var w mat.VecDense
	w.ScaleVec(c, v)
	return &w
}

// crossing returns the point of [low, high] at which a condition that holds at low stops holding.
func crossing(low, high float64, holds func(t float64) bool) float64 {
	for range 70 {
		middle := (low + high) / 2
		if holds(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// compare requires that the solver takes the reference's step. One instance serves all samples, so its scratch space
// is dirty. Scaling g and δ alike scales the step, and that is tried too.
func compare(t *testing.T, solver Solver, reference func(s sample) *mat.VecDense) {
	var p Instance
	for i, s := range samples() {
		want := reference(s)
		for _, scale := range []float64{1, 0x1p-700} {
			m := Model{G: times(scale, s.g).RawVector().Data, H: s.h.RawSymmetric().Data}
			p.Set(m, wide.Of(s.delta*scale))
			step := solver.Solve(&p)
			got := times(step.Length.Float64()/scale, mat.NewVecDense(len(m.G), step.Direction))
			require.True(t, mat.EqualApprox(want, got, 1e-8), "sample %d: %v, not %v", i, got, want)
			require.InDelta(t, 1, floats.Norm(step.Direction, 2), 1e-14)
			require.False(t, p.Radius.Less(step.Length))
			decrease := m.Decrease(step).Scale(1 / scale).Scale(1 / scale).Float64()
			require.InEpsilon(t, -s.value(want), decrease, 1e-9)
		}
	}
}

// lineSearch goes along −g for as long as the model falls.
func lineSearch(s sample) *mat.VecDense {
	d := times(-1/s.g.Norm(2), s.g)
	falls := func(t float64) bool { return mat.Dot(s.g, d)+t*mat.Inner(d, s.h, d) < 0 }
	return times(crossing(0, s.delta, falls), d)
}

func TestCauchyIsALineSearch(t *testing.T) { compare(t, Cauchy{}, lineSearch) }

// krylovPath uses no recurrence. Iterate k of conjugate gradients is the stationary point of the model on the span of
// g, Hg, …, Hᵏ⁻¹g, and the path leaves the region along the line through two iterates in a row.
func krylovPath(s sample) *mat.VecDense {
	n := s.g.Len()
	z := mat.NewVecDense(n, nil)
	powers := mat.NewDense(n, n, nil)
	power := mat.VecDenseCopyOf(s.g)
	for k := range n {
		powers.SetCol(k, power.RawVector().Data)
		power.MulVec(s.h, mat.VecDenseCopyOf(power))
	}
	var qr mat.QR
	var q mat.Dense
	qr.Factorize(powers)
	qr.QTo(&q)
	for k := 1; k <= n; k++ {
		basis := q.Slice(0, n, 0, k)
		var reduced mat.Dense
		var right, y, next, d mat.VecDense
		reduced.Product(basis.T(), s.h, basis)
		right.MulVec(basis.T(), times(-1, s.g))
		if err := y.SolveVec(&reduced, &right); err != nil {
			panic(err)
		}
		next.MulVec(basis, &y)
		d.SubVec(&next, z)
		curvature := mat.Inner(&d, s.h, &d)
		if curvature > 0 && next.Norm(2) < s.delta {
			z = &next
			continue
		}
		// Where the curvature is negative the next iterate is a maximum, and the path leads away from it.
		d.ScaleVec(math.Copysign(1, curvature)/d.Norm(2), &d)
		inside := func(t float64) bool {
			next.AddScaledVec(z, t, &d)
			return next.Norm(2) < s.delta
		}
		inside(crossing(0, 2*s.delta, inside))
		return &next
	}
	return z
}

func TestCGFollowsTheKrylovPath(t *testing.T) { compare(t, CG{}, krylovPath) }

func (s sample) leastEigenpair() (float64, mat.Vector) {
	var e mat.EigenSym
	var vectors mat.Dense
	e.Factorize(s.h, true)
	e.VectorsTo(&vectors)
	return e.Values(nil)[0], vectors.ColView(0)
}

// orEigenvector returns the best of a reference's step and the two along an eigenvector of negative curvature.
func orEigenvector(reference func(sample) *mat.VecDense) func(sample) *mat.VecDense {
	return func(s sample) *mat.VecDense {
		best := reference(s)
		least, vector := s.leastEigenpair()
		for _, step := range []*mat.VecDense{times(s.delta, vector), times(-s.delta, vector)} {
			if least < 0 && s.value(step) < s.value(best) {
				best = step
			}
		}
		return best
	}
}

// uphill takes a step so bad that it cannot hide an eigenstep.
type uphill struct{}

func (uphill) Solve(p *Instance) Step {
	d := floats.ScaleTo(p.Vector(), 1/p.GradNorm, p.G)
	return Step{Direction: d, Length: wide.Min(p.Radius, wide.Of(p.GradNorm).Scale(1e-3))}
}

func TestEigenstepFollowsTheLeastEigenvector(t *testing.T) {
	compare(t, Eigenstep{}, orEigenvector(lineSearch))
	compare(t, Eigenstep{Or: CG{}}, orEigenvector(krylovPath))
	compare(t, Eigenstep{Or: uphill{}}, orEigenvector(func(s sample) *mat.VecDense {
		return times(min(s.delta/s.g.Norm(2), 1e-3), s.g)
	}))
}

// leastMultiplier bisects for the least μ ≥ max{0, −λ_min} at which −(H + μI)⁻¹g lies in the region.
func leastMultiplier(s sample) *mat.VecDense {
	var step mat.VecDense
	outside := func(mu float64) bool {
		shifted := mat.DenseCopyOf(s.h)
		for i := range s.g.Len() {
			shifted.Set(i, i, s.h.At(i, i)+mu)
		}
		return step.SolveVec(shifted, times(-1, s.g)) != nil || step.Norm(2) > s.delta
	}
	least, _ := s.leastEigenpair()
	low := max(0, -least)
	outside(crossing(low, low+s.g.Norm(2)/s.delta, outside))
	return &step
}

func TestExactSolvesTheSecularEquation(t *testing.T) { compare(t, Exact{}, leastMultiplier) }

func TestDegenerateModelsHaveTheirClosedForms(t *testing.T) {
	all := []Solver{Cauchy{}, CG{}, Eigenstep{}, Exact{}}
	for name, c := range map[string]struct {
		solvers          []Solver
		model            Model
		length, decrease float64
	}{
		"zero":      {solvers: all, model: Model{G: []float64{0, 0}}},
		"minimizer": {solvers: all, model: Model{G: []float64{0, 0}, H: []float64{0, 0, 0, 1}}},
		"linear":    {solvers: all, model: Model{G: []float64{3, 4}}, length: 2, decrease: 10},
		"zero H":    {solvers: all, model: Model{G: []float64{3, 4}, H: make([]float64, 4)}, length: 2, decrease: 10},
		"singular":  {solvers: all, model: Model{G: []float64{0, 4}, H: []float64{0, 0, 0, 4}}, length: 1, decrease: 2},
		"saddle, seen from the gradient alone": {
			solvers: all[:2], model: Model{G: []float64{0, 0}, H: []float64{-0.01, 0, 0, 1}},
		},
		"saddle": {
			solvers: all[2:], model: Model{G: []float64{0, 0}, H: []float64{-0.01, 0, 0, 1}}, length: 2, decrease: 0.02,
		},
		"a valley whose slope is near underflow": {
			solvers: all[3:], model: Model{G: []float64{1e-300, 0.6, 3.2}, H: diagonal(0, 1, 4)},
			length: 1, decrease: 0.18 + 1.28,
		},
		// μ = 0.01 gives s₂ = −1, and the eigenvector takes up the rest of the radius.
		"hard case": {
			solvers: all[3:], model: Model{G: []float64{0, 0.04}, H: []float64{-0.01, 0, 0, 0.03}},
			length: 2, decrease: 0.04 - 0.015 + 0.015,
		},
	} {
		for _, solver := range c.solvers {
			var p Instance
			p.Set(c.model, wide.Of(2))
			step := solver.Solve(&p)
			assert.InDelta(t, c.length, step.Length.Float64(), 1e-14, "%s, %T", name, solver)
			assert.InDelta(t, c.decrease, c.model.Decrease(step).Float64(), 1e-14, "%s, %T", name, solver)
		}
	}
}

func TestConvexModelsOfAnySizeGetTheNewtonStep(t *testing.T) {
	for _, solver := range []Solver{CG{}, Exact{}} {
		for _, size := range []float64{1e-8, 1e8} {
			// In floating point, conjugate gradients need more than n iterations at this condition number.
			lambda := []float64{1, 1e2, 1e4, 1e6, 1e7}
			m := Model{G: []float64{size, size, size, size, size}, H: make([]float64, 25)}
			for i, l := range lambda {
				m.H[6*i] = size * l
			}
			var p Instance
			p.Set(m, wide.Of(10))
			step := solver.Solve(&p)
			for i, l := range lambda {
				assert.InEpsilon(t, -1/l, step.Length.Float64()*step.Direction[i], 1e-8, "%T", solver)
			}
		}
	}
}

func TestTheModelsTauUsesItsOwnGradientAndHessian(t *testing.T) {
	var p Instance
	p.Set(Model{G: []float64{6, 8}, H: []float64{-1, 0, 0, 4}}, wide.Of(1))
	assert.Equal(t, 2.5, p.Tau())
	p.Set(Model{G: []float64{6, 8}, H: []float64{-3, 0, 0, 4}}, wide.Of(1))
	assert.Equal(t, 3.0, p.Tau())
}

func TestNoSolverAllocatesOnAnInstanceThatHasBeenUsed(t *testing.T) {
	m := Model{G: []float64{1, 2, 3}, H: []float64{-1, 0, 0, 0, 10, 0, 0, 0, 100}}
	for _, solver := range []Solver{Cauchy{}, CG{}, Eigenstep{}, Exact{}} {
		var p Instance
		solveOften := func() {
			for range 100 {
				p.Set(m, wide.Of(5))
				solver.Solve(&p)
			}
		}
		assert.Zero(t, testing.AllocsPerRun(1, solveOften), "%T", solver)
	}
}
