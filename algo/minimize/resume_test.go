package minimize_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/minimize"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// ledger makes searches that go on from one another, and fails the test if a point is paid for twice.
type ledger struct {
	t     *testing.T
	saved []minimize.Evaluation
	paid  map[string]bool
}

func newLedger(t *testing.T) *ledger { return &ledger{t: t, paid: map[string]bool{}} }

func (l *ledger) search(f func([]float64) float64, o minimize.Options) minimize.Result {
	o.Known = l.saved
	o.Save = func(e minimize.Evaluation) error {
		l.saved = append(l.saved, e)
		return nil
	}
	r, err := minimize.Minimize(l.t.Context(), problem.Func(2, func(x []float64) float64 {
		assert.False(l.t, l.paid[fmt.Sprint(x)], "%v is asked for again", x)
		l.paid[fmt.Sprint(x)] = true
		return f(x)
	}), []float64{-1.2, 1}, o)
	require.NoError(l.t, err)
	require.Len(l.t, l.paid, len(l.saved))
	require.EqualValues(l.t, len(l.saved), r.Evaluations)
	return r
}

func TestASearchInPiecesIsTheSameSearch(t *testing.T) {
	for name, newF := range map[string]func() func([]float64) float64{
		"with NaN and +Inf": func() func([]float64) float64 {
			return func(x []float64) float64 {
				return rosenbrock(x) + 0*math.Sqrt(x[1]) + 1/max(0, math.Copysign(1, 1.2-x[1]))
			}
		},
		"noisy": func() func([]float64) float64 {
			rng := rand.New(rand.NewPCG(seed, 0))
			return func(x []float64) float64 { return rosenbrock(x) + 1e-3*rng.Float64() }
		},
	} {
		want := newLedger(t).search(newF(), minimize.Options{Evaluations: 1000})
		require.NotEqual(t, algo.Censored, want.Status, name)
		pieces, f := newLedger(t), newF()
		for budget := int64(1); budget < want.Evaluations; budget += 13 {
			assert.Equal(t, budget, pieces.search(f, minimize.Options{Evaluations: budget}).Evaluations, name)
		}
		assert.Equal(t, want, pieces.search(f, minimize.Options{Evaluations: 1000}), name)
		assert.Equal(t, want, pieces.search(f, minimize.Options{Evaluations: 5}), "a smaller budget loses nothing")
	}
}

// Another version or processor may ask for other points, as another seed does here.
func TestASearchThatDepartsGoesOnFromTheBestKnownPoint(t *testing.T) {
	l := newLedger(t)
	first := l.search(rosenbrock, minimize.Options{Evaluations: 70, Seed: 1})
	second := l.search(rosenbrock, minimize.Options{Evaluations: 72, Seed: 2})
	assert.LessOrEqual(t, second.F, first.F)
	assert.Contains(t, []bool{first.X[0] == l.saved[70].X[0], first.X[1] == l.saved[70].X[1]}, true)

	last := l.search(rosenbrock, minimize.Options{Evaluations: 1000, Seed: 2})
	assert.Equal(t, algo.Converged, last.Status)
	assert.Less(t, last.F, 1e-14)
}

// The search of x²/2 from 4 asks first for the points 4 and 2.
func TestKnownValuesCountBeforeAnyNewOne(t *testing.T) {
	known := func(x, f float64) minimize.Evaluation { return minimize.Evaluation{X: []float64{x}, F: f} }
	for name, c := range map[string]struct {
		second minimize.Evaluation
		budget int64
		status algo.Status
		best   float64
	}{
		"it is the next point":      {second: known(2, -7), budget: 2, status: algo.Censored, best: -7},
		"it is another point":       {second: known(9, -7), budget: 3, status: algo.Censored, best: -7},
		"it lies beyond the budget": {second: known(9, -7), budget: 1, status: algo.Censored, best: -7},
		"it shows a runaway":        {second: known(2, -1e101), budget: 2, status: algo.Failed, best: -1e101},
	} {
		options := minimize.Options{Evaluations: c.budget, Known: []minimize.Evaluation{known(4, 8), c.second}}
		r, err := minimize.Minimize(t.Context(), problem.Sphere(1), []float64{4}, options)
		require.NoError(t, err)
		assert.Equal(t, c.status, r.Status, name)
		assert.Equal(t, c.best, r.F, name)
		assert.Equal(t, max(2, c.budget), r.Evaluations, name)
	}
}

func TestOnlyTrueValuesAreSaved(t *testing.T) {
	saved := 0
	options := minimize.Options{Save: func(minimize.Evaluation) error {
		saved++
		return nil
	}}
	_, err := minimize.Minimize(t.Context(), &crashing{}, []float64{-1.2, 1}, options)
	require.NoError(t, err)
	assert.Equal(t, 9, saved)

	for value, want := range map[float64]int{math.Inf(1): 0, 3: 1} {
		saved = 0
		ctx, cancel := context.WithCancel(t.Context())
		_, err = minimize.Minimize(ctx, problem.Func(1, func([]float64) float64 {
			cancel()
			return value
		}), []float64{1}, options)
		require.ErrorIs(t, err, context.Canceled)
		assert.Equal(t, want, saved)
	}
}

func TestAValueThatCannotBeSavedEndsTheSearch(t *testing.T) {
	errFull := errors.New("the disk is full")
	options := minimize.Options{Save: func(minimize.Evaluation) error { return errFull }}
	r, err := minimize.Minimize(t.Context(), problem.Sphere(1), []float64{2}, options)
	require.NoError(t, err)
	assert.Equal(t, minimize.Result{Status: algo.Failed, Err: errFull, Evaluations: 1, X: []float64{2}, F: 2}, r)
}
