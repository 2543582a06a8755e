package system_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/internal/cli"
)

// program is this test binary under the name trustwalk, which is on the PATH.
var program string

func TestMain(m *testing.M) {
	if os.Getenv("TRUSTWALK_TEST_MAIN") != "" {
		os.Exit(cli.Main())
	}
	status, err := withProgram(m)
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
	}
	os.Exit(status)
}

func withProgram(m *testing.M) (status int, err error) {
	dir, err := os.MkdirTemp("", "trustwalk")
	if err != nil {
		return 1, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	self, err := os.Executable()
	if program = filepath.Join(dir, "trustwalk"); err == nil {
		err = os.Symlink(self, program)
	}
	if err == nil { // No test asks a cluster for its limits unless it has started that cluster.
		err = os.WriteFile(filepath.Join(dir, "scontrol"), []byte("#!/bin/sh\nexit 1\n"), 0o755)
	}
	for name, value := range map[string]string{"TRUSTWALK_TEST_MAIN": "1", "PATH": dir + string(os.PathListSeparator) + os.Getenv("PATH")} {
		if err == nil {
			err = os.Setenv(name, value)
		}
	}
	if err != nil {
		return 1, err
	}
	return m.Run(), nil
}

// output runs a command in a folder and wants it to succeed.
func output(t *testing.T, dir string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
	var stderr strings.Builder
	cmd.Dir, cmd.Stderr = dir, &stderr
	out, err := cmd.Output()
	require.NoError(t, err, "%v\n%s\n%s", args, out, &stderr)
	return string(out)
}

func contents(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	require.NoError(t, err)
	return string(data)
}

func sameResults(t *testing.T, a, b string) {
	t.Helper()
	for _, name := range []string{"results.json", "runs.csv", "report.html", "experiment.toml", "figures/radius-fan.png"} {
		require.True(t, contents(t, a, name) == contents(t, b, name), "%s differs", name)
	}
}

func pieces(dir string) int {
	done, _ := filepath.Glob(filepath.Join(dir, "pieces", "*.gz"))
	return len(done)
}
