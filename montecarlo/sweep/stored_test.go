package sweep_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/montecarlo/sweep"
)

func begun(t *testing.T, plan sweep.Plan, shard sweep.Shard) *sweep.Folder {
	t.Helper()
	f, err := sweep.Create(t.TempDir(), sweep.Manifest{Plan: plan, Shard: shard})
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, f.Close()) })
	return f
}

func finish(t *testing.T, f *sweep.Folder, o sweep.Options) []sweep.Cell {
	t.Helper()
	return gathered(t, func(done func(sweep.Cell) error) error { return f.Run(t.Context(), o, done) })
}

func stored(t *testing.T, plan sweep.Plan, shard sweep.Shard) *sweep.Folder {
	t.Helper()
	f := begun(t, plan, shard)
	finish(t, f, sweep.Options{})
	return f
}

func pieceFile(f *sweep.Folder, cell, first int) string {
	return filepath.Join(f.Dir, "pieces", fmt.Sprintf("cell-%d-run-%d.gz", cell, first))
}

// piecesOf returns the content of each of a folder's pieces, by its name.
func piecesOf(t *testing.T, dir string) map[string][]byte {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(dir, "pieces", "*"))
	require.NoError(t, err)
	pieces := map[string][]byte{}
	for _, path := range paths {
		pieces[filepath.Base(path)] = read(t, path)
	}
	return pieces
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return data
}

func unpacked(t *testing.T, piece []byte) string {
	t.Helper()
	reader, err := gzip.NewReader(bytes.NewReader(piece))
	require.NoError(t, err)
	text, err := io.ReadAll(reader)
	require.NoError(t, err)
	return string(text)
}

// edited returns a piece with a change in its text, and a checksum that fits.
func edited(t *testing.T, piece []byte, old, replacement string) []byte {
	t.Helper()
	text := unpacked(t, piece)
	require.Contains(t, text, old)
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, err := io.WriteString(packer, strings.Replace(text, old, replacement, 1))
	require.NoError(t, err)
	require.NoError(t, packer.Close())
	return packed.Bytes()
}

func cancelled(t *testing.T) context.Context {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	return ctx
}

// A later version must finish what an earlier one began, so the cut into pieces and their deal are part of the format.
func TestPiecesAreCutAndDealtAsTheFormatSays(t *testing.T) {
	precise := precisePlan(1e-3, 1100, "p 0.6 0.7 0.8")
	for name, c := range map[string]struct {
		plan   sweep.Plan
		shard  sweep.Shard
		pieces [][2]int // the cell and the first run
		runs   int
	}{
		"at least 50 runs": {plan: shortPlan(101), pieces: [][2]int{{0, 0}, {0, 50}, {0, 100}}, runs: 101},
		"dealt in turn": {
			plan: shortPlan(150, "p 0.6 0.7"), shard: sweep.Shard{Index: 2, Count: 2},
			pieces: [][2]int{{0, 50}, {1, 0}, {1, 100}}, runs: 150,
		},
		"256 in the plan": {
			plan: shortPlan(128*300, "p 0.6 0.7"), shard: sweep.Shard{Index: 3, Count: 200},
			pieces: [][2]int{{0, 2 * 300}, {1, (202 - 128) * 300}}, runs: 600,
		},
		"at most 20,000 runs": {
			plan: shortPlan(1e8), shard: sweep.Shard{Index: 2, Count: 10_000}, pieces: [][2]int{{0, 20_000}}, runs: 20_000,
		},
		"whole cells with a precision": {
			plan: precise, shard: sweep.Shard{Index: 2, Count: 3}, runs: 1100,
			pieces: [][2]int{{1, 0}, {1, 100}, {1, 200}, {1, 300}, {1, 400}, {1, 500}, {1, 600}, {1, 700}, {1, 800},
				{1, 1000}},
		},
	} {
		c.plan.Base.Iterations = 0
		f := begun(t, c.plan, c.shard)
		runs := 0
		finish(t, f, sweep.Options{Progress: func(more int) { runs += more }})
		assert.Equal(t, c.runs, runs, name)
		var want []string
		for _, piece := range c.pieces {
			want = append(want, pieceFile(f, piece[0], piece[1]))
		}
		got, err := filepath.Glob(filepath.Join(f.Dir, "pieces", "*"))
		require.NoError(t, err)
		assert.ElementsMatch(t, want, got, name)
	}
}

func TestShardsMergeIntoWhatOneProcessGives(t *testing.T) {
	plan := shortPlan(120, "p 0.6 0.8")
	want := inMemory(t, plan, sweep.Options{Bands: true})
	var dirs []string
	for _, index := range []int{3, 1, 2} {
		dirs = append(dirs, stored(t, plan, sweep.Shard{Index: index, Count: 3}).Dir)
	}
	shards, err := sweep.OpenShards(dirs)
	require.NoError(t, err)
	for i, shard := range shards {
		assert.Equal(t, i+1, shard.Shard.Index)
	}

	whole := begun(t, plan, sweep.Shard{})
	assert.ErrorIs(t, whole.Absorb(cancelled(t), shards), context.Canceled)
	assert.ErrorIs(t, whole.Run(cancelled(t), sweep.Options{}, nil), context.Canceled)
	assert.ErrorIs(t, whole.Finished(), sweep.ErrIncomplete)
	assert.ErrorIs(t, whole.WriteCSV(io.Discard), sweep.ErrIncomplete)
	assert.ErrorIs(t, begun(t, shortPlan(1), sweep.Shard{}).Absorb(t.Context(), shards), sweep.ErrRefused)

	require.NoError(t, whole.Absorb(t.Context(), shards))
	alone, err := sweep.OpenShards([]string{whole.Dir})
	require.NoError(t, err)
	require.Len(t, alone, 1)
	assert.Equal(t, want, gathered(t, alone[0].Read))
	assert.NoError(t, alone[0].Close())
}

func TestAMergeNamesEachShardThatIsAmiss(t *testing.T) {
	plan := shortPlan(100)
	first := stored(t, plan, sweep.Shard{Index: 1, Count: 3}).Dir
	unfinished := begun(t, plan, sweep.Shard{Index: 2, Count: 3}).Dir
	otherPlan := begun(t, shortPlan(7), sweep.Shard{Index: 3, Count: 3}).Dir
	otherCount := begun(t, plan, sweep.Shard{Index: 3, Count: 4}).Dir
	empty := t.TempDir()

	_, err := sweep.OpenShards([]string{otherCount, otherPlan, first, first, unfinished, empty})
	require.ErrorIs(t, err, sweep.ErrRefused)
	for _, fault := range []string{
		"shard 1/3 is doubled", "shard 2/3 is unfinished", "shard 3/3 is missing", empty + " holds no sweep",
		otherPlan + " is foreign", "it has runs 7, where this one has runs 100", otherCount + " is foreign",
	} {
		assert.ErrorContains(t, err, fault)
	}
	_, err = sweep.OpenShards([]string{empty})
	assert.ErrorContains(t, err, "no shard to merge")
}

func TestOnlyMissingAndDamagedPiecesAreDoneAgain(t *testing.T) {
	plan := shortPlan(100)
	f := begun(t, plan, sweep.Shard{})
	want := finish(t, f, sweep.Options{})
	path := pieceFile(f, 0, 50)
	good := read(t, path)
	plan.Seed++
	for name, damaged := range map[string][]byte{
		"empty":          {},
		"cut short":      good[:len(good)-1],
		"another place":  read(t, pieceFile(f, 0, 0)),
		"another plan":   read(t, pieceFile(stored(t, plan, sweep.Shard{}), 0, 50)),
		"no JSON":        edited(t, good, "{", "["),
		"no summary":     edited(t, good, `"summary"`, `"other"`),
		"no bands":       edited(t, good, `"bands"`, `"other"`),
		"a run too many": edited(t, good, `"ends":{`, `"ends":{"error":{"1":1},`),
		"a row too many": edited(t, good, "\n", "\n\n"),
	} {
		require.NoError(t, os.WriteFile(path, damaged, 0o644))
		assert.ErrorContains(t, f.Finished(), "is damaged", name)
		reports, runs := 0, 0
		o := sweep.Options{Damaged: func(error) { reports++ }, Progress: func(more int) { runs += more }}
		assert.Equal(t, want, finish(t, f, o), name)
		assert.Equal(t, []int{1, 100}, []int{reports, runs}, name)
		assert.Equal(t, good, read(t, path), name)
	}
	require.NoError(t, os.Remove(path))
	assert.ErrorContains(t, f.Finished(), "is missing")
	assert.Equal(t, want, finish(t, f, sweep.Options{Damaged: func(err error) { t.Error(err) }}))
	require.NoError(t, os.WriteFile(path, nil, 0o644))
	assert.Equal(t, want, finish(t, f, sweep.Options{}))
}

func TestAShardIsUsefulOnlyIfAPieceFallsToIt(t *testing.T) {
	for want, plan := range map[int]sweep.Plan{
		2:      shortPlan(100),
		2 * 3:  shortPlan(101, "p 0.6 0.7"),
		3:      precisePlan(1e-3, 1000, "p 0.6 0.7 0.8"),
		10_000: shortPlan(1e9),
	} {
		assert.Equal(t, want, plan.UsefulShards())
	}
}

func TestAFolderWithAPrecisionIsFinishedOnceItsIntervalIsNarrowEnough(t *testing.T) {
	plan := precisePlan(0.1, 5000)
	plan.Base.Iterations = 0
	f := stored(t, plan, sweep.Shard{})
	assert.NoError(t, f.Finished())
	cells := gathered(t, f.Read)
	assert.Equal(t, inMemory(t, plan, sweep.Options{Bands: true}), cells)
	assert.Less(t, cells[0].Summary.Runs(), plan.Runs)
}
