package conjecture

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/internal/recorded"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
)

func TestAProbeAcceptsItsLimitsAndNothingBeyond(t *testing.T) {
	for _, c := range []struct {
		probe Probe
		valid bool
	}{
		{probe: Probe{P: 0.001, Gamma: 1.5, Runs: 1}, valid: true},
		{probe: Probe{P: 0.999, Gamma: 8, Runs: 1}, valid: true},
		{probe: Probe{P: 0, Gamma: 2, Runs: 1}},
		{probe: Probe{P: 1, Gamma: 2, Runs: 1}},
		{probe: Probe{P: math.NaN(), Gamma: 2, Runs: 1}},
		{probe: Probe{P: 0.6, Gamma: 1.499, Runs: 1}},
		{probe: Probe{P: 0.6, Gamma: 8.001, Runs: 1}},
		{probe: Probe{P: 0.6, Gamma: 2, Runs: 0}},
	} {
		_, err := c.probe.Run(t.Context())
		if c.valid {
			assert.NoError(t, err, "%+v", c.probe)
		} else {
			assert.ErrorContains(t, err, "must be in (0, 1)", "%+v", c.probe)
		}
	}
}

func TestAProbeTriesTheThrottleOnlyBelowAHalf(t *testing.T) {
	for p, experiments := range map[float64]int{0.499: 3, 0.5: 1} {
		done := 0
		phase, err := Probe{P: p, Gamma: 2, Runs: 5, Progress: func(runs int) { done += runs }}.Run(t.Context())
		require.NoError(t, err)
		assert.EqualValues(t, 5, phase.Converged.N())
		assert.Equal(t, 5*experiments, done, p)
	}
}

func TestAProbeStopsInWhicheverExperimentIsCancelled(t *testing.T) {
	for _, limit := range []int{1, 6, 11} {
		ctx, cancel := context.WithCancel(t.Context())
		done := 0
		progress := func(runs int) {
			done += runs
			if done == limit {
				cancel()
			}
		}
		_, err := Probe{P: 0.3, Gamma: 2, Runs: 5, Workers: 1, Progress: progress}.Run(ctx)
		cancel()
		assert.ErrorIs(t, err, context.Canceled, limit)
		assert.Equal(t, limit, done)
	}
}

func TestEachExperimentOfAProbeHasRunNumbersOfItsOwnAndA95PerCentInterval(t *testing.T) {
	probe := Probe{Runs: 7, Seed: 3}
	throttle := throttled{p: 0.3, gamma: 2, m: 2}
	got, err := probe.escapeRate(t.Context(), throttle)
	require.NoError(t, err)

	b, err := probe.batch(2, throttle.flags())
	require.NoError(t, err)
	assert.Equal(t, montecarlo.Batch{Setup: b.Setup, Seed: 3, First: 14, Runs: 7}, b)
	var all escapes
	collect := func(_ int, w *escapes, _ algo.Result) { all.add(w) }
	require.NoError(t, montecarlo.Watch(t.Context(), b, throttle.observer, collect))
	assert.Equal(t, all.rate(0.05), got)
}

func TestAProbeIsSureOfTheThrottleExactlyWhenItsFactorIsShownToBeBelowOne(t *testing.T) {
	// The factor is ½ here. As the runs grow in number, the end of its interval comes down through 1.
	shallow, deep := throttled{p: 0.25, gamma: 1.5, m: 1}, throttled{p: 0.25, gamma: 1.5, m: 4}
	var sure martingale.Tally
	for runs := 4; runs <= 44; runs += 5 {
		probe := Probe{P: 0.25, Gamma: 1.5, Runs: runs}
		phase, errRun := probe.Run(t.Context())
		shallowRate, errShallow := probe.escapeRate(t.Context(), shallow)
		deepRate, errDeep := probe.escapeRate(t.Context(), deep)
		require.NoError(t, errors.Join(errRun, errShallow, errDeep))
		assert.Equal(t, factorPerLevel(shallow, deep, shallowRate, deepRate).High < 1, phase.Throttled, runs)
		sure.Observe(phase.Throttled)
	}
	assert.Positive(t, sure.Heads)
	assert.Positive(t, sure.Tails)
}

func TestRecordedProbes(t *testing.T) {
	var text strings.Builder
	for _, probe := range []Probe{{P: 0.42, Gamma: 3}, {P: 0.46, Gamma: 2}, {P: 0.5, Gamma: 2}} {
		probe.Runs = 50
		phase, err := probe.Run(t.Context())
		require.NoError(t, err)
		fmt.Fprintf(&text, "p = %g, γ = %g: %+v\n", probe.P, probe.Gamma, phase)
	}
	recorded.Check(t, text.String())
}
