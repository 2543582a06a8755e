package audit_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/audit"
)

func TestFaultyDifferencesHaveTheirKnownP(t *testing.T) {
	s := algo.Setup{Problem: problem.Sphere(3), X0: []float64{1, 2, 3}, Method: algo.NewMethod(algo.Alg31), Models: sampled.Differences{Fault: 0.2}, Stop: algo.Stop{Iterations: 8}}
	s.Method.Delta0 = 1e-7
	counts, err := audit.Measure(t.Context(), montecarlo.Batch{Setup: s, Runs: 1000}, false, model.Accuracy{Ef: 5, Eg: 5}, model.Accuracy{Ef: 0.1, Eg: 0.1})
	require.NoError(t, err)
	interval := counts[0].Interval(1e-6)
	assert.True(t, interval.Contains(0.8*0.8*0.8) && interval.Width() < 0.1, interval)
	assert.Equal(t, counts[1].N(), counts[1].Refuted)
}

// meanSlope reports the whole change of f as a slope, which [problem.Exact] allows.
type meanSlope struct{ problem.Known }

func (m meanSlope) Difference(x, grad, d []float64, t float64) (a, b float64) {
	a, b = m.Known.Difference(x, grad, d, t)
	return a + t*b, 0
}

func TestAnExactModelIsNotRefutedHoweverTheDifferenceIsSplit(t *testing.T) {
	s := algo.Setup{Problem: meanSlope{problem.Sphere(2)}, X0: []float64{10, 10}, Method: algo.NewMethod(algo.Alg31), Models: model.Taylor{}, Stop: algo.Stop{Iterations: 3}}
	counts, err := audit.Measure(t.Context(), montecarlo.Batch{Setup: s, Runs: 1}, false, model.Accuracy{Ef: 0.01, Eg: 0.01})
	require.NoError(t, err)
	assert.Equal(t, audit.Counts{Certified: 3}, counts[0])
}

func ExampleRecovery() {
	// Full interpolation in 20 variables takes 231 points.
	for _, kind := range []sampled.Kind{sampled.Sparse, sampled.Frobenius} {
		tally, _ := audit.Recovery(context.Background(), sampled.Fit{Kind: kind, Samples: 159}, 20, 5, 1)
		fmt.Println(kind, "recovers", tally.Heads, "of 5 from 160 points")
	}
	// Output:
	// sparse recovers 5 of 5 from 160 points
	// frobenius recovers 0 of 5 from 160 points
}
