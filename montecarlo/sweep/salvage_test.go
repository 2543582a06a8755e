package sweep_test

import (
	"context"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/montecarlo/sweep"
)

// instant makes the runs of a plan end at once.
func instant(plan sweep.Plan) sweep.Plan {
	plan.Base.Iterations = 0
	return plan
}

func TestSalvageTakesTheSoundPiecesOfAnUnfinishedShard(t *testing.T) {
	for name, c := range map[string]struct {
		plan             sweep.Plan
		shard            sweep.Shard
		damaged, missing int // These are the first runs of two pieces.
		want             []string
	}{
		"past a gap": {
			plan: shortPlan(400), shard: sweep.Shard{Index: 2, Count: 2}, damaged: 50, missing: 250,
			want: []string{"cell-0-run-150.gz", "cell-0-run-350.gz"},
		},
		"up to the first gap with a precision": {
			plan: precisePlan(1e-3, 500), shard: sweep.Shard{Index: 1, Count: 2}, damaged: 100, missing: 300,
			want: []string{"cell-0-run-0.gz", "cell-0-run-200.gz"},
		},
	} {
		shard := stored(t, instant(c.plan), c.shard)
		require.NoError(t, os.WriteFile(pieceFile(shard, 0, c.damaged), nil, 0o644))
		require.NoError(t, os.Remove(pieceFile(shard, 0, c.missing)))
		whole := begun(t, shard.Plan, sweep.Shard{})
		require.NoError(t, whole.Salvage(t.Context(), shard))

		got := piecesOf(t, whole.Dir)
		assert.Equal(t, c.want, slices.Sorted(maps.Keys(got)), name)
		assert.Subset(t, piecesOf(t, shard.Dir), got, name)
		assert.ErrorIs(t, whole.Salvage(cancelled(t), shard), context.Canceled, name)
		assert.ErrorIs(t, begun(t, shortPlan(1), sweep.Shard{}).Salvage(t.Context(), shard), sweep.ErrRefused, name)
	}
}

func TestHandOverGivesAShardThePiecesThatItWouldHaveMade(t *testing.T) {
	whole := stored(t, instant(shortPlan(200)), sweep.Shard{})
	second := sweep.Shard{Index: 2, Count: 2}
	dir := filepath.Join(t.TempDir(), "shard")
	require.NoError(t, whole.HandOver(t.Context(), sweep.Shard{Index: 5, Count: 5}, dir))
	assert.NoDirExists(t, dir, "there are only four pieces")
	assert.ErrorContains(t, whole.HandOver(t.Context(), sweep.Shard{Index: 3, Count: 2}, dir), "a shard is")
	assert.ErrorIs(t, whole.HandOver(cancelled(t), second, dir), context.Canceled)

	require.NoError(t, whole.HandOver(t.Context(), second, dir))
	assert.Equal(t, piecesOf(t, stored(t, whole.Plan, second).Dir), piecesOf(t, dir))
	shard, err := sweep.Create(dir, sweep.Manifest{Plan: whole.Plan, Shard: second})
	require.NoError(t, err, "the folder is that shard's, and is no longer locked")
	assert.ErrorIs(t, whole.HandOver(t.Context(), second, dir), sweep.ErrBusy)
	assert.NoError(t, shard.Close())
}
