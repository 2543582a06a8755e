package algo

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/internal/recorded"
)

// These tests look at the radii within which a run jumps, and below which it stalls. Many lie too deep for a run to
// find them in a short time.

// jumper returns a runner that may jump and stall, with γ = 2, η₁ = 0.1, η₂ = 1 and δ_max = 16.
func jumper(t *testing.T, algorithm Algorithm, p float64, f problem.Function, x0 ...float64) *Runner {
	t.Helper()
	r, err := NewRunner(Setup{
		Problem: f, X0: x0, Method: NewMethod(algorithm), Skip: Jump,
		Models: model.Controlled{P: p, Good: model.Taylor{}, Bad: model.Zero{}},
		Stop:   Stop{Iterations: 10_000, Tol: 1e-200},
	})
	require.NoError(t, err)
	return r
}

func TestTheZoneEndsWhereAStepCouldChangeACoordinateOfZero(t *testing.T) {
	assert.InDelta(t, -1076*math.Ln2, jumper(t, Alg31, 0.5, problem.Sphere(2), 1, 0).findZone(), 1e-9)
}

func TestThereIsNoZoneWhereTheMeasureMayBeRoundingAlone(t *testing.T) {
	// On 2x², ‖∇f‖ = 4x, τ = x and κ_Lg = 4.
	for algorithm, x := range map[Algorithm]float64{Alg31: 1e-140 / 4, Alg51: 4e-12} {
		zone := func(x float64) float64 { return jumper(t, algorithm, 0.5, problem.Quadratic(1, 4), x).findZone() }
		assert.Equal(t, math.Inf(-1), zone(x))
		assert.InDelta(t, math.Log(1.01*x*0x1p-55), zone(1.01*x), 1e-9)
	}
}

// withConstants is an objective that claims the given constants.
type withConstants struct {
	problem.Known
	constants problem.Constants
}

func (w withConstants) Constants([]float64, float64) problem.Constants { return w.constants }

// With κ_Lh = 12, a Taylor model has κ_eh = 12, κ_eg = 6 and κ_ef = 2. Then κ_eτ is at most 12 + 6·16 + 12·3.
func TestTheCertainRadiusOfAlgorithm51GrowsAsTauAndThenAsItsRoot(t *testing.T) {
	f := withConstants{Known: problem.Sphere(1), constants: problem.Constants{Bfg: 3, Lg: 1, Lh: 12}}
	skipper := jumper(t, Alg51, 0.5, f, 1).skipper
	assert.InEpsilon(t, 0.9*5/(8*(1+144+1+2)), skipper.certain(5), 1e-14)
	assert.InEpsilon(t, math.Sqrt(0.9*1e9/(8*2)), skipper.certain(1e9), 1e-14, "this is √c′ of Theorem 5.1")
}

func TestAJumpOfTailsAloneStaysALevelAboveTheRadiusOfAStall(t *testing.T) {
	r := jumper(t, Alg31, 0.48, problem.Sphere(1), 1)
	r.site.K = 4096
	for levels, want := range map[float64]int64{19.95: 18, 20.05: 19} {
		r.site.Radius = r.stopper.stallRadius.Scale(math.Exp2(levels))
		assert.Equal(t, want, r.reach())
	}
}

func TestARetracedJumpMustLandWithinRoundingOfItsRadius(t *testing.T) {
	for miss, want := range map[float64]error{0.95e-6: nil, -0.95e-6: nil, 1.05e-6: errSkip, -1.05e-6: errSkip} {
		r := jumper(t, Alg31, 0.5, problem.Sphere(1), 1)
		r.skipper.landing = wide.Exp(-5000)
		r.it.NextRadius = wide.Exp(-5000 + miss)
		r.land()
		assert.ErrorIs(t, r.err, want)
		assert.Equal(t, r.skipper.landing, r.it.NextRadius)
	}
}

// Any moment α gives a valid bound, and the best is sought on a grid. That grid decides when a seeded run stalls,
// above all next to the threshold.
func TestRecordedStallFractions(t *testing.T) {
	chances := []float64{0, 0.01, 0.1, 0.3, 0.45, 0.499}
	for i := 30.0; i > 0; i-- {
		chances = append(chances, 0.5-i*1e-7)
	}
	var text strings.Builder
	for _, p := range chances {
		fmt.Fprintf(&text, "p = %.7f: ", p)
		if stall := jumper(t, Alg31, p, problem.Sphere(1), 1).stopper.stall; stall.applies {
			fmt.Fprintf(&text, "a run stalls below ln(δ/L) = %.6g\n", stall.fraction.Log())
		} else {
			fmt.Fprintln(&text, "no run stalls")
		}
	}
	recorded.Check(t, text.String())
}
