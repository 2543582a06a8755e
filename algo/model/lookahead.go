package model

import "math/rand/v2"

// A lookahead is a random direction in the plane that was drawn before it was needed. An adversary's work on a
// direction is one long chain of roots and divisions, and the processor draws the next direction while it waits.
//
// The direction is a function of the state of the stream, and is used only in that state. So it changes no run,
// whoever else draws from the stream, seeds it or winds it back.
type lookahead struct {
	// before is the state of the stream at the last call of drawAhead.
	before rand.PCG
	// If ready is set, a draw from that state gives direction, and leads to the state after.
	ready     bool
	direction pair
	after     rand.PCG
	// alone is set if nothing else used the stream between the last two directions.
	alone bool
}

// planeDirection is [Site.direction] in two variables.
func (s *Site) planeDirection() pair {
	next := &s.ahead
	next.alone = s.noise == next.before
	if !next.alone || !next.ready {
		return s.drawInPlane()
	}
	s.noise = next.after
	return next.direction
}

// drawAhead draws the next direction, and winds the stream back. That would be wasted if others use the stream too.
func (s *Site) drawAhead() {
	next := &s.ahead
	next.before = s.noise
	next.ready = next.alone
	if next.ready {
		next.direction = s.drawInPlane()
		next.after = s.noise
		s.noise = next.before
	}
}

// drawInPlane draws a uniformly random unit vector from the stream.
func (s *Site) drawInPlane() pair {
	for {
		x := s.rand.NormFloat64()
		y := s.rand.NormFloat64()
		if d, norm := s.normalize(pair{x: x, y: y}); norm > 0 {
			return d
		}
	}
}
