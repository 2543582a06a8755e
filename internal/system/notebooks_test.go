//go:build notebooks

package system_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// printed returns the text that each output of a notebook has, and the number of its figures.
func printed(t *testing.T, text string) (texts []string, figures int) {
	t.Helper()
	var notebook struct {
		Cells []struct {
			Outputs []struct {
				Name string
				Text []string
				Data struct {
					Text []string `json:"text/plain"`
					PNG  string   `json:"image/png"`
				}
			}
		}
	}
	require.NoError(t, json.Unmarshal([]byte(text), &notebook))
	for _, cell := range notebook.Cells {
		for _, o := range cell.Outputs {
			assert.NotEqual(t, "stderr", o.Name, o.Text)
			if texts = append(append(texts, o.Text...), o.Data.Text...); o.Data.PNG != "" {
				figures++
			}
		}
	}
	return texts, figures
}

func TestNotebooksRunAndTheirOutputsAreCurrent(t *testing.T) {
	paths, err := filepath.Glob("../../notebooks/*.ipynb")
	require.NoError(t, err)
	require.Len(t, paths, 7)
	t.Setenv("PYTHONDONTWRITEBYTECODE", "1")
	t.Setenv("PYDEVD_DISABLE_FILE_VALIDATION", "1")
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			fresh := output(t, ".", "jupyter", "nbconvert", "--to", "notebook", "--execute", "--stdout", "--ExecutePreprocessor.record_timing=False", path)
			if *update {
				require.NoError(t, os.WriteFile(path, []byte(fresh), 0o666))
			}
			want, wantFigures := printed(t, fresh)
			got, gotFigures := printed(t, contents(t, path))
			assert.Positive(t, gotFigures)
			assert.Equal(t, wantFigures, gotFigures)
			if runtime.GOARCH == "amd64" { // elsewhere the last bits of a run differ
				assert.Equal(t, want, got, "run this test with -update, and read the text around what changed")
			}
			assert.Less(t, len(fresh), 200<<10)
		})
	}
}
