package noisy

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/estimate"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// constants are all different and none is 1, so a bound that takes the wrong one comes out wrong. They give
// C = 0.45, C − 2ε_F = 0.35, w = 0.35/8.9375, ζ = 9 + 121/3 and K = ζ + 2.85.
func constants() claim.Constants {
	return claim.Constants{
		Method: algo.Method{
			Algorithm: algo.Storm, Eta0: 0.4, Eta1: 0.4, Eta2: 3, Eta3: 3, Grow: 3, Shrink: 0.25, Delta0: 0.5, DeltaMax: 7,
		},
		Constants: problem.Constants{Lower: -17, Lg: 5},
		Guarantee: model.Guarantee{P: 0.7, Bhm: 4, Linear: model.Accuracy{Ef: 6, Eg: 9}},
		Estimates: estimate.Guarantee{Beta: 0.8, Accuracy: 0.05, Bound: 0.11},
		Noisy:     true,
	}
}

const (
	weight = 0.35 / 8.9375
	fall   = weight * 0.9375
	zeta   = 9 + 121.0/3
	harm   = zeta + 2.85
)

// slope is a function of one variable with the given value and derivative everywhere.
type slope struct{ value, grad float64 }

func (s slope) Dim() int                { return 1 }
func (s slope) Value([]float64) float64 { return s.value }
func (s slope) Gradient(g, _ []float64) { g[0] = s.grad }
func (s slope) Hessian(h, _ []float64)  { h[0] = 0 }

// record is an iteration with a good model and an accepted step of full length, unless it says otherwise.
type record struct {
	value, grad, g     float64
	delta, nextDelta   float64
	actual, rho        float64
	atIterate, atTrial float64
	estimates          model.Side
	tails, rejected    bool
}

func (r record) iteration(k int) *algo.Iteration {
	f := slope{value: r.value, grad: r.grad}
	it := &algo.Iteration{
		K:          int64(k),
		At:         problem.NewPoint(f, []float64{0}),
		Radius:     wide.Of(r.delta),
		Coin:       model.Heads,
		Model:      model.Model{G: []float64{-r.g}},
		Step:       subproblem.Step{Direction: []float64{1}, Length: wide.Of(r.delta)},
		Actual:     wide.Of(r.actual),
		Rho:        r.rho,
		Estimate:   estimate.Estimate{AtIterate: wide.Of(r.atIterate), AtTrial: wide.Of(r.atTrial), Coin: r.estimates},
		Accepted:   !r.rejected,
		Next:       problem.NewPoint(f, []float64{r.delta}),
		NextRadius: wide.Of(r.nextDelta),
	}
	if r.tails {
		it.Coin = model.Tails
	}
	if r.rejected {
		it.Next = it.At
	}
	return it
}

// A forgery makes a record, and may change the constants. The factor says how far past its bound one quantity goes.
type forgery func(c *claim.Constants, factor float64) record

func byID(t *testing.T, id string) claim.Claim {
	t.Helper()
	all := Claims().Claims
	i := slices.IndexFunc(all, func(c claim.Claim) bool { return c.ID == id })
	require.NotEqual(t, -1, i, id)
	return all[i]
}

func judge(t *testing.T, id string, forge forgery, factor float64) claim.Check {
	t.Helper()
	c := constants()
	r := forge(&c, factor)
	return byID(t, id).Monitor(c).Check(r.iteration(0))
}

// past is for a statement that is true or false: it is false just past the bound.
func past(factor float64) bool { return factor > 1 }

func either(condition bool, yes, no float64) float64 {
	if condition {
		return yes
	}
	return no
}

func unknown() float64 { return math.Inf(1) }
