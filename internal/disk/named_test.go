//go:build unix

package disk

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestALinkLeadsToItsFileAndStays(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.MkdirAll("deep/er", 0o777))
	require.NoError(t, os.Symlink("deep/er", "short"))
	require.NoError(t, os.Symlink("../file", "deep/er/link"))
	require.NoError(t, os.Symlink("short/link", "link"))

	require.NoError(t, WriteNamed("link", text("first")))
	assert.Equal(t, "first", read(t, "deep/file"))
	require.NoError(t, os.Chmod("deep/file", 0o600))
	require.NoError(t, WriteNamed("link", text("second")))
	assert.Error(t, WriteNamed("link", func(w io.Writer) error { return errors.Join(text("torn")(w), io.EOF) }))
	assert.Equal(t, "second", read(t, "deep/file"))
	info, err := os.Stat("deep/file")
	require.NoError(t, err)
	assert.EqualValues(t, 0o600, info.Mode().Perm())

	require.NoError(t, os.Link("deep/file", "hard"))
	require.NoError(t, WriteNamed("hard", text("third")))
	assert.Equal(t, "third", read(t, "link"))

	require.NoError(t, os.Symlink("loop", "loop"))
	assert.ErrorIs(t, WriteNamed("loop", text("")), syscall.ELOOP)
}

func TestAPipeIsWrittenThrough(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	require.NoError(t, syscall.Mkfifo(path, 0o666))
	done := make(chan error)
	go func() { done <- WriteNamed(path, text("rows")) }()
	assert.Equal(t, "rows", read(t, path))
	assert.NoError(t, <-done)
	info, err := os.Lstat(path)
	require.NoError(t, err)
	assert.Equal(t, os.ModeNamedPipe, info.Mode().Type())
}

func TestAnOpenDescriptorIsWrittenThrough(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "file"))
	require.NoError(t, err)
	defer file.Close()
	require.NoError(t, WriteNamed(fmt.Sprint("/dev/fd/", file.Fd()), text("rows")))
	info, err := file.Stat()
	require.NoError(t, err)
	assert.EqualValues(t, 4, info.Size())
}

func TestAFileIsWrittenThroughIfNoneCanBeMadeBesideIt(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	require.NoError(t, WriteNamed(path, text("first")))
	require.NoError(t, os.Mkdir(path+".partial", 0o777))
	require.NoError(t, WriteNamed(path, text("last")))
	assert.Equal(t, "last", read(t, path))
}
