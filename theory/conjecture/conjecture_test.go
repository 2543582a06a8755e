package conjecture_test

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory/conjecture"
)

func valley(flags string) experiment.Spec {
	spec, err := experiment.Parse(strings.Fields("--algorithm 5.1 --problem valley --x0 0.02,0,0.04 --bad sideways " +
		"--delta0 0.0009765625 --delta-max 1 --iterations 80 " + flags)...)
	if err != nil {
		panic(err)
	}
	return spec
}

func gather(t *testing.T, flags string, bad model.Adversary) conjecture.Evidence {
	t.Helper()
	spec := valley(flags)
	setup, err := spec.Setup()
	require.NoError(t, err)
	if bad != nil {
		setup.Models = model.Controlled{P: spec.P, Good: model.Taylor{}, Bad: bad}
	}
	e, err := conjecture.Gather(t.Context(), montecarlo.Batch{Setup: setup, Seed: 1, Runs: 2000}, 0.05)
	require.NoError(t, err)
	return e
}

// creep is the sideways adversary written out for the valley alone.
type creep struct{}

func (creep) Mislead(_ model.Model, at *model.Site) model.Model {
	z, delta := at.Point.X[2], at.Radius.Float64()
	tilt := 0.1 * min(delta, math.Abs(z)) / delta
	u, g, h := []float64{-math.Sqrt(1 - tilt*tilt), 0, -math.Copysign(tilt, z)}, at.Vector(), at.Matrix()
	a, b := at.Point.Difference(u, delta)
	if rate := -(a + delta*b); rate > 0 {
		for i := range u {
			g[i] = -rate * u[i] / 2
			for j := range u {
				h[3*i+j] = -rate / delta * (u[i] * u[j])
			}
		}
	}
	return model.Model{G: g, H: h}
}

// A separate program found crossings in 87 % and 14 % of 1,000 runs with the written-out adversary.
func TestCrossingRatesMatchTheReference(t *testing.T) {
	for p, want := range map[string]float64{"0.5": 0.87, "0.9": 0.14} {
		assert.InDelta(t, want, gather(t, "--p "+p, creep{}).Crossed.Share(), 4.5*math.Sqrt(want*(1-want)*(1./1000+1./2000)))
		// The general adversary aims otherwise once y ≠ 0, but does nearly as well.
		assert.Greater(t, gather(t, "--p "+p, nil).Crossed.Share(), 0.75*want)
		assert.Zero(t, gather(t, "--bad worst --p "+p, nil).Crossed.Heads)
	}
}

func TestStaircaseAllowsRepeatedCrossings(t *testing.T) {
	e := gather(t, "--problem staircase --x0 0.02,0,0.12,0,0.04 --p 0.5", nil)
	assert.GreaterOrEqual(t, e.Busiest.Crossings, 2)
	assert.Greater(t, e.Sum[len(e.K)-1], e.Squares[len(e.K)-1])
	assert.GreaterOrEqual(t, e.Above[0], e.Crossed.Heads)
}

func TestHuntImprovesOnItsStartOnFreshRuns(t *testing.T) {
	base := valley("--p 0.9")
	hunt := conjecture.Hunt{
		Family: func(point []float64) (algo.Setup, error) { return conjecture.Vary(base, point).Setup() },
		Dim:    8, Goal: conjecture.MostFrequent, Epsilon: 0.05, Candidates: 60, Runs: 60, FreshRuns: 600, Seed: 1,
	}
	catch, err := hunt.Run(t.Context())
	require.NoError(t, err)
	assert.Greater(t, catch.Best.Crossings, 1.5*catch.Start.Crossings)
	assert.GreaterOrEqual(t, catch.Best.Latest.Run, hunt.Runs)
}

func ExampleGather() {
	setup, err := valley("--p 0.5").Setup()
	if err != nil {
		panic(err)
	}
	e, err := conjecture.Gather(context.Background(), montecarlo.Batch{Setup: setup, Seed: 1, Runs: 1000}, 0.05)
	if err != nil {
		panic(err)
	}
	fmt.Println("τ crosses from ε to 2ε in most runs:", e.Crossed.Share() > 0.5)
	// Output: τ crosses from ε to 2ε in most runs: true
}
