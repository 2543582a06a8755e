// Package wide provides floating-point numbers with the precision of a float64
// and an exponent that neither underflows nor overflows.
//
// At p = ½ the logarithm of the trust-region radius wanders about √k levels in k
// iterations, so a radius of 2⁻¹⁰⁰⁰⁰⁰⁰ is an ordinary event. Radii, step lengths
// and decreases are therefore kept as a [Float].
package wide

import (
	"math"
	"strconv"
	"strings"
)

const (
	blockBits = 256
	up        = 0x1p256
	down      = 0x1p-256
)

// Float is the number m·2^(256·block). Every value has one representation, so ==
// compares values. The zero value is 0. Arithmetic rounds as float64 arithmetic
// does, and NaN and ±Inf propagate in the same way.
type Float struct {
	m     float64
	block int64
}

// Of converts x exactly.
func Of(x float64) Float { return normalize(x, 0) }

// Exp returns eˣ, with a relative error of about |x|·2⁻⁵². Beyond |x| = 10²⁰ it is 0 or +Inf.
func Exp(x float64) Float {
	if !(math.Abs(x) <= 1e20) {
		return Of(math.Exp(x))
	}
	block := math.Round(x / (blockBits * math.Ln2))
	rest := x - block*blockBits*math.Ln2
	if math.Abs(rest) > blockBits { // It is all rounding error, and might overflow.
		rest = 0
	}
	return normalize(math.Exp(rest), int64(block))
}

// ordinary reports whether 2⁻¹²⁸ ≤ |m| < 2¹²⁸, by looking at the exponent bits. The product or quotient of two such
// mantissas is a normal float64.
func ordinary(m float64) bool {
	return uint32(math.Float64bits(m)>>31)-(1023-128)<<21 < blockBits<<21 // The conversion drops the sign.
}

// normalize returns m·2^(256·block). It is just small enough for the compiler to inline it in Of, Mul and Div.
func normalize(m float64, block int64) Float {
	for !ordinary(m) {
		if !(m/2 < m || m/2 > m) { // It is 0, ±Inf or NaN.
			return Float{m: m + 0} // The sum turns −0 into 0.
		}
		if m*m < 1 {
			m *= up
			block--
		} else {
			m *= down
			block++
		}
	}
	return Float{m, block}
}

// Float64 returns the nearest float64, which is 0 or ±Inf outside its range.
func (a Float) Float64() float64 {
	if a.block == 0 {
		return a.m
	}
	return a.distant()
}

// The methods for distant numbers are kept out of line, so that the common case of their callers can be inlined.
//
//go:noinline
func (a Float) distant() float64 {
	switch {
	case a.block < -4:
		return a.m * 0
	case a.block > 4:
		return a.m * math.Inf(1)
	}
	// This gives what math.Ldexp does, and costs less. The first product is exact, so the result is rounded once.
	root := math.Float64frombits(uint64(1023+a.block*blockBits/2) << 52)
	return a.m * root * root
}

// Scale returns c·a.
func (a Float) Scale(c float64) Float {
	if m := a.m * c; ordinary(m) {
		return Float{m, a.block}
	}
	return a.Mul(Of(c))
}

// Mul returns a·b.
func (a Float) Mul(b Float) Float { return normalize(a.m*b.m, a.block+b.block) }

// Div returns a/b.
func (a Float) Div(b Float) Float { return normalize(a.m/b.m, a.block-b.block) }

// Pow returns aⁿ by repeated squaring. It is exact when a is a power of two.
func (a Float) Pow(n int64) Float {
	if fraction, e := math.Frexp(a.m); fraction == 0.5 {
		bits := n * (int64(e-1) + blockBits*a.block)
		return normalize(math.Float64frombits(uint64(1023+bits%blockBits)<<52), bits/blockBits)
	}
	if n < 0 {
		return Of(1).Div(a.Pow(-n))
	}
	result := Of(1)
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			result = result.Mul(a)
		}
		a = a.Mul(a)
	}
	return result
}

// Add returns a+b.
func (a Float) Add(b Float) Float {
	if a.block == b.block || !a.IsFinite() || !b.IsFinite() {
		return normalize(a.m+b.m, a.block)
	}
	if a.m == 0 || b.m != 0 && a.block < b.block {
		a, b = b, a
	}
	if a.block-b.block == 1 {
		return normalize(a.m+b.m*down, a.block)
	}
	return a
}

// Sub returns a−b.
func (a Float) Sub(b Float) Float { return a.Add(b.Neg()) }

// Neg returns −a.
func (a Float) Neg() Float { return Float{0 - a.m, a.block} }

// Abs returns |a|.
func (a Float) Abs() Float { return Float{math.Abs(a.m), a.block} }

// Positive reports whether a > 0.
func (a Float) Positive() bool { return a.m > 0 }

// IsFinite reports whether a is neither NaN nor infinite.
func (a Float) IsFinite() bool { return a.m-a.m == 0 }

// Less reports whether a < b. It is false if either is NaN.
func (a Float) Less(b Float) bool {
	if a.block == b.block {
		return a.m < b.m
	}
	return distantLess(a, b)
}

//go:noinline
func distantLess(a, b Float) bool {
	if ordinary(a.m) && ordinary(b.m) && (a.m > 0) == (b.m > 0) {
		return (a.block < b.block) == (a.m > 0)
	}
	return a.m < b.m // Their signs differ, or one of them is 0, ±Inf or NaN.
}

// Exceeds reports whether a > x.
func (a Float) Exceeds(x float64) bool {
	if a.block == 0 {
		return a.m > x
	}
	return a.distantExceeds(x)
}

//go:noinline
func (a Float) distantExceeds(x float64) bool {
	if a.block < 0 && x >= 0x1p-128 { // This is the common case of a tiny radius.
		return false
	}
	return Of(x).Less(a)
}

// Below reports whether a < x.
func (a Float) Below(x float64) bool {
	if a.block == 0 {
		return a.m < x
	}
	return a.distantBelow(x)
}

//go:noinline
func (a Float) distantBelow(x float64) bool { return a.Less(Of(x)) }

// Min returns the smaller of a and b.
func Min(a, b Float) Float {
	if b.Less(a) {
		return b
	}
	return a
}

// Max returns the larger of a and b.
func Max(a, b Float) Float {
	if a.Less(b) {
		return b
	}
	return a
}

// Log returns the natural logarithm of a.
func (a Float) Log() float64 {
	return math.Log(a.m) + float64(a.block)*(blockBits*math.Ln2)
}

// Log10 returns the decimal logarithm of a.
func (a Float) Log10() float64 { return a.Log() * math.Log10E }

// String writes a as a decimal number: exactly within the range of float64, and
// to six digits beyond it, as in 8.70981e-603.
func (a Float) String() string {
	if x := a.Float64(); a.block == 0 || math.Abs(x) >= 0x1p-1022 && !math.IsInf(x, 0) {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	exponent := int64(math.Floor(a.Abs().Log10()))
	// The quotient is near [1, 10), but may have been rounded out of it.
	quotient := a.Div(Of(10).Pow(exponent)).Float64()
	digits, power, _ := strings.Cut(strconv.FormatFloat(quotient, 'e', 5, 64), "e")
	carry, _ := strconv.ParseInt(power, 10, 64)
	return digits + "e" + strconv.FormatInt(exponent+carry, 10)
}
