package problem

import "math"

// Ramp returns −2 atan(x/100) + sin(x)·y²/(1+y²). The line y = 0 is a valley that slopes gently
// and never ends. Along it τ is at most 0.02 where sin x ≥ 0, and rises to 2 where sin x < 0, so
// iterates that keep to it make τ swing once in each period. Its constants are global.
func Ramp() Known {
	return &assembly{
		n:        2,
		ridges:   []ridge{along(0, descent{})},
		products: []product{{left: sine{}, right: well{}, i: 0, j: 1}},
		// The product has the bounds 1, 2 and 4.66856 on its first three derivatives, as in Valley.
		// The descent adds at most 0.02, 1.3·10⁻⁴ and 4·10⁻⁶ to them.
		global: Constants{Lower: -math.Pi - 1, Bfg: 1.02, Lg: 2.0002, Lh: bumpThird},
	}
}

// descent is −2 atan(t/descentLength).
type descent struct{}

const descentLength = 100

func (descent) at(t float64) (value, slope, curvature float64) {
	u := t / descentLength
	r := 1 / (1 + u*u)
	return -2 * math.Atan(u), -2 * r / descentLength, 4 * u * r * r / (descentLength * descentLength)
}

func (descent) remainder(t, h float64) float64 {
	return -2 * arctangentRemainder(t/descentLength, h/descentLength) / (descentLength * descentLength)
}

// arctangentRemainder returns (atan(u+v) − atan u − v/(1+u²))/v², and its limit at v = 0.
func arctangentRemainder(u, v float64) float64 {
	// The difference of the two arctangents is the angle of the point (d, v).
	d := 1 + u*(u+v)
	if math.Abs(v) > d/8 {
		return (math.Atan2(v, d) - v/(1+u*u)) / (v * v)
	}
	// That angle is atan w. The series is that of (w − atan w)/w³, to rounding for |w| ≤ ⅛.
	w := v / d
	series := 0.0
	for n := 19.0; n >= 3; n -= 2 {
		series = 1/n - w*w*series
	}
	return -w*series/(d*d) - u/(d*(1+u*u))
}
