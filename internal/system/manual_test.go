//go:build manual

package system_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	// A command is a line of its own, in backticks, or in a notebook's <pre>.
	shown = regexp.MustCompile("(?m)(?:^(?:#   )?|`|<pre>)(trustwalk [a-z-][^`#<\n]*)")
	// A placeholder is in capitals, as in --out DIR.
	placeholder = regexp.MustCompile(`\b[A-Z]{3,}\b`)
	example     = regexp.MustCompile("(?s)```toml\n(.*?)```")
)

func TestManualCommandsWork(t *testing.T) {
	count := 0
	for _, page := range pages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			dir, text := t.TempDir(), contents(t, page)
			require.NoError(t, os.CopyFS(filepath.Join(dir, "experiments"), os.DirFS("../../experiments")))
			require.NoError(t, os.CopyFS(filepath.Join(dir, "examples"), os.DirFS("../../examples")))
			for _, m := range shown.FindAllStringSubmatch(text, -1) {
				if !placeholder.MatchString(m[1]) {
					obey(t, dir, m[1])
					count++
				}
			}
			for _, m := range example.FindAllStringSubmatch(text, -1) {
				require.NoError(t, os.WriteFile(filepath.Join(dir, "example.toml"), []byte(m[1]), 0o666))
				obey(t, dir, "trustwalk sweep example.toml --runs 10")
			}
		})
	}
	t.Log(count, "commands")
	assert.Greater(t, count, 30)
}

func TestManualShowsTheRealOutputOfVerify(t *testing.T) {
	dir := t.TempDir()
	blocks := regexp.MustCompile("(?s)```\n(claim .*?)\n```").FindStringSubmatch(contents(t, "../../README.md"))
	require.NotNil(t, blocks)
	printed := obey(t, dir, "trustwalk verify")
	for row := range strings.Lines(blocks[1]) {
		assert.Contains(t, printed, row)
	}
	assert.FileExists(t, filepath.Join(dir, "trustwalk-report", "report.html"))
}
