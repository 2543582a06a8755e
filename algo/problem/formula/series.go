package formula

import "github.com/trustwalk/trustwalk/algo/wide"

var (
	// epsilon stands for an infinitesimal. It is a real number so that its powers and its logarithm are too.
	epsilon = wideTwo.Pow(-1 << 18)
	// negligible is the eighth root of ε. Numbers whose ratio is below it are of different orders.
	negligible = wideTwo.Pow(-1 << 15)
)

// series is a sum of terms of different orders, such as 3 + 2ε − ε², with the largest first and zeros at the end.
// Terms of one order are added with the rounding of float64, so the first is what float64 would give, if it can.
type series [4]wide.Float

// dwarfs reports whether b is of a smaller order than a.
func dwarfs(a, b wide.Float) bool { return b.Abs().Less(a.Abs().Mul(negligible)) }

func infinitesimal(x wide.Float) bool { return x.Abs().Less(negligible) }

// include adds one term.
func (s *series) include(term wide.Float) {
	if term == wideZero {
		return
	}
	for i, held := range s {
		switch {
		case dwarfs(held, term):
			continue
		case dwarfs(term, held):
			copy(s[i+1:], s[i:])
			s[i] = term
		case cancels(held, term):
			copy(s[i:], s[i+1:])
			s[len(s)-1] = wideZero
		default:
			s[i] = held.Add(term)
		}
		return
	}
}

// cancels reports whether two terms of one order add up to nothing. Among multiples of a power of ε,
// a sum that is mere rounding counts as nothing, since it would hide the next order, which decides a tie.
func cancels(a, b wide.Float) bool {
	sum := a.Add(b)
	if infinitesimal(a) || dwarfs(a, wideOne) {
		return sum.Abs().Less(a.Abs().Scale(0x1p-46))
	}
	return sum == wideZero
}

func (s *series) plus(t *series) series {
	sum := *s
	for _, term := range t {
		sum.include(term)
	}
	return sum
}

func (s *series) minus(t *series) series {
	difference := *s
	for _, term := range t {
		difference.include(term.Neg())
	}
	return difference
}

// times gives 0 if either factor is 0, whatever the other. A factor that is 0 even beside x belongs to
// a branch that is not taken or to a part that is constant there, and these contribute nothing.
func (s *series) times(t *series) (product series) {
	switch {
	case s[0] == wideZero || t[0] == wideZero:
		return series{}
	case !s[0].IsFinite() || !t[0].IsFinite():
		return series{s[0].Mul(t[0])}
	}
	for i, a := range s {
		for _, b := range t[:len(t)-i] { // the other products are too small to be kept
			product.include(a.Mul(b))
		}
	}
	return product
}

// over gives 0 if s is 0, for the reason that times does.
func (s *series) over(t *series) series {
	lead := t[0]
	switch {
	case s[0] == wideZero:
		return series{}
	case lead == wideZero || !lead.IsFinite():
		return series{s[0].Div(lead)}
	}
	var top, bottom series
	for i := range s {
		top[i] = s[i].Div(lead)
		bottom[i] = t[i].Div(lead)
	}
	inverse := bottom.call(power, -1)
	return top.times(&inverse)
}

// call returns φ(s).
func (s *series) call(f function, e float64) series {
	centre, offset := s[0], series{s[1], s[2], s[3]}
	singularAtZero := f == power || f == log
	switch {
	case singularAtZero && centre.Below(0) && infinitesimal(centre) && isNaN(f.wideAt(centre, e)):
		// The approach comes from outside the domain, as for (-x)^2.5 at 0. Its mirror image is inside.
		mirrored := new(series).minus(s)
		return mirrored.call(f, e)
	case !singularAtZero && infinitesimal(centre):
		centre, offset = wideZero, *s
	case (f == asin || f == acos) && centre.Abs() == wideOne:
		return s.arcAtEdge(f)
	}
	if offset[0] == wideZero || !centre.IsFinite() {
		return series{f.wideAt(centre, e)}
	}
	c := f.expand(centre, e)
	sum := series{c[0]}
	offsetPower := series{wideOne}
	for _, coefficient := range c[1:] {
		offsetPower = offsetPower.times(&offset)
		for _, term := range offsetPower {
			if term != wideZero && coefficient.IsFinite() {
				sum.include(term.Mul(coefficient))
			}
		}
	}
	return sum
}

// arcAtEdge returns asin(s) or acos(s) beside ±1, where they have no expansion, from acos(1−h) = 2·asin(√(h/2)).
func (s *series) arcAtEdge(f function) series {
	side := s[0].Float64()
	halfGap := series{s[1].Scale(-side / 2), s[2].Scale(-side / 2), s[3].Scale(-side / 2)}
	root := halfGap.call(power, 0.5)
	result := series{f.wideAt(s[0], 0)}
	for _, term := range root.call(asin, 0) {
		result.include(term.Scale(2 * f.inward(side)))
	}
	return result
}
