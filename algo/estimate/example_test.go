package estimate_test

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/estimate"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

func ExampleOracle() {
	f := problem.Sphere(2)
	// Each value has a relative error of about 1 %, and costs one sample.
	noisy := func(x []float64, _ wide.Float, rng *rand.Rand) (value, samples float64) {
		return f.Value(x) * (1 + 0.01*rng.NormFloat64()), 1
	}
	runner, err := algo.NewRunner(algo.Setup{
		Problem:   f,
		X0:        []float64{10, 10},
		Method:    algo.NewMethod(algo.Storm),
		Models:    model.Controlled{P: 0.95, Good: model.Linear{}, Bad: model.Flip{}},
		Estimates: estimate.Oracle(noisy),
		Stop:      algo.Stop{Iterations: 1000, Tol: 1e-6},
	})
	if err != nil {
		panic(err)
	}
	result, err := runner.Run(context.Background(), 1, 0, nil)
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Status, result.Samples.Float64()/float64(result.Iterations))
	// Output: converged 2
}
