package model

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// A paintedPlane has the same gradient everywhere. Its Hessian is here at the origin, and nearby elsewhere.
type paintedPlane struct{ grad, here, nearby []float64 }

func (*paintedPlane) Dim() int                  { return 2 }
func (*paintedPlane) Value([]float64) float64   { return 0 }
func (f *paintedPlane) Gradient(g, _ []float64) { copy(g, f.grad) }

func (f *paintedPlane) Hessian(h, x []float64) {
	copy(h, f.nearby)
	if x[0] == 0 && x[1] == 0 {
		copy(h, f.here)
	}
}

func (f *paintedPlane) origin() *problem.Point { return problem.NewPoint(f, []float64{0, 0}) }

// The printed form of a number tells 0 from −0, and makes NaN equal to itself.
func TestAPairIsNormalizedAsASliceIs(t *testing.T) {
	sizes := []float64{0, 5e-324, 1e-200, 1e-140, 0.3, -1, 1e140, 1e200, math.Inf(1), math.NaN()}
	for _, edge := range []float64{0x1p-50, 0x1p49} { // A pair of two of these has its square at an end of the range.
		sizes = append(sizes, math.Nextafter(edge, 0), edge, math.Nextafter(edge, math.Inf(1)))
	}
	var at Site
	for _, x := range sizes {
		for _, y := range sizes {
			want := []float64{x, y}
			wantNorm := linalg.Normalize(want)
			unit, norm := at.normalize(pair{x: x, y: y})
			require.Equal(t, fmt.Sprint(want, wantNorm), fmt.Sprint(at.hold(unit), norm))
		}
	}
}

// gradientOnSlices is the g of Random or Orthogonal, without pairs and without drawing ahead.
func gradientOnSlices(bad Adversary, at *Site) []float64 {
	g := at.direction()
	if _, orthogonal := bad.(Orthogonal); orthogonal {
		up := make([]float64, len(g))
		linalg.DivideTo(up, at.Point.Grad, at.Point.GradNorm)
		for range 2 {
			linalg.AddScaledTo(g, g, -linalg.Dot(g, up), up)
			linalg.Normalize(g)
		}
	}
	return at.scaled(at.Point.GradNorm, g)
}

func TestDrawingAheadChangesNeitherTheModelsNorTheStream(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	disturbances := []func(at *Site){
		func(at *Site) { at.Begin(1, 0) },
		func(at *Site) { at.Rand().Uint64() },
		func(at *Site) { at.direction() },
		func(at *Site) { at.Deal(1, 0) }, // The stream is wound back after one iteration,
		func(at *Site) { at.Deal(3, 0) }, // or after three.
	}
	var fast, plain Site
	fast.Begin(1, 0)
	plain.Begin(1, 0)
	drawnAhead := 0
	for range 5000 {
		size := []float64{1e-310, 1e-60, 1, 1e200}[random.IntN(4)]
		f := paintedPlane{grad: []float64{size * random.NormFloat64(), size * random.NormFloat64()}}
		fast.Point = f.origin()
		plain.Point = f.origin()
		if i := random.IntN(20); i < len(disturbances) {
			disturbances[i](&fast)
			disturbances[i](&plain)
		}
		if fast.ahead.ready && fast.ahead.before == fast.noise {
			drawnAhead++
		}
		bad := []Adversary{Random{}, Orthogonal{}}[random.IntN(2)]
		require.Equal(t, fmt.Sprint(gradientOnSlices(bad, &plain)), fmt.Sprint(bad.Mislead(Model{}, &fast).G))
		require.Equal(t, plain.noise, fast.noise)
		fast.Advance()
		plain.Advance()
	}
	assert.Greater(t, drawnAhead, 2000)
}

func TestNothingIsDrawnAheadFromASharedStream(t *testing.T) {
	at := Site{Point: problem.NewPoint(problem.Sphere(2), []float64{1, 2})}
	at.Begin(1, 0)
	for range 5 {
		at.Rand().Uint64()
		Orthogonal{}.Mislead(Model{}, &at)
		assert.False(t, at.ahead.ready)
	}
}

func TestSidewaysHeadsTheSameWayOnPairsAsOnSlices(t *testing.T) {
	hessians := [][]float64{
		{0, 0, 0, 0}, {1, 0, 0, 1}, {3, 1, 1, 2}, {2, -1, -1, 3}, {-5, 1, 1, 2}, {-3, 1, 1, -2}, {1, 2, 2, 1},
		{math.NaN(), 0, 0, 1}, {math.Inf(1), 0, 0, 1}, {1e308, 1e308, 1e308, 1e308},
		// The margin overflows here, so that no change counts.
		{1, 0, 0, 1.797e308}, {1, 0, 0, math.MaxFloat64},
	}
	// Next to 999, the eigenvalue 1000 becomes flat too.
	for ulps := -4.0; ulps <= 4; ulps++ {
		flat := 999 + ulps*0x1p-43
		hessians = append(hessians, []float64{flat, 0, 0, 1000}, []float64{-flat, 0, 0, 1000})
	}
	gradients := [][]float64{{0, 0}, {1, 0}, {0, -1}, {0.3, 2}, {3e-200, 1e-200}, {-1e200, 3e200}}
	for _, here := range hessians {
		for _, nearby := range hessians {
			for _, grad := range gradients {
				f := paintedPlane{grad: grad, here: here, nearby: nearby}
				pairs := Site{Point: f.origin()}
				slices := Site{Point: f.origin()}
				for _, delta := range []float64{1e-9, 10} {
					want := fmt.Sprint(Sideways{}.heading(&slices, delta))
					require.Equal(t, want, fmt.Sprint(Sideways{}.headingInPlane(&pairs, delta)), "%v", f)
				}
			}
		}
	}
}

func TestSidewaysSurveysThePlaneAgainWhenAZeroChangesItsSign(t *testing.T) {
	at := Site{Point: problem.NewPoint(problem.Rosenbrock(2), []float64{0, 0})}
	for _, x := range [][]float64{{0, 0}, {math.Copysign(0, -1), 0}, {0, 0}, {0, math.Copysign(0, -1)}} {
		at.Point.Set(x)
		Sideways{}.headingInPlane(&at, 1)
		assert.Equal(t, fmt.Sprint(x), fmt.Sprint(at.hold(at.planeValley.x)))
	}
}
