package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/study"
)

// The engine must go on compiling for a browser, and a whole class downloads the file at once.
func TestTheLabBuildsAsOneSmallFile(t *testing.T) {
	out := t.TempDir()
	require.NoError(t, run(t.Context(), []string{"lab", "-out", out}, io.Discard))
	page, err := os.ReadFile(filepath.Join(out, labFile))
	require.NoError(t, err)
	assert.Less(t, len(page), 5_000_000, "has the lab come to import internal/draw or net/http under js?")
	assert.Greater(t, len(page), 1_000_000)
	assert.NotRegexp(t, `(src|href)="[^d]`, string(page[:bytes.Index(page, []byte(`<script id="engine"`))]))
}

func TestArchivesHoldAProgramAndItsManual(t *testing.T) {
	manual, err := readCompanions(os.DirFS("../.."))
	require.NoError(t, err)
	folder := "trustwalk-" + study.Version

	name, archive, err := pack("windows/amd64", []byte("program"), manual)
	require.NoError(t, err)
	assert.Equal(t, folder+"-windows-amd64.zip", name)
	zipped, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	require.NoError(t, err)
	for file, want := range map[string]string{
		"trustwalk.exe":    "program",
		"docs/teaching.md": "# Teaching",
		"CITATION.cff":     "\nversion: " + study.Version,
	} {
		content, err := fs.ReadFile(zipped, folder+"-windows-amd64/"+file)
		require.NoError(t, err)
		assert.Contains(t, string(content), want)
	}

	name, archive, err = pack("darwin/arm64", []byte("program"), manual[:1])
	require.NoError(t, err)
	assert.Equal(t, folder+"-darwin-arm64.tar.gz", name)
	unpacked, err := gzip.NewReader(bytes.NewReader(archive))
	require.NoError(t, err)
	header, err := tar.NewReader(unpacked).Next()
	require.NoError(t, err)
	assert.Equal(t, folder+"-darwin-arm64/trustwalk", header.Name)
	assert.EqualValues(t, 0o755, header.Mode)
}

func TestRefusalsNameTheirCause(t *testing.T) {
	t.Chdir("../..")
	for line, cause := range map[string]string{
		"":                           "usage",
		"lesson":                     "usage",
		"lab here":                   `unexpected argument "here"`,
		"lab -targets js/wasm":       "not defined: -targets",
		"archives -targets macos/m1": `"macos/m1" is no target`,
	} {
		args := strings.Fields(line)
		if len(args) > 1 {
			args = append(args, "-out", t.TempDir())
		}
		assert.ErrorContains(t, run(t.Context(), args, io.Discard), cause, line)
	}
}
