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

// fileOf returns the path of the file that states a claim, from the root of the module.
func fileOf(t *testing.T, id string) string {
	t.Helper()
	files, err := filepath.Glob("../../theory/*/*.go")
	require.NoError(t, err)
	states := regexp.MustCompile(`\bID: +"` + regexp.QuoteMeta(id) + `",`)
	for _, file := range files {
		if !strings.HasSuffix(file, "_test.go") && states.MatchString(contents(t, file)) {
			return strings.TrimPrefix(filepath.ToSlash(file), "../../")
		}
	}
	require.Fail(t, "no file states "+id)
	return ""
}

func TestEachNumberedResultNamesAFileAndRestsOnClaimsThatExist(t *testing.T) {
	numbered := regexp.MustCompile(`^(algorithm|assumption|definition|lemma|theorem)-\d\.\d$`)
	var ids []string
	for _, c := range theory.Claims() {
		ids = append(ids, c.ID)
	}
	for _, c := range theory.Claims() {
		if numbered.MatchString(c.ID) {
			assert.Equal(t, "theory/paper/"+strings.NewReplacer("-", "_", ".", "_").Replace(c.ID)+".go", fileOf(t, c.ID))
		}
		assert.Subset(t, ids, c.RestsOn, c.ID)
		assert.Zero(t, strings.Count(c.Marked.Statement, "$")%2+strings.Count(c.Marked.Method, "$")%2, "%s has an open formula", c.ID)
	}
}

func TestTheClaimsPageIsCurrent(t *testing.T) {
	text := "# The claims\n\nFor each claim: what it states, which finite statement is tested, and what a pass shows. The last section of\n" +
		"`report.html` has the notation. This page is written by `go test ./internal/system -run ClaimsPage -update`.\n"
	escape := strings.NewReplacer("_", `\_`, "*", `\*`).Replace
	for _, group := range theory.Groups() {
		text += "\n## " + group.Title + "\n"
		for _, c := range group.Claims {
			text += fmt.Sprintf("\n### `%s`: %s\n\n%s\n", c.ID, c.Title, escape(c.Statement))
			if c.RestsOn != nil {
				text += "It rests on `" + strings.Join(c.RestsOn, "`, `") + "`.\n"
			}
			text += fmt.Sprintf("\n**Test.** %s\nCode: [%s](../%[2]s).\n", escape(c.Method), fileOf(t, c.ID))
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
