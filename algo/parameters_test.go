package algo_test

import (
	"math"
	"math/bits"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
)

// exactLinear returns Algorithm 3.1 with models that are never bad, and with no tolerance.
func exactLinear(f problem.Function, x0 ...float64) algo.Setup {
	return algo.Setup{
		Problem: f, X0: x0, Method: algo.NewMethod(algo.Alg31), Models: model.Linear{},
		Stop: algo.Stop{Iterations: 1000},
	}
}

func TestDefaultsAreTheDocumentedOnes(t *testing.T) {
	for algorithm, differs := range map[algo.Algorithm]algo.Method{
		algo.Alg31: {Eta3: 1, Solver: subproblem.Cauchy{}},
		algo.Alg41: {Eta3: 0.25, Solver: subproblem.Cauchy{}},
		algo.Alg51: {Eta3: 1, Solver: subproblem.Eigenstep{}},
	} {
		assert.Equal(t, algo.Method{
			Algorithm: algorithm, Eta0: 0.1, Eta1: 0.1, Eta2: 1, Eta3: differs.Eta3,
			Grow: 2, Shrink: 0.5, Delta0: 1, DeltaMax: 16, Solver: differs.Solver,
		}, algo.NewMethod(algorithm).Resolved())

		given := algo.Method{Algorithm: algorithm, Eta0: 0.2, Eta1: 0.3, Eta2: 8, Eta3: 5, Solver: subproblem.CG{}}
		want := given
		if algorithm != algo.Alg41 {
			want.Eta3 = 8
		}
		assert.Equal(t, want, given.Resolved())
	}
}

func TestTheThresholdIsTheZeroOfTheDrift(t *testing.T) {
	for _, m := range []algo.Method{{Grow: 8, Shrink: 0.5}, {Grow: 1.1, Shrink: 0.2}, {Grow: 2.000001, Shrink: 0.5}} {
		assert.InDelta(t, 0, m.Drift(m.Threshold()), 1e-15)
		assert.InDelta(t, math.Log(m.Grow), m.Drift(1), 1e-15)
		assert.InDelta(t, math.Log(m.Shrink), m.Drift(0), 1e-15)
	}
	for gamma := 1.01; gamma < 50; gamma *= 1.1 {
		assert.Equal(t, 0.5, algo.Method{Grow: gamma, Shrink: 1 / gamma}.Threshold(), "rounding must not move it")
	}
}

func TestEachParameterIsTakenUpToItsLimitsAndNamedPastThem(t *testing.T) {
	inf := math.Inf(1)
	var s algo.Setup
	m := &s.Method
	for _, c := range []struct {
		field     *float64
		name      string
		good, bad []float64
	}{
		{field: &m.Eta1, name: "eta1 must", good: []float64{0.001, 0.999}, bad: []float64{0, 1}},
		{field: &m.Eta0, name: "eta0 must", good: []float64{0.001, 0.1}, bad: []float64{-0.001, 0.101}},
		{field: &m.Eta2, name: "eta2 must", good: []float64{0.001, 1e9}, bad: []float64{0, inf}},
		{field: &m.Eta3, name: "eta3 must", good: []float64{0.001, 1}, bad: []float64{-0.001, 1.001}},
		{field: &m.Grow, name: "growth", good: []float64{1.001}, bad: []float64{1, inf}},
		{field: &m.Shrink, name: "shrink", good: []float64{0.001, 0.999}, bad: []float64{0, 1}},
		{field: &m.DeltaMax, name: "delta-max must", good: []float64{0.001}, bad: []float64{0, inf}},
		{field: &m.Delta0, name: "delta0 must", good: []float64{1e-300, 16}, bad: []float64{0, 16.001}},
		{field: &s.Stop.Tol, name: "tol must", good: []float64{0, 5}, bad: []float64{-0.001, inf}},
	} {
		s = exactLinear(problem.Sphere(1), 1)
		m.Algorithm, m.Delta0 = algo.Alg41, 0.001
		for _, *c.field = range c.good {
			assert.NoError(t, s.Validate(), c.name)
		}
		for _, *c.field = range append(c.bad, math.NaN()) {
			assert.ErrorContains(t, s.Validate(), c.name)
		}
	}
}

func TestTheDefaultOfEta3MustNotUnderflow(t *testing.T) {
	m := algo.NewMethod(algo.Alg41)
	m.Eta2 = math.SmallestNonzeroFloat64
	assert.ErrorContains(t, m.Validate(), "eta3 must")
}

type steepAtZero struct{ problem.Smooth }

func (steepAtZero) Gradient(g, x []float64) { g[0] = 1 / x[0] }

func TestASetupThatCannotStartSaysWhy(t *testing.T) {
	for cause, change := range map[string]func(s *algo.Setup){
		"no problem":            func(s *algo.Setup) { s.Problem = nil },
		"no model":              func(s *algo.Setup) { s.Models = nil },
		"0 or more, not -1":     func(s *algo.Setup) { s.Stop.Iterations = -1 },
		`not "2.1"`:             func(s *algo.Setup) { s.Method.Algorithm = "2.1" },
		"at least 1, not 0":     func(s *algo.Setup) { s.Problem = problem.Sphere(0) },
		"1 coordinates":         func(s *algo.Setup) { s.X0 = nil },
		"coordinate 1 is +Inf":  func(s *algo.Setup) { s.X0[0] = math.Inf(1) },
		"but it is +Inf there":  func(s *algo.Setup) { s.X0[0] = 1e200 },
		"use a sampled model":   func(s *algo.Setup) { s.Problem = problem.Func(1, floats.Sum) },
		"p must be":             func(s *algo.Setup) { s.Models = model.Controlled{P: 2} },
		"gradient of f must be": func(s *algo.Setup) { s.Problem = steepAtZero{problem.Sphere(1)} },
		"it panicked: not today": func(s *algo.Setup) {
			s.Problem = problem.Func(1, func([]float64) float64 { panic("not today") })
			s.Models = model.Func(nil)
		},
	} {
		s := exactLinear(problem.Sphere(1), 0)
		change(&s)
		_, err := algo.NewRunner(s)
		assert.ErrorContains(t, err, cause)
	}
}

func TestCheckpointsAreTheNumbersWithThreeSignificantBits(t *testing.T) {
	next := int64(4096)
	for k := next - 1; k >= 0; k-- {
		require.Equal(t, next, algo.NextCheckpoint(k))
		if bits.Len64(uint64(k))-bits.TrailingZeros64(uint64(k)) <= 3 {
			next = k
		}
	}
	assert.EqualValues(t, int64(7<<60), algo.NextCheckpoint(6<<60))
	assert.EqualValues(t, int64(math.MaxInt64), algo.NextCheckpoint(7<<60))
}
