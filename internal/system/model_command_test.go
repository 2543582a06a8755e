//go:build unix

package system_test

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestThePythonModelMatchesTheSphereExperiment(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip("there is no python3")
	}
	printed := output(t, "../..", "trustwalk", "sweep", "--model-command", "python3 examples/model.py 0.75",
		"--runs", "400", "--workers", "2", "--json")
	var result struct {
		Cells []struct {
			Converged int
			Mean      float64 `json:"mean_iterations"`
		}
	}
	require.NoError(t, json.Unmarshal([]byte(printed), &result))
	assert.Equal(t, 400, result.Cells[0].Converged)
	// The mean is from 2,000,000 runs of a separate program. That of 400 has a standard error of about 0.4.
	assert.InDelta(t, 34.9, result.Cells[0].Mean, 2)
}

func TestAnInterruptionEndsTheProgramOfEachWorker(t *testing.T) {
	dir := t.TempDir()
	cmd := exec.CommandContext(t.Context(), "trustwalk", "sweep", "--workers", "2", "--out", "out",
		"--model-command", `sh -c 'echo $$ >> pids; exec sleep 60'`)
	cmd.Dir = dir
	require.NoError(t, cmd.Start())
	var pids []string
	require.Eventually(t, func() bool {
		text, _ := os.ReadFile(filepath.Join(dir, "pids")) // It is not there at first.
		pids = strings.Fields(string(text))
		return len(pids) == 2
	}, time.Minute, 10*time.Millisecond)
	require.NoError(t, cmd.Process.Signal(os.Interrupt))
	require.Error(t, cmd.Wait())
	assert.Equal(t, 130, cmd.ProcessState.ExitCode())
	assert.Zero(t, pieces(filepath.Join(dir, "out")))
	for _, text := range pids {
		pid, err := strconv.Atoi(text)
		require.NoError(t, err)
		assert.ErrorIs(t, syscall.Kill(pid, 0), syscall.ESRCH)
	}
}
