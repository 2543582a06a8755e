package own

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
)

// segment is a straight line of some length, with its centre and its unit direction.
type segment struct {
	centre, direction []float64
	length            float64
}

// segmentOf returns the trial step of an iteration.
func segmentOf(it *algo.Iteration) segment {
	s := segment{centre: it.At.X, direction: slices.Clone(it.Step.Direction), length: it.Step.Length.Float64()}
	s.centre = s.point(s.length / 2)
	return s
}

// point returns the one at a signed distance from the centre.
func (s segment) point(distance float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(s.centre)), s.centre, distance, s.direction)
}

// look is how much a derivative changes between the ends of a segment, and that over its length.
type look struct{ length, change, ratio float64 }

// look reports false where the change may be rounding alone, or is not a number.
func (d derivative) look(s segment) (look, bool) {
	reach := 0.0
	for i, x := range s.centre {
		reach += math.Abs(x * s.direction[i])
	}
	from, to := d.at(s.point(-s.length/2)), d.at(s.point(s.length/2))
	// For a matrix this is the norm of its largest row, which is no more than its spectral norm.
	change, n := 0.0, len(s.centre)
	for row := 0; row < len(from); row += n {
		change = max(change, floats.Distance(from[row:row+n], to[row:row+n], 2))
	}
	resolved := s.length > 1e-9*reach && change > 1e-9*max(recompute.Norm(from), recompute.Norm(to))
	return look{length: s.length, change: change, ratio: change / s.length}, resolved && !math.IsInf(change, 0)
}

// zoom is a sequence of looks at ever shorter segments, which close in on a centre.
type zoom struct {
	looks  []look
	centre []float64
}

// A zoom makes the usual number of halvings, and more for as long as its ratio grows. On a function with a fine
// scale, or from a very long step, it takes that many to reach the lengths at which the ratio settles.
const (
	usualHalvings = 70
	mostHalvings  = 600
)

// zoom halves a segment again and again. It begins with the given length around the suspect. Once it is
// within the suspect it moves to where the change is largest. It ends where the change has faded to 10⁻⁷
// of the largest that it has seen, or is lost in rounding.
func (d derivative) zoom(suspect segment, widest float64) zoom {
	var z zoom
	s := suspect
	s.length = max(widest, suspect.length)
	greatestChange := 0.0
	for i := 0; i < usualHalvings || i < mostHalvings && z.keepsGrowing(); i++ {
		seen, ok := d.look(s)
		if !ok && len(z.looks) > 0 || ok && seen.change < 1e-7*greatestChange {
			break
		}
		inside := s.length <= suspect.length
		if ok {
			z.looks = append(z.looks, seen)
			greatestChange = max(greatestChange, seen.change)
		}
		z.centre = s.centre
		s.length /= 2
		if inside {
			s = d.fastestNear(s)
		}
	}
	return z
}

// fastestNear returns the segment, or a copy moved along its line, over which the derivative changes most. The
// copies overlap and reach beyond it, so the search loses no singular point that lies at or just past an end.
func (d derivative) fastestNear(middle segment) segment {
	best, most := middle, 0.0
	for _, shift := range []float64{0, -0.5, 0.5, -1, 1} {
		moved := middle
		moved.centre = middle.point(shift * middle.length)
		if seen, ok := d.look(moved); ok && seen.change > most {
			best = moved
			most = seen.change
		}
	}
	return best
}

// keepsGrowing reports whether the ratio rose by a twentieth or more in each of the last two rounds of five
// halvings, and is not dying down. That of |x|^a gains 2^(5(2−a)) in every round.
func (z zoom) keepsGrowing() bool {
	n := len(z.looks)
	rose := n >= 11 && z.looks[n-1].ratio > 1.05*z.looks[n-6].ratio && z.looks[n-6].ratio > 1.05*z.looks[n-11].ratio
	return rose && !z.diesDown()
}

// diesDown reports whether each of the last three halvings changed the ratio by at most 0.6 of what the one before it
// had added. Rounding may end a zoom before the ratio of a smooth function has quite settled. But that ratio is then
// within a multiple of the length from its limit, so what it gains is halved with the length.
func (z zoom) diesDown() bool {
	gain := func(i int) float64 { return z.looks[i].ratio - z.looks[i-1].ratio }
	for i := len(z.looks) - 3; i < len(z.looks); i++ {
		if !(math.Abs(gain(i)) <= 0.6*gain(i-1)) {
			return false
		}
	}
	return true
}
