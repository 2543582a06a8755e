package system_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Every later version must open these folders and their experiment files. Do not write them again.
func TestFormatOneStillOpens(t *testing.T) {
	type counts struct {
		Cells []struct{ P, Runs, Converged, Stalled, Censored float64 }
	}
	cells := func(text string) (c counts) {
		require.NoError(t, json.Unmarshal([]byte(text), &c))
		require.Len(t, c.Cells, 2)
		return c
	}
	const stored = "testdata/format-1"
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS(stored)))
	want := cells(contents(t, stored, "sweep/results.json"))
	assert.Equal(t, want, cells(output(t, dir, program, "report", "sweep", "--json")))
	assert.Equal(t, contents(t, stored, "sweep/runs.csv"), contents(t, dir, "sweep/runs.csv"))
	assert.Equal(t, want, cells(output(t, dir, program, "sweep", "sweep/experiment.toml", "--out", "sweep", "--json")))
	output(t, dir, program, "report", "run")
	assert.FileExists(t, filepath.Join(dir, "run/figures/progress.svg"))
}
