//go:build unix

package system_test

import (
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// prepared returns a shell command that has a folder of its own, and the buffer for its output.
func prepared(t *testing.T, script string) (*exec.Cmd, *strings.Builder) {
	t.Helper()
	if signal.Ignored(syscall.SIGHUP) { // The tests run under nohup, which the command must not inherit.
		signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP)
	}
	cmd := exec.CommandContext(t.Context(), "sh", "-c", script)
	var printed strings.Builder
	cmd.Dir, cmd.Stdout, cmd.Stderr = t.TempDir(), &printed, &printed
	return cmd, &printed
}

func awaitFile(t *testing.T, path ...string) {
	t.Helper()
	await(t, func() bool { _, err := os.Stat(filepath.Join(path...)); return err == nil })
}

// interrupt sends a signal twice, and wants the exit status for it.
func interrupt(t *testing.T, cmd *exec.Cmd, sent syscall.Signal) {
	t.Helper()
	require.NoError(t, cmd.Process.Signal(sent))
	time.Sleep(20 * time.Millisecond)
	_ = cmd.Process.Signal(sent) // It may have ended.
	require.Error(t, cmd.Wait())
	assert.Equal(t, 130, cmd.ProcessState.ExitCode())
}

// A pipe that stays silent stands for all work that cannot be interrupted. Without the watch these never end.
func TestEveryCommandStopsWhileItCannotLookForASignal(t *testing.T) {
	signals := []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP}
	lines := []string{"merge . --out whole", "report ."}
	for _, name := range strings.Fields("verify run sweep threshold conjecture audit compare minimize lab") {
		lines = append(lines, name+" sweep.json")
	}
	commands := make([]*exec.Cmd, len(lines))
	for i, line := range lines {
		commands[i], _ = prepared(t, "exec trustwalk "+line)
		pipe := filepath.Join(commands[i].Dir, "sweep.json")
		require.NoError(t, syscall.Mkfifo(pipe, 0o666))
		require.NoError(t, commands[i].Start())
		silent, err := os.OpenFile(pipe, os.O_WRONLY, 0) // This waits until the command reads.
		require.NoError(t, err)
		defer silent.Close()
		for range 2 {
			require.NoError(t, commands[i].Process.Signal(signals[i%len(signals)]))
			time.Sleep(10 * time.Millisecond)
		}
	}
	for i, cmd := range commands {
		require.Error(t, cmd.Wait())
		assert.Equal(t, 130, cmd.ProcessState.ExitCode(), lines[i])
	}
}

func TestWorkThatIsGivenUpTearsNoFile(t *testing.T) {
	t.Parallel()
	cmd, _ := prepared(t, "trustwalk run --out out && cp out/trace.csv before && mkfifo unread && "+
		"exec trustwalk run --seed 2 --out out --trace unread")
	require.NoError(t, cmd.Start())
	awaitFile(t, cmd.Dir, "unread")
	awaitFile(t, cmd.Dir, "out", "trace.csv.partial")
	interrupt(t, cmd, syscall.SIGTERM)
	assert.NoFileExists(t, filepath.Join(cmd.Dir, "out", "trace.csv.partial"))
	assert.Equal(t, contents(t, cmd.Dir, "before"), contents(t, cmd.Dir, "out", "trace.csv"))
}

func TestASweepThatIsGivenUpShowsItsFinishedCells(t *testing.T) {
	t.Parallel()
	cmd, printed := prepared(t, "mkdir -p out/pieces && mkfifo out/pieces/cell-1-run-0.gz && "+
		"exec trustwalk sweep --p 0.625,0.875 --runs 5 --out out")
	require.NoError(t, cmd.Start())
	awaitFile(t, cmd.Dir, "out", "pieces", "cell-0-run-0.gz")
	silent, err := os.OpenFile(filepath.Join(cmd.Dir, "out", "pieces", "cell-1-run-0.gz"), os.O_WRONLY, 0)
	require.NoError(t, err)
	defer silent.Close()
	interrupt(t, cmd, syscall.SIGHUP)
	assert.Contains(t, printed.String(), "0.625")
	assert.NotContains(t, printed.String(), "0.875")
}

func TestAnExternalProgramHasItsMomentToCleanUp(t *testing.T) {
	t.Parallel()
	cmd, _ := prepared(t, "exec trustwalk minimize --command 'sh f.sh' --x0 1")
	const slow = "trap 'sleep 1.3; echo >cleaned; exit' TERM; read x; echo 1; echo >asked; while :; do sleep 0.1; done"
	require.NoError(t, os.WriteFile(filepath.Join(cmd.Dir, "f.sh"), []byte(slow), 0o666))
	require.NoError(t, cmd.Start())
	awaitFile(t, cmd.Dir, "asked")
	interrupt(t, cmd, syscall.SIGHUP)
	assert.FileExists(t, filepath.Join(cmd.Dir, "cleaned"))
}

func TestAnIgnoredHangUpStaysIgnored(t *testing.T) {
	t.Parallel()
	cmd, printed := prepared(t, "trap '' HUP; mkfifo late.toml; exec trustwalk run late.toml")
	require.NoError(t, cmd.Start())
	awaitFile(t, cmd.Dir, "late.toml")
	late, err := os.OpenFile(filepath.Join(cmd.Dir, "late.toml"), os.O_WRONLY, 0)
	require.NoError(t, err)
	require.NoError(t, cmd.Process.Signal(syscall.SIGHUP))
	time.Sleep(100 * time.Millisecond)
	_, err = late.WriteString("p = 1")
	require.NoError(t, err)
	require.NoError(t, late.Close())
	assert.NoError(t, cmd.Wait())
	assert.Contains(t, printed.String(), "converged")
}

func TestResultsAreStoredWhenTheReaderIsGone(t *testing.T) {
	t.Parallel()
	for _, command := range []string{"run", "sweep --runs 5"} {
		cmd, printed := prepared(t, "exec trustwalk "+command+" --out out")
		reader, writer, err := os.Pipe()
		require.NoError(t, err)
		require.NoError(t, reader.Close())
		cmd.Stdout = writer
		require.Error(t, cmd.Run())
		require.NoError(t, writer.Close())
		assert.Equal(t, 3, cmd.ProcessState.ExitCode())
		assert.Contains(t, printed.String(), "broken pipe")
		assert.FileExists(t, filepath.Join(cmd.Dir, "out", "report.html"))
	}
}

func TestATraceGoesWhereverItIsSent(t *testing.T) {
	t.Parallel()
	cmd, printed := prepared(t, `set -e
		trustwalk run --trace plain
		trustwalk run --trace /dev/fd/1 >stdout
		trustwalk run --json --trace /dev/fd/2 2>stderr
		trustwalk run --trace /dev/fd/3 3>&1 >/dev/null | cat >pipe
		ln -s target link; trustwalk run --trace link; test -L link
		trustwalk run --json --out out --trace "$PWD/out/trace.csv"`)
	require.NoError(t, cmd.Run(), printed)
	for _, name := range []string{"stdout", "stderr", "pipe", "target", "out/trace.csv"} {
		assert.Equal(t, contents(t, cmd.Dir, "plain"), contents(t, cmd.Dir, name), name)
	}
}
