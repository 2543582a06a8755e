package falsify

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// shrunk returns the flags that are left of a counterexample, in a hunt with the given flags fixed.
func shrunk(t *testing.T, fixed, found string, fails func(claim.Constants, *algo.Iteration) bool) string {
	t.Helper()
	h := begun(t, failingIf(fails), fixed)
	simplest, err := h.shrink(t.Context(), counterexample(t, h, fixed+" "+found))
	require.NoError(t, err)
	return flagsOf(simplest.spec)
}

func counterexample(t *testing.T, h *hunt, flags string) trial {
	t.Helper()
	c := candidate{spec: specOf(t, flags), run: 1000}
	isItsShape := func(s shape) bool { return s.problem == c.spec.Problem && s.dim == c.spec.Dim }
	c.shape = slices.IndexFunc(h.space.shapes, isItsShape)
	found := h.try(t.Context(), c)
	require.True(t, found.violated())
	return found
}

func TestACounterexampleShrinksToWhatItNeeds(t *testing.T) {
	const hill = "--problem hill --iterations 1"
	for name, c := range map[string]struct {
		found string
		fails func(claim.Constants, *algo.Iteration) bool
		want  string
	}{
		"nothing": {"--dim 5 --p 0.3 --no-stall", always, "--dim 1"},
		"a power of ten": {
			"--dim 3 --x0 1,2,3 --eta2 7.77 --p 0.3 --no-stall",
			func(c claim.Constants, _ *algo.Iteration) bool { return c.Eta2 > 5 },
			"--dim 1 --eta2 10",
		},
		"one digit": {
			"--dim 1 --eta2 7.77",
			func(c claim.Constants, _ *algo.Iteration) bool { return c.Eta2 > 5 && c.Eta2 < 9 },
			"--dim 1 --eta2 8",
		},
		"two digits": {
			"--dim 1 --eta2 7.77",
			func(c claim.Constants, _ *algo.Iteration) bool { return c.Eta2 > 7.5 && c.Eta2 < 7.9 },
			"--dim 1 --eta2 7.8",
		},
		"no digit": {
			"--dim 1 --x0 0.1234 --eta2 7.77",
			func(c claim.Constants, it *algo.Iteration) bool { return c.Eta2 == 7.77 && it.At.X[0] == 0.1234 },
			"--dim 1 --x0 0.1234 --eta2 7.77",
		},
		"the first coordinates": {
			"--dim 5 --x0 0,-77,3,4,5",
			func(_ claim.Constants, it *algo.Iteration) bool { return len(it.At.X) > 1 && it.At.X[1] < -50 },
			"--x0 0,-100",
		},
		"three variables, from their own start": {
			"--dim 3 --x0 1,2,3 --eta2 10",
			func(c claim.Constants, it *algo.Iteration) bool { return len(it.At.X) == 3 && c.Eta2 > 5 },
			"--dim 3 --eta2 10",
		},
		"a flag, where only a larger shape fails without it": {
			"--dim 1 --eta2 10",
			func(c claim.Constants, it *algo.Iteration) bool { return len(it.At.X) > 1 || c.Eta2 > 5 },
			"--dim 1 --eta2 10",
		},
		"two flags that can go only together": {
			"--dim 1 --eta2 10 --p 1",
			func(c claim.Constants, _ *algo.Iteration) bool { return (c.Eta2 == 10) == (c.P == 1) },
			"--dim 1",
		},
	} {
		assert.Equal(t, flagsOf(specOf(t, hill+" "+c.want)), shrunk(t, hill, c.found, c.fails), name)
	}
}

func TestGivenNumbersAreNotRounded(t *testing.T) {
	const fixed = "--problem hill --x0 1.234 --eta2 7.77 --iterations 5"
	assert.Equal(t, fixed, shrunk(t, fixed, "--p 0.3", always))
}

func TestOnlyTheFirstTenCoordinatesAreRounded(t *testing.T) {
	const fixed = "--problem hill --dim 11"
	far := func(_ claim.Constants, it *algo.Iteration) bool { return it.At.X[10] >= 10 }
	assert.Equal(t, fixed+" --x0 10,10,10,10,10,10,10,10,10,10,12 --iterations 1",
		shrunk(t, fixed, "--x0 12,12,12,12,12,12,12,12,12,12,12 --iterations 1", far))
}

func TestTheHorizonEndsWithTheStepThatFails(t *testing.T) {
	third := func(_ claim.Constants, it *algo.Iteration) bool { return it.K == 2 }
	assert.Equal(t, "--problem monkey --iterations 3", shrunk(t, "--problem monkey", "", third))
}

// Each flag can be dropped only after the next one in the order of the search, so that each pass drops one.
func TestShrinkingMakesFourPassesAtMost(t *testing.T) {
	const fixed = "--problem saddle --iterations 1"
	chain := func(c claim.Constants, _ *algo.Iteration) bool {
		given := []bool{c.Grow == 10, c.DeltaMax == 100, c.P == 1, c.Eta1 == 0.01, c.Eta2 == 10}
		firstDropped := slices.Index(given, false)
		return c.Delta0 == 0.1 && (firstDropped < 0 || !slices.Contains(given[firstDropped:], true))
	}
	assert.Equal(t, "--problem saddle --gamma 10 --delta0 0.1 --iterations 1",
		shrunk(t, fixed, "--gamma 10 --delta-max 100 --p 1 --eta1 0.01 --eta2 10 --delta0 0.1", chain))
}

// A simpler setup gets 8 runs and the present one. At the end 40 compete with that.
func TestShrinkingStopsAtTheFirstPlainSetupAndAtAPassThatChangesNothing(t *testing.T) {
	const fixed = "--problem hill --iterations 1"
	for found, want := range map[string]int{"--dim 5": 9 + 41, "--dim 1 --eta2 10": 9 + 9 + 41} {
		runs, needed := 0, specOf(t, found).Eta2
		shrunk(t, fixed, found, func(c claim.Constants, _ *algo.Iteration) bool {
			runs++
			return c.Eta2 == needed
		})
		assert.Equal(t, 1+want, runs, found)
	}
}

func TestAnAttemptKeepsTheRunThatFailsEarliest(t *testing.T) {
	tails := failingIf(func(_ claim.Constants, it *algo.Iteration) bool { return it.Coin == model.Tails })
	h := begun(t, tails, "--problem hill --dim 1 --p 0.95")
	c := h.space.plain(0)
	want := trial{k: math.MaxInt64}
	for _, c.run = range []int{0, 1, 2, 3, 4, 5, 6, 7, 1000} {
		if got := h.try(t.Context(), c); got.violated() && got.k < want.k {
			want = got
		}
	}
	s := shrinker{hunt: h, ctx: t.Context(), best: trial{candidate: c}}
	c.run = 0
	assert.True(t, s.attempt(c, 0))
	assert.Equal(t, 1000, s.best.run)
	assert.True(t, s.attempt(c, 8))
	assert.Equal(t, want, s.best)
}

func TestASimplerSetupThatLacksAnAssumptionIsNotTaken(t *testing.T) {
	theorem := failingIf(always)
	theorem.Assumes = []claim.Assumption{claim.ProbablyAccurate}
	h := begun(t, theorem, "--problem saddle --gamma-dec 0.01 --iterations 1") // The threshold is 0.87.
	simplest, err := h.shrink(t.Context(), counterexample(t, h, flagsOf(h.Base)+" --p 0.95"))
	require.NoError(t, err)
	assert.InDelta(t, 1, simplest.spec.P, 0)
	s := shrinker{hunt: h, ctx: t.Context(), best: simplest}
	assert.False(t, s.attempt(h.space.plain(0), 0))
}

func TestAnEditIsMadeConsistentBeforeItIsTried(t *testing.T) {
	h := begun(t, failingIf(always), "--problem saddle")
	s := shrinker{hunt: h, ctx: t.Context(), best: trial{candidate: h.space.plain(0)}}
	large := s.best.candidate
	large.spec.Delta0 = 100
	assert.True(t, s.attempt(large, 0))
	assert.InDelta(t, 16, s.best.spec.Delta0, 0)
	s.ctx = cancelled(t)
	assert.True(t, s.change(func(c *candidate) { c.spec.Delta0 = 100 }), "it is no change, and needs no run")
	assert.False(t, s.attempt(large, 0))
	s.ctx = t.Context()
	assert.False(t, s.attempt(large, 0), "an error is final")
}

func TestARoundingKeepsZeroAndTheSign(t *testing.T) {
	for x, want := range map[float64][]float64{0: {0, 0, 0}, 0.1: {0.1, 0.1, 0.1}, -456: {-1000, -500, -460}} {
		for i, simpler := range roundings {
			assert.InDelta(t, want[i], simpler(x), 0)
		}
	}
}
