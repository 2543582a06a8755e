package minimize

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
)

// leaveAndReturn reports whether a descent that starts one step of the survey away from the best point, in
// a random direction, comes back to it. At a kink, where a descent may stall near it by chance, two must.
func (v *survey) leaveAndReturn() bool {
	home := v.best()
	away := v.leave(home)
	if !v.comesBack(home, away) {
		return false
	}
	// At an eighth of the step a smooth minimum shows a 64th of the rise or less, and a kink an eighth.
	near := v.evaluate(moved(home.x, 1.0/8, between(home.x, away.x)))
	smooth := near-home.f < (away.f-home.f)/40
	return smooth || v.comesBack(home, v.leave(home))
}

// comesBack makes a descent that is not told where home is. So if home is only where descents stall, in a
// kink or against a wall, this one ends elsewhere along that crease. The line through the two ends then
// follows the crease, and is searched.
func (v *survey) comesBack(home, away sample) bool {
	if !finite(away.f) {
		return false
	}
	inverse, offset := invert(v.frame()), make([]float64, len(home.x))
	asLow := func(p sample) bool { return p.f <= home.f+v.tolerance }
	back := func(p sample) bool {
		linalg.MulVec(offset, inverse.RawMatrix().Data, between(home.x, p.x))
		distance := linalg.Norm(offset)
		return p.f >= home.f-v.tolerance && (distance < 1e-4 || distance < 1e-2 && asLow(p))
	}
	d := v.newDescent(away, v.frame())
	d.arrived = back
	d.run(lastRadiusAfterSurvey)
	if back(d.at) {
		return true
	}
	v.follow(between(home.x, d.at.x))
	v.follow(between(d.at.x, home.x))
	// A minimum that is flat or not unique is reached again at another point. Only conjugate steps tell
	// that from a valley with a gentle slope.
	return asLow(d.at) && v.conjugate
}

// leave draws a point one step from home that is not behind a wall. Its value is +Inf if none is found.
func (v *survey) leave(home sample) sample {
	frame := v.frame().RawMatrix().Data
	direction, step := make([]float64, len(home.x)), make([]float64, len(home.x))
	for range 20 {
		linalg.RandomUnit(direction, v.rng)
		linalg.MulVec(step, frame, direction)
		x := moved(home.x, 1, step)
		value := v.evaluate(x)
		if value <= home.f+1e4*v.level {
			return sample{x: x, f: value}
		}
	}
	return sample{f: math.Inf(1)}
}
