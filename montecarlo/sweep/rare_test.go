package sweep_test

import (
	"errors"
	"io"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/montecarlo/rare"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
)

// rarePlan has runs of a few iterations, and yet more paths than a small swarm has room for.
func rarePlan(runs int64, axes ...string) sweep.Plan {
	plan := shortPlan(runs, axes...)
	plan.Rare = rare.Censored
	plan.Base.X0, plan.Base.Tol, plan.Base.Iterations = []float64{4}, 2.9, 4
	plan.Base.Delta0 = 0.25
	return plan
}

func TestEachPieceOfARareEndingIsTheSwarmOfItsFirstRun(t *testing.T) {
	plan := rarePlan(81, "p 0.6 0.7")
	var want []sweep.Cell
	specs, err := plan.Cells()
	require.NoError(t, err)
	for i, spec := range specs {
		setup, err := spec.Setup()
		require.NoError(t, err)
		sampler, err := rare.NewSampler(t.Context(), setup, plan.Rare, plan.Seed)
		require.NoError(t, err)
		cell := sweep.Cell{Index: i, Spec: spec}
		for first := 0; first < 81; first += 2 {
			swarm, err := sampler.Swarm(t.Context(), first, int64(min(2, 81-first)))
			require.NoError(t, err)
			cell.Swarms = append(cell.Swarms, swarm)
		}
		want = append(want, cell)
	}
	for _, workers := range []int{0, 3} {
		told := 0
		o := sweep.Options{Workers: workers, Progress: func(runs int) { told += runs }}
		assert.Equal(t, want, inMemory(t, plan, o))
		assert.Equal(t, 2*81, told)
	}
}

func TestACellHasFortySwarmsOfAtLeastOneRunAndAtMostFiveThousand(t *testing.T) {
	for runs, swarms := range map[int64]int{3: 3, 400: 40, 200_000: 40, 5000 * 300: 300, 5000*300 + 1: 301} {
		assert.Equal(t, swarms, rarePlan(runs).UsefulShards(), runs)
	}
}

func TestShardsOfARareEndingMergeIntoWhatOneProcessGives(t *testing.T) {
	plan := rarePlan(3, "p 0.6 0.7")
	dirs := finishedShards(t, plan, 2)
	assert.Len(t, piecesOf(t, dirs[0]), 3)
	shards, err := sweep.OpenShards(dirs)
	require.NoError(t, err)
	whole := begun(t, plan, sweep.Shard{})
	assert.ErrorIs(t, whole.Read(nil), sweep.ErrIncomplete)
	require.NoError(t, whole.Absorb(t.Context(), shards))
	assert.Equal(t, inMemory(t, plan, sweep.Options{}), gathered(t, whole.Read))
	assert.ErrorContains(t, whole.WriteCSV(io.Discard), "no plain runs")

	enough := errors.New("enough")
	stop := func(sweep.Cell) error { return enough }
	assert.ErrorIs(t, whole.Read(stop), enough)
	assert.ErrorIs(t, whole.Run(t.Context(), sweep.Options{}, stop), enough)
}

func TestOnlyMissingAndDamagedSwarmsAreFlownAgain(t *testing.T) {
	f := begun(t, rarePlan(3), sweep.Shard{})
	want := finish(t, f, sweep.Options{Damaged: func(err error) { t.Error(err) }})
	path := pieceFile(f, 0, 1)
	good := read(t, path)
	for name, damaged := range map[string][]byte{
		"no swarm":      edited(t, good, `"swarm"`, `"other"`),
		"another count": edited(t, good, `"swarm":{"runs":1`, `"swarm":{"runs":2`),
	} {
		require.NoError(t, os.WriteFile(path, damaged, 0o644))
		assert.ErrorContains(t, f.Finished(), "does not have the swarm", name)
		reports, runs := 0, 0
		o := sweep.Options{Damaged: func(error) { reports++ }, Progress: func(more int) { runs += more }}
		assert.Equal(t, want, finish(t, f, o), name)
		assert.Equal(t, []int{1, 3}, []int{reports, runs}, name)
		assert.Equal(t, good, read(t, path), name)
	}
	require.NoError(t, os.WriteFile(path, nil, 0o644))
	assert.Equal(t, want, finish(t, f, sweep.Options{}))

	require.NoError(t, os.WriteFile(path, edited(t, good, `"swarm":{`, `"swarm":{"first_error":"kept",`), 0o644))
	assert.Equal(t, "kept", finish(t, f, sweep.Options{})[0].Swarms[1].FirstError)
}

func TestASwarmThatCannotBeSavedEndsTheSweep(t *testing.T) {
	f := begun(t, rarePlan(3), sweep.Shard{})
	require.NoError(t, os.MkdirAll(pieceFile(f, 0, 0)+"/in-the-way", 0o777))
	told := 0
	o := sweep.Options{Workers: 1, Progress: func(runs int) { told += runs }}
	assert.ErrorContains(t, f.Run(t.Context(), o, nil), "cell-0-run-0")
	assert.Zero(t, told)
}

func TestARareEndingThatCannotBeEstimatedIsRefusedWithTheCause(t *testing.T) {
	for cause, change := range map[string]func(p *sweep.Plan, o *sweep.Options){
		"precision is for shares":      func(p *sweep.Plan, _ *sweep.Options) { p.Precision = 1e-3 },
		`censored, not "stalled"`:      func(p *sweep.Plan, _ *sweep.Options) { p.Rare = "stalled" },
		"unknown coin":                 func(p *sweep.Plan, _ *sweep.Options) { p.Base.Coin = "loaded" },
		"at most 100000, not 100001":   func(p *sweep.Plan, _ *sweep.Options) { p.Base.Iterations = 100_001 },
		"workers must not be negative": func(_ *sweep.Plan, o *sweep.Options) { o.Workers = -1 },
	} {
		plan, o := rarePlan(1), sweep.Options{}
		change(&plan, &o)
		assert.ErrorContains(t, sweep.Run(t.Context(), plan, o, nil), cause)
	}
}
