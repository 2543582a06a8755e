package minimize

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// survey measures f around the best point, with no help from the models. It finds n steps over each of
// which f rises by about the same amount, however long or short that makes them. Each is made conjugate
// to those before it, so that the last ones run along any valley.
type survey struct {
	*search
	conjugate bool

	blur      float64 // changes of f up to this are rounding or noise
	blurred   bool    // the blur is a fair share of f itself
	level     float64 // the rise that each step is to give
	tolerance float64 // a gain up to this does not count against the best point

	lines     []line
	thickness []float64 // the length of the step along each axis, before it was made conjugate
	// obstacle, unless empty, says why the best point cannot be vouched for.
	obstacle string
	plateau  bool // f is level in some direction
}

// survey moves the best point to any lower one that it meets.
func (s *search) survey() *survey {
	v := &survey{search: s, conjugate: len(s.X) <= manyVariables || s.failures > 0}
	v.chooseLevel()
	for i, size := range s.sizes() {
		step := make([]float64, len(s.X))
		step[i] = 1e-3 * size
		l := v.measure(step, 1e33)
		switch {
		case v.flat(l):
			v.obstacle = fmt.Sprintf("f does not change with variable %d, on one side at least", i+1)
			v.plateau = true
			l = line{step: step}
		case !finite(l.high()) && !v.definedNear(l.step):
			v.obstacle = "f is undefined next to it"
		}
		v.thickness = append(v.thickness, math.Abs(l.step[i]))
		if v.conjugate && !v.flat(l) {
			l = v.align(l)
		}
		// A valley that seems level over its whole length may yet fall, too gently for float64 to show.
		if math.Abs(l.step[i]) > 100*v.thickness[i] && l.low() < 1e-3*v.level && !v.nearZero() {
			v.obstacle = "f hardly changes along a combination of the variables; centre the data, or drop a variable"
			v.plateau = true
		}
		v.lines = append(v.lines, l)
	}
	return v
}

// chooseLevel sets a level that stands well clear of rounding and noise, and is small beside f and its
// range. After a failure it is smaller, in case the steps were too long to be local.
func (v *survey) chooseLevel() {
	noise, size := v.noise(), math.Abs(v.F)
	v.blur = max(4*noise, 0x1p-49*size, v.negligible())
	v.level = min(max(1e-4*size, 1e6*v.blur), 1e-2*v.spread())
	v.level = max(v.level*math.Pow(1e-2, float64(v.failures)), 1e2*v.blur)
	v.tolerance = max(4*v.blur, 1e-6*v.level)
	v.blurred = noise > 1e-4*size && !v.nearZero()
	if v.blurred || v.spread() > 0 && v.blur > 1e-3*v.spread() {
		v.obstacle = fmt.Sprintf("rounding or noise of about %.1g hides the shape of f", v.blur/4)
	}
}

// nearZero reports whether f is all but 0, as in an exact fit. That does not happen by chance, so such a
// value is none the worse for being rounding alone, or for being taken at other points too.
func (v *survey) nearZero() bool { return math.Abs(v.F) <= 1e-8*min(1, v.spread()) }

// noise returns how much f changes when only the last digits of the best point do. A large change on one
// side only is a wall. So is one far beyond the spread of f, unless x has run away to where rounding is as large.
func (v *survey) noise() float64 {
	noise := 0.0
	for range 3 {
		step := make([]float64, len(v.X))
		for i, x := range v.X {
			step[i] = math.Copysign(0x1p-51*(1+2*v.rng.Float64())*x, v.rng.NormFloat64())
		}
		l := v.probe(step)
		change := min(math.Abs(l.up), math.Abs(l.down))
		if l.high() < 1e-5*math.Abs(v.F) {
			change = max(math.Abs(l.up), math.Abs(l.down))
		}
		if change <= 1e6*v.spread() || v.ranAway() && finite(change) {
			noise = max(noise, change)
		}
	}
	return noise
}

// definedNear reports whether f has values at a small part of a step, on both sides.
func (v *survey) definedNear(step []float64) bool {
	short := floats.ScaleTo(make([]float64, len(step)), 1e-3, step)
	lost := slices.Equal(moved(v.X, 1, short), v.X)
	return !lost && finite(v.probe(short).high())
}

// align makes a line conjugate to the earlier ones. In a narrow valley the step then grows, which
// magnifies what is left of the error, so it takes several rounds.
func (v *survey) align(l line) line {
	axis := len(v.lines) // no earlier step moves this variable
	for range 6 {
		step := v.conjugated(l.step)
		if slices.Equal(step, l.step) {
			break
		}
		l = v.measure(step, v.room(step))
		if math.Abs(l.step[axis]) < 10*math.Abs(step[axis]) {
			break
		}
	}
	return l
}

// conjugated returns the step less its part along each earlier line, as mixed second differences give it.
func (v *survey) conjugated(step []float64) []float64 {
	ahead := moved(v.X, 1, step)
	base := v.evaluate(ahead)
	for _, earlier := range v.lines {
		curvature := earlier.curvature()
		if curvature <= v.blur || !finite(curvature) {
			continue
		}
		coupling := v.evaluate(moved(ahead, 1, earlier.step)) - base - earlier.up
		if math.Abs(coupling) < 100*curvature { // a greater one is a wall
			step = moved(step, -coupling/curvature, earlier.step)
		}
	}
	return step
}

// room returns the factor by which a conjugate step may grow. Where the minimizer is not unique, a
// longer step would only let rounding carry the best point far away.
func (v *survey) room(step []float64) float64 {
	room := math.Inf(1)
	for i, thickness := range v.thickness {
		room = min(room, max(10*math.Abs(v.X[i]), 1e3*thickness)/math.Abs(step[i]))
	}
	return max(1, room)
}

// frame returns the steps as the columns of an upper triangular matrix.
func (v *survey) frame() *mat.Dense {
	n := len(v.lines)
	frame := mat.NewDense(n, n, nil)
	for j, l := range v.lines {
		frame.SetCol(j, l.step)
	}
	return frame
}
