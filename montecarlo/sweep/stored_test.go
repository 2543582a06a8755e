package sweep_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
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

// A later version must finish what an earlier one began, so the cut into pieces and their deal are part of the format.
func TestPiecesAreCutAndDealtAsTheFormatSays(t *testing.T) {
	precise := shortPlan(1100, "p 0.6 0.7 0.8")
	precise.Precision = 1e-3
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
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, whole.Absorb(cancelled, shards), context.Canceled)
	assert.ErrorIs(t, whole.Run(cancelled, sweep.Options{}, nil), context.Canceled)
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
	read := func(path string) []byte {
		data, err := os.ReadFile(path)
		require.NoError(t, err)
		return data
	}
	path := pieceFile(f, 0, 50)
	good := read(path)
	edited := func(old, replacement string) []byte {
		unpacked, err := gzip.NewReader(bytes.NewReader(good))
		require.NoError(t, err)
		text, err := io.ReadAll(unpacked)
		require.NoError(t, err)
		require.Contains(t, string(text), old)
		var packed bytes.Buffer
		packer := gzip.NewWriter(&packed)
		_, err = packer.Write(bytes.Replace(text, []byte(old), []byte(replacement), 1))
		require.NoError(t, err)
		require.NoError(t, packer.Close())
		return packed.Bytes()
	}
	plan.Seed++
	for name, damaged := range map[string][]byte{
		"empty":          {},
		"cut short":      good[:len(good)-1],
		"another place":  read(pieceFile(f, 0, 0)),
		"another plan":   read(pieceFile(stored(t, plan, sweep.Shard{}), 0, 50)),
		"no JSON":        edited("{", "["),
		"no summary":     edited(`"summary"`, `"other"`),
		"no bands":       edited(`"bands"`, `"other"`),
		"a run too many": edited(`"ends":{`, `"ends":{"error":{"1":1},`),
		"a row too many": edited("\n", "\n\n"),
	} {
		require.NoError(t, os.WriteFile(path, damaged, 0o644))
		assert.ErrorContains(t, f.Finished(), "is damaged", name)
		reports, runs := 0, 0
		o := sweep.Options{Damaged: func(error) { reports++ }, Progress: func(more int) { runs += more }}
		assert.Equal(t, want, finish(t, f, o), name)
		assert.Equal(t, []int{1, 100}, []int{reports, runs}, name)
		assert.Equal(t, good, read(path), name)
	}
	require.NoError(t, os.Remove(path))
	assert.ErrorContains(t, f.Finished(), "is missing")
	assert.Equal(t, want, finish(t, f, sweep.Options{Damaged: func(err error) { t.Error(err) }}))
	require.NoError(t, os.WriteFile(path, nil, 0o644))
	assert.Equal(t, want, finish(t, f, sweep.Options{}))
}

func TestAFolderTakesOnlyItsOwnPlanAndOneWriter(t *testing.T) {
	examples := func(label float64) *experiment.Examples {
		return &experiment.Examples{Features: [][]float64{{1}}, Labels: []float64{label}}
	}
	plan := shortPlan(1, "p 0.5")
	plan.Base.Problem, plan.Base.Data, plan.Base.Examples = "logistic", "a.csv", examples(1)
	f := stored(t, plan, sweep.Shard{})
	again := func(change func(m *sweep.Manifest)) error {
		m := sweep.Manifest{Plan: plan}
		change(&m)
		g, err := sweep.Create(f.Dir, m)
		if err != nil {
			return err
		}
		return g.Close()
	}
	assert.ErrorIs(t, again(func(*sweep.Manifest) {}), sweep.ErrBusy)
	require.NoError(t, f.Close())
	assert.NoError(t, again(func(m *sweep.Manifest) { m.Plan.Base.Data = "moved.csv" }))
	assert.NoError(t, again(func(m *sweep.Manifest) { m.Plan.Base.P = 0.1 }), "the axis replaces it")
	for cause, change := range map[string]func(m *sweep.Manifest){
		"it has seed 5, where this one has seed 6":      func(m *sweep.Manifest) { m.Plan.Seed = 6 },
		"it has the default, where this one has eta2 3": func(m *sweep.Manifest) { m.Plan.Base.Eta2 = 3 },
		"this one has precision 0.5":                    func(m *sweep.Manifest) { m.Plan.Precision = 0.5 },
		"this one has p 0.5,0.6":                        func(m *sweep.Manifest) { m.Plan.Axes = shortPlan(1, "p 0.5 0.6").Axes },
		"this one has examples":                         func(m *sweep.Manifest) { m.Plan.Base.Examples = examples(-1) },
		"the whole of this experiment, not shard 1/1":   func(m *sweep.Manifest) { m.Shard = sweep.Shard{Index: 1, Count: 1} },
		"a shard is":   func(m *sweep.Manifest) { m.Shard.Index = 1 },
		"runs must be": func(m *sweep.Manifest) { m.Plan.Runs = 0 },
	} {
		assert.ErrorContains(t, again(change), cause)
	}

	opened, err := sweep.Open(f.Dir)
	require.NoError(t, err)
	assert.Equal(t, plan, opened.Plan)
	assert.Equal(t, sweep.Format, opened.Format)
	assert.NoError(t, opened.Finished())
}

func TestAManifestThatCannotBeUsedIsRefusedWithTheCause(t *testing.T) {
	for text, cause := range map[string]string{
		fmt.Sprintf(`{"format": %d}`, sweep.Format+1): "use a newer one",
		`{}`:                                   "no format number",
		`{"format": 1`:                         "is damaged",
		`{"format": 1, "shard": {"index": 2}}`: "a shard is",
	} {
		dir := t.TempDir()
		require.NoError(t, os.WriteFile(filepath.Join(dir, sweep.ManifestName), []byte(text), 0o644))
		_, err := sweep.Create(dir, sweep.Manifest{Plan: shortPlan(1)})
		assert.ErrorIs(t, err, sweep.ErrRefused)
		assert.ErrorContains(t, err, cause)
		entries, err := os.ReadDir(dir)
		require.NoError(t, err)
		assert.Len(t, entries, 1, "a refused folder is not changed")
	}
}

func TestTheTableHasARowForEachRunWithAllItsDigits(t *testing.T) {
	plan := shortPlan(60, "p 0.5 0.6 0.7 0.8 0.9 1", "model taylor differences")
	var text strings.Builder
	require.NoError(t, stored(t, plan, sweep.Shard{}).WriteCSV(&text))
	rows, err := csv.NewReader(strings.NewReader(text.String())).ReadAll()
	require.NoError(t, err)

	want := [][]string{strings.Fields("cell p model run status iterations_used evaluations walk f measure log10_radius")}
	specs, err := plan.Cells()
	require.NoError(t, err)
	for cell, spec := range specs {
		setup, err := spec.Setup()
		require.NoError(t, err)
		p := fmt.Sprint(spec.P)
		if spec.Model == "differences" {
			p = "" // A sampled model has no p.
		}
		batch := montecarlo.Batch{Setup: setup, Seed: 5, Runs: 60}
		require.NoError(t, montecarlo.Results(t.Context(), batch, func(run int, r algo.Result) {
			rest := fmt.Sprintln(spec.Model, run, r.Status, r.Iterations, r.Evaluations, r.Walk, r.F, r.Measure,
				r.Radius.Log10())
			want = append(want, slices.Concat([]string{fmt.Sprint(cell), p}, strings.Fields(rest)))
		}))
	}
	require.Len(t, rows, len(want))
	for i, row := range rows {
		require.Equal(t, want[i], row[:len(want[i])])
	}
}
