//go:build unix

package system_test

import (
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func sweepInto(dir string, more ...string) []string {
	return append(strings.Fields("trustwalk sweep --p 0.48,0.5 --runs 1500 --noise 0.1 --iterations 3000 --out "+dir), more...)
}

func start(t *testing.T, args []string) *exec.Cmd {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
	require.NoError(t, cmd.Start())
	return cmd
}

func await(t *testing.T, condition func() bool) {
	t.Helper()
	require.Eventually(t, condition, 5*time.Minute, 200*time.Microsecond)
}

func TestTwentyKillsLoseNothing(t *testing.T) {
	whole, killed := t.TempDir(), t.TempDir()
	output(t, ".", sweepInto(whole)...)
	rng, total, midway := rand.New(rand.NewPCG(1, 1)), pieces(whole), 0
	for i := range 20 {
		// Each kill comes some way into the work that is left, the last ones while the report is written.
		target := min(total, (i+1)*total/18+rng.IntN(3))
		cmd := start(t, sweepInto(killed))
		await(t, func() bool { return pieces(killed) >= target })
		time.Sleep(time.Duration(rng.IntN(1+3000*(1+i/17*100))) * time.Microsecond)
		_ = cmd.Process.Kill()
		if cmd.Wait() != nil && pieces(killed) < total {
			midway++
		}
	}
	assert.Positive(t, midway)
	output(t, ".", sweepInto(killed, "--workers", "3")...)
	sameResults(t, whole, killed)
}

func TestInterruptAndASecondProcess(t *testing.T) {
	dir := t.TempDir()
	endless := sweepInto(dir, "--no-skip", "--no-stall", "--tol", "0", "--bad", "zero", "--past-floor")
	first := start(t, endless)
	await(t, func() bool { return pieces(dir) > 0 })
	second := exec.CommandContext(t.Context(), endless[0], endless[1:]...)
	message, _ := second.CombinedOutput()
	assert.Equal(t, 2, second.ProcessState.ExitCode())
	assert.Contains(t, string(message), "another process")
	require.NoError(t, first.Process.Signal(syscall.SIGINT))
	require.Error(t, first.Wait())
	assert.Equal(t, 130, first.ProcessState.ExitCode())
}

func TestAFullDiskLosesNothing(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("this system has no /dev/full")
	}
	whole, full := t.TempDir(), t.TempDir()
	small := func(dir string) []string { return strings.Fields("trustwalk sweep --p 0.6 --runs 500 --out " + dir) }
	output(t, ".", small(whole)...)
	require.NoError(t, os.Mkdir(filepath.Join(full, "pieces"), 0o777))
	require.NoError(t, os.Symlink("/dev/full", filepath.Join(full, "pieces", "cell-0-run-250.gz.partial")))
	cmd := exec.CommandContext(t.Context(), program, small(full)[1:]...)
	message, _ := cmd.CombinedOutput()
	assert.Equal(t, 3, cmd.ProcessState.ExitCode())
	assert.Contains(t, string(message), "no space left")
	assert.Equal(t, 5, pieces(full))
	output(t, ".", small(full)...)
	sameResults(t, whole, full)
}

func TestAnyRunOfASweepReplays(t *testing.T) {
	dir := t.TempDir()
	flags := strings.Fields("--problem rosenbrock --model taylor --solver exact --noise 0.5 --bad worst --gamma 1.5 --delta0 1e-12 --p 0.5 --seed 4 --iterations 2e4")
	output(t, dir, append([]string{program, "sweep", "--runs", "12", "--out", "."}, flags...)...)
	for _, row := range strings.Fields(contents(t, dir, "runs.csv"))[1:] {
		cells := strings.Split(row, ",")
		replayed := output(t, dir, append([]string{program, "run", "--json", "--run", cells[2], "--trace", "trace.csv"}, flags...)...)
		assert.Contains(t, replayed, `"iterations": `+cells[4]+",")
		assert.Contains(t, replayed, `"log10_radius": `+cells[9]+",")
	}
}
