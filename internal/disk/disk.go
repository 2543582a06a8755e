// Package disk writes result files so that a crash, a full disk or a second process cannot
// leave a half-written one behind.
//
// It needs only a rename within one folder. It makes no hard link and syncs no folder, since not every network
// file system can.
package disk

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"os"
	"sync"
)

// Write replaces a file in one step, once all of it is on disk. Until then it is written
// beside it under a name that ends in .partial, which the next attempt reuses.
func Write(path string, write func(io.Writer) error) error { return replace(path, true, write) }

// WriteUnsynced is [Write] without waiting for the disk. It is for a file that can be made again,
// and whose damage after a power cut would show.
func WriteUnsynced(path string, write func(io.Writer) error) error {
	return replace(path, false, write)
}

// Tests put other file systems in the place of these.
var (
	fsync  = (*os.File).Sync
	rename = os.Rename
)

// Sync waits until a file is on disk, if its file system can.
func Sync(file *os.File) error {
	if err := fsync(file); !unsupported(err) {
		return err
	}
	return nil
}

// partials holds the names of the files that are being written. Its lock is held to make one.
var partials = struct {
	sync.Mutex
	names map[string]bool
}{names: map[string]bool{}}

// Abandon is for a process that is about to exit in the middle of its work. It removes the files that are half
// written, which leaves their earlier versions in place. No write begins or returns afterwards.
func Abandon() {
	partials.Lock() // for good
	for name := range partials.names {
		_ = os.Remove(name) // It may have been finished just now, and if it stays it harms nothing.
	}
}

func createPartial(name string) (*os.File, error) {
	partials.Lock()
	defer partials.Unlock()
	file, err := os.Create(name)
	if err == nil {
		partials.names[name] = true
	}
	return file, err
}

func forgetPartial(name string) {
	partials.Lock()
	defer partials.Unlock()
	delete(partials.names, name)
}

func replace(path string, synced bool, write func(io.Writer) error) error {
	file, err := createPartial(path + ".partial")
	if err != nil {
		return err
	}
	defer forgetPartial(file.Name())
	err = buffered(file, write)
	if err == nil && synced {
		err = Sync(file)
	}
	written, errStat := file.Stat()
	err = errors.Join(err, errStat, file.Close())
	if err != nil {
		return errors.Join(err, os.Remove(file.Name()))
	}
	err = rename(file.Name(), path)
	if errors.Is(err, fs.ErrNotExist) && isAt(path, written) {
		return nil // NFS asks again when an answer is lost, and then finds the file gone that it has renamed.
	}
	if err != nil {
		return errors.Join(err, os.Remove(file.Name()))
	}
	return nil
}

// buffered passes on all that was written, even if write fails.
func buffered(w io.Writer, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(w, 1<<16)
	err := write(buffer)
	errFlush := buffer.Flush()
	if err != nil {
		return err
	}
	return errFlush
}

// isAt reports whether path leads to the file.
func isAt(path string, file fs.FileInfo) bool {
	found, err := os.Stat(path)
	return err == nil && os.SameFile(found, file)
}
