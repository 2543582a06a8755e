//go:build install

package system_test

import (
	"archive/zip"
	"debug/elf"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/internal/cli"
)

// publish makes a git repository of the working tree, and has git and go take it for the module's
// own. The module cache is a new one, filled from the usual one.
func publish(t *testing.T) (version string) {
	t.Helper()
	root, err := filepath.Abs("../..")
	require.NoError(t, err)
	repository := t.TempDir()
	version = "v" + cli.Version
	output(t, repository, "git", "init", "--quiet", "--bare")
	git := []string{"git", "--git-dir", repository, "--work-tree", root, "-c", "user.name=test", "-c", "user.email=test@example.com"}
	for _, args := range [][]string{{"add", "--all"}, {"commit", "--quiet", "--message", "test"}, {"tag", version}} {
		output(t, root, slices.Concat(git, args)...)
	}
	usual := strings.Fields(output(t, root, "go", "env", "GOMODCACHE", "GOPROXY"))
	for name, value := range map[string]string{
		"GIT_CONFIG_COUNT": "1", "GIT_CONFIG_KEY_0": "url.file://" + repository + ".insteadOf", "GIT_CONFIG_VALUE_0": "https://" + modulePath,
		"GIT_ALLOW_PROTOCOL": "file", "GONOPROXY": modulePath, "GOSUMDB": "off", "GOFLAGS": "-modcacherw -trimpath", "CGO_ENABLED": "0",
		"GOMODCACHE": t.TempDir(), "GOPROXY": "file://" + usual[0] + "/cache/download," + usual[1],
	} {
		t.Setenv(name, value)
	}
	return version
}

func TestInstallFromAGitURL(t *testing.T) {
	version, elsewhere := publish(t), t.TempDir()

	t.Run("the command", func(t *testing.T) {
		t.Setenv("GOBIN", t.TempDir())
		output(t, elsewhere, "go", "install", modulePath+"/cmd/trustwalk@"+version)
		binary := filepath.Join(os.Getenv("GOBIN"), "trustwalk")
		file, err := elf.Open(binary)
		require.NoError(t, err)
		defer func() { assert.NoError(t, file.Close()) }()
		assert.Nil(t, file.Section(".interp"), "it is not static")

		assert.Contains(t, output(t, elsewhere, binary, "--version"), cli.Version)
		assert.Contains(t, output(t, elsewhere, binary, "__complete", "run", "--problem", ""), "rosenbrock")
		output(t, elsewhere, binary, "run", "--problem", "more-wild-7", "--iterations", "50", "--out", "run")
		assert.FileExists(t, filepath.Join(elsewhere, "run", "figures", "path.png"))
		visitLab(t, elsewhere, binary)
	})

	t.Run("the library", func(t *testing.T) {
		dir := t.TempDir()
		require.NoError(t, os.CopyFS(dir, os.DirFS("testdata/extension")))
		output(t, dir, "go", "mod", "init", "example.com/extension")
		output(t, dir, "go", "get", modulePath+"@"+version)
		assert.Contains(t, output(t, dir, "go", "test", "-mod=mod", "-v", "."), "--- PASS: TestOwnParts")
	})
}

func TestInstallFromTheArchives(t *testing.T) {
	out := t.TempDir()
	targets := []string{"darwin/arm64", "linux/" + runtime.GOARCH, "windows/amd64"}
	output(t, "../..", "go", "run", "./internal/dist", "archives", "-out", out, "-targets", strings.Join(targets, ","))
	assert.Equal(t, len(targets), strings.Count(output(t, out, "sha256sum", "--check", "SHA256SUMS"), ": OK"))
	folder := func(target string) string {
		return "trustwalk-" + cli.Version + "-" + strings.ReplaceAll(target, "/", "-")
	}

	output(t, out, "tar", "-xzf", folder(targets[0])+".tar.gz")
	assert.True(t, strings.HasPrefix(contents(t, filepath.Join(out, folder(targets[0]), "trustwalk")), "\xcf\xfa\xed\xfe"))

	output(t, out, "tar", "-xzf", folder(targets[1])+".tar.gz")
	unpacked := filepath.Join(out, folder(targets[1]))
	output(t, unpacked, filepath.Join(unpacked, "trustwalk"), "sweep", "experiments/threshold.toml", "--runs", "2")

	zipped, err := zip.OpenReader(filepath.Join(out, folder(targets[2])+".zip"))
	require.NoError(t, err)
	defer func() { assert.NoError(t, zipped.Close()) }()
	program, err := fs.ReadFile(zipped, folder(targets[2])+"/trustwalk.exe")
	require.NoError(t, err)
	assert.Equal(t, "MZ", string(program[:2]))
}
