package conjecture_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory/conjecture"
)

func ramp(t *testing.T, flags string) experiment.Spec {
	t.Helper()
	spec, err := experiment.Parse(strings.Fields("--algorithm 5.1 --problem ramp --x0 1,0 --bad throttle " +
		"--delta0 0.0009765625 --delta-max 1 --tol 0 --iterations 10000000 " + flags)...)
	require.NoError(t, err)
	return spec
}

// journey follows a run on the ramp until it leaves the valley or has gone ten periods.
type journey struct {
	crossings     float64 // of τ, from 0.25 to 0.5
	exposed       float64 // the distance covered where sin x < 0
	high, escaped bool
	arrived       bool
}

func (j *journey) Observe(it *algo.Iteration) {
	j.escaped = it.Next.X[1] != 0
	j.arrived = it.Next.X[0] > 1+20*math.Pi
	if !it.Accepted {
		return
	}
	if math.Sin(it.At.X[0]) < 0 {
		j.exposed += it.Next.X[0] - it.At.X[0]
	}
	tau := it.Next.Tau()
	if !j.high && tau > 0.5 {
		j.crossings++
	}
	j.high = tau > 0.5 || j.high && tau > 0.25
}

func (j *journey) Finished() bool { return j.escaped || j.arrived }

// reference is what a separate program measured in 40 runs.
type reference struct {
	p               float64
	m               int
	crossings, rate float64
}

// compare allows four standard errors of the difference, and the rounding of the reference.
func (r reference) compare(t *testing.T, runs int) {
	t.Helper()
	setup, err := ramp(t, fmt.Sprint("--p ", r.p, " --throttle ", r.m)).Setup()
	require.NoError(t, err)
	var crossings, escapes, exposed []float64
	batch := montecarlo.Batch{Setup: setup, Seed: 1, Runs: runs}
	collect := func(_ int, j *journey, _ algo.Result) {
		require.True(t, j.Finished())
		crossings = append(crossings, j.crossings)
		exposed = append(exposed, j.exposed)
		escapes = append(escapes, map[bool]float64{true: 1}[j.escaped])
	}
	require.NoError(t, montecarlo.Watch(t.Context(), batch, func() *journey { return &journey{} }, collect))

	mean, deviation := stat.MeanStdDev(crossings, nil)
	rate := stat.Mean(escapes, nil) / stat.Mean(exposed, nil)
	var residuals []float64
	for i := range escapes {
		residuals = append(residuals, (escapes[i]-rate*exposed[i])/stat.Mean(exposed, nil))
	}
	rateDeviation := stat.StdDev(residuals, nil)
	own := 1.96 / math.Sqrt(float64(runs))
	t.Logf("p = %g, m = %d: %.2f ± %.2f crossings; %.3g ± %.2g escapes for each unit of x",
		r.p, r.m, mean, own*deviation, rate, own*rateDeviation)
	allowed := 4 * math.Sqrt(1./40+1/float64(runs))
	assert.InDelta(t, r.crossings, mean, allowed*deviation+0.05, "p = %g, m = %d", r.p, r.m)
	assert.InDelta(t, r.rate, rate, allowed*rateDeviation+0.05*r.rate, "p = %g, m = %d", r.p, r.m)
}

// references ends with the two entries whose runs are long.
var references = []reference{
	{p: 0.1, m: 2, crossings: 2.9, rate: 0.13},
	{p: 0.25, m: 2, crossings: 1, rate: 1.3},
	{p: 0.25, m: 4, crossings: 1.1, rate: 0.62},
	{p: 0.25, m: 6, crossings: 1.8, rate: 0.27},
	{p: 0.4, m: 2, crossings: 1, rate: 2.3},
	{p: 0.4, m: 4, crossings: 1, rate: 2.2},
	{p: 0.4, m: 6, crossings: 0.9, rate: 2.2},
	{p: 0.1, m: 4, crossings: 8.9, rate: 0.008},
	{p: 0.1, m: 6, crossings: 10, rate: 0},
}

func TestSwingsOnTheRampMatchTheReference(t *testing.T) {
	for _, r := range references[:len(references)-2] {
		r.compare(t, 60)
	}
}

func TestTauSwingsTenTimesAgainstADeepThrottle(t *testing.T) {
	setup, err := ramp(t, "--p 0.05 --throttle 4 --iterations 130000").Setup()
	require.NoError(t, err)
	e, err := conjecture.Gather(t.Context(), montecarlo.Batch{Setup: setup, Seed: 1, Runs: 3}, 0.25)
	require.NoError(t, err)
	assert.GreaterOrEqual(t, e.Busiest.Crossings, 10)
}

func TestTheThrottlesFamilyVariesItsDepthAndKeepsGamma(t *testing.T) {
	base := ramp(t, "--p 0.1")
	corner := conjecture.Vary(base, []float64{1, 1, 1, 1, 1, 1, 1})
	assert.Equal(t, 16.0, corner.Throttle)
	assert.Equal(t, base.Gamma, corner.Gamma)
	assert.Equal(t, []float64{16, 0}, corner.X0)
	assert.Equal(t, 1.0, conjecture.Vary(base, []float64{1, 1, 1, 0, 1, 1, 1}).Throttle)
}

func TestAProbeTellsTheThreeRegimesApart(t *testing.T) {
	probe := func(p, gamma float64) conjecture.Phase {
		phase, err := conjecture.Probe{P: p, Gamma: gamma, Runs: 200, Seed: 1}.Run(t.Context())
		require.NoError(t, err)
		return phase
	}
	swings := probe(0.2, 1.5)
	assert.True(t, swings.Throttled)
	assert.Less(t, swings.Converged.Share(), 0.05)
	settles := probe(0.3, 5)
	assert.False(t, settles.Throttled)
	assert.Less(t, settles.Converged.Share(), 0.1)
	converges := probe(0.6, 2)
	assert.False(t, converges.Throttled)
	assert.Greater(t, converges.Converged.Share(), 0.98)

	_, err := conjecture.Probe{P: 0.2, Gamma: 1.1, Runs: 1}.Run(t.Context())
	assert.ErrorContains(t, err, "gamma (1.1) from 1.5 to 8")
}
