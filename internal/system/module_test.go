package system_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const modulePath = "github.com/trustwalk/trustwalk"

func TestAnotherModuleAddsItsOwnParts(t *testing.T) {
	root, err := filepath.Abs("../..")
	require.NoError(t, err)
	dir := t.TempDir()
	for name, text := range map[string]string{
		"go.mod":            strings.Replace(contents(t, root, "go.mod"), modulePath, "example.com/extension", 1),
		"go.sum":            contents(t, root, "go.sum"),
		"extension_test.go": contents(t, "testdata/extension/extension_test.go"),
	} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
	}
	output(t, dir, "go", "mod", "edit", "-require="+modulePath+"@v0.0.0", "-replace="+modulePath+"="+root)
	assert.Contains(t, output(t, dir, "go", "test", "-v", "."), "--- PASS: TestOwnParts")
}
