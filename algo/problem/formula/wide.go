package formula

import (
	"math"
	"sync"

	"github.com/trustwalk/trustwalk/algo/wide"
)

// This file computes in wide.Float, for points where a part of a formula leaves the range of float64
// although the whole does not, as exp(x) does in log(1+exp(x)).

var (
	wideZero = wide.Float{}
	wideOne  = wide.Of(1)
	wideTwo  = wide.Of(2)
)

// maxLogarithm bounds the logarithm of a result, so that the exponents of products fit in 64 bits.
const maxLogarithm = 1e18

// narrow returns x as a float64, and reports whether that lost nothing.
func narrow(x wide.Float) (value float64, exact bool) {
	value = x.Float64()
	return value, x == wideZero || !x.IsFinite() || normal(value)
}

func normal(x float64) bool { return finite(x) && math.Abs(x) >= 0x1p-1022 }

func isNaN(x wide.Float) bool { return math.IsNaN(x.Float64()) }

func wideExp(x float64) wide.Float {
	if size := math.Abs(x); size < 700 || size > maxLogarithm {
		return wide.Of(math.Exp(x))
	}
	return wide.Exp(x)
}

func wideLog(x wide.Float) wide.Float {
	if value, exact := narrow(x); exact {
		return wide.Of(math.Log(value))
	}
	return wide.Of(x.Log())
}

func widePower(x wide.Float, e float64) wide.Float {
	base, exact := narrow(x)
	if plain := math.Pow(base, e); exact && normal(plain) || x == wideZero || !x.IsFinite() {
		return wide.Of(plain)
	}
	if x.Below(0) {
		return widePower(x.Abs(), e).Scale(math.Pow(-1, e))
	}
	logarithm := x.Log()
	if math.Abs(e*logarithm) > maxLogarithm {
		return wideExp(e * logarithm)
	}
	// With x = m·2ᵏ, the large part of the result is a power of two, which costs no digits.
	k := math.Round(logarithm / math.Ln2)
	m := x.Div(wideTwo.Pow(int64(k))).Float64()
	whole := math.Round(k * e)
	fraction := math.FMA(k, e, -whole)
	return wideExp(e*math.Log(m) + fraction*math.Ln2).Mul(wideTwo.Pow(int64(whole)))
}

// wideAt is [function.at] in wide arithmetic.
func (f function) wideAt(x wide.Float, e float64) wide.Float {
	value := x.Float64()
	size := math.Abs(value)
	switch {
	case f == power:
		return widePower(x, e)
	case f == log, f == log1p && value > large:
		return wideLog(x)
	case size < 1/large && f.at(0, 0) == 0: // each of these has the slope 1 at 0
		return x
	case f == exp, f == expm1 && value > 700:
		return wideExp(value)
	case f == sinh && size > 700:
		return wideExp(size).Scale(math.Copysign(0.5, value))
	case f == cosh && size > 700:
		return wideExp(size).Scale(0.5)
	case f == sech2 && size > 350:
		return wideExp(-2 * size).Scale(4)
	}
	return wide.Of(f.at(value, e))
}

// runWide runs a program that chooses no derivative of a branch. The first registers hold the variables.
func (p *program) runWide(r []wide.Float) {
	for i := p.variables; i < len(p.constants); i++ {
		r[i] = wide.Of(p.constants[i])
	}
	for _, in := range p.code {
		switch a, b := r[in.a], r[in.b]; in.op {
		case opScale, opSquare, opMul:
			r[in.to] = a.Mul(b)
		case opAdd:
			r[in.to] = a.Add(b)
		case opSub:
			r[in.to] = a.Sub(b)
		case opDiv:
			r[in.to] = a.Div(b)
		case opMax:
			r[in.to] = wideMax(a, b)
		default:
			r[in.to] = in.function.wideAt(a, in.exponent)
		}
	}
}

// wideMax is NaN if either number is.
func wideMax(a, b wide.Float) wide.Float {
	if isNaN(b) {
		return b
	}
	return wide.Max(a, b)
}

// expansion holds the coefficients of a Taylor series: φ(x), φ′(x), φ″(x)/2 and φ‴(x)/6.
type expansion [4]wide.Float

// expansions holds for each function, other than a power, the program of its expansion.
var expansions = sync.OnceValue(func() (programs [len(values)]*program) {
	for f := sin; int(f) < len(values); f++ {
		g := newGraph()
		coefficients := []ref{g.call(f, 0, g.variable(0))}
		for k := 1; k < len(expansion{}); k++ {
			derivative := g.gradient(coefficients[k-1], 1)[0]
			coefficients = append(coefficients, g.scale(1/float64(k), derivative))
		}
		programs[f] = g.compile(1, coefficients...)
	}
	return programs
})

// expand returns the expansion of φ about x.
func (f function) expand(x wide.Float, e float64) (c expansion) {
	if f == power {
		c[0] = widePower(x, e)
		for k := 1; k < len(c); k++ {
			c[k] = c[k-1].Scale((e - float64(k-1)) / float64(k)).Div(x)
		}
		return c
	}
	var registers [64]wide.Float
	registers[0] = x
	p := expansions()[f]
	p.runWide(registers[:])
	for k, from := range p.outputs {
		c[k] = registers[from]
	}
	return c
}
