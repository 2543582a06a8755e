//go:build unix

package disk

import (
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/gofrs/flock"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// These tests inject the errors of network file systems into a local one.

func inject[F any](t *testing.T, call *F, replacement F) {
	original := *call
	*call = replacement
	t.Cleanup(func() { *call = original })
}

// failLocks makes locking fail if the file is opened in the given mode.
func failLocks(t *testing.T, mode int, err error) {
	original := tryLock
	inject(t, &tryLock, func(path string, flags int) (*flock.Flock, error) {
		if flags&syscall.O_ACCMODE == mode {
			return flock.New(path), err
		}
		return original(path, flags)
	})
}

func wantExclusive(t *testing.T, dir string) {
	t.Helper()
	hold, err := Lock(dir)
	require.NoError(t, err)
	assert.NoError(t, hold.Unguarded)
	_, err = Lock(dir)
	assert.ErrorIs(t, err, ErrBusy)
	assert.NoError(t, hold.Close())
}

func TestALockWorksWhereItNeedsAFileOpenForWriting(t *testing.T) {
	failLocks(t, os.O_RDONLY, syscall.EBADF)
	wantExclusive(t, t.TempDir())
}

func TestALockWorksOnAColleaguesLockFile(t *testing.T) {
	dir := t.TempDir()
	wantExclusive(t, dir)
	failLocks(t, os.O_RDWR, syscall.EACCES)
	wantExclusive(t, dir)
	_, err := Lock(t.TempDir())
	assert.ErrorIs(t, err, syscall.EACCES, "there is no lock file, so the folder itself is closed")
}

func TestWithoutLocksThereIsAWarning(t *testing.T) {
	for _, errno := range []syscall.Errno{syscall.ENOSYS, syscall.ENOLCK, syscall.EOPNOTSUPP, syscall.EINVAL, 524} {
		failLocks(t, os.O_RDWR, errno)
		hold, err := Lock(t.TempDir())
		require.NoError(t, err)
		assert.ErrorIs(t, hold.Unguarded, errno)
		assert.NoError(t, hold.Close())
	}
	failLocks(t, os.O_RDWR, syscall.EIO)
	_, err := Lock(t.TempDir())
	assert.ErrorIs(t, err, syscall.EIO)
}

func TestTheFirstReleaseAndThisOneKeepEachOtherOut(t *testing.T) {
	dir := t.TempDir()
	released := flock.New(filepath.Join(dir, ".lock"))
	require.NoError(t, released.Lock())
	_, err := Lock(dir)
	assert.ErrorIs(t, err, ErrBusy)
	require.NoError(t, released.Close())

	hold, err := Lock(dir)
	require.NoError(t, err)
	locked, err := released.TryLock()
	assert.NoError(t, err)
	assert.False(t, locked)
	assert.NoError(t, hold.Close())
}

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

func TestAWriteNeedsNoSyncButHeedsOneThatFails(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	inject(t, &fsync, func(*os.File) error { return syscall.EINVAL })
	require.NoError(t, Write(path, text("old")))
	inject(t, &fsync, func(*os.File) error { return syscall.EDQUOT })
	assert.ErrorIs(t, Write(path, text("new")), syscall.EDQUOT)
	assert.Equal(t, "old", read(t, path))
	assert.NoFileExists(t, path+".partial")
}

func TestARenameWhoseAnswerWasLostCounts(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	inject(t, &rename, func(from, to string) error {
		require.NoError(t, os.Rename(from, to))
		return os.Rename(from, to)
	})
	require.NoError(t, Write(path, text("old")))
	inject(t, &rename, func(string, string) error { return syscall.ENOENT })
	assert.ErrorIs(t, Write(path, text("new")), syscall.ENOENT)
	assert.Equal(t, "old", read(t, path))
}
