package montecarlo_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
)

// byHand is the yardstick written out for its one problem in plain float64, with nothing that
// the general engine adds: no interfaces, no wide radius, no exact decrease, no summaries.
func byHand(coin *rand.PCG, p float64, iterations int) (x, y float64) {
	x, y = -1.2, 1
	delta, f := 1.0, 100*(y-x*x)*(y-x*x)+(1-x)*(1-x)
	for range iterations {
		gx, gy := -400*x*(y-x*x)-2*(1-x), 200*(y-x*x)
		hxx, hxy := 1200*x*x-400*y+2, -400*x
		if float64(coin.Uint64()>>11)*0x1p-53 >= p {
			gx, gy = -gx, -gy
		}
		norm := math.Sqrt(gx*gx + gy*gy)
		dx, dy := -gx/norm, -gy/norm
		curvature := hxx*dx*dx + 2*hxy*dx*dy + 200*dy*dy
		t := delta
		if curvature*delta > norm {
			t = norm / curvature
		}
		u, v := x+t*dx, y+t*dy
		trial := 100*(v-u*u)*(v-u*u) + (1-u)*(1-u)
		if (f-trial)/(t*(norm-t*curvature/2)) >= 0.1 {
			if x, y, f = u, v, trial; norm >= delta {
				delta = min(2*delta, 16)
				continue
			}
		}
		delta /= 2
	}
	return x, y
}

// The baseline is fair only if it does the same work.
func TestHandWrittenLoopIsTheSameMethod(t *testing.T) {
	s := setupOf(t, yardstick+" --iterations 300")
	coin := rand.NewPCG(1, 2)
	s.Models = model.Func(func(at *model.Site) model.Model {
		if float64(coin.Uint64()>>11)*0x1p-53 >= 0.75 {
			return model.Flip{}.Mislead(model.Taylor{}.Model(at), at)
		}
		return model.Taylor{}.Model(at)
	})
	runner, err := algo.NewRunner(s)
	require.NoError(t, err)
	result, err := runner.Run(t.Context(), 0, 0, nil)
	require.NoError(t, err)
	x, y := byHand(rand.NewPCG(1, 2), 0.75, 300)
	assert.InDeltaSlice(t, []float64{x, y}, result.X, 1e-9)
}
