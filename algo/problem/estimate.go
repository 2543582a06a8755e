package problem

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
)

// Estimate guesses the constants of f on L_enl, as twice the largest values met within deltaMax
// of a random walk through the level set of x0. A sample can miss the place where a derivative
// peaks, so nothing that claims to be proved may rest on them. Lower is left unknown. The
// result depends on the arguments alone.
func Estimate(f Smooth, x0 []float64, deltaMax float64) Constants {
	n := len(x0)
	rng, d, change := rand.New(rand.NewPCG(1, 1)), make([]float64, n), make([]float64, n*n)
	walker, next, near := NewPoint(f, x0), NewPoint(f, x0), NewPoint(f, x0)
	level, c := walker.Value(), Constants{Lower: math.Inf(-1)}
	var eigen linalg.Eigen
	raise := func(bound *float64, x float64) {
		if 2*x > *bound { // never for a NaN, from outside the domain of f
			*bound = 2 * x
		}
	}
	for i := range min(max(2_000_000/(n*n*n), 10), 4000) {
		linalg.RandomUnit(d, rng)
		if next.Step(walker, d, deltaMax*math.Exp2(-12*rng.Float64())); next.Value() <= level {
			walker.Set(next.X)
		}
		// Look in turn at the walker, inside the ball around it, and at its edge.
		linalg.RandomUnit(d, rng)
		next.Step(walker, d, deltaMax*[...]float64{0, rng.Float64(), 1}[i%3])
		linalg.RandomUnit(d, rng)
		h := 1e-5 * (1 + linalg.Norm(next.X))
		near.Step(next, d, h)
		if slices.ContainsFunc([]float64{next.Value(), near.Value()}, math.IsNaN) {
			continue
		}
		raise(&c.Bfg, next.GradNorm)
		eigen.Factorize(next.Hessian(), n)
		raise(&c.Lg, eigen.Norm())
		linalg.AddScaledTo(change, near.Hessian(), -1, next.Hessian())
		eigen.Factorize(change, n)
		raise(&c.Lh, eigen.Norm()/h)
	}
	return c
}
