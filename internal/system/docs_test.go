package system_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/theory"
)

var update = flag.Bool("update", false, "write docs/claims.md, or the outputs of the notebooks, again")

func TestTheClaimsPageIsCurrent(t *testing.T) {
	files, err := filepath.Glob("../../theory/*/*.go")
	require.NoError(t, err)
	text := "# The claims\n\nFor each claim: what it states, which finite statement is tested, and what a pass shows. The first section of\n" +
		"`report.html` has the notation. This page is written by `go test ./internal/system -run ClaimsPage -update`.\n"
	escape := strings.NewReplacer("_", `\_`, "*", `\*`).Replace
	for _, c := range theory.Claims() {
		text += fmt.Sprintf("\n## `%s`: %s\n\n%s\n\n**Test.** %s\n", c.ID, c.Title, escape(c.Statement), escape(c.Method))
		for _, file := range files {
			if regexp.MustCompile(`\bID: +"` + regexp.QuoteMeta(c.ID) + `",`).MatchString(contents(t, file)) {
				text += fmt.Sprintf("Code: [%s](../%[1]s).\n", strings.TrimPrefix(filepath.ToSlash(file), "../../"))
			}
		}
	}
	if *update {
		require.NoError(t, os.WriteFile("../../docs/claims.md", []byte(text), 0o666))
	}
	assert.True(t, text == contents(t, "../../docs/claims.md"), "run this test with -update")
}

func TestTheExamplesInTheHelpWork(t *testing.T) {
	names := regexp.MustCompile(`(?m)^  ([a-z]+)  +[A-Z]`).FindAllStringSubmatch(output(t, ".", "trustwalk", "--help"), -1)
	require.GreaterOrEqual(t, len(names), 13)
	for _, name := range names {
		if name := name[1]; name != "help" && name != "completion" {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				dir := t.TempDir()
				_, help, _ := strings.Cut(output(t, dir, "trustwalk", name, "--help"), "Examples:")
				examples := regexp.MustCompile(`(?m)^  trustwalk .*`).FindAllString(help, -1)
				require.NotEmpty(t, examples)
				for _, example := range examples {
					obey(t, dir, example)
				}
			})
		}
	}
}

func TestTheWorkedExperimentsRun(t *testing.T) {
	paths, err := filepath.Glob("../../experiments/*.toml")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			first := output(t, ".", program, "sweep", path, "--runs", "10", "--json", "--out", dir)
			assert.Contains(t, first, `"runs": 10,`) // the flag overrides the file
			assert.Equal(t, first, output(t, dir, program, "sweep", "experiment.toml", "--json"))
			assert.Contains(t, contents(t, "../../docs/commands.md"), filepath.Base(path))
		})
	}
}

func TestTheLinksOfTheManualLeadSomewhere(t *testing.T) {
	for _, page := range pages(t) {
		for _, link := range regexp.MustCompile(`(?:\]\(|src=")([\w./-]+)[)"]`).FindAllStringSubmatch(contents(t, page), -1) {
			_, err := os.Stat(filepath.Join(filepath.Dir(page), link[1]))
			assert.NoError(t, err, page)
		}
	}
}

// pages returns all that is written for users.
func pages(t *testing.T) (paths []string) {
	t.Helper()
	for _, pattern := range []string{"README.md", "docs/*.md", "experiments/*.toml", "notebooks/*.ipynb"} {
		found, err := filepath.Glob("../../" + pattern)
		require.NoError(t, err)
		require.NotEmpty(t, found, pattern)
		paths = append(paths, found...)
	}
	return paths
}
