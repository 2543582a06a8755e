package lab_test

import (
	"context"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"

	"github.com/mattn/go-shellwords"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/internal/cli"
	"github.com/trustwalk/trustwalk/internal/lab"
)

// serve starts a lab on a free port of the loopback, for the length of the test.
func serve(t testing.TB) string {
	t.Helper()
	listener, err := (&net.ListenConfig{}).Listen(t.Context(), "tcp", "127.0.0.1:0")
	require.NoError(t, err)
	server, ctx, done := lab.New(listener, "127.0.0.1"), t.Context(), make(chan error)
	go func() { done <- server.Serve(ctx) }()
	t.Cleanup(func() { assert.ErrorIs(t, <-done, context.Canceled) })
	return server.URL()
}

// get takes headers as pairs of a name and a value.
func get(t testing.TB, url string, headers ...string) (status int, body string) {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, url, nil)
	require.NoError(t, err)
	for ; len(headers) > 0; headers = headers[2:] {
		if request.Header.Set(headers[0], headers[1]); headers[0] == "Host" {
			request.Host = headers[1]
		}
	}
	response, err := http.DefaultClient.Do(request)
	require.NoError(t, err)
	defer func() { assert.NoError(t, response.Body.Close()) }()
	data, err := io.ReadAll(response.Body)
	require.NoError(t, err)
	return response.StatusCode, string(data)
}

func decode[T any](t testing.TB, text string) (document T) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(text), &document), text)
	return document
}

func fetch[T any](t testing.TB, url string) T {
	t.Helper()
	status, body := get(t, url)
	require.Equal(t, http.StatusOK, status, body)
	return decode[T](t, body)
}

// command runs a command line that the lab has shown, and returns what it prints.
func command(t *testing.T, line string) string {
	t.Helper()
	words, err := shellwords.Parse(line)
	require.NoError(t, err)
	var stdout, stderr strings.Builder
	require.LessOrEqual(t, cli.Run(t.Context(), words[1:], &stdout, &stderr), 1, "%s\n%s", line, &stderr) // a sabotage violates a claim
	return stdout.String()
}

type catalog struct {
	Scenes []struct {
		ID, Query string
		Tries     []struct{ Query string }
	}
}

type sweepDocument struct {
	Cells []struct{ P, Runs, Converged, Stalled, Censored float64 }
}
