package minimize

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/internal/guard"
	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/problem"
)

const (
	// attempts is the number of descents in a row that must fail to come back before the search gives up.
	attempts = 3
	// manyVariables is the dimension above which conjugate steps, at n²/2 values, wait until a descent has
	// failed to come back.
	manyVariables = 40
)

// search is one call of [Minimize]: a series of descents and surveys, which share the budget and the best point.
type search struct {
	Result
	ctx     context.Context
	f       problem.Function
	options Options
	rng     *rand.Rand
	seen    map[digest]float64 // every value so far, so that none is paid for twice

	start     sample
	firstGap  float64 // the median change of f over the first samples
	patience  int64   // the number of evaluations over which a descent's progress is judged
	restarted bool    // there has been a second descent from x₀
	failures  int     // the descents in a row that neither came back nor found a lower value
}

// run searches from x0 until there is a status.
func (s *search) run(x0 []float64) {
	s.start = sample{x: x0, f: math.NaN()}
	s.start.f = s.evaluate(x0)
	if !finite(s.start.f) {
		if s.Status == "" { // the value was known
			s.fail(guard.First(s.seen[digestOf(x0)], nil))
		}
		return
	}
	s.patience = int64(10 * (len(x0) + 1))
	s.failures = 0
	first := s.newDescent(s.start, diagonal(s.firstSizes()))
	first.findWalls()
	s.firstGap = first.medianGap()
	end := first.run(lastRadius)
	for crawls := uint(0); s.Status == ""; {
		if end == crawling {
			crawls++
			s.patience += s.patience / 4
			end = s.escape(crawls)
		} else {
			end = s.examine()
		}
	}
}

// escape tries the remedies for a crawl in turn: a survey, a fresh region, and ever more seldom a fresh start.
func (s *search) escape(crawls uint) ending {
	switch {
	case crawls%3 == 0 && bits.OnesCount(crawls/3) == 1:
		before := s.F
		end := s.startAfresh()
		if s.F >= before {
			return crawling
		}
		return end
	case crawls%2 == 0:
		return s.newDescent(s.best(), diagonal(s.sizes())).run(lastRadius)
	}
	return s.examine()
}

// startAfresh descends from x₀ again. With other random samples it may miss a valley that led nowhere.
func (s *search) startAfresh() ending {
	s.restarted = true
	return s.newDescent(s.start, diagonal(s.firstSizes())).run(lastRadius)
}

// examine tests the best point. It ends the search, or else goes on from the lower point that it has found.
func (s *search) examine() ending {
	before := s.F
	v := s.survey()
	switch {
	case s.Status != "":
	case v.blurred && s.ranAway():
		s.fail(fmt.Errorf("%w: it fell to %.3g at ‖x‖∞ = %.3g, where rounding hid the way on",
			algo.ErrUnbounded, s.F, largest(s.X)))
	case s.F < before-v.tolerance:
		s.failures = 0
		return s.newDescent(s.best(), v.frame()).run(lastRadiusAfterSurvey)
	case v.plateau && !v.nearZero() && !s.restarted:
		s.startAfresh()
	case v.obstacle != "":
		s.giveUp(v.obstacle)
	default:
		s.confirm(v)
	}
	return settled
}

// confirm calls the best point converged if a descent from nearby comes back to it.
func (s *search) confirm(v *survey) {
	before := s.F
	cameBack := v.leaveAndReturn()
	switch {
	case s.Status != "":
	case s.F < before-v.tolerance:
		s.failures = 0
	case cameBack:
		s.Status = algo.Converged
	case s.failures+1 < attempts:
		s.failures++
	default:
		s.giveUp("searches from nearby do not come back to it, as happens with kinks, walls and noise")
	}
}

// giveUp ends a search that can neither go on nor vouch for its best point.
func (s *search) giveUp(obstacle string) {
	s.Status = algo.PrecisionExhausted
	s.Reason = "x may not be a minimizer: " + obstacle
}

// ranAway reports whether both −f and x have grown beyond all proportion to their first values.
func (s *search) ranAway() bool {
	const far = 1e12
	return s.F < -far*max(1, math.Abs(s.start.f)) && largest(s.X) > far*max(1, largest(s.start.x))
}

func (s *search) best() sample { return sample{x: s.X, f: s.F} }

// spread is the range of f that the search has met.
func (s *search) spread() float64 { return max(s.start.f-s.F, s.firstGap) }

// negligible is a change of f that is not worth pursuing even if f is as small. Without it, a search
// for the minimizer of x⁴ would go on until that underflows.
func (s *search) negligible() float64 { return max(1e-16*min(1, s.spread()), 1e-300) }

// firstSizes returns the sizes that give the first region of [Options].
func (s *search) firstSizes() []float64 {
	sizes, fallback := make([]float64, len(s.start.x)), max(1, largest(s.start.x))
	for i, x := range s.start.x {
		switch {
		case s.options.Delta0 > 0:
			sizes[i] = s.options.Delta0 / firstRadius
		case math.Abs(x) > 1e-8*fallback:
			sizes[i] = math.Abs(x)
		default:
			sizes[i] = fallback
		}
	}
	return sizes
}

// sizes guesses the scale of each variable at the best point.
func (s *search) sizes() []float64 {
	sizes := s.firstSizes()
	for i, x := range s.X {
		sizes[i] = max(math.Abs(x), min(1, sizes[i]))
	}
	return sizes
}

// diagonal returns, as columns, steps of the given lengths along the axes.
func diagonal(sizes []float64) *mat.Dense {
	return mat.DenseCopyOf(mat.NewDiagDense(len(sizes), sizes))
}

// moved returns x + t·step as a new point.
func moved(x []float64, t float64, step []float64) []float64 {
	y := slices.Clone(x)
	linalg.AddScaledTo(y, y, t, step)
	return y
}

// between returns the step from one point to another.
func between(from, to []float64) []float64 { return moved(to, -1, from) }
