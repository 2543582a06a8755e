package sampled_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

func site(f problem.Function, delta float64, x ...float64) *model.Site {
	at := &model.Site{Point: problem.NewPoint(f, x), Radius: wide.Of(delta)}
	at.Begin(1, 0)
	return at
}

func TestFullFitsAreExactOnQuadratics(t *testing.T) {
	for _, fit := range []sampled.Fit{{Kind: sampled.Quadratic}, {Kind: sampled.Frobenius, Samples: 20, Uniform: true}, {Kind: sampled.Sparse}} {
		at := site(problem.Quadratic(3, 9), 0.1, 1, 2, 3)
		m := fit.Model(at)
		assert.InDeltaSlice(t, at.Point.Grad, m.G, 1e-6)
		assert.InDeltaSlice(t, at.Point.Hessian(), m.H, 1e-5)
		assert.EqualValues(t, fit.Size(3), at.Evaluations)
	}
}

func TestEveryModelConvergesOnABlackBoxAndCounts(t *testing.T) {
	sources := []model.Source{sampled.Differences{Fault: 0.05}}
	for _, kind := range []sampled.Kind{sampled.Linear, sampled.Quadratic, sampled.Frobenius, sampled.Sparse} {
		sources = append(sources, sampled.Fit{Kind: kind}, sampled.Fit{Kind: kind, Samples: 7, Reuse: true})
	}
	for _, source := range sources {
		var calls int64
		f := problem.Func(3, func(x []float64) float64 { calls++; return problem.Well(3).Value(x) })
		r, err := algo.NewRunner(algo.Setup{Problem: f, X0: []float64{1, -0.5, 0.3}, Method: algo.NewMethod(algo.Alg31), Models: source, Stop: algo.Stop{Iterations: 400}})
		require.NoError(t, err)
		calls = 0
		result, _ := r.Run(t.Context(), 1, 0, nil)
		assert.Less(t, result.F, 1e-10, "%+v", source)
		assert.Equal(t, calls, result.Evaluations, "%+v", source)
		again, _ := r.Run(t.Context(), 1, 0, nil)
		assert.Equal(t, result.X, again.X)
	}
}

func ExampleSubsample() {
	f, _ := problem.Logistic(problem.RandomExamples(1000, 2, 1), 0)
	for _, delta := range []float64{0.5, 0.125, 0.01} {
		at := site(f, delta, 0, 0)
		g := sampled.Subsample{}.Model(at).G
		fmt.Println(at.Evaluations, "terms; exact:", fmt.Sprintf("%.12f", g) == fmt.Sprintf("%.12f", at.Point.Grad))
	}
	// Output:
	// 4 terms; exact: false
	// 64 terms; exact: false
	// 1000 terms; exact: true
}
