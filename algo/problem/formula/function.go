package formula

import "math"

// function is a function of one variable.
type function uint8

const (
	power function = iota
	step           // 1 from 0 on, and 0 below
	sin
	cos
	tan
	asin
	acos
	atan
	sinh
	cosh
	tanh
	exp
	expm1
	log
	log1p
)

var values = [...]func(float64) float64{
	sin: math.Sin, cos: math.Cos, tan: math.Tan, asin: math.Asin, acos: math.Acos, atan: math.Atan, sinh: math.Sinh, cosh: math.Cosh,
	tanh: math.Tanh, exp: math.Exp, expm1: math.Expm1, log: math.Log, log1p: math.Log1p,
}

func (f function) at(x, exponent float64) float64 {
	switch {
	case f == power && exponent == -1:
		return 1 / x
	case f == power:
		return math.Pow(x, exponent)
	case f == step && x >= 0:
		return 1
	case f == step:
		return x - x // 0, or NaN for a NaN
	}
	return values[f](x)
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
		return g.scale(-1, g.call(sin, 0, x))
	case tan:
		return g.add(g.one, g.mul(r, r))
	case asin:
		return g.raise(g.sub(g.one, g.mul(x, x)), -0.5)
	case acos:
		return g.scale(-1, g.raise(g.sub(g.one, g.mul(x, x)), -0.5))
	case atan:
		return g.raise(g.add(g.one, g.mul(x, x)), -1)
	case sinh:
		return g.call(cosh, 0, x)
	case cosh:
		return g.call(sinh, 0, x)
	case tanh:
		return g.sub(g.one, g.mul(r, r))
	case exp, expm1:
		return g.call(exp, 0, x)
	case log:
		return g.raise(x, -1)
	case log1p:
		return g.raise(g.add(g.one, x), -1)
	default:
		return g.zero
	}
}

// local returns the first two derivatives at x, and a distance over which they change little.
func (f function) local(x, e float64) (slope, curvature, scale float64) {
	switch v := f.at(x, e); f {
	case power:
		return e * math.Pow(x, e-1), e * (e - 1) * math.Pow(x, e-2), math.Abs(x) / (1 + math.Abs(e))
	case sin:
		return math.Cos(x), -v, 1
	case cos:
		return -math.Sin(x), -v, 1
	case tan:
		return 1 + v*v, 2 * v * (1 + v*v), 1 / (1 + math.Abs(v))
	case asin, acos:
		if slope = 1 / math.Sqrt(1-x*x); f == acos {
			slope = -slope
		}
		return slope, slope * x / (1 - x*x), 1 - math.Abs(x)
	case atan:
		return 1 / (1 + x*x), -2 * x / ((1 + x*x) * (1 + x*x)), 0.5 + math.Abs(x)/2
	case sinh:
		return math.Cosh(x), v, 1
	case cosh:
		return math.Sinh(x), v, 1
	case tanh:
		return 1 - v*v, -2 * v * (1 - v*v), 0.5
	case exp, expm1:
		return math.Exp(x), math.Exp(x), 1
	case log1p:
		x++
		fallthrough
	case log:
		return 1 / x, -1 / (x * x), x
	default:
		return 0, 0, 0
	}
}

// remainder returns (φ(x+h) − φ(x) − hφ′(x))/h², to about eleven digits at any h.
func (f function) remainder(x, e, h, slope, scale float64) float64 {
	if math.Abs(h) > 0.01*scale {
		return (f.at(x+h, e) - f.at(x, e) - h*slope) / h / h
	}
	// It is the integral of (1−θ)φ″(x + θh) over [0, 1]; this is the two-point Gauss rule for that weight.
	const root6 = 2.449489742783178
	_, near, _ := f.local(x+h*(4-root6)/10, e)
	_, far, _ := f.local(x+h*(4+root6)/10, e)
	return near*(9+root6)/36 + far*(9-root6)/36
}
