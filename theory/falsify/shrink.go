package falsify

import (
	"context"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/theory/claim"
)

// A simpler setup gets this many runs to fail in. At the end this many compete for the earliest failure.
const (
	retries    = 8
	lastRuns   = 40
	mostPasses = 4
)

// shrinker holds the simplest counterexample so far.
type shrinker struct {
	*hunt
	ctx  context.Context
	best trial
	err  error
}

// shrink looks for a counterexample with fewer variables, fewer flags, rounder numbers and an earlier iteration.
func (h *hunt) shrink(ctx context.Context, found trial) (trial, error) {
	s := &shrinker{hunt: h, ctx: ctx, best: found}
	for shape := range h.space.shapes {
		plain := h.space.plain(shape)
		if shape > found.shape || s.attempt(plain, retries) {
			break
		}
	}
	for range mostPasses {
		before := s.best.candidate
		s.dropFlags()
		s.simplifyShape()
		s.roundNumbers()
		if h.space.same(before, s.best.candidate) {
			break
		}
	}
	s.attempt(s.best.candidate, lastRuns)
	s.change(func(c *candidate) { c.spec.NoStall = h.space.base.NoStall })
	if h.space.free("iterations") {
		c := s.best.candidate
		c.spec.Iterations = s.best.k + 1
		s.attempt(c, 0)
	}
	return s.best, s.err
}

// attempt tries a setup with the first few runs and the present one. It keeps the one that fails earliest, if any does.
func (s *shrinker) attempt(c candidate, runs int) bool {
	if s.err != nil {
		return false
	}
	c.spec = s.space.consistent(c.spec)
	candidates := slices.Repeat([]candidate{c}, runs+1)
	for run := range runs {
		candidates[run].run = run
	}
	candidates[runs].run = s.best.run
	var trials []trial
	trials, s.err = s.tryAll(s.ctx, candidates)
	trials = slices.DeleteFunc(trials, func(t trial) bool { return !t.violated() })
	if s.err != nil || len(trials) == 0 {
		return false
	}
	earliest := slices.MinFunc(trials, func(a, b trial) int { return int(a.k - b.k) })
	var objection string
	objection, s.err = s.objection(s.ctx, earliest.candidate, claim.Violated)
	if s.err != nil || objection != "" {
		return false
	}
	s.best = earliest
	return true
}

// change attempts the present counterexample with one edit.
func (s *shrinker) change(edit func(*candidate)) bool {
	c := s.best.candidate
	edit(&c)
	c.spec = s.space.consistent(c.spec)
	if s.space.same(c, s.best.candidate) && c.spec.NoStall == s.best.spec.NoStall {
		return true
	}
	return s.attempt(c, retries)
}

func (s *shrinker) dropFlags() {
	base := s.space.base
	for _, k := range s.space.knobs {
		s.change(func(c *candidate) { _ = k.Set(&c.spec, k.Text(base)) }) // A value that was just written can be read.
	}
	s.change(func(c *candidate) { c.spec.X0 = base.X0 })
}

// simplifyShape tries each simpler shape, from its own start and from the first coordinates of the present one.
func (s *shrinker) simplifyShape() {
	x := s.space.start(s.best.candidate)
	for shape := range s.best.shape {
		c := s.space.reshaped(s.best.candidate, shape)
		if s.attempt(c, retries) {
			return
		}
		c.spec.X0 = x[:len(s.space.start(c))]
		if s.space.free("x0") && s.attempt(c, retries) {
			return
		}
	}
}

// roundings turn a number into simpler ones, the simplest first.
var roundings = []func(float64) float64{
	func(x float64) float64 {
		if x == 0 {
			return 0
		}
		return math.Copysign(math.Pow10(int(math.Round(math.Log10(math.Abs(x))))), x)
	},
	func(x float64) float64 { return rounded(x, 1) },
	func(x float64) float64 { return rounded(x, 2) },
}

func (s *shrinker) roundNumbers() {
	round := func(number func(*candidate) *float64) {
		for _, simpler := range roundings {
			if s.change(func(c *candidate) { x := number(c); *x = simpler(*x) }) {
				return
			}
		}
	}
	for _, k := range s.space.knobs {
		if k.Number != nil && k.Text(s.best.spec) != k.Text(s.space.base) {
			round(func(c *candidate) *float64 { return k.Number(&c.spec) })
		}
	}
	if !s.space.free("x0") {
		return
	}
	for i := range min(len(s.best.spec.X0), 10) {
		round(func(c *candidate) *float64 {
			c.spec.X0 = slices.Clone(c.spec.X0)
			return &c.spec.X0[i]
		})
	}
}
