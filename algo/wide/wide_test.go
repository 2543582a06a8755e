package wide_test

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/trustwalk/trustwalk/algo/wide"
)

// pair draws one number in both representations.
func pair(t *rapid.T, label string) (wide.Float, *big.Float) {
	m := rapid.Float64Range(-2, 2).Draw(t, label)
	e := rapid.IntRange(-3000, 3000).Draw(t, label+" exponent")
	return wide.Of(m).Mul(wide.Of(2).Pow(int64(e))), new(big.Float).SetMantExp(big.NewFloat(m), e)
}

func fromBig(x *big.Float) wide.Float {
	mantissa := new(big.Float)
	e := x.MantExp(mantissa)
	m, _ := mantissa.Float64()
	return wide.Of(m).Mul(wide.Of(2).Pow(int64(e)))
}

func TestArithmeticRoundsLikeBigFloat(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, x := pair(t, "a")
		b, y := pair(t, "b")
		c := rapid.Float64().Draw(t, "c")
		z := new(big.Float).SetPrec(53)
		require.Equal(t, fromBig(z.Add(x, y)), a.Add(b))
		require.Equal(t, fromBig(z.Sub(x, y)), a.Sub(b))
		require.Equal(t, fromBig(z.Mul(x, y)), a.Mul(b))
		require.Equal(t, fromBig(z.Mul(x, big.NewFloat(c))), a.Scale(c))
		if y.Sign() != 0 {
			require.Equal(t, fromBig(z.Quo(x, y)), a.Div(b))
		}
		require.Equal(t, x.Cmp(y) < 0, a.Less(b))
		require.Equal(t, x.Cmp(big.NewFloat(c)) > 0, a.Exceeds(c))
		require.Equal(t, x.Cmp(big.NewFloat(c)) < 0, a.Below(c))
		require.Equal(t, c, wide.Of(c).Float64())
	})
}

func TestRadiusComesBackFromAnyDepth(t *testing.T) {
	for _, gamma := range []float64{2, 1.5, 10} {
		r := wide.Of(1)
		for range 100_000 {
			r = r.Scale(1 / gamma)
		}
		assert.InEpsilon(t, -100_000*math.Log(gamma), r.Log(), 1e-14)
		assert.InEpsilon(t, 1, wide.Exp(r.Log()).Div(r).Float64(), 1e-9)
		for range 100_000 {
			r = r.Scale(gamma)
		}
		assert.InEpsilon(t, 1, r.Float64(), 1e-10)
	}
}

func TestPowersOfTwoAreExact(t *testing.T) {
	product := wide.Of(1)
	for n := range int64(3000) {
		require.Equal(t, product, wide.Of(0.125).Pow(n))
		require.Equal(t, product, wide.Of(8).Pow(-n))
		product = product.Scale(0.125)
	}
}

func TestNonFiniteValuesPropagate(t *testing.T) {
	deep, inf, nan := wide.Of(0.5).Pow(5000), wide.Of(math.Inf(1)), wide.Of(math.NaN())
	assert.Equal(t, inf, deep.Add(inf))
	assert.True(t, deep.Less(inf))
	assert.True(t, wide.Of(2).Pow(5000).Less(inf))
	assert.False(t, deep.Add(nan).IsFinite())
	assert.False(t, deep.Less(nan) || nan.Less(deep))
}

func Example() {
	radius := wide.Of(1)
	for range 2000 {
		radius = radius.Scale(0.5)
	}
	fmt.Println(radius, radius.Float64(), radius.Positive())
	// Output: 8.70981e-603 0 true
}

func TestAnExponentialOfAnySizeIsOnTheRightSideOfOne(t *testing.T) {
	for x := 1e17; x <= 1e20; x *= 1.01 {
		assert.InEpsilon(t, x, wide.Exp(x).Log(), 1e-14)
		assert.InEpsilon(t, -x, wide.Exp(-x).Log(), 1e-14)
	}
	assert.True(t, wide.Exp(1e20).IsFinite())
	for _, x := range []float64{1.01e20, 1e30, math.Inf(1)} {
		assert.Equal(t, wide.Of(math.Inf(1)), wide.Exp(x))
		assert.Equal(t, wide.Of(0), wide.Exp(-x))
	}
}

func TestDigitsThatRoundToTenRaiseTheExponent(t *testing.T) {
	assert.Equal(t, "1.00000e401", wide.Of(10).Pow(400).Scale(9.9999999).String())
	assert.Equal(t, "-1.00000e-399", wide.Of(10).Pow(-400).Scale(-9.9999999).String())
}
