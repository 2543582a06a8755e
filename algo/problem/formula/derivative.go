package formula

import "math"

// gradient differentiates in reverse mode.
func (g *graph) gradient(root ref, n int) []ref {
	g.keepsRange = true
	partials, adjoint := make([]ref, n), make([]ref, root+1) // the zero value is g.zero
	adjoint[root] = g.one
	pass := func(to, term ref) { adjoint[to] = g.add(adjoint[to], term) }
	for r := root; r >= 0; r-- {
		if adjoint[r] == g.zero {
			continue
		}
		switch nd, bar := g.nodes[r], adjoint[r]; nd.op {
		case opAdd:
			pass(nd.a, bar)
			pass(nd.b, bar)
		case opSub:
			pass(nd.a, bar)
			pass(nd.b, g.negate(bar))
		case opMul:
			pass(nd.a, g.mul(bar, nd.b))
			pass(nd.b, g.mul(bar, nd.a))
		case opDiv:
			share := g.div(bar, nd.b)
			pass(nd.a, share)
			pass(nd.b, g.negate(g.mul(share, r)))
		case opMax:
			lead := g.sub(nd.a, nd.b)
			pass(nd.a, g.binary(opWhen, lead, bar))
			pass(nd.b, g.binary(opUnless, lead, bar))
		case opWhen, opUnless:
			pass(nd.b, g.binary(nd.op, nd.a, bar))
		case opCall:
			pass(nd.a, g.mul(bar, g.derivative(r)))
		case opVariable:
			partials[nd.number] = bar
		case opConstant:
		}
	}
	return partials
}

// derivative returns that of a call with respect to its argument.
func (g *graph) derivative(r ref) ref {
	nd := g.nodes[r]
	x, e := nd.a, math.Float64frombits(nd.number)
	switch nd.function {
	case power:
		return g.scale(e, g.raise(x, e-1))
	case sin:
		return g.call(cos, 0, x)
	case cos:
		return g.negate(g.call(sin, 0, x))
	case tan:
		return g.add(g.one, g.mul(r, r))
	case asin:
		return g.raise(g.mul(g.sub(g.one, x), g.add(g.one, x)), -0.5)
	case acos:
		return g.negate(g.raise(g.mul(g.sub(g.one, x), g.add(g.one, x)), -0.5))
	case atan:
		return g.raise(g.add(g.one, g.mul(x, x)), -1)
	case sinh:
		return g.call(cosh, 0, x)
	case cosh:
		return g.call(sinh, 0, x)
	case tanh:
		return g.call(sech2, 0, x)
	case sech2:
		return g.scale(-2, g.mul(r, g.call(tanh, 0, x)))
	case exp, expm1:
		return g.call(exp, 0, x)
	case log:
		return g.raise(x, -1)
	default: // log1p
		return g.raise(g.add(g.one, x), -1)
	}
}
