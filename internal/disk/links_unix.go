//go:build unix

package disk

import (
	"io/fs"
	"syscall"
)

// hardLinked reports whether a file has another name, which a rename would part from it.
func hardLinked(file fs.FileInfo) bool {
	stat, known := file.Sys().(*syscall.Stat_t)
	return known && stat.Nlink > 1
}
