package disk

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// WriteNamed writes a file that the user has named. A plain file, or one that symbolic links lead to, is replaced as
// by [Write] and keeps its permissions. Anything else is written through: a pipe, a device, an open descriptor, a
// file with several hard links, or one in a folder that takes no new file.
func WriteNamed(path string, write func(io.Writer) error) error {
	target, ordinary := Target(path)
	old, err := os.Stat(path)
	switch {
	case ordinary && errors.Is(err, fs.ErrNotExist):
		return Write(target, write)
	case !ordinary || err != nil || !old.Mode().IsRegular() || hardLinked(old):
		return writeThrough(path, write)
	}
	begun := false
	err = Write(target, func(w io.Writer) error {
		begun = true
		_ = os.Chmod(target+".partial", old.Mode().Perm()) // Not every file system has permissions.
		return write(w)
	})
	if !begun {
		return writeThrough(path, write)
	}
	return err
}

// Target returns the absolute path to which symbolic links lead, whether or not a file is there. It returns
// false if they lead nowhere or to an open descriptor, as /dev/stdout does.
func Target(path string) (string, bool) {
	const mostLinks = 40
	for range mostLinks {
		dir, name := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err == nil {
			dir, err = filepath.Abs(dir)
		}
		if err != nil || dir == "/dev/fd" || strings.HasPrefix(dir, "/proc/") {
			break
		}
		path = filepath.Join(dir, name)
		next, err := os.Readlink(path)
		if err != nil {
			return path, true
		}
		path = next
		if !filepath.IsAbs(next) {
			path = dir + string(filepath.Separator) + next // Join would drop a .. that follows a link.
		}
	}
	return "", false
}

func writeThrough(path string, write func(io.Writer) error) error {
	// Opened only for writing, a pipe waits for its reader, and fails when that leaves.
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
	if err != nil {
		return err
	}
	return errors.Join(buffered(file, write), file.Close())
}
