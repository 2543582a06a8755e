package minimize

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// line is a step from the best point, with the rise of f at that step and at its opposite.
type line struct {
	step     []float64
	up, down float64
}

func (l line) low() float64       { return min(l.up, l.down) }
func (l line) high() float64      { return max(l.up, l.down) }
func (l line) curvature() float64 { return l.up + l.down }

// measure moves the best point to the lowest that it finds on a line, and scales the step until f rises by
// about the level. The step grows by at most the factor room, unless f falls.
func (v *survey) measure(step []float64, room float64) line {
	var l line
	scale, scales := 1.0, newBracket()
	for round := 0; round < 60; round++ {
		from, shorter := v.best(), l
		l = v.probe(floats.ScaleTo(make([]float64, len(step)), scale, step))
		if v.Status != "" {
			break
		}
		if l.low() < -v.blur && l.curvature() < -l.low()/2 { // the lowest point lies well beyond the step
			scale *= v.follow(between(from.x, v.X))
			room = max(room, scale)
			scales = newBracket()
			continue
		}
		l = v.tryVertex(from, l)
		gained := from.f - v.F
		if gained > v.level {
			scales = newBracket()
		}
		rise := v.rise(l) / v.level
		if scales.levelsOff(scale, rise) && v.rise(shorter) > 1e2*v.blur {
			return shorter
		}
		scales.add(scale, rise)
		settled := gained <= 1e2*v.level
		if settled && (0.1 < rise && rise < 10 || scales.long < 3*scales.short) || scales.short >= room {
			break
		}
		scale = min(scales.next(), room)
	}
	return l
}

// probe evaluates f at a step from the best point and at its opposite.
func (v *survey) probe(step []float64) line {
	from := v.best()
	up := v.evaluate(moved(from.x, 1, step)) - from.f
	down := v.evaluate(moved(from.x, -1, step)) - from.f
	return line{step: step, up: up, down: down}
}

// rise returns the rise by which a step is scaled. That is the greater of the two, unless it meets a wall
// or the other side is flat: then only a longer step can show what the other side does.
func (v *survey) rise(l line) float64 {
	if v.flat(l) || l.low() > 0 && l.high() > 1e4*max(l.low(), v.level) {
		return max(l.low(), v.blur)
	}
	return max(l.high(), v.blur)
}

// flat reports whether f is the same at the best point and at one end of the line.
func (v *survey) flat(l line) bool { return math.Abs(l.low()) <= v.blur }

// tryVertex evaluates f where the parabola through the line's three values is lowest. If the best point
// has moved, the rises that it returns are those of the parabola around its vertex.
func (v *survey) tryVertex(from sample, l line) line {
	curvature := l.curvature()
	t := (l.down - l.up) / (2 * curvature)
	if curvature > 0 && curvature*t*t/2 > v.blur {
		v.evaluate(moved(from.x, t, l.step))
	}
	if v.F < from.f-v.blur {
		return line{step: l.step, up: curvature / 2, down: curvature / 2}
	}
	return l
}

// follow goes on from the best point with ever longer multiples of a step while f falls, and returns
// the last multiple that it took. The growth itself grows, so that a runaway is soon seen as one.
func (v *survey) follow(step []float64) float64 {
	taken := 1.0
	for t, growth := 1.0, 2.0; ; growth *= 1.5 {
		before := v.F
		if v.evaluate(moved(v.X, t, step)) >= before-v.blur {
			return taken
		}
		taken = t
		t *= growth
	}
}

// bracket looks for the scale of a step at which the rise of f is 1, in units of the level.
type bracket struct {
	short, long float64 // scales on either side of it
	low, high   float64 // their rises
}

func newBracket() bracket { return bracket{long: math.Inf(1)} }

func (b *bracket) add(scale, rise float64) {
	if rise < 1 {
		b.short, b.low = scale, rise
	} else {
		b.long, b.high = scale, rise
	}
}

// levelsOff reports whether a far longer step has added little to the rise, as outside a well.
func (b *bracket) levelsOff(scale, rise float64) bool {
	return math.IsInf(b.long, 1) && scale > 3*b.short && rise < 1.5*b.low
}

// next takes the rise for a power of the scale: the square, until there are two rises to go by.
func (b *bracket) next() float64 {
	switch {
	case b.short == 0:
		return b.long * max(1/math.Sqrt(b.high), 1e-4)
	case math.IsInf(b.long, 1):
		return b.short * min(1/math.Sqrt(b.low), 1e3)
	}
	share := min(max(math.Log(b.low)/math.Log(b.low/b.high), 0.25), 0.75)
	return b.short * math.Pow(b.long/b.short, share)
}
