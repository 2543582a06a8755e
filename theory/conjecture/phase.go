package conjecture

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

// Probe finds out which regime holds at one point of the phase diagram over p and γ.
type Probe struct {
	// P is in (0, 1), and Gamma is from 1.5 to 8.
	P, Gamma float64
	// Runs is the number of runs in each of the probe's experiments.
	Runs int
	Seed uint64

	Workers  int            // see [montecarlo.Batch]
	Progress func(runs int) // see [montecarlo.Batch]
}

// Phase is what a [Probe] found.
type Phase struct {
	// Converged counts, as heads, the runs that reached τ ≤ 10⁻³ within 1,000 iterations. They start at a saddle
	// with δ₀ = γ⁻⁶, and their bad models are rejected.
	Converged martingale.Tally
	// Throttled is set if, with 95 % confidence, a deeper throttle makes escapes from the ramp's valley rarer.
	// It is measured only below p = ½.
	Throttled bool
}

// Run carries out the probe.
func (p Probe) Run(ctx context.Context) (Phase, error) {
	var phase Phase
	if !(p.P > 0 && p.P < 1 && p.Gamma >= 1.5 && p.Gamma <= 8) || p.Runs < 1 {
		return phase, fmt.Errorf("p (%g) must be in (0, 1), gamma (%g) from 1.5 to 8, and runs (%d) at least 1",
			p.P, p.Gamma, p.Runs)
	}
	b, err := p.batch(0, fmt.Sprintf("--algorithm 5.1 %s --gamma %g --delta0 %g --tol 1e-3 --iterations 1000 --p %g",
		rejected, p.Gamma, math.Pow(p.Gamma, -6), p.P))
	if err != nil {
		return phase, err
	}
	err = montecarlo.Results(ctx, b, func(_ int, r algo.Result) { phase.Converged.Observe(r.Status == algo.Converged) })
	if err != nil || p.P >= 0.5 {
		return phase, err
	}
	shallow := throttled{p: p.P, gamma: p.Gamma, m: 1}
	deep := throttled{p: p.P, gamma: p.Gamma, m: 4}
	shallowRate, err := p.escapeRate(ctx, shallow)
	if err != nil {
		return phase, err
	}
	deepRate, err := p.escapeRate(ctx, deep)
	if err != nil {
		return phase, err
	}
	phase.Throttled = factorPerLevel(shallow, deep, shallowRate, deepRate).High < 1
	return phase, nil
}

func (p Probe) escapeRate(ctx context.Context, t throttled) (stats.Estimate, error) {
	b, err := p.batch(t.m, t.flags())
	if err != nil {
		return stats.Estimate{}, err
	}
	all := t.observer()
	err = montecarlo.Watch(ctx, b, t.observer, func(_ int, w *escapes, _ algo.Result) { all.add(w) })
	// One end of each of two intervals is used, so the two together miss with a chance of 5 %.
	return all.rate(0.05), err
}

// batch returns the runs of one of the probe's experiments. Each has run numbers of its own.
func (p Probe) batch(number int, flags string) (montecarlo.Batch, error) {
	spec, err := experiment.Parse(strings.Fields(flags)...)
	if err != nil {
		return montecarlo.Batch{}, err
	}
	setup, err := spec.Setup()
	return montecarlo.Batch{
		Setup:    setup,
		Seed:     p.Seed,
		First:    number * p.Runs,
		Runs:     p.Runs,
		Workers:  p.Workers,
		Progress: p.Progress,
	}, err
}
