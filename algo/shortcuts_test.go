package algo

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
)

// Step gives the same run as the fused loop, so no result shows it if that loop leaves all its work to Step.
func TestTheFusedLoopMakesTheIterationsThatItIsFor(t *testing.T) {
	for _, algorithm := range []Algorithm{Alg31, Alg41, Alg51} {
		for _, models := range []model.Controlled{
			{P: 0.6, Good: model.Linear{}, Bad: model.Flip{}},
			{P: 0.6, Good: model.Taylor{}, Bad: model.Zero{}, Coin: model.Independent{}},
			{P: 0.4, Good: model.FullyQuadratic{}, Bad: model.Flip{}},
		} {
			for _, skip := range []Skip{NoSkip, Jump} {
				s := Setup{
					Problem: problem.Quadratic(2, 1000), X0: []float64{30, 1}, Method: NewMethod(algorithm), Models: models,
					Stop: Stop{Iterations: 100, Tol: 1e-9}, Skip: skip,
				}
				if algorithm == Alg51 && skip == Jump {
					s.Method.Solver = subproblem.Eigenstep{Or: subproblem.Cauchy{}}
				}
				r, err := NewRunner(s)
				require.NoError(t, err)
				require.NoError(t, r.Continue(t.Context(), 20, nil))
				assert.EqualValues(t, 20, r.site.K)
				needsStep := algorithm == Alg51 && models.Good == model.Linear{}
				assert.Equal(t, needsStep, r.it.At != nil, "only Step keeps a record: %s, %+v", algorithm, models)
			}
		}
	}
}

func TestTheWalkIsFreeWhereTheMeasureCannotChangeAndEveryOutcomeIsCertain(t *testing.T) {
	// Here ‖∇f‖ = 8, κ_Lg = κ_eg = 4 and κ_ef = 2.
	for limit, change := range map[float64]func(m *Method){
		(8. - 1) / (2 * 4) / 100:      func(*Method) {},
		0.9 * 4 / (8 * (4 + 2 + 994)): func(m *Method) { m.Eta2 = 994 },
		1e-3 / 2:                      func(m *Method) { m.Delta0, m.DeltaMax = 1e-3, 1e-3 },
	} {
		s := Setup{
			Problem: problem.Quadratic(1, 4), X0: []float64{2}, Method: NewMethod(Alg31),
			Models: model.Controlled{P: 0.2, Good: model.Linear{}, Bad: model.Zero{}}, Stop: Stop{Iterations: 9, Tol: 1},
		}
		change(&s.Method)
		r, err := NewRunner(s)
		require.NoError(t, err)
		assert.InEpsilon(t, limit, r.freeRadius().Div(r.stopper.stall.fraction).Float64(), 1e-14)
	}
}

func TestTwoValuesAgreeUpToTheirLastFourBits(t *testing.T) {
	inf, nan := math.Inf(1), math.NaN()
	for _, pair := range [][2]float64{{0, 0}, {inf, inf}, {nan, nan}, {-8, -8 - 16*0x1p-49}, {8 + 16*0x1p-49, 8}} {
		assert.NoError(t, compareValues(nil, pair[0], pair[1]), pair)
	}
	for _, pair := range [][2]float64{{0, 1e-300}, {inf, -inf}, {1, inf}, {nan, 1}, {1, nan}, {-8, -8 - 17*0x1p-49}} {
		assert.ErrorIs(t, compareValues(nil, pair[0], pair[1]), ErrNoisy, pair)
	}
}

func TestAFallMustKeepPaceWithTheStepForEightPolls(t *testing.T) {
	for _, c := range []struct {
		algorithm Algorithm
		power     float64
		polls     float64 // f falls up to this many polls after the first
		falls     bool
	}{
		{algorithm: Alg31, power: 1, polls: 8, falls: true},
		{algorithm: Alg31, power: 1, polls: 7},
		{algorithm: Alg31, power: 0.52, polls: 20, falls: true},
		{algorithm: Alg31, power: 0.48, polls: 20},
		{algorithm: Alg31, power: 1.48, polls: 20, falls: true},
		{algorithm: Alg31, power: 1.52, polls: 20},
		{algorithm: Alg51, power: 2.48, polls: 20, falls: true},
		{algorithm: Alg51, power: 2.52, polls: 20},
	} {
		const first = 1e-140 // the least radius at the origin
		f := func(x []float64) float64 { return -math.Pow(min(x[0]/first, math.Pow(4, c.polls)), c.power) }
		r, err := NewRunner(Setup{Problem: problem.Func(1, f), X0: []float64{0}, Method: NewMethod(c.algorithm),
			Models: model.Func(nil)})
		require.NoError(t, err)
		assert.Equal(t, c.falls, r.fallsAlong([]float64{1}), c)
	}
}

func TestWithoutDerivativesBothWaysAlongEachAxisArePolled(t *testing.T) {
	for axis := range 3 {
		for _, sign := range []float64{1, -1, 0} {
			// This f falls along one half of one axis at most, and rises everywhere else.
			f := func(x []float64) float64 { return floats.Norm(x, 1) - 1.5*sign*x[axis] }
			r, err := NewRunner(Setup{Problem: problem.Func(3, f), X0: make([]float64, 3), Method: NewMethod(Alg31),
				Models: model.Func(nil)})
			require.NoError(t, err)
			assert.Equal(t, sign != 0, r.fallsAlongAnAxis(make([]float64, 3)))
		}
	}
}
