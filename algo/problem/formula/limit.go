package formula

import (
	"math/rand/v2"
	"sync"

	"github.com/trustwalk/trustwalk/algo/wide"
)

// At a tie of max, min or abs, and where a part such as sqrt(x^2+y^2) has no derivative, the rules of
// differentiation have no answer. A derivative is then taken as its limit along one direction: its
// program is run at x + εd, for an ε far below any float64.
//
// That point lies inside one piece of the formula, so all choices of a branch belong together, however
// they are nested and to whatever order they tie. If the whole is smooth, every piece that touches x
// has its derivatives there.

// approach is the direction d. Its entries are unrelated, so that no formula of a few terms ties along
// it by accident, and positive, so that abs(x) has the slope 1 at 0.
var approach = sync.OnceValue(func() []float64 {
	random := rand.New(rand.NewPCG(1, 2))
	d := make([]float64, MaxDim)
	for i := range d {
		d[i] = 1 + random.Float64()
	}
	return d
})

// limit stores the limits of the outputs at x. The first n variables move towards x, and any others stay.
func (m *machine) limit(out, x []float64, n int) {
	if m.nearby == nil {
		m.nearby = make([]series, len(m.constants))
		for i, c := range m.constants {
			m.nearby[i] = series{wide.Of(c)}
		}
	}
	r := m.nearby
	for i, v := range x {
		r[i] = series{wide.Of(v)}
	}
	for i, d := range approach()[:n] {
		r[i].include(epsilon.Scale(d))
	}
	for _, in := range m.code {
		r[in.to] = applyNearby(in, &r[in.a], &r[in.b])
	}
	for i, from := range m.outputs {
		out[i] = r[from][0].Float64()
	}
}

// applyNearby performs one instruction on series.
func applyNearby(in instruction[int32], a, b *series) series {
	switch in.op {
	case opScale, opSquare, opMul:
		return a.times(b)
	case opAdd:
		return a.plus(b)
	case opSub:
		return a.minus(b)
	case opDiv:
		return a.over(b)
	case opMax:
		if a.minus(b)[0].Below(0) || isNaN(b[0]) {
			return *b
		}
		return *a
	case opWhen, opUnless:
		if isNaN(a[0]) {
			return *a
		}
		if a[0].Below(0) == (in.op == opUnless) {
			return *b
		}
		return series{}
	default:
		return a.call(in.function, in.exponent)
	}
}
