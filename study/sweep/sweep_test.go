package sweep_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
	sweepstudy "github.com/trustwalk/trustwalk/study/sweep"
	"github.com/trustwalk/trustwalk/theory/figure"
)

func run(t *testing.T, flags string, runs int64, axes ...sweep.Axis) *sweepstudy.Result {
	t.Helper()
	spec, err := experiment.Parse(strings.Fields(flags)...)
	require.NoError(t, err)
	plan := sweep.Plan{Base: spec, Axes: axes, Runs: runs, Seed: 1}
	result, err := sweepstudy.Run(t.Context(), sweepstudy.Request{Plan: plan, Bands: true, Figures: true})
	require.NoError(t, err)
	return result
}

func named(t *testing.T, r *sweepstudy.Result, name string) figure.Figure {
	t.Helper()
	figures := r.Page().Sections[0].Figures
	i := slices.IndexFunc(figures, func(f figure.Figure) bool { return f.Name == name })
	require.NotEqual(t, -1, i, name)
	require.NoError(t, figures[i].Validate())
	return figures[i]
}

func last(values []float64) float64 { return values[len(values)-1] }

func TestTheFanDrawsOnlyRunsThatRemain(t *testing.T) {
	r := run(t, "--delta0 1e-6 --iterations 2000", 400, sweep.Axis{Name: "p", Values: []string{"0.2", "0.4", "1"}})
	fan := named(t, r, "radius-fan").Series
	assert.Equal(t, "p = 0.2", fan[0].Label)
	assert.InDelta(t, -367, last(fan[0].Y), 4)
	assert.InDelta(t, -126, last(fan[1].Y), 5)
	assert.Regexp(t, `^p = 1 \(400 of 400 runs remain at k = \d\d\)$`, fan[2].Label)
	assert.LessOrEqual(t, last(fan[2].X), float64(r.Cells[2].MeanIterations))
	assert.Empty(t, r.Notes)

	top := named(t, r, "radius-fan-top")
	assert.Equal(t, fan, top.Series)
	assert.InDelta(t, 40, top.Y.Max-top.Y.Min, 1e-9)
}

func TestCollapsedRunsAreToldFromThoseAtTheFloor(t *testing.T) {
	const flags = "--model differences --dim 5 --iterations 1000 --tol 0"
	r := run(t, flags, 10, sweep.Axis{Name: "fault", Values: []string{"0", "0.3"}})
	for i, want := range []int64{0, 10} {
		assert.EqualValues(t, 10, r.Cells[i].PrecisionExhausted)
		assert.Equal(t, &want, r.Cells[i].Collapsed)
	}
	assert.Regexp(t, `exhausted +collapsed.*\n0 .* 10 +0 .*\n0.3 .* 10 +10 `, r.Text(80))

	// Runs that reached the floor say nothing of later iterations. Collapsed ones are known not to have converged.
	survival := named(t, r, "survival").Series
	assert.Less(t, last(survival[0].X), 1000.0)
	assert.Equal(t, 1000.0, last(survival[1].X))
}

// released opens a copy of a folder that the first release wrote, without the given pieces.
func released(t *testing.T, without ...string) *sweepstudy.Result {
	t.Helper()
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS("../../internal/system/testdata/format-1/sweep")))
	for _, piece := range without {
		require.NoError(t, os.Remove(filepath.Join(dir, "pieces", piece)))
	}
	folder, err := sweep.Open(dir)
	require.NoError(t, err)
	result, err := sweepstudy.Run(t.Context(), sweepstudy.Request{Plan: folder.Plan, Folder: folder, Bands: true})
	require.NoError(t, err)
	return result
}

func TestReleasedBandsSayWhereTheyAreFrozen(t *testing.T) {
	r := released(t)
	for i, line := range named(t, r, "radius-fan").Series {
		bands := r.Cells[i].Bands
		require.NotNil(t, bands.FrozenFrom)
		first := slices.Index(bands.K, *bands.FrozenFrom)
		assert.EqualValues(t, 60, bands.Running[first-1])
		assert.Less(t, bands.Running[first], int64(60))
		assert.Len(t, line.X, first)
		assert.Contains(t, line.Label, "frozen")
	}
	assert.Contains(t, r.Text(1000), "stored frozen bands")
	document, err := json.Marshal(r)
	require.NoError(t, err)
	assert.Contains(t, string(document), `"frozen_from"`)
}

func TestFinishingAReleasedSweepDoesNotMixTheBands(t *testing.T) {
	r := released(t, "cell-0-run-0.gz")
	assert.EqualValues(t, 60, r.Cells[0].Runs)
	assert.Equal(t, run(t, "--p 0.4 --iterations 100", 50).Cells[0].Bands, r.Cells[0].Bands)
	assert.NotNil(t, r.Cells[1].Bands.FrozenFrom)
	assert.Len(t, r.Notes, 2)
	assert.Contains(t, named(t, r, "radius-fan").Caption, "The bands leave those runs out")
}
