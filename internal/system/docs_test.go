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
	files, err := filepath.Glob("../../theory/*.go")
	require.NoError(t, err)
	text := "# The claims\n\nFor each claim: what it states, which finite statement is tested, and what a pass shows. The first section of\n" +
		"`report.html` has the notation. This page is written by `go test ./internal/system -run ClaimsPage -update`.\n"
	escape := strings.NewReplacer("_", `\_`, "*", `\*`).Replace
	for _, c := range theory.Claims() {
		text += fmt.Sprintf("\n## `%s`: %s\n\n%s\n\n**Test.** %s\n", c.ID, c.Title, escape(c.Statement), escape(c.Method))
		for _, file := range files {
			if strings.Contains(contents(t, file), `ID: "`+c.ID+`", Title`) {
				text += fmt.Sprintf("Code: [theory/%s](../theory/%[1]s).\n", filepath.Base(file))
			}
		}
	}
	if *update {
		require.NoError(t, os.WriteFile("../../docs/claims.md", []byte(text), 0o666))
	}
	assert.True(t, text == contents(t, "../../docs/claims.md"), "run this test with -update")
}

func TestTheExamplesInTheHelpWork(t *testing.T) {
	for name := range strings.FieldsSeq("run sweep threshold conjecture audit compare minimize merge report list explain") {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			examples := regexp.MustCompile(`(?m)^  trustwalk `+name+` .*|^  trustwalk sweep .*`).FindAllString(
				strings.SplitN(output(t, dir, "trustwalk", name, "--help"), "Examples:", 2)[1], -1)
			require.NotEmpty(t, examples)
			output(t, dir, "sh", "-ec", strings.Join(examples, "\n"))
		})
	}
}
