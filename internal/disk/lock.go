package disk

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/gofrs/flock"
)

// ErrBusy marks a folder that another process has locked.
var ErrBusy = errors.New("another process is using it")

// Hold is the right to write to a folder. It ends with Close or with the process.
type Hold struct {
	// Unguarded is nil unless the file system has no locks. It then says so, and nothing keeps other processes out.
	Unguarded error

	lock *flock.Flock
}

// Close lets other processes write to the folder. It may be called again.
func (h *Hold) Close() error { return h.lock.Close() }

// tryLock takes the lock of a file that is opened with the given flags. Tests put other file systems in its place.
var tryLock = func(path string, flags int) (*flock.Flock, error) {
	lock := flock.New(path, flock.SetFlag(flags), flock.SetPermissions(0o666))
	locked, err := lock.TryLock()
	if err == nil && !locked {
		err = ErrBusy
	}
	return lock, err
}

// Lock makes the folder if need be and takes its lock. Every version locks the file .lock, so that they
// keep each other out.
func Lock(dir string) (*Hold, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	path := filepath.Join(dir, ".lock")
	// NFS gives an exclusive lock only on a file that is open for writing.
	lock, err := tryLock(path, os.O_CREATE|os.O_RDWR)
	if errors.Is(err, fs.ErrPermission) {
		// The file may be a colleague's, in a shared folder. On a local disk it is enough to read it.
		readOnly, errReadOnly := tryLock(path, os.O_RDONLY)
		if errReadOnly == nil || errors.Is(errReadOnly, ErrBusy) {
			lock, err = readOnly, errReadOnly
		}
	}
	switch {
	case err == nil:
		return &Hold{lock: lock}, nil
	case unsupported(err) || errors.Is(err, syscall.ENOLCK):
		warning := fmt.Errorf("%s cannot be locked (%w); going on, so let no other process write to it", dir, err)
		return &Hold{Unguarded: warning, lock: lock}, nil
	}
	return nil, fmt.Errorf("cannot write to %s: %w", dir, err)
}

// unsupported reports whether the file system lacks the call that failed.
func unsupported(err error) bool {
	const notSupported = syscall.Errno(524) // Linux's inner ENOTSUPP, which some network file systems let out
	return errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) || errors.Is(err, notSupported)
}
