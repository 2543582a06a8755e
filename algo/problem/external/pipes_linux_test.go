package external_test

import (
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/problem/external"
)

// openPipes returns the names of the pipes that this process holds.
func openPipes() map[string]bool {
	links, _ := filepath.Glob("/proc/self/fd/*") // The pattern is valid.
	pipes := map[string]bool{}
	for _, link := range links {
		target, _ := os.Readlink(link) // A file may have been closed in the meantime.
		if strings.HasPrefix(target, "pipe:") {
			pipes[target] = true
		}
	}
	return pipes
}

func TestNoPipeOutlivesItsProgram(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1)) // The collector would close a forgotten file.
	before := openPipes()

	p := start(t, command("last"), 1, time.Minute)
	assert.Equal(t, 3.0, p.Value([]float64{3}))
	require.NoError(t, p.Close())
	_, err := external.Start(t.Context(), []string{filepath.Join(t.TempDir(), "missing")}, 1, time.Minute)
	require.Error(t, err)

	assert.EventuallyWithT(t, func(c *assert.CollectT) {
		assert.Subset(c, before, openPipes())
	}, 20*time.Second, 10*time.Millisecond)
}
