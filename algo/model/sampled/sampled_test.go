package sampled_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/problem/logistic"
	"github.com/trustwalk/trustwalk/algo/wide"
)

var kinds = []sampled.Kind{sampled.Linear, sampled.Quadratic, sampled.Frobenius, sampled.Sparse}

func site(f problem.Function, delta float64, x ...float64) *model.Site {
	at := &model.Site{Point: problem.NewPoint(f, x), Radius: wide.Of(delta)}
	at.Begin(1, 0)
	at.Point.Value()
	return at
}

func sources() []model.Source {
	all := []model.Source{sampled.Differences{Fault: 0.05}}
	for _, kind := range kinds {
		all = append(all, sampled.Fit{Kind: kind}, sampled.Fit{Kind: kind, Reuse: true}, sampled.Fit{Kind: kind, Samples: 12, Design: sampled.Uniform, Reuse: true})
	}
	return all
}

func runner(t *testing.T, f problem.Function, source model.Source, x0 ...float64) *algo.Runner {
	t.Helper()
	r, err := algo.NewRunner(algo.Setup{Problem: f, X0: x0, Method: algo.NewMethod(algo.Alg31), Models: source, Stop: algo.Stop{Iterations: 600}})
	require.NoError(t, err)
	return r
}

func TestEveryModelConvergesOnABlackBoxAndCounts(t *testing.T) {
	for _, source := range sources() {
		var calls int64
		r := runner(t, problem.Func(3, func(x []float64) float64 { calls++; return problem.Well(3).Value(x) }), source, 0.5, -0.5, 0.3)
		calls = 0
		result, _ := r.Run(t.Context(), 1, 0, nil)
		assert.Less(t, result.F, 1e-10, "%+v", source)
		assert.Equal(t, calls, result.Evaluations, "%+v", source)
		other, _ := r.Run(t.Context(), 1, 1, nil)
		assert.NotEqual(t, result.X, other.X, "%+v", source)
		again, _ := r.Run(t.Context(), 1, 0, nil)
		assert.Equal(t, result.X, again.X, "%+v", source)
	}
}

func TestModelsAreFiniteWhateverFDoes(t *testing.T) {
	for name, f := range map[string]func(x []float64) float64{
		"constant":     func([]float64) float64 { return 1 },
		"half NaN":     func(x []float64) float64 { return math.Sqrt(x[0] - 1) },
		"all infinite": func(x []float64) float64 { return math.Inf(1) * (x[0] - 1) },
		"huge":         func(x []float64) float64 { return 1.7e308 * math.Sin(1e17*x[0]) },
		"smooth":       func(x []float64) float64 { return floats.Dot(x, x) },
	} {
		for _, source := range sources() {
			for _, delta := range []float64{1e150, 1, 3e-16, 1e-300, 0} {
				for _, x := range [][]float64{{1}, {1, 0, 1e20}} {
					m := source.Model(site(problem.Func(len(x), f), delta, x...))
					require.Len(t, m.G, len(x))
					for _, v := range append(m.H, m.G...) {
						require.Zero(t, v-v, "%s, %+v, δ = %g", name, source, delta)
					}
				}
			}
		}
	}
}

func TestFMayOverwriteItsArgument(t *testing.T) {
	for _, source := range sources() {
		f := problem.Rosenbrock(3).Value
		spoiler := problem.Func(3, func(x []float64) float64 { defer clear(x); return f(x) })
		assert.Equal(t, source.Model(site(problem.Func(3, f), 1, 0, 0, 0)), source.Model(site(spoiler, 1, 0, 0, 0)))
	}
}

func TestDifferencesFailAsOftenAndAsMuchAsStated(t *testing.T) {
	const trials, delta = 4000, 0.5
	at, clean := site(problem.Func(3, floats.Sum), delta, 0, 0, 0), 0.0
	for range trials {
		miss := floats.Distance(sampled.Differences{Fault: 0.2, Size: 10}.Model(at).G, []float64{1, 1, 1}, math.Inf(1)) * delta
		if at.Advance(); miss == 0 {
			clean++
		} else {
			require.InDelta(t, 10, miss, 5)
		}
	}
	assert.InDelta(t, 0.8*0.8*0.8, clean/trials, 5*0.5/math.Sqrt(trials))
	assert.EqualValues(t, 3*trials, at.Evaluations)
}

// coordinates is the mean of the xᵢ, so that a model's gradient shows which terms it took.
type coordinates struct{ problem.Function }

func (c coordinates) Terms() int                          { return c.Dim() }
func (coordinates) AddTermGradient(g, _ []float64, i int) { g[i]++ }

func TestSubsamplesAreUniformAndWithoutReplacement(t *testing.T) {
	const terms, trials = 70, 2000
	f := coordinates{problem.Func(terms, func(x []float64) float64 { return floats.Sum(x) / terms })}
	for delta, size := range map[float64]float64{1e200: 1, 0.3: 23, 0: terms} {
		at, mean := site(f, delta, make([]float64, terms)...), make([]float64, terms)
		for range trials {
			g := sampled.Subsample{Batch: 2}.Model(at).G
			require.Equal(t, 1/size, floats.Max(g))
			floats.AddScaled(mean, size/trials, g)
			at.Advance()
		}
		assert.EqualValues(t, size*trials, at.Evaluations)
		p := size / terms
		for _, share := range mean {
			assert.InDelta(t, p, share, 6*math.Sqrt(p*(1-p)/trials)+1e-9)
		}
	}
}

func TestASubsampleIsTakenWholeOrNotAtAll(t *testing.T) {
	f := coordinates{problem.Func(70, floats.Sum)}
	for budget, taken := range map[int64]int64{22: 0, 23: 23} {
		at := site(f, 0.3, make([]float64, 70)...) // ⌈2/0.3²⌉ = 23 terms
		at.Budget = budget
		g := sampled.Subsample{Batch: 2}.Model(at).G
		assert.Equal(t, taken, at.Evaluations)
		assert.EqualValues(t, taken, floats.Count(func(v float64) bool { return v != 0 }, g))
		assert.True(t, at.Spent())
	}
}

func TestSubsamplingConverges(t *testing.T) {
	features, labels := logistic.Generate(200, 3, 1)
	f, err := logistic.New(features, labels, 0.1)
	require.NoError(t, err)
	result, _ := runner(t, f, sampled.Subsample{}, 0, 0, 0).Run(t.Context(), 1, 0, nil)
	assert.Less(t, result.Measure, 1e-6)
}

func TestBadSettingsAreNamed(t *testing.T) {
	for want, err := range map[string]error{
		"kind":       sampled.Fit{}.Validate(),
		"design":     sampled.Fit{Kind: sampled.Linear, Design: "sobol"}.Validate(),
		"samples":    sampled.Fit{Kind: sampled.Linear, Samples: -1}.Check(2),
		"at least 5": sampled.Fit{Kind: sampled.Quadratic, Samples: 4}.Check(2),
		"too large":  sampled.Fit{Kind: sampled.Quadratic}.Check(100),
		"batch":      sampled.Subsample{Batch: math.NaN()}.Validate(),
		"fault":      sampled.Differences{Fault: 1.5}.Validate(),
		"size":       sampled.Differences{Size: -1}.Validate(),
	} {
		assert.ErrorContains(t, err, want)
	}
	for _, kind := range kinds {
		assert.NoError(t, sampled.Fit{Kind: kind}.Check(50))
	}
}

func ExampleFit() {
	at := site(problem.Func(2, func(x []float64) float64 { return x[0]*x[0] + 3*x[0]*x[1] - x[1]*x[1] }), 0.1, 1, 1)
	m := sampled.Fit{Kind: sampled.Quadratic}.Model(at)
	fmt.Printf("g = %.3f and H = %.3f from %d values\n", m.G, m.H, at.Evaluations)
	// Output: g = [5.000 1.000] and H = [2.000 3.000 3.000 -2.000] from 5 values
}

func ExampleSubsample() {
	features, labels := logistic.Generate(1000, 2, 1)
	f, _ := logistic.New(features, labels, 0)
	for _, delta := range []float64{0.5, 0.125, 0.01} {
		at := site(f, delta, 0, 0)
		g := sampled.Subsample{}.Model(at).G
		fmt.Println(at.Evaluations, "terms; exact:", floats.EqualApprox(g, at.Point.Grad, 1e-12))
	}
	// Output:
	// 4 terms; exact: false
	// 64 terms; exact: false
	// 1000 terms; exact: true
}
