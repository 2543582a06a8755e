package system_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const modulePath = "github.com/trustwalk/trustwalk"

// anotherModule returns the folder of a module that depends on this one, and has the files of a folder in testdata.
func anotherModule(t *testing.T, name string) string {
	t.Helper()
	root, err := filepath.Abs("../..")
	require.NoError(t, err)
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", name))))
	for file, text := range map[string]string{
		"go.mod": strings.Replace(contents(t, root, "go.mod"), modulePath, "example.com/"+name, 1),
		"go.sum": contents(t, root, "go.sum"),
	} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, file), []byte(text), 0o666))
	}
	output(t, dir, "go", "mod", "edit", "-require="+modulePath+"@v0.0.0", "-replace="+modulePath+"="+root)
	return dir
}

func TestAnotherModuleAddsItsOwnParts(t *testing.T) {
	assert.Contains(t, output(t, anotherModule(t, "extension"), "go", "test", "-v", "."), "--- PASS: TestOwnParts")
}

// exits runs a command line in a shell, wants the given status, and returns all that it printed.
func exits(t *testing.T, dir string, status int, line string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", "-c", "PATH=.:$PATH; "+line)
	cmd.Dir = dir
	printed, _ := cmd.CombinedOutput() // The status tells of any error.
	require.Equal(t, status, cmd.ProcessState.ExitCode(), "%s\n%s", line, printed)
	return string(printed)
}

func TestAnotherModuleGetsTheWholeCommandLine(t *testing.T) {
	dir := anotherModule(t, "mylab")
	output(t, dir, "go", "build", "-o", "mylab", ".")
	assert.Contains(t, contents(t, "../../docs/go.md"), contents(t, dir, "main.go"), "the manual shows this program")

	listed := exits(t, dir, 0, "mylab list")
	for _, name := range []string{"catenary", "sign", "blind", "even-steps", "bold", "monotone", "sphere"} {
		assert.Regexp(t, `(?m)^ *`+name+` `, listed)
	}

	t.Run("her rule is the one that runs", func(t *testing.T) {
		// The paper's rule keeps the radius small with this η₂, and hers ignores it.
		const flags = " --problem catenary --bad blind --eta2 100 --p 1 --iterations 100 --tol 1e-3 --json"
		assert.Contains(t, exits(t, dir, 0, "mylab run --rule bold"+flags), `"status": "converged"`)
		assert.NotContains(t, exits(t, dir, 0, "mylab run"+flags), `"status": "converged"`)
	})

	t.Run("her claim is checked and replayed by her program", func(t *testing.T) {
		assert.Contains(t, exits(t, dir, 0, "mylab verify --claims monotone --no-report"), "holds")
		all := exits(t, dir, 0, "mylab verify --problem catenary --kappa-lg 1e8 --iterations 100 --preset quick --no-report")
		assert.Regexp(t, `monotone .*holds`, all)
		violated := exits(t, dir, 1, "mylab verify --claims monotone --problem rosenbrock --iterations 50 --json --no-report")
		replay := regexp.MustCompile(`"replay": "(mylab run .*)"`).FindStringSubmatch(violated)
		require.NotNil(t, replay, violated)
		assert.Contains(t, exits(t, dir, 1, replay[1]), "‖∇f‖ does not rise")
	})

	const sweep = "mylab sweep --problem catenary --model sign --bad blind --coin even-steps --rule bold " +
		"--p 0.2,0.6 --iterations 50 --tol 1e-3 --runs 200"
	exits(t, dir, 0, sweep+" --out whole")
	exits(t, dir, 0, sweep+" --shard 1/2 --out one && mylab sweep whole/experiment.toml --shard 2/2 --out two")
	exits(t, dir, 0, "mylab merge one two --out merged")
	sameResults(t, filepath.Join(dir, "whole"), filepath.Join(dir, "merged"))
	assert.Contains(t, contents(t, dir, "whole", "report.html"), "mylab sweep --problem catenary")
	assert.Contains(t, exits(t, dir, 0, sweep+" --slurm 2 --print-script --out job"), "/mylab sweep experiment.toml")

	t.Run("a program without her parts says so, and still reports", func(t *testing.T) {
		assert.Contains(t, exits(t, dir, 2, "trustwalk merge one two --out other"),
			`one names a part that this program lacks (unknown problem "catenary")`)
		assert.NoDirExists(t, filepath.Join(dir, "other"))
		require.NoError(t, os.Remove(filepath.Join(dir, "merged", "report.html")))
		assert.Contains(t, exits(t, dir, 0, "trustwalk report merged"), "the report is drawn without it")
		assert.FileExists(t, filepath.Join(dir, "merged", "report.html"))
		assert.Equal(t, contents(t, dir, "whole", "results.json"), contents(t, dir, "merged", "results.json"))
	})
}
