package model_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo/model"
)

// A landscape is forged to steer Sideways from the origin. There its Hessian is diag(lambda), and f falls at the given
// rate along every direction, so that Sideways always has a model to offer.
type landscape struct {
	lambda []float64
	rate   float64
	// bend changes the diagonal of the Hessian to that at x.
	bend func(lambda, x []float64)
}

func (l landscape) Dim() int              { return len(l.lambda) }
func (landscape) Value([]float64) float64 { return 0 }
func (landscape) Gradient(g, _ []float64) { clear(g) }

func (l landscape) Difference(_, _, _ []float64, _ float64) (a, b float64) { return -l.rate, 0 }

func (l landscape) Hessian(h, x []float64) {
	lambda := slices.Clone(l.lambda)
	if l.bend != nil {
		l.bend(lambda, x)
	}
	clear(h)
	for i, v := range lambda {
		h[i*len(x)+i] = v
	}
}

func (l landscape) sideways(delta float64) model.Model {
	return model.Sideways{}.Mislead(model.Model{}, siteAt(l, delta, make([]float64, l.Dim())...))
}

// lowers returns a bend in which the last eigenvalue falls along each axis at the given rate.
func lowers(rates ...float64) func(lambda, x []float64) {
	return func(lambda, x []float64) { lambda[len(x)-1] -= floats.Dot(rates, x[:len(rates)]) }
}

func TestSidewaysChoosesItsAxisAndItsWayAlongIt(t *testing.T) {
	// This eigenvalue falls up to the given distance along the first axis, and then rises above its start.
	dips := func(distance float64) func(lambda, x []float64) {
		return func(lambda, x []float64) { lambda[2] -= x[0] * (distance - x[0]) }
	}
	// The first axis lowers an eigenvalue of −2, and the second one of 4. With a margin of ‖∇²f‖/1000 = 0.004 they
	// have 0.004 and 4.004 to go, so the second wins if it is over 1001 times as fast.
	race := func(rate float64) func(lambda, x []float64) {
		return func(lambda, x []float64) {
			lambda[2] -= x[0]
			lambda[3] -= rate * x[1]
		}
	}
	nine := []float64{1e-6, 2e-6, 3e-6, 4e-6, 5e-6, 6e-6, 7e-6, 8e-6, 9e-6, 4}
	for name, c := range map[string]struct {
		lambda    []float64
		bend      func(lambda, x []float64)
		axis      int
		backwards bool
	}{
		"the flattest, if nothing changes": {lambda: []float64{-3, -2, 1, 4}, axis: 2},
		"the flattest is the second":       {lambda: []float64{-3, 1, 2}, axis: 1},
		"the first of two flattest":        {lambda: []float64{-1, 1, 4}, axis: 0},
		"towards the fall":                 {lambda: []float64{0, 2, 4}, bend: lowers(0.01), axis: 0},
		"away from the rise":               {lambda: []float64{0, 2, 4}, bend: lowers(-0.01), axis: 0, backwards: true},
		"just flat":                        {lambda: []float64{0, 4e-3, 4}, bend: lowers(1, 2), axis: 1},
		"not quite flat":                   {lambda: []float64{0, 4.1e-3, 4}, bend: lowers(1, 2), axis: 0},
		"the first of two equally soon":    {lambda: []float64{0, 1e-6, 4}, bend: lowers(1, 1), axis: 0},
		"eight axes are probed":            {lambda: nine, bend: lowers(1, 2, 3, 4, 5, 6, 7, 8, 9), axis: 7},
		"a probe within the dip":           {lambda: []float64{0, 2, 4}, bend: dips(1.05e-4), axis: 0},
		"a probe beyond the dip":           {lambda: []float64{0, 2, 4}, bend: dips(0.95e-4), axis: 0, backwards: true},
		"negative already":                 {lambda: []float64{0, 1e-6, -2, 4}, bend: race(990), axis: 0},
		"positive, but fast":               {lambda: []float64{0, 1e-6, -2, 4}, bend: race(1010), axis: 1},
		"its own eigenvalue does not count": {
			lambda: []float64{0, 1e-6, 4}, axis: 1,
			bend: func(lambda, x []float64) {
				lambda[0] -= x[0]
				lambda[2] -= x[1]
			},
		},
	} {
		// With A = 2 and δ = 1, the model has g = −u.
		want := make([]float64, len(c.lambda))
		want[c.axis] = -1
		if c.backwards {
			want[c.axis] = 1
		}
		assert.Equal(t, want, landscape{lambda: c.lambda, bend: c.bend, rate: 2}.sideways(1).G, name)
	}
}

func TestInThePlaneSidewaysGoesWhereTheSteepEigenvalueFalls(t *testing.T) {
	for rate, g := range map[float64][]float64{0.01: {-1, 0}, -0.01: {1, 0}} {
		assert.Equal(t, g, landscape{lambda: []float64{0, 4}, bend: lowers(rate), rate: 2}.sideways(1).G)
	}
}

func TestSidewaysGivesUpOnlyWhereItsModelWouldLeaveFloat64(t *testing.T) {
	for _, c := range []struct {
		delta, rate float64
		offers      bool
	}{
		{delta: 1e-140, rate: 1, offers: true},
		{delta: 0.99e-140, rate: 1},
		{delta: 1, rate: 1.01e-290, offers: true},
		{delta: 1, rate: 1e-290},
		{delta: 1, rate: math.NaN()},
	} {
		m := landscape{lambda: []float64{0}, rate: c.rate}.sideways(c.delta)
		assert.Equal(t, c.offers, m.H != nil, "%+v", c)
	}
}
