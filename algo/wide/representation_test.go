package wide

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAMantissaStaysWithin128BitsOfOne(t *testing.T) {
	const belowOne = 1 - 0x1p-53
	for x, want := range map[float64]Float{
		0x1p-128 * belowOne: {m: 0x1p128 * belowOne, block: -1},
		0x1p-128:            {m: 0x1p-128},
		0x1p128 * belowOne:  {m: 0x1p128 * belowOne},
		0x1p128:             {m: 0x1p-128, block: 1},
	} {
		assert.Equal(t, want, Of(x))
		assert.Equal(t, want.Neg(), Of(-x))
	}
}

func TestZeroHasNoSign(t *testing.T) {
	for _, zero := range []Float{Of(math.Copysign(0, -1)), Of(-3).Scale(0), Of(0).Div(Of(-3)), Of(0).Neg()} {
		assert.Equal(t, "0", zero.String())
		assert.Equal(t, math.Inf(1), Of(1).Div(zero).Float64())
	}
}
