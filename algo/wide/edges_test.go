package wide_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/wide"
)

// A number is held both as a wide.Float and as a big.Float.
type number struct {
	wide wide.Float
	big  *big.Float
}

// built reaches x by steps that stay within float64, so that it does not rest on Pow.
func built(x *big.Float) wide.Float {
	mantissa := new(big.Float)
	e := x.MantExp(mantissa)
	m, _ := mantissa.Float64()
	a := wide.Of(m)
	for e != 0 {
		step := min(max(e, -100), 100)
		a = a.Mul(wide.Of(math.Ldexp(1, step)))
		e -= step
	}
	return a
}

// edges lists numbers on both sides of the places where the representation, or that of float64, changes.
func edges() []number {
	all := []number{{big: new(big.Float)}}
	for _, e := range []int{-2400, -1075, -1074, -1022, -385, -384, -129, -128, -5, 0, 127, 128, 383, 384, 1023, 1024, 2400} {
		for _, m := range []float64{1, -1, 1.1, -1.9} {
			x := new(big.Float).SetMantExp(big.NewFloat(m), e)
			all = append(all, number{wide: built(x), big: x})
		}
	}
	return all
}

func TestEveryPairOfEdgesAgreesWithBigFloat(t *testing.T) {
	all := edges()
	z := new(big.Float).SetPrec(53)
	for _, a := range all {
		for _, b := range all {
			order := a.big.Cmp(b.big)
			least, most := a.wide, b.wide
			if order > 0 {
				least, most = most, least
			}
			ok := a.wide.Add(b.wide) == built(z.Add(a.big, b.big)) &&
				a.wide.Sub(b.wide) == built(z.Sub(a.big, b.big)) &&
				a.wide.Mul(b.wide) == built(z.Mul(a.big, b.big)) &&
				a.wide.Less(b.wide) == (order < 0) &&
				(a.wide == b.wide) == (order == 0) &&
				wide.Min(a.wide, b.wide) == least &&
				wide.Max(a.wide, b.wide) == most
			if x, accuracy := b.big.Float64(); accuracy == big.Exact {
				ok = ok && wide.Of(x) == b.wide &&
					a.wide.Scale(x) == a.wide.Mul(b.wide) &&
					a.wide.Exceeds(x) == (order > 0) &&
					a.wide.Below(x) == (order < 0)
			}
			if !ok {
				t.Fatalf("an operation is wrong for %v and %v", a.big, b.big)
			}
		}
	}
}

func TestFunctionsOfOneEdgeAgreeWithBigFloat(t *testing.T) {
	for _, a := range edges() {
		nearest, _ := a.big.Float64()
		assert.Equal(t, nearest, a.wide.Float64(), a.big)
		assert.Equal(t, built(new(big.Float).Abs(a.big)), a.wide.Abs())
		assert.Equal(t, built(new(big.Float).Neg(a.big)), a.wide.Neg())
		assert.Equal(t, a.big.Sign() > 0, a.wide.Positive())
		assert.True(t, a.wide.IsFinite())
		if a.big.Sign() > 0 {
			mantissa := new(big.Float)
			e := a.big.MantExp(mantissa)
			m, _ := mantissa.Float64()
			log := math.Log(m) + float64(e)*math.Ln2
			assert.InDelta(t, log, a.wide.Log(), 1e-12)
			assert.InDelta(t, log/math.Ln10, a.wide.Log10(), 1e-12)
			assert.InDelta(t, 1, wide.Exp(log).Div(a.wide).Float64(), 1e-12)
		}
	}
}

func TestPowersAgreeWithRepeatedProducts(t *testing.T) {
	for _, base := range []float64{3, -1.5, 0.55, 1, 0x1p-300, 1e200} {
		product := big.NewFloat(1).SetPrec(200)
		for n := range int64(40) {
			require.InDelta(t, 1, wide.Of(base).Pow(n).Div(built(product)).Float64(), 1e-14)
			require.InDelta(t, 1, wide.Of(base).Pow(-n).Mul(built(product)).Float64(), 1e-14)
			product.Mul(product, big.NewFloat(base))
		}
	}
}

func TestValuesThatAreNotFiniteBehaveAsInFloat64(t *testing.T) {
	inf := math.Inf(1)
	assert.Equal(t, wide.Of(inf), wide.Exp(inf))
	assert.Equal(t, wide.Float{}, wide.Exp(-inf))
	assert.True(t, math.IsNaN(wide.Exp(math.NaN()).Float64()))
	for _, a := range edges() {
		assert.Equal(t, wide.Of(-inf), wide.Of(-inf).Add(a.wide))
		assert.Equal(t, wide.Of(inf), a.wide.Add(wide.Of(inf)))
	}
	assert.False(t, wide.Of(inf).IsFinite())
}

func TestStringIsExactWithinFloat64AndHasSixDigitsBeyond(t *testing.T) {
	for x, want := range map[float64]string{
		0: "0", -0.1: "-0.1", 1.2345678912345e-300: "1.2345678912345e-300", -1.2345678e300: "-1.2345678e+300",
		0x1p-1022: "2.2250738585072014e-308", math.Inf(1): "+Inf",
	} {
		assert.Equal(t, want, wide.Of(x).String())
	}
	for _, e := range []int{-5000, -1023, 1024, 5000} {
		for _, m := range []float64{1.3, -1.3} {
			x := new(big.Float).SetMantExp(big.NewFloat(m), e)
			want, _ := new(big.Float).SetString(x.Text('e', 5))
			got, ok := new(big.Float).SetString(built(x).String())
			require.True(t, ok)
			assert.Zero(t, want.Cmp(got), "%v is written as %v", x, got)
		}
	}
	assert.Equal(t, "-2.50000e400", wide.Of(-2.5e200).Scale(1e200).String())
}
