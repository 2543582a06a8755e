package montecarlo

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/wide"
)

func TestTheTableGivesTheBinOfTheLogarithmOnBothSidesOfEachEdge(t *testing.T) {
	for edge := -300*perDecade + 0.5; edge < 300*perDecade; edge++ {
		for _, distance := range []float64{-0.4, -2e-4, -1e-5, 1e-5, 2e-4} {
			x := math.Pow(10, (edge+distance)/perDecade)
			want := binOf(edge + distance)
			if logBin(x) != want || radiusBin(wide.Of(x)) != want {
				require.Fail(t, "a wrong bin", "x = %g", x)
			}
			if _, sure := tabledBin(x); !sure && math.Abs(distance) > 1e-4 {
				require.Fail(t, "the table is unsure away from an edge", "x = %g", x)
			}
		}
	}
}

func TestNumbersBeyondTheTableHaveTheirBins(t *testing.T) {
	assert.Equal(t, binOf(-400*perDecade), radiusBin(wide.Of(10).Pow(-400)))
	assert.Equal(t, binOf(-320*perDecade), radiusBin(wide.Of(10).Pow(-320)))
	assert.Equal(t, logBin(0x1p-1022), logBin(0))
	assert.Equal(t, logBin(math.MaxFloat64), logBin(math.Inf(1)))
	assert.Equal(t, logBin(math.MaxFloat64), logBin(math.NaN()))
}
