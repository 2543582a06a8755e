package montecarlo_test

import (
	"encoding/json"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/montecarlo"
)

// freeWalk is a setup on which the radius grows at each head and shrinks at each tail, up to the horizon.
func freeWalk(p float64, horizon int64) algo.Setup {
	return algo.Setup{
		Problem: problem.Slope(1), X0: []float64{0}, Method: algo.NewMethod(algo.Alg31),
		Models: model.Controlled{P: p, Good: model.Linear{}, Bad: model.Zero{}},
		Stop:   algo.Stop{Iterations: horizon},
	}
}

func TestEachRunOfABatchIsTheRunOfItsNumber(t *testing.T) {
	setup := freeWalk(0.5, 20)
	runner, err := algo.NewRunner(setup)
	require.NoError(t, err)
	for _, b := range []montecarlo.Batch{{}, {Runs: 1, Workers: 3}, {First: 7, Runs: 101, Workers: 3}, {Runs: 4200, Workers: 1}} {
		b.Setup, b.Seed = setup, 9
		next, told := b.First, 0
		b.Progress = func(runs int) { told += runs }
		_, err := montecarlo.Summarize(t.Context(), b, montecarlo.Options{Bands: b.First > 0, Each: func(run int, r algo.Result) {
			want, _ := runner.Run(t.Context(), 9, next, nil)
			assert.True(t, run == next && r.Walk == want.Walk && r.F == want.F, "run %d", next)
			next++
		}})
		require.NoError(t, err)
		assert.Equal(t, []int{b.Runs, b.Runs}, []int{next - b.First, told})
	}
}

func TestABatchThatCannotBeRunIsRefused(t *testing.T) {
	for _, b := range []montecarlo.Batch{{Runs: -1}, {First: -1}, {Workers: -1}} {
		b.Setup = freeWalk(0.5, 1)
		assert.ErrorContains(t, montecarlo.Results(t.Context(), b, nil), "must not be negative")
	}
	assert.ErrorContains(t, montecarlo.Results(t.Context(), montecarlo.Batch{Setup: freeWalk(2, 1)}, nil), "p must be")
}

type threeIterations struct{ seen int }

func (o *threeIterations) Observe(*algo.Iteration) { o.seen++ }
func (o *threeIterations) Finished() bool          { return o.seen == 3 }

func TestAnObserverThatHasSeenEnoughCensorsItsRun(t *testing.T) {
	runs := 0
	err := montecarlo.Watch(t.Context(), montecarlo.Batch{Setup: freeWalk(0.5, 100), Runs: 5},
		func() *threeIterations { return &threeIterations{} },
		func(_ int, o *threeIterations, r algo.Result) {
			runs++
			assert.True(t, o.seen == 3 && r.Iterations == 3 && r.Status == algo.Censored, r)
		})
	require.NoError(t, err)
	assert.Equal(t, 5, runs)
}

func bandsOfFreeWalk(t *testing.T, p float64, horizon int64, runs int) *montecarlo.Bands {
	b := montecarlo.Batch{Setup: freeWalk(p, horizon), Runs: runs}
	s, err := montecarlo.Summarize(t.Context(), b, montecarlo.Options{Bands: true})
	require.NoError(t, err)
	return s.Bands
}

func TestBandsKeepIntegersExactUpToAThousandAndThreeDigitsBeyond(t *testing.T) {
	for p, sign := range map[float64]float64{0: -1, 1: 1} {
		bands := bandsOfFreeWalk(t, p, 20_001, 2)
		require.NoError(t, bands.Validate())
		assert.Equal(t, []int64{0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20}, bands.K[:14])
		assert.Equal(t, []int64{16_384, 20_001}, bands.K[len(bands.K)-2:])
		assert.Equal(t, slices.Repeat([]int64{2}, len(bands.K)), bands.Running)
		for i, walk := range bands.Quantile(montecarlo.Walk, 1) {
			k := float64(bands.K[i])
			if k < 1024 {
				assert.Equal(t, sign*k, walk)
			} else {
				assert.InEpsilon(t, sign*k, walk, 0x1p-10)
			}
		}
	}
	// The logarithms are kept to 1/64 of a decade.
	radii := bandsOfFreeWalk(t, 0, 8, 1).Quantile(montecarlo.Radius, 0.5)
	for k, radius := range radii {
		assert.Equal(t, math.Round(-64*float64(k)*math.Log10(2))/64, radius)
	}
}

func TestStoredBandsOfTheWrongShapeAreRefused(t *testing.T) {
	text, err := json.Marshal(bandsOfFreeWalk(t, 0.5, 8, 3))
	require.NoError(t, err)
	changed := func(change func(b *montecarlo.Bands)) *montecarlo.Bands {
		b := &montecarlo.Bands{}
		require.NoError(t, json.Unmarshal(text, b))
		change(b)
		return b
	}
	const farthest = 1 << 17
	for _, first := range []int32{-farthest, farthest} {
		assert.NoError(t, changed(func(b *montecarlo.Bands) { b.Histograms[1][2].First = first }).Validate())
	}
	for i, change := range []func(b *montecarlo.Bands){
		func(b *montecarlo.Bands) { b.K = nil },
		func(b *montecarlo.Bands) { b.K[3]++ },
		func(b *montecarlo.Bands) { b.Running = b.Running[1:] },
		func(b *montecarlo.Bands) { b.Remaining = b.Remaining[1:] },
		func(b *montecarlo.Bands) { b.Histograms[4] = b.Histograms[4][1:] },
		func(b *montecarlo.Bands) { b.Histograms[1][2].First = farthest + 1 },
		func(b *montecarlo.Bands) { b.Histograms[1][2].First = -farthest - 1 },
	} {
		assert.Error(t, changed(change).Validate(), i)
	}
	assert.Error(t, (*montecarlo.Bands)(nil).Validate())
	assert.NoError(t, changed(func(b *montecarlo.Bands) { b.Remaining = nil }).Validate(), "frozen bands have none")
}
