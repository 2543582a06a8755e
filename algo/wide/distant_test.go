package wide

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func drawDistant(t *rapid.T, name string) Float {
	special := rapid.SampledFrom([]float64{0, math.Inf(1), math.Inf(-1), math.NaN(), 0x1p-128, -0x1p-128, 0x1p-51})
	m := rapid.OneOf(rapid.Float64Range(-0x1p128, 0x1p128), special).Draw(t, name)
	return normalize(m, rapid.Int64Range(-6, 6).Draw(t, name+"'s block"))
}

func TestADistantNumberIsRoundedAsLdexpRoundsIt(t *testing.T) {
	for block := int64(-6); block <= 6; block++ {
		for exponent := -128; exponent < 128; exponent++ {
			for _, fraction := range []float64{1, -1, 1.5, 1 + 0x1p-52, -2 + 0x1p-52} {
				a := Float{m: math.Ldexp(fraction, exponent), block: block}
				want := math.Ldexp(a.m, blockBits*int(block))
				require.Equal(t, math.Float64bits(want), math.Float64bits(a.Float64()), a)
			}
		}
	}
}

func TestDistantNumbersAreOrderedByTheSignOfTheirDifference(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := drawDistant(t, "a"), drawDistant(t, "b")
		require.Equal(t, b.Sub(a).Positive(), a.Less(b))
	})
}
