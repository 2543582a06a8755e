//go:build !unix

package disk

import "io/fs"

// hardLinked cannot tell on this system.
func hardLinked(fs.FileInfo) bool { return false }
