package formula

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo/wide"
)

func TestWideFunctionsFollowTheirAsymptotes(t *testing.T) {
	tiny, vast := wideTwo.Pow(-5000), wideTwo.Pow(5000)
	for _, f := range []function{sin, tan, asin, atan, sinh, tanh, expm1, log1p} {
		assert.Equal(t, tiny.Neg(), f.wideAt(tiny.Neg(), 0), f)
	}
	for _, f := range []function{cos, cosh, sech2, exp} {
		assert.Equal(t, wideOne, f.wideAt(tiny, 0), f)
	}
	for _, f := range []function{log, log1p} {
		assert.InEpsilon(t, 5000*math.Ln2, f.wideAt(vast, 0).Float64(), 1e-15, f)
	}
	// The limits of float64 lie among these.
	for _, x := range []float64{50, 349, 360, 372, 699, 705, 710, 720, 750, 1e5} {
		for _, c := range []struct {
			got       wide.Float
			logarithm float64
		}{
			{got: exp.wideAt(wide.Of(x), 0), logarithm: x},
			{got: exp.wideAt(wide.Of(-x), 0), logarithm: -x},
			{got: expm1.wideAt(wide.Of(x), 0), logarithm: x},
			{got: sinh.wideAt(wide.Of(x), 0), logarithm: x - math.Ln2},
			{got: sinh.wideAt(wide.Of(-x), 0).Neg(), logarithm: x - math.Ln2},
			{got: cosh.wideAt(wide.Of(-x), 0), logarithm: x - math.Ln2},
			{got: sech2.wideAt(wide.Of(-x), 0), logarithm: 2*math.Ln2 - 2*x},
		} {
			assert.InEpsilon(t, c.logarithm, c.got.Log(), 1e-14, x)
			assert.InEpsilon(t, c.logarithm, wideLog(c.got).Float64(), 1e-14, x)
		}
	}
	assert.False(t, widePower(vast, 1e16).IsFinite())
	assert.Equal(t, wideZero, widePower(vast, -1e16))
}

func TestAWidePowerIsRightToRounding(t *testing.T) {
	for _, e := range []int{-3001, -1060, -600, 600, 3001} {
		x := big.NewFloat(1.3)
		x.SetMantExp(x, e)
		base := wideTwo.Pow(int64(e)).Scale(1.3)
		root := new(big.Float)
		exponent := root.Sqrt(x).MantExp(root)
		mantissa, _ := root.Float64()
		assert.InEpsilon(t, mantissa, widePower(base, 0.5).Div(wideTwo.Pow(int64(exponent))).Float64(), 1e-15, e)
		assert.InEpsilon(t, -1, widePower(base.Neg(), 3).Div(base.Pow(3)).Float64(), 2e-15, e)
		assert.InEpsilon(t, 1, widePower(base.Neg(), -2).Mul(base.Pow(2)).Float64(), 2e-15, e)
		assert.True(t, isNaN(widePower(base.Neg(), 0.5)))
	}
}

func TestOnlyZeroInfinityAndNormalNumbersAreNarrowedWithoutLoss(t *testing.T) {
	for x, want := range map[float64]bool{0: true, inf: true, -3: true, 0x1p-1022: true, 0x1.fp-1023: false} {
		value, exact := narrow(wide.Of(x))
		assert.Equal(t, x, value)
		assert.Equal(t, want, exact, x)
	}
	_, exact := narrow(wideTwo.Pow(1024))
	assert.False(t, exact)
}

func TestAWidePowerIsThatOfFloat64WhereThatHasOne(t *testing.T) {
	for _, x := range []float64{0, inf, -inf, 3, -7} {
		for _, e := range []float64{0, 2, 5, -1} {
			assert.Equal(t, wide.Of(math.Pow(x, e)), widePower(wide.Of(x), e), "%g^%g", x, e)
		}
	}
}

func TestTheExponentialIsHeldUpToAnArgumentOf1e18(t *testing.T) {
	assert.InEpsilon(t, 1e18, wideExp(1e18).Log(), 1e-14)
	assert.InEpsilon(t, -1e18, wideExp(-1e18).Log(), 1e-14)
	assert.False(t, wideExp(1.01e18).IsFinite())
	assert.Equal(t, wideZero, wideExp(-1.01e18))
}
