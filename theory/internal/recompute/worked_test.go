package recompute_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
)

func TestSpectraOfWorkedExamplesAtAnyScale(t *testing.T) {
	var s recompute.Spectrum
	for _, c := range []struct {
		h           []float64
		least, norm float64
	}{
		{h: []float64{-3}, least: -3, norm: 3},
		{},
		{h: []float64{5, 4, 4, -1}, least: -3, norm: 7},
		{h: []float64{2, -1, 0, -1, 2, -1, 0, -1, 2}, least: 2 - math.Sqrt2, norm: 2 + math.Sqrt2},
		{h: []float64{-9, 0, 0, 0, 1, 1e-130, 0, 1e-130, 1}, least: -9, norm: 9},
	} {
		for _, scale := range []float64{1, 1, 1e-150, 1e150} {
			least, norm := s.Of(floats.ScaleTo(make([]float64, len(c.h)), scale, c.h))
			assert.InDeltaSlice(t, []float64{c.least, c.norm}, []float64{least / scale, norm / scale}, 1e-14, c.h)
		}
	}
	least, _ := s.Of([]float64{math.NaN()})
	assert.True(t, math.IsNaN(least))
}

// A slack decides how large a fault a monitor forgives, so each is pinned with its quantity.
func TestMeasuresAndTheirSlacks(t *testing.T) {
	var s recompute.Spectrum
	both := func(measure, slack float64) []float64 { return []float64{measure, slack * 1e14} }
	g := []float64{6, 8}
	assert.InDeltaSlice(t, []float64{10, 10}, both(s.Tau(g, []float64{0.5, 0, 0, 0.5})), 1e-12)
	assert.InDeltaSlice(t, []float64{2.5, 2.5}, both(s.Tau(g, []float64{-1, 0, 0, 4})), 1e-12)
	assert.InDeltaSlice(t, []float64{3, 4}, both(s.Tau(g, []float64{-3, 0, 0, 4})), 1e-12)
	assert.InDeltaSlice(t, []float64{2.5, 4}, both(s.Tau(g, []float64{-2.5 + 1e-14, 0, 0, 4})), 1e-12, "a near tie")
	assert.InDeltaSlice(t, []float64{1, 4}, both(s.Tau([]float64{4 * (1 + 4e-14), 0}, []float64{-1, 0, 0, 4})), 1e-12,
		"a lead of just the slack")
	assert.Equal(t, []float64{3, 0}, both(recompute.MeasureAt(problem.Sphere(1), []float64{-3}, false)), "one variable")

	f, x := problem.Quadratic(2, 4), []float64{6, 2}
	it := &algo.Iteration{At: problem.NewPoint(f, x), Model: model.Model{G: g, H: []float64{1, 0, 0, 4}}}
	for algorithm, want := range map[algo.Algorithm]float64{algo.Alg31: 10, algo.Alg51: 2.5} {
		c := claim.ConstantsOf(algo.Setup{Problem: f, X0: x, Method: algo.NewMethod(algorithm), Models: model.Taylor{}})
		assert.InDeltaSlice(t, []float64{want, want}, both(recompute.MeasureAt(f, x, c.SecondOrder())), 1e-12)
		assert.InDeltaSlice(t, []float64{want, want}, both(s.ModelMeasure(&c, it)), 1e-12)
		for tau, resolved := range map[float64]bool{4e-12: true, 0.95 * 4e-12: !c.SecondOrder()} {
			near := &algo.Iteration{At: problem.NewPoint(f, []float64{0, tau})}
			assert.Equal(t, resolved, recompute.ResolvedMeasure(&c, near) > 0)
		}
	}
}

func TestDecreasesAndTheirNoise(t *testing.T) {
	it := &algo.Iteration{
		Model: model.Model{G: []float64{-3, -4}, H: []float64{5, 5, 5, -5}},
		Step:  subproblem.Step{Direction: []float64{0.6, 0.8}, Length: wide.Of(2)},
	}
	// The step is s = (1.2, 1.6), and sᵀHs = 5·(1.44 + 2·1.92 − 2.56).
	assert.InEpsilon(t, 10-13.6/2, recompute.Predicted(it).Float64(), 1e-14)
	assert.InEpsilon(t, 10, recompute.Decrease(it.Model.G, nil, it).Float64(), 1e-14)
	assert.InEpsilon(t, 1e-13*(5*2+10*4), recompute.DecreaseNoise(it.Model.G, it.Model.H, it.Step.Length).Float64(), 1e-14)
	assert.InEpsilon(t, 1e-13*(1+12.5+5*5), recompute.ValueNoise(problem.NewPoint(problem.Sphere(2), []float64{3, 4})),
		1e-14)
	assert.Equal(t, 0x1p1000, recompute.Per(0x1p-1000, wide.Of(2).Pow(-2000)))
}
