// Package disk writes result files so that a crash, a full disk or a second process cannot
// leave a half-written one behind.
package disk

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// ErrBusy marks a folder that another process has locked.
var ErrBusy = errors.New("another process is using it")

// Lock makes the folder if need be and takes its lock, which ends with Close or with the process.
func Lock(dir string) (io.Closer, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	lock := flock.New(filepath.Join(dir, ".lock"), flock.SetPermissions(0o666))
	locked, err := lock.TryLock()
	if err == nil && !locked {
		err = ErrBusy
	}
	if err != nil {
		return nil, fmt.Errorf("cannot write to %s: %w", dir, err)
	}
	return lock, nil
}

// Write replaces a file in one step, once all of it is on disk. Until then it is written
// beside it under a name that ends in .partial, which the next attempt reuses.
func Write(path string, write func(io.Writer) error) error { return replace(path, true, write) }

// WriteUnsynced is [Write] without waiting for the disk. It is for a file that can be made again,
// and whose damage after a power cut would show.
func WriteUnsynced(path string, write func(io.Writer) error) error {
	return replace(path, false, write)
}

func replace(path string, sync bool, write func(io.Writer) error) error {
	file, err := os.Create(path + ".partial")
	if err != nil {
		return err
	}
	buffer := bufio.NewWriterSize(file, 1<<16)
	if err = write(buffer); err == nil {
		err = buffer.Flush()
	}
	if err == nil && sync {
		err = file.Sync()
	}
	if err = errors.Join(err, file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(file.Name()))
	}
	return nil
}
