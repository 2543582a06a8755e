package montecarlo

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
)

func noWork(context.Context, *algo.Runner, int) (int, error) { return 0, nil }

func ignore(int, int) {}

// perWorker counts its clones, of which each worker takes one.
type perWorker struct {
	problem.Known
	clones *atomic.Int64
}

func (p perWorker) Clone() problem.Function {
	p.clones.Add(1)
	return p
}

func TestABatchHasAWorkerForEachCoreButNoMoreThanItHasRuns(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	for _, c := range []struct{ runs, workers, want int }{
		{runs: 9, want: 3}, {runs: 2, want: 2}, {runs: 0, want: 1},
		{runs: 9, workers: 1, want: 1}, {runs: 9, workers: 5, want: 5},
	} {
		f := perWorker{Known: problem.Sphere(1), clones: new(atomic.Int64)}
		b := Batch{Setup: plainWalk(1), Runs: c.runs, Workers: c.workers}
		b.Setup.Problem = f
		require.NoError(t, each(t.Context(), b, 2, noWork, ignore))
		assert.EqualValues(t, c.want, f.clones.Load(), c)
		assert.Equal(t, 3, runtime.GOMAXPROCS(0))
	}
}

func TestProgressIsToldSixteenTimesForEachWorkerAndAtLeastEvery128Runs(t *testing.T) {
	for runs, size := range map[int]int{3: 1, 2 * 16 * 20: 20, 128 * 40: 128} {
		var told []int
		b := Batch{Setup: plainWalk(1), Runs: runs, Workers: 2, Progress: func(more int) { told = append(told, more) }}
		require.NoError(t, each(t.Context(), b, 2, noWork, ignore))
		assert.Equal(t, slices.Repeat([]int{size}, runs/size), told)
	}
}

func TestWorkersGetOnlySoFarAheadOfALongRunAndStopWhenInterrupted(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		var begun atomic.Int64
		work := func(ctx context.Context, _ *algo.Runner, run int) (int, error) {
			begun.Add(1)
			if run == 0 {
				<-ctx.Done()
			}
			return 0, ctx.Err()
		}
		ended := make(chan error)
		go func() { ended <- each(ctx, Batch{Setup: plainWalk(1), Runs: 20, Workers: 2}, 3, work, ignore) }()
		synctest.Wait()
		assert.EqualValues(t, 2*3, begun.Load())
		cancel()
		assert.ErrorIs(t, <-ended, context.Canceled)

		// A worker that finds both room and an interruption notices either one first, by chance.
		for range 20 {
			assert.ErrorIs(t, each(ctx, Batch{Setup: plainWalk(1)}, 3, work, ignore), context.Canceled)
		}
	})
}

func TestAQueueHandsOnResultsInOrderAndKeepsNone(t *testing.T) {
	var got []string
	q := newQueue(2, func(_ int, results []string) { got = append(got, results...) })
	for want := range 2 {
		chunk, err := q.claim(t.Context())
		require.NoError(t, err)
		require.Equal(t, want, chunk)
	}
	q.deliver(1, []string{"second"})
	assert.Empty(t, got)
	q.deliver(0, []string{"first"})
	assert.Equal(t, []string{"first", "second"}, got)
	assert.Empty(t, q.waiting)
}

func TestOnlyNoiseOrABrokenSourceOrAnInterruptionEndsABatch(t *testing.T) {
	for cause, ends := range map[error]error{
		algo.ErrNoisy: algo.ErrNoisy, model.ErrBroken: model.ErrBroken, errors.New("any other"): nil,
	} {
		assert.Equal(t, ends, refusal(algo.Result{Err: cause}, nil))
		assert.Equal(t, context.Canceled, refusal(algo.Result{Err: cause}, context.Canceled))
	}
}
