package external_test

import (
	"context"
	"fmt"
	"os"
	"strings"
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
	}
}
