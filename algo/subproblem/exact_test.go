package subproblem

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo/wide"
)

// Exact has two ways to its step, and the second would make up for most faults of the first. Each is tried alone here.

// inEigenbasis poses the subproblem with a diagonal H, whose entries must ascend. It also returns dirty room for the
// step, and g/‖g‖.
func inEigenbasis(g, lambda []float64, radius wide.Float) (p *Instance, u, c []float64) {
	p = new(Instance)
	p.Set(Model{G: g, H: diagonal(lambda...)}, radius)
	p.eigen.Factorize(p.H, len(g))
	c = slices.Clone(g)
	if p.GradNorm > 0 {
		floats.Scale(1/p.GradNorm, c)
	}
	return p, slices.Repeat([]float64{math.NaN()}, len(g)), c
}

func TestTheNewtonStepIsTakenWhereItExistsAndLiesInTheRegion(t *testing.T) {
	for name, c := range map[string]struct {
		g, lambda []float64
		delta     float64
		want      []float64 // It is nil where the step is not taken.
	}{
		"inside":           {g: []float64{0.03, -8}, lambda: []float64{0.01, 2}, delta: 5.01, want: []float64{-3, 4}},
		"outside":          {g: []float64{0.03, -8}, lambda: []float64{0.01, 2}, delta: 4.99},
		"on the boundary":  {g: []float64{0, 8}, lambda: []float64{1, 2}, delta: 4, want: []float64{0, -4}},
		"a flat valley":    {g: []float64{0, 8}, lambda: []float64{0, 2}, delta: 5, want: []float64{0, -4}},
		"a sloping valley": {g: []float64{1e-9, 8}, lambda: []float64{0, 2}, delta: 1e300},
		"a saddle":         {g: []float64{0, 8}, lambda: []float64{-1e-9, 2}, delta: 5},
	} {
		p, u, unit := inEigenbasis(c.g, c.lambda, wide.Of(c.delta))
		length, inside := p.newton(u, unit)
		if assert.Equal(t, c.want != nil, inside, name) && inside {
			floats.Scale(length.Float64(), u)
			assert.InDeltaSlice(t, c.want, u, 1e-14, name)
		}
	}
}

// Each gradient is made from its answer. The step δu is the minimizer if g = −(H + μI)δu for a multiplier
// μ ≥ max{0, −λ_min} that is 0 unless ‖u‖ = 1.
func TestTheShiftedSolutionMeetsTheOptimalityConditions(t *testing.T) {
	for name, c := range map[string]struct {
		lambda, u []float64
		mu, norm  float64
	}{
		"convex":              {lambda: []float64{1, 3, 9}, u: []float64{2. / 7, -3. / 7, 6. / 7}, mu: 2, norm: 1},
		"indefinite":          {lambda: []float64{-4, -1, 9}, u: []float64{2. / 7, -3. / 7, 6. / 7}, mu: 5, norm: 1},
		"nearly linear":       {lambda: []float64{-1, 3}, u: []float64{0.6, 0.8}, mu: 1000, norm: 1},
		"next to a hard case": {lambda: []float64{-1, 3}, u: []float64{-0.28, 0.96}, mu: 1 + 0x1p-40, norm: 1},
		"a hard case":         {lambda: []float64{-0.01, 3}, u: []float64{0.28, 0.96}, mu: 0.01, norm: 1},
		"a saddle":            {lambda: []float64{-1, 3}, u: []float64{1, 0}, mu: 1, norm: 1},
		"too far to be hard":  {lambda: []float64{-1, 1, 2}, u: []float64{0, 0.6, 0.8}, mu: 1.1, norm: 1},
		"inside":              {lambda: []float64{1, 3}, u: []float64{0.3, 0.4}, norm: 0.5},
		"a flat valley":       {lambda: []float64{0, 3}, u: []float64{0, 0.5}, norm: 0.5},
	} {
		for _, delta := range []float64{2, 0x1p-700, 0x1p700} {
			g := make([]float64, len(c.u))
			for i, ui := range c.u {
				g[i] = -(c.lambda[i] + c.mu) * delta * ui
			}
			p, u, unit := inEigenbasis(g, c.lambda, wide.Of(delta))
			assert.InDelta(t, c.norm, p.shifted(u, unit), 1e-15, name)
			assert.InDeltaSlice(t, c.u, u, 1e-14, name)
		}
	}
}

func TestTheGradientDecidesAtATinyRadiusAndTheCurvatureAtAVastOne(t *testing.T) {
	for exponent, want := range map[int64][]float64{-5000: {-0.6, -0.8}, 5000: {1, 0}} {
		p, u, unit := inEigenbasis([]float64{3, 4}, []float64{-1, 2}, wide.Of(2).Pow(exponent))
		assert.Equal(t, 1.0, p.shifted(u, unit))
		assert.InDeltaSlice(t, want, u, 1e-15)
	}
}

// The slope along the eigenvector chooses between two steps that are otherwise equally good.
func TestASlopeNearUnderflowCountsAsAHardCase(t *testing.T) {
	for slope, sign := range map[float64]float64{0x1p-900: -1, 0.99 * 0x1p-900: 1} {
		p, u, unit := inEigenbasis([]float64{slope, 1}, []float64{-1, 1}, wide.Of(1))
		p.shifted(u, unit)
		assert.InDeltaSlice(t, []float64{sign * math.Sqrt(0.75), -0.5}, u, 1e-14)
	}
}

func TestAStepWithinRoundingOfTheBoundaryIsPutOnIt(t *testing.T) {
	for length, want := range map[float64]float64{1 - 0.95e-14: 1, 1 - 1e-14: 1 - 1e-14} {
		p, u, _ := inEigenbasis([]float64{length}, []float64{1}, wide.Of(1))
		assert.Equal(t, want, p.shifted(u, []float64{1}))
	}
}

// Here H⁻¹ = [2 −1; −1 2]/3. One instance serves all, so its scratch space is dirty.
func TestASmallGradientGetsTheNewtonStep(t *testing.T) {
	var p Instance
	for _, solver := range []Solver{CG{}, Exact{}} {
		for _, size := range []float64{1, 0.1, 1e-200} {
			p.Set(Model{G: []float64{size, 0}, H: []float64{2, 1, 1, 2}}, wide.Of(1))
			step := solver.Solve(&p)
			floats.Scale(step.Length.Float64()/size, step.Direction)
			assert.InDeltaSlice(t, []float64{-2. / 3, 1. / 3}, step.Direction, 1e-14, "%T", solver)
		}
	}
}
