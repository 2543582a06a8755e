package system_test

import (
	"bufio"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/mattn/go-shellwords"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// obey runs a command line as a reader would type it, wants the exit status that it should have,
// and returns what it prints. Nothing is submitted to a cluster, and a lab takes a free port.
func obey(t *testing.T, dir, line string) string {
	t.Helper()
	words, err := shellwords.Parse(line)
	require.NoError(t, err)
	switch {
	case words[1] == "lab":
		visitLab(t, dir, words[0])
		return ""
	case strings.Contains(line, "--slurm"):
		words = append(words, "--print-script")
	case strings.Contains(line, "--sabotage all"): // the whole takes minutes
		words = append(words, "--preset", "quick")
	case words[1] == "verify" && strings.Contains(line, "--sabotage"):
		cmd := exec.CommandContext(t.Context(), words[0], words[1:]...)
		cmd.Dir = dir
		out, _ := cmd.Output()
		assert.Equal(t, 1, cmd.ProcessState.ExitCode(), line)
		return string(out)
	case words[1] == "falsify", words[1] == "verify" && strings.Contains(line, "-rule.toml"):
		// These show claims that break, as well as some that hold.
		cmd := exec.CommandContext(t.Context(), words[0], append(words[1:], "--preset", "quick")...)
		cmd.Dir = dir
		out, _ := cmd.Output()
		want := 0
		if strings.Contains(string(out), " is violated") {
			want = 1
		}
		assert.Equal(t, want, cmd.ProcessState.ExitCode(), line)
		return string(out)
	}
	return output(t, dir, words...)
}

// visitLab starts a lab, fetches its page and interrupts it.
func visitLab(t *testing.T, dir, binary string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), binary, "lab", "--port", "0", "--json")
	cmd.Dir = dir
	stdout, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	var started struct{ URL string }
	require.NoError(t, json.NewDecoder(bufio.NewReader(stdout)).Decode(&started))
	require.Regexp(t, `^http://127\.0\.0\.1:\d+/$`, started.URL)
	for path, want := range map[string]string{"": "<title>trustwalk lab", "main.js": "import", "api/run": `"status":"converged"`} {
		request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, started.URL+path, nil)
		require.NoError(t, err)
		response, err := http.DefaultClient.Do(request)
		require.NoError(t, err)
		body, err := io.ReadAll(response.Body)
		require.NoError(t, err)
		require.NoError(t, response.Body.Close())
		assert.Contains(t, string(body), want)
	}
	require.NoError(t, cmd.Process.Signal(os.Interrupt))
	require.Error(t, cmd.Wait())
	assert.Equal(t, 130, cmd.ProcessState.ExitCode())
}
