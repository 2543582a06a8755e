package formula

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/wide"
)

// Range is a number as it was computed, with bounds on what it would be without rounding.
type Range struct {
	Value, Low, High wide.Float
	// Literal marks a number that was set rather than measured, or a product of such numbers. Two literal numbers
	// that agree to the last bit are equal. Of any others that is a coincidence of rounding.
	Literal bool
}

// Exactly returns the range of a number that has no error.
func Exactly(x wide.Float) Range { return Range{Value: x, Low: x, High: x, Literal: true} }

// Around returns the range of a measured number.
func Around(x, margin wide.Float) Range {
	return Range{Value: x, Low: x.Sub(margin), High: x.Add(margin)}.checked()
}

// unbounded returns the range of a number of which nothing is certain.
func unbounded(x wide.Float) Range {
	return Range{Value: x, Low: wide.Of(math.Inf(-1)), High: wide.Of(math.Inf(1))}
}

func (r Range) checked() Range {
	if isNaN(r.Value) || isNaN(r.Low) || isNaN(r.High) {
		return unbounded(r.Value)
	}
	return r
}

func (r Range) exact() bool { return r.Literal && r.Low == r.High }

// operationError bounds the relative error of one operation, or of a function of package math.
const operationError = 1e-14

// widened allows for a relative error in both bounds.
func (r Range) widened(share float64) Range {
	r.Low = wide.Min(r.Low.Scale(1-share), r.Low.Scale(1+share))
	r.High = wide.Max(r.High.Scale(1-share), r.High.Scale(1+share))
	return r.checked()
}

// spanning returns the range of a value whose extremes are among the given numbers.
func spanning(value wide.Float, extremes ...wide.Float) Range {
	r := Range{Value: value, Low: value, High: value}
	for _, x := range extremes {
		if isNaN(x) {
			return unbounded(value)
		}
		r.Low = wide.Min(r.Low, x)
		r.High = wide.Max(r.High, x)
	}
	return r.checked()
}

func (r Range) negated() Range {
	return Range{Value: r.Value.Neg(), Low: r.High.Neg(), High: r.Low.Neg(), Literal: r.Literal}
}

func (r Range) abs() Range {
	size := r.larger(r.negated())
	size.Low = wide.Max(size.Low, wideZero)
	return size
}

func (r Range) plus(s Range) Range {
	sum := Range{Value: r.Value.Add(s.Value), Low: r.Low.Add(s.Low), High: r.High.Add(s.High)}
	lossless := sum.Value.Sub(r.Value) == s.Value && sum.Value.Sub(s.Value) == r.Value
	infinite := !sum.Value.IsFinite()
	sum.Literal = r.Literal && s.Literal && (lossless || infinite)
	if sum.exact() {
		return sum.checked()
	}
	return sum.widened(operationError)
}

func (r Range) times(s Range) Range {
	product := spanning(r.Value.Mul(s.Value), r.Low.Mul(s.Low), r.Low.Mul(s.High), r.High.Mul(s.Low), r.High.Mul(s.High))
	zero := product.Low == wideZero && product.High == wideZero
	product.Literal = r.Literal && s.Literal || zero
	return product.widened(operationError)
}

func (r Range) over(s Range) Range {
	value := r.Value.Div(s.Value)
	if !s.exact() && !s.Low.Positive() && !s.High.Below(0) {
		return unbounded(value)
	}
	if s.Value == wideZero && !r.Low.Positive() && !r.High.Below(0) {
		return unbounded(value)
	}
	quotient := spanning(value, r.Low.Div(s.Low), r.Low.Div(s.High), r.High.Div(s.Low), r.High.Div(s.High))
	quotient.Literal = r.Literal && s.Literal
	return quotient.widened(operationError)
}

func (r Range) larger(s Range) Range {
	if !r.Low.Less(s.High) && !isNaN(s.Value) {
		return r
	}
	if !s.Low.Less(r.High) && !isNaN(r.Value) {
		return s
	}
	return Range{
		Value:   wideMax(r.Value, s.Value),
		Low:     wide.Max(r.Low, s.Low),
		High:    wide.Max(r.High, s.High),
		Literal: r.Literal && s.Literal,
	}.checked()
}

func (r Range) smaller(s Range) Range { return r.negated().larger(s.negated()).negated() }

func (r Range) raised(s Range) Range {
	e := s.Value.Float64()
	whole := s.exact() && finite(e) && s.Value == wide.Of(math.Round(e))
	if whole && math.Mod(e, 2) == 0 {
		r = r.abs()
	}
	value := raise(r.Value, s.Value)
	// Below 0 only whole powers are defined, and the negative ones have a pole at 0.
	if r.Low.Below(0) && (!whole || e < 0 && !r.High.Below(0)) {
		return unbounded(value)
	}
	p := spanning(value, raise(r.Low, s.Low), raise(r.Low, s.High), raise(r.High, s.Low), raise(r.High, s.High))
	p.Literal = r.Literal && whole
	if r.Value != wideZero && r.Value.IsFinite() && s.Value.IsFinite() {
		p = p.unsaturated()
	}
	return p.widened(operationError + exponentError(value))
}

// vast is less than any exponential that overflows, and its reciprocal is more than any that underflows.
var vast = wideExp(maxLogarithm / 2)

// unsaturated is for an exponential that is in truth neither 0 nor infinite. If it has come out so, since even wide
// numbers could not hold it, the range is extended to where it may really be.
func (r Range) unsaturated() Range {
	switch {
	case r.Value == wideZero:
		tiny := wideOne.Div(vast)
		return spanning(r.Value, r.Low, r.High, tiny, tiny.Neg())
	case !r.Value.IsFinite():
		return spanning(r.Value, r.Low, r.High, wide.Max(vast.Neg(), wide.Min(r.Value, vast)))
	}
	return r
}

// exponentError bounds the relative error of a number that was found from its logarithm.
func exponentError(x wide.Float) float64 {
	if x == wideZero || !x.IsFinite() {
		return 0
	}
	return min(1e-15*math.Abs(x.Abs().Log()), 1)
}

func (r Range) through(f function) Range {
	value := f.wideAt(r.Value, 0)
	width := r.High.Sub(r.Low)
	if f == sin || f == cos {
		return Around(value, width).widened(operationError)
	}
	if f == cosh {
		r = r.abs()
	}
	low, high := f.wideAt(r.Low, 0), f.wideAt(r.High, 0)
	if f == tan && (!width.Below(1) || high.Less(low)) {
		return unbounded(value)
	}
	// The function is monotonic on the range.
	result := spanning(value, low, high)
	exponential := f == exp || f == expm1 || f == sinh || f == cosh
	if exponential && r.Value != wideZero && r.Value.IsFinite() {
		result = result.unsaturated()
	}
	return result.widened(operationError + exponentError(value))
}
