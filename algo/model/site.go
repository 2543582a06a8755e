package model

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/trustwalk/trustwalk/algo/internal/guard"
	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// Side is the outcome of the coin. As a number it is the increment of the walk W.
type Side int8

// The sides of the coin.
const (
	Tails  Side = -1 // the adversary made the model
	NoToss Side = 0  // the source has no coin
	Heads  Side = 1  // the model is accurate by construction
)

// Site is what a [Source] may know at iteration k: the present, a summary of the past,
// and the random streams of the run. The loop fills it; a source only reads the fields.
type Site struct {
	K        int64
	Point    *problem.Point // x_k
	Previous *problem.Point // the iterate before the last accepted step; nil until then
	Radius   wide.Float     // δ_k
	Walk     int64          // heads minus tails so far
	Last     Side           // the previous toss

	// Side is this iteration's toss, once it is made.
	Side Side
	// Evaluations counts the values of f that the run has used, and Budget, if positive, is the
	// most that it may use. A source that samples f other than through Evaluate calls Spend.
	Evaluations, Budget int64

	coin, noise rand.PCG
	owed        owed
	refused     bool  // Spend has turned a request down
	fault       error // It is what Fail was given.
	argument    []float64
	rand        *rand.Rand
	scratch     linalg.Arena
	eigen       linalg.Eigen
	valley      valley
	planeValley planeValley
	ahead       lookahead
	cubeRoots   *rootTable // It is nil until the [Unconditional] coin needs it.
}

// Begin starts run number run of the experiment with the given seed. The random streams
// depend on these two numbers alone.
func (s *Site) Begin(seed uint64, run int) {
	s.K, s.Previous, s.Walk, s.Last, s.Side, s.Evaluations = 0, nil, 0, NoToss, NoToss, 0
	s.owed, s.refused = owed{}, false
	s.fault = nil
	s.valley.point = nil
	s.planeValley.point = nil
	key := scramble(seed)
	word := func(i uint64) uint64 { return scramble(key + scramble(4*uint64(run)+i)) }
	s.coin.Seed(word(0), word(1))
	s.noise.Seed(word(2), word(3))
	if s.rand == nil {
		s.rand = rand.New(&s.noise)
	}
	s.scratch.Reset()
}

// scramble is one step of the SplitMix64 generator (Steele, Lea and Flood, 2014).
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Advance moves on to the next iteration and takes back the scratch space.
func (s *Site) Advance() {
	if s.owed.tosses > 0 {
		s.settle()
	}
	s.K++
	s.Walk += int64(s.Side)
	s.Last, s.Side = s.Side, NoToss
	s.scratch.Reset()
}

// Rand returns the stream for everything but the coin.
func (s *Site) Rand() *rand.Rand { return s.rand }

// Evaluate returns f(x) and counts the evaluation. It returns NaN if f panics and, without
// calling f, if the budget is spent. f is given a copy of x.
func (s *Site) Evaluate(x []float64) float64 {
	if !s.Spend(1) {
		return math.NaN()
	}
	s.argument = append(s.argument[:0], x...)
	value, _ := guard.Value(s.Point.Function().Value, s.argument, x)
	return value
}

// Spend counts n evaluations and reports true, if the budget allows them. If not, the run ends
// before the model is used.
func (s *Site) Spend(n int64) bool {
	if s.refused = s.refused || s.Budget > 0 && s.Evaluations+n > s.Budget; !s.refused {
		s.Evaluations += n
	}
	return !s.refused
}

// Spent reports whether the budget allows no more evaluations.
func (s *Site) Spent() bool { return s.refused || s.Budget > 0 && s.Evaluations >= s.Budget }

// ErrBroken is wrapped by the error of a run whose source has called [Site.Fail]. It ends a whole batch of runs,
// since the fault says nothing about the method.
var ErrBroken = errors.New("the source of the models failed")

// Fail ends the run, because the source can make no model. It returns one for the source to return, which is not used.
func (s *Site) Fail(cause error) Model {
	s.fault = fmt.Errorf("%w: %w", ErrBroken, cause)
	return Model{G: s.Vector()}
}

// Err returns nil unless [Site.Fail] has been called in this run.
func (s *Site) Err() error { return s.fault }

// Vector returns n zeros, valid until the next iteration.
func (s *Site) Vector() []float64 {
	if len(s.Point.X) == 2 {
		return s.hold(pair{})
	}
	return s.zeros(len(s.Point.X))
}

// Matrix returns n² zeros, valid until the next iteration.
func (s *Site) Matrix() []float64 { return s.zeros(len(s.Point.X) * len(s.Point.X)) }

func (s *Site) zeros(n int) []float64 {
	v := s.scratch.Take(n)
	clear(v)
	return v
}

// scaled returns c·v in scratch space.
func (s *Site) scaled(c float64, v []float64) []float64 {
	w := s.scratch.Take(len(v))
	linalg.ScaleTo(w, c, v)
	return w
}

// direction returns a uniformly random unit vector in scratch space.
func (s *Site) direction() []float64 {
	d := s.scratch.Take(len(s.Point.X))
	linalg.RandomUnit(d, s.rand)
	return d
}
