package audit_test

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/problem/formula"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/audit"
)

func listed(a model.Accuracy) []float64 { return []float64{a.Ef, a.Eg, a.Eh} }

// On f = x² + y² + 2y³, a model that falls short of each derivative along y errs most at the edge of the ball, by
// eδ + mδ²/2 + 2δ³ in the value. Both ends of the audit must then be that error.
func TestAnAuditIsExactWhereAllErrorsAddUp(t *testing.T) {
	const e, m = 0.3, 0.7
	exact, err := formula.Compile("x^2+y^2+2*y^3", 2)
	require.NoError(t, err)
	for _, f := range []problem.Function{exact, struct{ problem.Smooth }{exact}} {
		for _, delta := range []float64{0.01, 0.5, 3} {
			it := &algo.Iteration{
				At: problem.NewPoint(f, []float64{1, 0}), Radius: wide.Of(delta),
				Model: model.Model{G: []float64{2, -e}, H: []float64{2, 0, 0, 2 - m}},
			}
			value := e*delta + m*delta*delta/2 + 2*delta*delta*delta
			gradient := e + m*delta + 6*delta*delta
			for quadratic, want := range map[bool][]float64{
				false: {value / delta / delta, gradient / delta, 0},
				true:  {value / delta / delta / delta, gradient / delta / delta, (m + 12*delta) / delta},
			} {
				auditor := audit.Auditor{Constants: problem.Constants{Lg: 1000, Lh: 12}, Quadratic: quadratic}
				auditor.Audit(it) // An earlier audit must leave no trace.
				got := auditor.Audit(it)
				for i, least := range listed(got.Least) {
					assert.InDelta(t, want[i], listed(got.Most)[i], 1e-12*want[i])
					assert.InDelta(t, want[i], least, 1e-5*want[i])
					assert.LessOrEqual(t, least, want[i]*(1+1e-14))
				}
			}
		}
	}
}

func TestEachDirectionOfErrorIsProbed(t *testing.T) {
	f := problem.Quadratic(2, 9)
	constants := problem.Constants{Lg: 9, Lh: math.Inf(1)}
	for name, c := range map[string]struct {
		model       model.Model
		delta       float64
		least, most []float64
	}{
		"no Hessian": {
			model: model.Model{G: []float64{1, 9}}, delta: 2, least: []float64{4.5, 9, 0}, most: []float64{4.5, 9, 0},
		},
		"the wrong sign": {
			model: model.Model{G: []float64{1, 9}, H: []float64{0, 0, 0, -5}}, delta: 2,
			least: []float64{7, 14, 0}, most: []float64{7, 14, 0},
		},
		"a radius too small to probe the gradient at": {
			model: model.Model{G: []float64{1 + 0x1p-40, 9}, H: []float64{1, 0, 0, 9}}, delta: 0x1p-42,
			least: []float64{4, 4, 0}, most: []float64{4 + 9, 4 + 18, 0},
		},
	} {
		it := &algo.Iteration{At: problem.NewPoint(f, []float64{1, 1}), Radius: wide.Of(c.delta), Model: c.model}
		got := (&audit.Auditor{Constants: constants}).Audit(it)
		assert.InDeltaSlice(t, c.least, listed(got.Least), 1e-9, name)
		assert.InDeltaSlice(t, c.most, listed(got.Most), 1e-9, name)
	}

	// Only the step shows the cubic term here, and the probe on its other side falls outside the domain.
	cubic, err := formula.Compile("x^3+max(0,y)*log(1+x)", 2)
	require.NoError(t, err)
	it := &algo.Iteration{At: problem.NewPoint(cubic, []float64{0, -1}), Radius: wide.Of(2),
		Model: model.Model{G: []float64{0, 0}}}
	it.Step.Direction = []float64{1, 0}
	assert.InDeltaSlice(t, []float64{1, 3, 6}, listed((&audit.Auditor{Quadratic: true}).Audit(it).Least), 1e-8)
}

func TestAWrongHessianIsFoundAtARadiusBeyondFloat64(t *testing.T) {
	for _, f := range []problem.Function{problem.Sphere(1), struct{ problem.Smooth }{problem.Sphere(1)}} {
		it := &algo.Iteration{At: problem.NewPoint(f, []float64{1}), Radius: wide.Of(0.5).Pow(2000)}
		it.Model.G = []float64{1}
		// The linear model of x²/2 errs by δ²/2.
		assert.InDelta(t, 0.5, (&audit.Auditor{}).Audit(it).Least.Ef, 1e-12)
	}
}

func TestAModelIsCertifiedAboveTheEnclosureAndRefutedBelowIt(t *testing.T) {
	a := audit.Audit{Least: model.Accuracy{Ef: 1, Eg: 2, Eh: 3}, Most: model.Accuracy{Ef: 4, Eg: 5, Eh: 6}}
	assert.True(t, a.Certifies(a.Most))
	assert.False(t, a.Refutes(a.Least))
	for i := range 3 {
		short := func(k model.Accuracy, by float64) model.Accuracy {
			*[]*float64{&k.Ef, &k.Eg, &k.Eh}[i] *= 1 - by
			return k
		}
		assert.True(t, a.Refutes(short(a.Least, 1e-4)))
		assert.False(t, a.Certifies(short(a.Most, 1e-4)) || a.Refutes(short(a.Most, 1e-4)))
		assert.True(t, a.Certifies(short(a.Most, 1e-15)), "rounding is forgiven")
	}
	assert.True(t, audit.Audit{}.Certifies(model.Accuracy{}), "a model without error meets constants of 0")
	a.Least.Ef = 9
	assert.False(t, a.Certifies(a.Most), "a probe overrules wrong constants")
}

func TestUndecidedModelsCountForBothEndsOfTheInterval(t *testing.T) {
	c := audit.Counts{Certified: 500, Refuted: 300, Undecided: 200}
	assert.EqualValues(t, 1000, c.N())
	assert.Equal(t, martingale.Interval{
		Low:  martingale.Tally{Heads: 500, Tails: 500}.Interval(0.1).Low,
		High: martingale.Tally{Heads: 700, Tails: 300}.Interval(0.1).High,
	}, c.Interval(0.1))
}

func TestEveryModelOfEveryRunIsCountedOnce(t *testing.T) {
	// The zero model errs by ‖∇f‖/δ. The runs are deep enough to jump, which an audit must not do.
	b := montecarlo.Batch{Runs: 3, Setup: algo.Setup{
		Problem: problem.Sphere(1), X0: []float64{1}, Method: algo.NewMethod(algo.Alg31), Skip: algo.Jump,
		Models: model.Controlled{Good: model.Linear{}, Bad: model.Zero{}}, Stop: algo.Stop{Iterations: 200},
	}}
	inf := math.Inf(1)
	anything := model.Accuracy{Ef: inf, Eg: inf, Eh: inf}
	counts, err := audit.Measure(t.Context(), b, false, model.Accuracy{Ef: 20, Eg: 20}, anything)
	require.NoError(t, err)
	assert.Equal(t, []audit.Counts{{Certified: 3 * 5, Refuted: 3 * 195}, {Certified: 3 * 200}}, counts)

	b.Setup.Problem = struct{ problem.Smooth }{problem.Sphere(1)}
	counts, err = audit.Measure(t.Context(), b, true, anything)
	require.NoError(t, err)
	assert.Equal(t, []audit.Counts{{Undecided: 3 * 200}}, counts, "without constants nothing is certified")

	b.Setup.Models = model.Func(func(*model.Site) model.Model { return model.Model{} })
	_, err = audit.Measure(t.Context(), b, false)
	assert.ErrorContains(t, err, "entries in G")
	_, err = audit.Measure(t.Context(), montecarlo.Batch{}, false)
	assert.ErrorContains(t, err, "no problem")
}

func TestRecoveryAsksForATridiagonalHessianToThreeDigits(t *testing.T) {
	for miss, want := range map[float64]martingale.Tally{0.97e-3: {Heads: 4}, 1.03e-3: {Tails: 4}} {
		corners := map[float64]bool{}
		source := model.Func(func(at *model.Site) model.Model {
			assert.Equal(t, wide.Of(1), at.Radius)
			m := sampled.Fit{Kind: sampled.Quadratic}.Model(at)
			for i, entry := range m.H {
				assert.Equal(t, i != 2 && i != 6, math.Abs(entry) > 1e-9)
			}
			corners[math.Round(1e6*m.H[0])] = true
			floats.Scale(1+miss, m.H)
			return m
		})
		tally, err := audit.Recovery(t.Context(), source, 3, 4, 1)
		require.NoError(t, err)
		assert.Equal(t, want, tally)
		assert.Len(t, corners, 4, "each trial has a Hessian of its own")
	}

	tally, err := audit.Recovery(t.Context(), sampled.Fit{Kind: sampled.Linear}, 3, 1, 1)
	require.NoError(t, err)
	assert.Equal(t, martingale.Tally{Tails: 1}, tally)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = audit.Recovery(cancelled, nil, 3, 1, 1)
	assert.ErrorIs(t, err, context.Canceled)
}
