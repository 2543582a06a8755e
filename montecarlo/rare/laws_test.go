package rare_test

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/montecarlo/rare"
)

func setupOf(tb testing.TB, flags string) algo.Setup {
	spec, err := experiment.Parse(strings.Fields(flags)...)
	require.NoError(tb, err)
	setup, err := spec.Setup()
	require.NoError(tb, err)
	return setup
}

// estimate combines 40 swarms, as a sweep does.
func estimate(tb testing.TB, setup algo.Setup, event rare.Event, seed uint64, runs int64) rare.Estimate {
	sampler, err := rare.NewSampler(tb.Context(), setup, event, seed)
	require.NoError(tb, err)
	swarms := make([]rare.Swarm, 40)
	for i := range swarms {
		swarms[i], err = sampler.Swarm(tb.Context(), i, runs/40)
		require.NoError(tb, err)
	}
	return rare.Combine(swarms, 0.05)
}

// law has the exact chance of each event. Neither is found by subtraction.
type law map[rare.Event]float64

// ladder is a setup whose steps are too short to matter until the radius is 2, where a good model leads straight to
// the minimizer. From δ₀ = 2·10⁻⁴ᵐ it converges when its walk first reaches m + 1.
const ladder = "--dim 1 --x0 1 --model taylor --bad zero --gamma 1e4 "

// ladderLaw is that of a walk that must climb some levels. Its chance of heads is p, and afterHeads after heads.
func ladderLaw(p, afterHeads float64, levels, horizon int) law {
	type state struct {
		walk  int
		heads bool
	}
	l := law{}
	masses := map[state]float64{{}: 1}
	for range horizon {
		next := map[state]float64{}
		for s, mass := range masses {
			chance := p
			if s.heads {
				chance = afterHeads
			}
			next[state{walk: s.walk - 1}] += mass * (1 - chance)
			if s.walk+1 == levels {
				l[rare.Converged] += mass * chance
			} else {
				next[state{walk: s.walk + 1, heads: true}] += mass * chance
			}
		}
		masses = next
	}
	for _, mass := range masses {
		l[rare.Censored] += mass
	}
	return l
}

// line is Algorithm 3.1 on ½x² with linear models. Its steps overshoot, and now and then land next to the minimizer.
const line = "--dim 1 --x0 14.142578125 "

// lineLaw follows every path of that setup, written out by hand, and joins those that meet. No operation rounds.
func lineLaw(p, tol float64, horizon int) law {
	type state struct{ x, radius float64 }
	l := law{}
	masses := map[state]float64{{x: 14.142578125, radius: 1}: 1}
	for left := horizon; left > 0; left-- {
		next := map[state]float64{}
		for s, mass := range masses {
			if s.x-math.Ldexp(s.radius, left) > tol { // It cannot get there any more.
				l[rare.Censored] += mass
				continue
			}
			shrunk := state{x: s.x, radius: s.radius / 2}
			next[shrunk] += mass * (1 - p)
			moved := math.Abs(s.x - s.radius)
			switch rho := 1 - s.radius/(2*s.x); {
			case rho < 0.1:
				next[shrunk] += mass * p
			case moved <= tol:
				l[rare.Converged] += mass * p
			case s.radius <= s.x:
				next[state{x: moved, radius: min(2*s.radius, 16)}] += mass * p
			default:
				next[state{x: moved, radius: s.radius / 2}] += mass * p
			}
		}
		masses = next
	}
	for _, mass := range masses {
		l[rare.Censored] += mass
	}
	return l
}

// exactCase is a setup with the exact chance of an event.
type exactCase struct {
	name, flags string
	event       rare.Event
	law         func() law
}

func exactCases() []exactCase {
	return []exactCase{
		{
			name:  "ladder above",
			flags: ladder + "--delta0 2e-8 --p 0.98 --iterations 54",
			event: rare.Censored,
			law:   func() law { return ladderLaw(0.98, 0.98, 3, 54) },
		},
		{
			name:  "ladder below",
			flags: ladder + "--delta0 2e-56 --p 0.01 --iterations 40",
			event: rare.Converged,
			law:   func() law { return ladderLaw(0.01, 0.01, 15, 40) },
		},
		{
			name:  "line above",
			flags: line + "--tol 0.01 --p 0.95 --iterations 32",
			event: rare.Censored,
			law:   func() law { return lineLaw(0.95, 0.01, 32) },
		},
		{
			name:  "line below",
			flags: line + "--tol 1e-4 --p 0.05 --iterations 32",
			event: rare.Converged,
			law:   func() law { return lineLaw(0.05, 1e-4, 32) },
		},
		{
			name:  "bursty coin",
			flags: ladder + "--delta0 2e-8 --coin bursty --p 0.8 --iterations 40",
			event: rare.Censored,
			law:   func() law { return ladderLaw(0.8, 0.9, 3, 40) },
		},
		{
			name:  "random models", // In one variable half of them are the good model.
			flags: line + "--bad random --tol 0.01 --p 0.9 --iterations 32",
			event: rare.Censored,
			law:   func() law { return lineLaw(0.95, 0.01, 32) },
		},
		{
			name:  "not rare",
			flags: line + "--tol 0.01 --p 0.7 --iterations 32",
			event: rare.Converged,
			law:   func() law { return lineLaw(0.7, 0.01, 32) },
		},
	}
}

// coverage is how the intervals of many seeds fared.
type coverage struct {
	covered, inconclusive int
	// bias is the mean relative error, and halfWidth the mean relative half-width of the intervals.
	bias, halfWidth float64
}

func (c exactCase) cover(t *testing.T, seeds int, runs int64) coverage {
	setup := setupOf(t, c.flags)
	truth := math.Log10(c.law()[c.event])
	var got coverage
	for seed := range seeds {
		e := estimate(t, setup, c.event, uint64(seed+1), runs)
		got.bias += (math.Pow(10, e.Log10-truth) - 1) / float64(seeds)
		if e.Verdict != rare.Estimated {
			got.inconclusive++
			continue
		}
		got.halfWidth += (math.Pow(10, e.Log10High-e.Log10) - math.Pow(10, e.Log10Low-e.Log10)) / 2 / float64(seeds)
		if e.Log10Low <= truth && truth <= e.Log10High {
			got.covered++
		}
	}
	t.Logf("truth %.4g, %d seeds: %+v", math.Pow(10, truth), seeds, got)
	return got
}
