package external_test

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/problem/external"
)

func running(pid float64) bool {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%.0f/stat", pid))
	return err == nil && !strings.Contains(string(stat), ") Z ")
}

func TestNoChildIsLeftBehind(t *testing.T) {
	for _, end := range []string{"close", "cancel", "exit"} {
		t.Run(end, func(t *testing.T) {
			t.Parallel()
			ctx, cancel := context.WithCancel(t.Context())
			argv := command("parent")
			if end == "exit" {
				argv = append(argv, "at once")
			}
			p, err := external.Start(ctx, argv, 1, time.Minute)
			require.NoError(t, err)
			child := p.Value([]float64{0})
			require.NoError(t, p.Err())
			require.True(t, end == "exit" || running(child))
			switch end {
			case "close":
				assert.NoError(t, p.Close())
			case "cancel":
				cancel()
			}
			assert.Eventually(t, func() bool { return !running(child) }, time.Minute, time.Millisecond, end)
			assert.NoError(t, p.Close())
			cancel()
		})
	}
}

// Each script writes the file "ready" once it can be signalled, and "clean" when it has cleaned up.
func TestAProgramGetsAMomentToCleanUp(t *testing.T) {
	const tidy = `trap 'sleep 0.1; echo 7; echo >clean; exit' TERM; echo >ready; while :; do sleep 0.01; done`
	for name, script := range map[string]string{
		"the program":                             tidy,
		"a child whose parent ends at once":       "(" + tidy + ") & wait",
		"a program that ends only with its input": `trap '' TERM; echo >ready; cat >/dev/null; echo >clean`,
		"a program that is then killed":           strings.Replace(tidy, "; exit", "", 1),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			p, err := external.Start(ctx, []string{"sh", "-c", `cd "$0"; echo $$ >pid; ` + script, dir}, 1, time.Minute)
			require.NoError(t, err)
			require.Eventually(t, func() bool {
				_, err := os.Stat(dir + "/ready")
				return err == nil
			}, time.Minute, time.Millisecond)
			pid, err := os.ReadFile(dir + "/pid")
			require.NoError(t, err)
			time.AfterFunc(10*time.Millisecond, cancel)

			assert.True(t, math.IsNaN(p.Value([]float64{0})), "the 7 that it prints as it ends is no value")
			assert.ErrorIs(t, p.Err(), context.Canceled)
			assert.FileExists(t, dir+"/clean")
			assert.NoDirExists(t, "/proc/"+strings.TrimSpace(string(pid))+"/fd")
		})
	}
}

// startChild starts a script that answers with the id of a process of its own, and returns that id.
func startChild(ctx context.Context, t *testing.T, script string, args ...string) (*external.Program, float64) {
	t.Helper()
	p, err := external.Start(ctx, append([]string{"sh", "-c", "read x; " + script}, args...), 1, time.Minute)
	require.NoError(t, err)
	pid := p.Value([]float64{0})
	require.NoError(t, p.Err())
	return p, pid
}

func TestAChildThatWillNotEndIsKilled(t *testing.T) {
	t.Parallel()
	p, pid := startChild(t.Context(), t, `sh -c 'trap "" TERM; echo $$; exec sleep 120' & read x`)
	assert.NoError(t, p.Close())
	assert.Eventually(t, func() bool { return !running(pid) }, time.Minute, time.Millisecond)
}

func TestASuspendedChildIsWokenToCleanUp(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	clean := t.TempDir() + "/clean"
	const suspended = `trap 'echo >"$0"; exit' TERM; echo $$; kill -STOP $$`
	p, pid := startChild(ctx, t, `trap : TERM; sh -c "$0" "$1"; exit`, suspended, clean)
	require.Eventually(t, func() bool {
		stat, err := os.ReadFile(fmt.Sprintf("/proc/%.0f/stat", pid))
		return err == nil && strings.Contains(string(stat), ") T ")
	}, time.Minute, time.Millisecond)
	cancel()
	assert.NoError(t, p.Close())
	assert.FileExists(t, clean)
}

func TestAChildThatHasLeftTheGroupWithThePipesIsNotWaitedFor(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("setsid"); err != nil {
		t.Skip("There is no setsid.")
	}
	p, pid := startChild(t.Context(), t, `setsid sh -c 'echo $$; exec sleep 120' & read x`)
	assert.NoError(t, p.Close())
	require.True(t, running(pid))
	assert.NoError(t, syscall.Kill(int(pid), syscall.SIGKILL))
}

func TestAProgramEndsWithAnOwnerThatNeverClosedIt(t *testing.T) {
	p := start(t, command("owner"), 1, time.Minute)
	pid := p.Value([]float64{0})
	require.Positive(t, pid)
	assert.Eventually(t, func() bool { return !running(pid) }, time.Minute, time.Millisecond)
}
