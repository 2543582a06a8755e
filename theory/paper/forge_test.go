package paper_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/paper"
)

// constants are all different and none is 1, so a bound that takes the wrong one comes out wrong.
func constants(algorithm algo.Algorithm) claim.Constants {
	c := claim.Constants{
		Method: algo.Method{
			Algorithm: algorithm, Eta0: 0.2, Eta1: 0.4, Eta2: 3, Eta3: 0.6, Grow: 3, Shrink: 0.25, Delta0: 0.5, DeltaMax: 7,
		},
		Constants: problem.Constants{Lower: -17, Lg: 5, Lh: 11, Bfg: 13},
		Guarantee: model.Guarantee{
			P:         0.7,
			Bhm:       4,
			Linear:    model.Accuracy{Ef: 6, Eg: 9},
			Quadratic: model.Accuracy{Ef: 2.5, Eg: 3.5, Eh: 1.5},
		},
	}
	if algorithm != algo.Alg41 {
		c.Eta3 = c.Eta2
	}
	return c
}

// site is a point at which a function in two variables is whatever a test says.
type site struct {
	x, value   float64
	grad, hess []float64
}

func (s site) Dim() int                { return 2 }
func (s site) Value([]float64) float64 { return s.value }
func (s site) Gradient(g, _ []float64) { copy(g, s.grad) }
func (s site) Hessian(h, _ []float64)  { copy(h, s.hess) }
func (s site) point() *problem.Point   { return problem.NewPoint(s, []float64{s.x, 0}) }

// cubic is 5x²/2 + a·x³/6 in two variables.
type cubic struct{ a float64 }

func (c cubic) Dim() int                  { return 2 }
func (c cubic) Value(x []float64) float64 { return x[0] * x[0] * (2.5 + c.a*x[0]/6) }
func (c cubic) Gradient(g, x []float64)   { g[0] = x[0] * (5 + c.a*x[0]/2) }
func (c cubic) Hessian(h, x []float64)    { copy(h, diagonal(5+c.a*x[0], 0)) }

// waves is cos x₁, in two variables.
type waves struct{}

func (waves) Dim() int                  { return 2 }
func (waves) Value(x []float64) float64 { return math.Cos(x[0]) }
func (waves) Gradient(g, x []float64)   { g[0] = -math.Sin(x[0]) }
func (waves) Hessian(h, x []float64)    { copy(h, diagonal(-math.Cos(x[0]), 0)) }

func along(x float64) []float64       { return []float64{x, 0} }
func diagonal(a, b float64) []float64 { return []float64{a, 0, 0, b} }

// record is an iteration with heads and an accepted step along the first axis, unless it says otherwise.
type record struct {
	at, next                 site
	g, h, direction          []float64
	delta, nextDelta, length float64
	actual, rho              float64
	tails, rejected          bool
	// change, if not nil, has the last word on the iteration.
	change func(*algo.Iteration)
}

func (r record) iteration(k int) *algo.Iteration {
	it := &algo.Iteration{
		K:          int64(k),
		At:         r.at.point(),
		Radius:     wide.Of(r.delta),
		Coin:       model.Heads,
		Model:      model.Model{G: along(0), H: r.h},
		Step:       subproblem.Step{Direction: along(1), Length: wide.Of(r.length)},
		Actual:     wide.Of(r.actual),
		Rho:        r.rho,
		Accepted:   !r.rejected,
		Next:       r.next.point(),
		NextRadius: wide.Of(r.nextDelta),
	}
	copy(it.Model.G, r.g)
	copy(it.Step.Direction, r.direction)
	if r.tails {
		it.Coin = model.Tails
	}
	if r.change != nil {
		r.change(it)
	}
	return it
}

func allClaims() []claim.Claim {
	return append(paper.FirstOrder().Claims, paper.SecondOrder().Claims...)
}

func byID(t *testing.T, id string) claim.Claim {
	t.Helper()
	all := allClaims()
	i := slices.IndexFunc(all, func(c claim.Claim) bool { return c.ID == id })
	require.NotEqual(t, -1, i, id)
	return all[i]
}

// forgery makes records, and may change the constants. The factor says how far past its bound one quantity goes.
type forgery func(c *claim.Constants, factor float64) []record

// judge shows a forgery to the monitor of a claim, and returns its check of the last record.
func judge(t *testing.T, id string, forge forgery, factor float64) claim.Check {
	t.Helper()
	judged := byID(t, id)
	c := constants(algo.Alg51)
	if slices.Contains(judged.Algorithms, algo.Alg41) {
		c = constants(algo.Alg41)
	}
	records := forge(&c, factor)
	monitor := judged.Monitor(c)
	var last claim.Check
	for k, r := range records {
		require.False(t, last.Violated(), "a record before the last is violated: %v", last)
		last = monitor.Check(r.iteration(k))
	}
	return last
}
