package formula_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// BenchmarkIteration compares Algorithm 3.1 on Rosenbrock's function as a formula and as Go code,
// in the general loop and in the fused one that a controlled model allows.
func BenchmarkIteration(b *testing.B) {
	for _, loop := range []struct {
		name   string
		models model.Source
	}{{"general", model.Taylor{}}, {"fused", model.Controlled{P: 1, Good: model.Taylor{}, Bad: model.Flip{}}}} {
		for i, f := range []problem.Function{problem.Rosenbrock(2), compile(b, "100*(y-x^2)^2+(1-x)^2")} {
			b.Run(loop.name+[]string{"/go", "/formula"}[i], func(b *testing.B) {
				r, err := algo.NewRunner(algo.Setup{
					Problem: f, X0: []float64{-1.2, 1}, Method: algo.NewMethod(algo.Alg31), Models: loop.models, Stop: algo.Stop{Iterations: 2000},
				})
				require.NoError(b, err)
				var iterations int64
				for b.Loop() {
					result, _ := r.Run(b.Context(), 1, 0, nil)
					iterations += result.Iterations
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(iterations), "ns/iteration")
			})
		}
	}
}
