package minimize

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// The fit is the mean of a Gaussian process given the values, and leastKnown its variance. The reference works in
// the coefficients of the polynomial, where the fit works in the values.
func TestTheFitIsThePosteriorOfItsPolynomial(t *testing.T) {
	s, _ := searchAt(t, func(x []float64) float64 { return bowl(x) + math.Sin(3*x[0]) }, 0.5, 1)
	d := s.newDescent(s.start, diagonal([]float64{0.5, 2}))
	d.try([]float64{0.6, 0.8}, 1.5)
	d.radius = 0.3
	old := mat.NewDense(2, 2, []float64{1, 0.5, 0.5, 30})
	d.hessian.Copy(old)

	// The features are the 2 + 4 + 8 products of one, two and three coordinates, each with its prior variance.
	prior := slices.Concat(slices.Repeat([]float64{1e6}, 2), slices.Repeat([]float64{1}, 4),
		slices.Repeat([]float64{1e-2}, 8))
	precision, pull := mat.NewSymDense(14, nil), mat.NewVecDense(14, nil)
	for i, variance := range prior {
		precision.SetSym(i, i, 1/variance)
	}
	for _, p := range d.samples {
		if p.f == d.at.f {
			continue
		}
		y := mat.NewVecDense(2, []float64{(p.x[0] - d.at.x[0]) / 0.5, (p.x[1] - d.at.x[1]) / 2})
		features := []float64{y.AtVec(0) / 0.3, y.AtVec(1) / 0.3}
		noise := 1e-5 * math.Pow(floats.Norm(features, 2), 8)
		for i := range 6 {
			features = append(features, features[i]*features[0], features[i]*features[1])
		}
		precision.SymRankOne(precision, 1/noise, mat.NewVecDense(14, features))
		pull.AddScaledVec(pull, (p.f-d.at.f-mat.Inner(y, old, y)/2)/noise, mat.NewVecDense(14, features))
	}
	var covariance mat.Dense
	var mean mat.VecDense
	require.NoError(t, covariance.Inverse(precision))
	mean.MulVec(&covariance, pull)

	m, ok := d.fit()
	require.True(t, ok)
	for i, g := range m.G {
		assert.InEpsilon(t, mean.AtVec(i)/0.3, g, 1e-6)
	}
	for i, h := range m.H {
		assert.InEpsilon(t, old.RawMatrix().Data[i]+2*mean.AtVec(2+i)/(0.3*0.3), h, 1e-6)
	}
	direction, variance := m.leastKnown()
	ofGradient := covariance.Slice(0, 2, 0, 2)
	v := mat.NewVecDense(2, direction)
	assert.InEpsilon(t, mat.Inner(v, ofGradient, v), variance, 0.01)
	assert.Greater(t, variance, mat.Trace(ofGradient)/2, "it is the greater of two eigenvalues")
}

func TestAFitTakesTheNearestPointsAndTwiceAsManyAreKept(t *testing.T) {
	for n, wanted := range map[int]int{3: 4*5/2 + 3, 20: 3*20 + 100} {
		s, _ := searchAt(t, func(x []float64) float64 { return floats.Dot(x, x) }, make([]float64, n)...)
		d := s.newDescent(s.start, diagonal(slices.Repeat([]float64{1}, n)))
		d.samples = d.samples[:1]
		for i := 400.0; i > 0; i-- {
			d.visit(append(make([]float64, n-1), i))
		}
		near := d.neighbours()
		require.Len(t, near, wanted)
		assert.Equal(t, float64(wanted)/d.radius, near[wanted-1].u[n-1])
		assert.Len(t, d.samples, 2*wanted)
	}
}

func TestAHessianIsForgottenOnlyIfItForetellsFarTooMuch(t *testing.T) {
	near := []neighbour{{sample: sample{f: 8}, u: []float64{3}}, {sample: sample{f: 6}, u: []float64{1}}}
	for curvature, want := range map[float64]float64{-1600: -1600, -1700: 0} { // 4·3²·|h|/2 against 10⁴·3
		h := []float64{curvature}
		forgetIfFarOff(h, 4, near, 5)
		assert.Equal(t, want, h[0])
	}
	const rise = 0x1p-30
	near = []neighbour{{sample: sample{f: rise}, u: []float64{1}}}
	for curvature, kept := range map[float64]bool{1e4 * rise: true, 1.01e4 * rise: false} {
		h := []float64{curvature}
		forgetIfFarOff(h, 2, near, 0)
		assert.Equal(t, kept, h[0] != 0)
	}

	d, _ := descentAmong(t, undefined, 0, point(1, 1))
	d.hessian.Set(0, 0, 1e5)
	m, ok := d.fit()
	require.True(t, ok)
	assert.InDelta(t, 1, m.G[0], 1e-4, "the fit is that of a line")
}

func TestAFitLeavesOutPointsThatAreTooNearOrTooFarToSayAnything(t *testing.T) {
	for distance, taken := range map[float64]bool{0.99e-6: false, 1e-6: true, 1e12: true, 1.01e12: false} {
		d, _ := descentAmong(t, undefined, 0, point(distance, 1))
		assert.Equal(t, taken, len(d.neighbours()) == 1, distance)
	}
}

func TestASampleThatIsThereTwiceDoesNoHarm(t *testing.T) {
	d, _ := descentAmong(t, undefined, 0, point(1e-3, 3e-3), point(1e-3, 3e-3))
	m, ok := d.fit()
	require.True(t, ok)
	assert.InEpsilon(t, 3, m.G[0], 1e-6)
}
