package formula

import "math"

// function is a function of one variable.
type function uint8

const (
	power function = iota
	sin
	cos
	tan
	asin
	acos
	atan
	sinh
	cosh
	tanh
	sech2 // 1/cosh², the derivative of tanh
	exp
	expm1
	log
	log1p
)

var values = [...]func(float64) float64{
	sin: math.Sin, cos: math.Cos, tan: math.Tan, asin: math.Asin, acos: math.Acos, atan: math.Atan, sinh: math.Sinh, cosh: math.Cosh,
	tanh: math.Tanh, sech2: squaredSech, exp: math.Exp, expm1: math.Expm1, log: math.Log, log1p: math.Log1p,
}

func squaredSech(x float64) float64 {
	c := math.Cosh(x)
	return 1 / c / c
}

func finite(x float64) bool { return x-x == 0 }

// large bounds the numbers that are trusted to float64: a product of three of them is still within its range.
const large = 0x1p256

func moderate(x float64) bool { return math.Abs(x) < large && math.Abs(x) > 1/large }

// safeQuotient reports whether a division neither hides an overflow nor magnifies an underflow.
// Sums and products need no such test, since their overflows show in the result.
func safeQuotient(divisor, quotient float64) bool {
	return moderate(divisor) && math.Abs(quotient) < large
}

// safe is [safeQuotient] for value = φ(x).
func (f function) safe(x, value float64) bool {
	return math.Abs(value) < large && (f != power && f != log || moderate(x))
}

// inward returns the sign of the change in asin or acos on a step into the domain from side, which is ±1.
func (f function) inward(side float64) float64 {
	if f == asin {
		return -side
	}
	return side
}

// at returns φ(x). Only a power has an exponent e.
func (f function) at(x, e float64) float64 {
	if f == power {
		return math.Pow(x, e)
	}
	return values[f](x)
}

// local returns φ′(x), φ″(x), and a distance over which they change by a modest factor. That is
// never more than the distance to a singularity in the complex plane.
func (f function) local(x, e float64) (slope, curvature, scale float64) {
	switch f {
	case power:
		return e * math.Pow(x, e-1), e * (e - 1) * math.Pow(x, e-2), math.Abs(x) / max(1, math.Abs(e))
	case sin:
		s, c := math.Sincos(x)
		return c, -s, 2
	case cos:
		s, c := math.Sincos(x)
		return -s, -c, 2
	case tan:
		v := math.Tan(x)
		return 1 + v*v, 2 * v * (1 + v*v), 1 / (1 + math.Abs(v))
	case asin, acos:
		room := (1 - x) * (1 + x)
		if slope = 1 / math.Sqrt(room); f == acos {
			slope = -slope
		}
		return slope, slope * x / room, 1 - math.Abs(x)
	case atan:
		slope = 1 / (1 + x*x)
		return slope, -2 * x * slope * slope, max(1, math.Abs(x))
	case sinh:
		return math.Cosh(x), math.Sinh(x), 2
	case cosh:
		return math.Sinh(x), math.Cosh(x), 2
	case tanh:
		slope = squaredSech(x)
		return slope, -2 * math.Tanh(x) * slope, 1
	case exp, expm1:
		slope = math.Exp(x)
		return slope, slope, 2
	case log1p:
		return log.local(1+x, 0)
	default: // log; sech2 occurs only in derivatives
		return 1 / x, -1 / (x * x), x
	}
}

// change returns φ(y) − φ(x) for points that are well apart, also where φ is nearly constant.
func (f function) change(x, y, e float64) float64 {
	switch {
	case f == expm1:
		return math.Exp(y) - math.Exp(x)
	case f == atan && x*y > 1:
		return math.Atan(1/x) - math.Atan(1/y)
	case f == tanh && x*y > 0:
		tail := func(x float64) float64 { return math.Copysign(2/(1+math.Exp(2*math.Abs(x))), x) }
		return tail(x) - tail(y)
	case f == log && y/x > 1e-300 && finite(y/x):
		return math.Log(y / x)
	}
	return f.at(y, e) - f.at(x, e)
}
