package system_test

import (
	"encoding/json"
	"html"
	"os"
	"path/filepath"
	"slices"
	"strings"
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
	assert.Equal(t, contents(t, stored, "sweep/runs.csv"), contents(t, dir, "sweep/runs.csv"))

	for _, command := range []string{"run", "verify", "threshold", "audit", "minimize", "compare"} {
		results := contents(t, stored, command, "results.json")
		assert.Equal(t, results, output(t, dir, program, "report", command, "--json"), command)
		var page struct {
			Sections []struct {
				Tables  []struct{ Rows [][]string }
				Figures []struct{ Name string }
			}
		}
		require.NoError(t, json.Unmarshal([]byte(contents(t, stored, command, "page.json")), &page))
		report := html.UnescapeString(contents(t, dir, command, "report.html"))
		for _, section := range page.Sections {
			for _, table := range section.Tables {
				for _, cell := range slices.Concat(table.Rows...) {
					assert.True(t, strings.Contains(report, cell), "%s has lost %q", command, cell)
				}
			}
			for _, f := range section.Figures {
				assert.FileExists(t, filepath.Join(dir, command, "figures", f.Name+".svg"))
			}
		}
		// The file must still be taken, and give every key that it gave.
		var then, now map[string]json.RawMessage
		require.NoError(t, json.Unmarshal([]byte(results), &then))
		require.NoError(t, json.Unmarshal([]byte(output(t, dir, program, command, command+"/experiment.toml", "--out", command, "--json")), &now))
		for key := range then {
			assert.Contains(t, now, key, command)
		}
	}
}
